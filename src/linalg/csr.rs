//! Square sparse matrices in compressed sparse row form.

use std::ops::Range;

/// Row i holds `columns[starts[i]..starts[i + 1]]`, in increasing order. Both triangles are stored.
#[derive(Clone, Debug, PartialEq)]
pub struct Csr {
    pub starts: Vec<u32>,
    pub columns: Vec<u32>,
    pub values: Vec<f64>,
}

impl Csr {
    /// Zeros wherever two rows share an element. `dofs` lists each element's rows, with `u32::MAX` for none.
    pub fn pattern(size: usize, dofs: &[u32], per_element: usize) -> Csr {
        let mut first = vec![0; size + 1];
        dofs.iter().filter(|&&dof| dof != u32::MAX).for_each(|&dof| first[dof as usize + 1] += 1);
        accumulate(&mut first);
        let mut next = first.clone();
        let mut elements = vec![0; first[size] as usize];
        for (element, rows) in dofs.chunks_exact(per_element.max(1)).enumerate() {
            for &row in rows.iter().filter(|&&row| row != u32::MAX) {
                elements[next[row as usize] as usize] = element as u32;
                next[row as usize] += 1;
            }
        }

        let mut starts = Vec::with_capacity(size + 1);
        starts.push(0);
        let mut columns = Vec::with_capacity(size + elements.len() * per_element / 3);
        let mut found = ColumnSet::new(size);
        for row in 0..size {
            for &element in &elements[span(&first, row)] {
                let rows = &dofs[element as usize * per_element..][..per_element];
                rows.iter().filter(|&&dof| dof != u32::MAX).for_each(|&dof| found.insert(dof));
            }
            found.sort();
            found.drain(|column| columns.push(column));
            starts.push(columns.len() as u32);
        }
        columns.shrink_to_fit();
        Csr { starts, values: vec![0.0; columns.len()], columns }
    }

    /// From (row, column, value) in any order. Repeated positions are summed.
    pub fn from_triplets(size: usize, entries: &[(u32, u32, f64)]) -> Csr {
        let mut entries = entries.to_vec();
        entries.sort_by_key(|&(row, column, _)| (row, column));
        let mut matrix = Csr { starts: vec![0; size + 1], columns: Vec::new(), values: Vec::new() };
        for repeats in entries.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let (row, column, _) = repeats[0];
            matrix.starts[row as usize + 1] += 1;
            matrix.columns.push(column);
            matrix.values.push(repeats.iter().map(|entry| entry.2).sum());
        }
        accumulate(&mut matrix.starts);
        matrix
    }

    pub fn size(&self) -> usize {
        self.starts.len() - 1
    }

    /// Adds to an entry, which must be in the pattern.
    #[inline]
    pub fn add(&mut self, row: u32, column: u32, value: f64) {
        let place = self.find(row as usize, column).expect("the entry is in the pattern");
        self.values[place] += value;
    }

    pub fn get(&self, row: usize, column: usize) -> f64 {
        self.find(row, column as u32).map_or(0.0, |place| self.values[place])
    }

    #[inline]
    fn find(&self, row: usize, column: u32) -> Option<usize> {
        let span = span(&self.starts, row);
        self.columns[span.clone()].iter().position(|&j| j == column).map(|offset| span.start + offset)
    }

    /// The stored entries of a row, as (column, value).
    #[inline]
    pub fn row(&self, row: usize) -> impl Iterator<Item = (usize, f64)> + Clone {
        sparse_row(&self.starts, &self.columns, &self.values, row)
    }

    /// Every stored entry, as (row, column, value).
    pub fn entries(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        (0..self.size()).flat_map(|i| self.row(i).map(move |(j, value)| (i, j, value)))
    }

    pub fn diagonal(&self) -> Vec<f64> {
        (0..self.size()).map(|i| self.get(i, i)).collect()
    }

    /// out = A x.
    pub fn mul(&self, x: &[f64], out: &mut [f64]) {
        for (i, out) in out.iter_mut().enumerate() {
            *out = self.row(i).map(|(j, value)| value * x[j]).sum();
        }
    }

    /// The same matrix with its unknowns renumbered: the new unknown k is the old `order[k]`.
    pub fn permuted(&self, order: &[u32]) -> Csr {
        let new = inverse_permutation(order);
        let entries: Vec<_> = self.entries().map(|(i, j, value)| (new[i], new[j], value)).collect();
        Csr::from_triplets(self.size(), &entries)
    }

    /// An empty matrix, to be filled by [`Csr::push`] and [`Csr::end_row`].
    pub(super) fn with_capacity(rows: usize, entries: usize) -> Csr {
        let mut starts = Vec::with_capacity(rows + 1);
        starts.push(0);
        Csr { starts, columns: Vec::with_capacity(entries), values: Vec::with_capacity(entries) }
    }

    #[inline]
    pub(super) fn push(&mut self, column: usize, value: f64) {
        self.columns.push(column as u32);
        self.values.push(value);
    }

    #[inline]
    pub(super) fn end_row(&mut self) {
        self.starts.push(self.columns.len() as u32);
    }
}

/// The distinct columns met while building one row.
pub(super) struct ColumnSet {
    present: Vec<bool>,
    columns: Vec<u32>,
    count: usize,
}

impl ColumnSet {
    pub fn new(size: usize) -> ColumnSet {
        ColumnSet { present: vec![false; size], columns: vec![0; size + 1], count: 0 }
    }

    /// Has no branch, since the processor could not predict it.
    #[inline]
    pub fn insert(&mut self, column: u32) {
        self.columns[self.count] = column;
        self.count += usize::from(!std::mem::replace(&mut self.present[column as usize], true));
    }

    #[inline]
    pub fn sort(&mut self) {
        self.columns[..self.count].sort_unstable();
    }

    /// Hands over the columns, and leaves the set empty.
    #[inline(always)]
    pub fn drain(&mut self, mut visit: impl FnMut(u32)) {
        for &column in &self.columns[..std::mem::take(&mut self.count)] {
            self.present[column as usize] = false;
            visit(column);
        }
    }
}

#[inline]
pub(super) fn span(starts: &[u32], row: usize) -> Range<usize> {
    starts[row] as usize..starts[row + 1] as usize
}

#[inline]
pub(super) fn sparse_row(
    starts: &[u32],
    columns: &[u32],
    values: &[f64],
    row: usize,
) -> impl Iterator<Item = (usize, f64)> + Clone {
    let span = span(starts, row);
    columns[span.clone()].iter().zip(&values[span]).map(|(&column, &value)| (column as usize, value))
}

/// Turns counts into running totals.
pub(super) fn accumulate(counts: &mut [u32]) {
    let mut total = 0;
    for count in counts {
        total += *count;
        *count = total;
    }
}

pub(super) fn inverse_permutation(order: &[u32]) -> Vec<u32> {
    let mut inverse = vec![0; order.len()];
    order.iter().zip(0..).for_each(|(&old, new)| inverse[old as usize] = new);
    inverse
}

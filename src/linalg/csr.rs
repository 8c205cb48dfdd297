//! Square sparse matrices in compressed sparse row form.

use std::ops::Range;

/// A sparse matrix.
/// Row i holds `columns[starts[i]..starts[i + 1]]`, in increasing order. A symmetric matrix is stored in full.
#[derive(Clone, Debug, PartialEq)]
pub struct Csr {
    pub starts: Vec<u32>,
    pub columns: Vec<u32>,
    pub values: Vec<f64>,
}

impl Csr {
    /// The sparsity pattern of a finite element matrix: a stored zero wherever two unknowns share an element.
    /// `dofs` lists each element's rows, with `u32::MAX` for none.
    pub fn pattern(size: usize, dofs: &[u32], per_element: usize) -> Csr {
        // Known when compiling, the commonest size unrolls the loops.
        if per_element == 3 { Csr::pattern_of(size, dofs, 3) } else { Csr::pattern_of(size, dofs, per_element.max(1)) }
    }

    #[inline(always)]
    fn pattern_of(size: usize, dofs: &[u32], per_element: usize) -> Csr {
        // List the elements at each row. Row `size` takes those that stand for none.
        let row_of = |dof: u32| dof.min(size as u32) as usize;
        let mut first = vec![0; size + 2];
        dofs.iter().for_each(|&dof| first[row_of(dof) + 1] += 1);
        accumulate(&mut first);
        let (mut next, mut elements) = (first.clone(), vec![0; dofs.len()]);
        for (element, rows) in dofs.chunks_exact(per_element).enumerate() {
            for &row in rows {
                let place = &mut next[row_of(row)];
                elements[*place as usize] = element as u32;
                *place += 1;
            }
        }
        drop(next);

        let mut starts = Vec::with_capacity(size + 1);
        starts.push(0);
        let mut columns = Vec::with_capacity(size + elements.len() * per_element / 3);
        let mut last_row = vec![usize::MAX; size + 1];
        for row in 0..size {
            let start = columns.len();
            last_row[size] = row;
            for &element in &elements[span(&first, row)] {
                for &dof in &dofs[element as usize * per_element..][..per_element] {
                    if last_row[row_of(dof)] != row {
                        last_row[row_of(dof)] = row;
                        columns.push(dof);
                    }
                }
            }
            columns[start..].sort_unstable();
            starts.push(columns.len() as u32);
        }
        drop((first, elements, last_row));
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

    #[inline]
    pub fn size(&self) -> usize {
        self.starts.len() - 1
    }

    /// Adds to an entry, which must be in the pattern.
    #[inline]
    pub fn add(&mut self, row: u32, column: u32, value: f64) {
        let place = self.find(row as usize, column).expect("the entry is in the pattern");
        self.values[place] += value;
    }

    /// Adds to several entries of a row, which must be in the pattern. The place of each is the number of smaller
    /// columns. Counting those has no branch to mispredict, as a search would.
    #[inline(always)]
    pub fn add_to_row<const N: usize>(&mut self, row: u32, columns: [u32; N], values: &[f64; N]) {
        let span = span(&self.starts, row as usize);
        let (mut places, end) = ([span.start as u32; N], span.end as u32);
        for &column in &self.columns[span] {
            for j in 0..N {
                places[j] += u32::from(column < columns[j]);
            }
        }
        for j in 0..N {
            assert!(places[j] < end && self.columns[places[j] as usize] == columns[j], "the entry is in the pattern");
            self.values[places[j] as usize] += values[j];
        }
    }

    pub fn get(&self, row: usize, column: usize) -> f64 {
        self.find(row, column as u32).map_or(0.0, |place| self.values[place])
    }

    #[inline]
    pub(super) fn find(&self, row: usize, column: u32) -> Option<usize> {
        let span = span(&self.starts, row);
        self.columns[span.clone()].iter().position(|&j| j == column).map(|offset| span.start + offset)
    }

    /// The stored entries of a row, as (column, value).
    #[inline(always)]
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

#[inline]
pub(super) fn span(starts: &[u32], row: usize) -> Range<usize> {
    starts[row] as usize..starts[row + 1] as usize
}

#[inline(always)]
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

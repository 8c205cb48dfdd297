//! Square sparse matrices in compressed sparse row form.

use std::ops::Range;

use wide::u32x8;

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

    /// The pattern with the diagonal, and with an entry (i, j) for each directed edge from i to j: those round each
    /// triangle, and `edges`. None may come twice. With no repeats to look for, this is quicker than [`Csr::pattern`].
    pub fn pattern_of_directed_edges(size: usize, triangles: &[[u32; 3]], edges: &[[u32; 2]]) -> Csr {
        let mut next = vec![1; size + 1];
        next[0] = 0;
        for_each_directed_edge(triangles, edges, |row, _| next[row + 1] += 1);
        accumulate(&mut next);
        let (starts, mut columns) = (next.clone(), vec![0; next[size] as usize]);
        for_each_directed_edge(triangles, edges, |row, column| {
            columns[next[row] as usize] = column;
            next[row] += 1;
        });
        for row in 0..size {
            columns[next[row] as usize] = row as u32;
            columns[span(&starts, row)].sort_unstable();
        }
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
    #[inline(never)]
    pub fn add(&mut self, row: u32, column: u32, value: f64) {
        let place = self.find(row as usize, column).expect("the entry is in the pattern");
        self.values[place] += value;
    }

    /// Adds to several entries of a row, which must be in the pattern.
    #[inline(always)]
    pub fn add_to_row(&mut self, row: u32, columns: &[u32], value: impl Fn(usize) -> f64) {
        let span = span(&self.starts, row as usize);
        let (stored, values) = (&self.columns[span.start..], &mut self.values[span]);
        // A short row, as those of linear elements are, is searched with no loop.
        let short = stored.first_chunk().filter(|_| values.len() <= 8);
        for (j, &column) in columns.iter().enumerate() {
            let place = match short {
                Some(eight) => position_among(eight, column),
                None => position(stored, values.len(), column),
            };
            *values.get_mut(place).expect("the entry is in the pattern") += value(j);
        }
    }

    pub fn get(&self, row: usize, column: usize) -> f64 {
        self.find(row, column as u32).map_or(0.0, |place| self.values[place])
    }

    #[inline]
    pub(super) fn find(&self, row: usize, column: u32) -> Option<usize> {
        let span = span(&self.starts, row);
        Some(span.start + position(&self.columns[span.start..], span.len(), column))
            .filter(|place| span.contains(place))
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

/// Leaves out the edges from or to `u32::MAX`.
#[inline(always)]
fn for_each_directed_edge(triangles: &[[u32; 3]], edges: &[[u32; 2]], mut visit: impl FnMut(usize, u32)) {
    let mut step = |from: u32, to: u32| {
        if from.max(to) != u32::MAX {
            visit(from as usize, to);
        }
    };
    for &[a, b, c] in triangles {
        step(a, b);
        step(b, c);
        step(c, a);
    }
    edges.iter().for_each(|&[from, to]| step(from, to));
}

/// The place of `wanted` among the first `count` of `columns`, or else at least `count`.
#[inline(always)]
fn position(columns: &[u32], count: usize, wanted: u32) -> usize {
    // The hub of a fan has a very long row.
    let mut start = if count > 64 { columns[..count].partition_point(|&column| column < wanted) } else { 0 };
    while let Some(eight) = columns[start..].first_chunk() {
        let place = position_among(eight, wanted);
        if place < 8 || start + 8 >= count || count > 64 {
            return if place < 8 { start + place } else { count };
        }
        start += 8;
    }
    start + columns[start..].iter().take_while(|&&column| column != wanted).count()
}

/// The place of `wanted`, or else more than 8, by one SIMD comparison.
#[inline(always)]
fn position_among(eight: &[u32; 8], wanted: u32) -> usize {
    u32x8::from_array(*eight).simd_eq(u32x8::splat(wanted)).to_bitmask().trailing_zeros() as usize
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

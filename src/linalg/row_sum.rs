//! Building a sparse matrix one row at a time, in time proportional to its entries.

/// A linear combination of sparse rows.
pub struct RowSum {
    sums: Vec<f64>,
    present: Vec<bool>,
    /// The first `count` are the distinct columns met so far.
    columns: Vec<u32>,
    count: usize,
}

impl RowSum {
    #[inline(always)]
    pub fn new(size: usize) -> RowSum {
        RowSum { sums: vec![0.0; size], present: vec![false; size], columns: vec![0; size + 1], count: 0 }
    }

    /// Adds `weight` times a row. There is no branch for a new column, since the processor could not predict it.
    #[inline(always)]
    pub fn add(&mut self, weight: f64, row: impl Iterator<Item = (usize, f64)>) {
        for (column, value) in row {
            self.columns[self.count] = column as u32;
            self.count += usize::from(!std::mem::replace(&mut self.present[column], true));
            self.sums[column] += weight * value;
        }
    }

    #[inline(always)]
    pub fn sort(&mut self) {
        self.columns[..self.count].sort_unstable();
    }

    /// Hands over the entries that are not zero, and starts afresh.
    #[inline(always)]
    pub fn drain(&mut self, mut visit: impl FnMut(usize, f64)) {
        for &column in &self.columns[..std::mem::take(&mut self.count)] {
            self.present[column as usize] = false;
            let sum = std::mem::take(&mut self.sums[column as usize]);
            if sum != 0.0 {
                visit(column as usize, sum);
            }
        }
    }
}

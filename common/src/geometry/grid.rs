//! A mesh of an interval.

/// A mesh of an interval: at least two vertices, in increasing order.
#[derive(Clone, Debug, PartialEq)]
pub struct Grid {
    pub vertices: Vec<f64>,
}

impl Grid {
    pub fn uniform(interval: [f64; 2], cells: usize) -> Self {
        Self { vertices: interval.to_vec() }.split(cells)
    }

    /// Cuts every cell into equal parts.
    pub fn split(&self, parts: usize) -> Self {
        let inside = |cell| (0..parts).map(move |part| self.point(cell, part as f64 / parts as f64));
        Self { vertices: (0..self.cells()).flat_map(inside).chain([self.interval()[1]]).collect() }
    }

    /// Halves the marked cells.
    pub fn bisect(&self, marked: &[bool]) -> Self {
        let starts = |cell: usize| [Some(self.vertices[cell]), marked[cell].then(|| self.point(cell, 0.5))];
        Self { vertices: (0..self.cells()).flat_map(starts).flatten().chain([self.interval()[1]]).collect() }
    }

    /// Keeps every other vertex.
    pub fn coarsened(&self) -> Self {
        Self {
            vertices: self.vertices[..self.cells()].iter().copied().step_by(2).chain([self.interval()[1]]).collect(),
        }
    }

    pub fn cells(&self) -> usize {
        self.vertices.len() - 1
    }

    pub fn interval(&self) -> [f64; 2] {
        [self.vertices[0], self.vertices[self.cells()]]
    }

    pub fn length(&self) -> f64 {
        self.vertices[self.cells()] - self.vertices[0]
    }

    pub fn width(&self, cell: usize) -> f64 {
        self.vertices[cell + 1] - self.vertices[cell]
    }

    pub fn widths(&self) -> impl Iterator<Item = f64> {
        (0..self.cells()).map(|cell| self.width(cell))
    }

    pub fn h(&self) -> f64 {
        self.widths().fold(0.0, f64::max)
    }

    pub fn is_uniform(&self) -> bool {
        self.h() * self.cells() as f64 <= self.length() * (1.0 + 1e-9)
    }

    /// The least width of a cell in which floating point can still place quadrature points.
    pub fn finest_width(&self) -> f64 {
        let [a, b] = self.interval();
        (1e-12 * (b - a)).max(256.0 * f64::EPSILON * a.abs().max(b.abs()))
    }

    /// The point at t, from 0 to 1, along a cell.
    pub fn point(&self, cell: usize, t: f64) -> f64 {
        self.vertices[cell] + t * self.width(cell)
    }

    pub fn midpoints(&self) -> Vec<f64> {
        (0..self.cells()).map(|cell| self.point(cell, 0.5)).collect()
    }

    /// The cell that holds x, trying `guess` first. A vertex belongs to the cell on its right.
    pub fn locate(&self, x: f64, guess: usize) -> usize {
        if (self.vertices[guess]..self.vertices[guess + 1]).contains(&x) {
            return guess;
        }
        self.vertices.partition_point(|&vertex| vertex <= x).clamp(1, self.cells()) - 1
    }
}

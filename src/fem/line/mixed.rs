//! The mixed form: find the flux s = k u′ and u with
//!
//! (s/k, t) + (t′, u) = [u t] and (s′, v) − (b s/k + c u, v) = −(f, v).
//!
//! The roles of the ends are exchanged: a given u enters the load, and a given flux is imposed on s.

use common::message::Refusal;

use super::system::Mode;
use super::{End, Grid, Lagrange, NORMALS, Piecewise, Problem, System};
use crate::linalg::banded::Banded;

/// The spaces of s and of u on a grid. Their unknowns are interleaved cell by cell, which keeps the matrix banded.
#[derive(Clone)]
pub struct Spaces {
    pub grid: Grid,
    pub flux: Lagrange,
    pub scalar: Lagrange,
}

impl Spaces {
    pub fn new(grid: &Grid, [flux, scalar]: [usize; 2]) -> Self {
        Self { grid: grid.clone(), flux: Lagrange::new(flux), scalar: Lagrange::new(scalar) }
    }

    fn flux_row(&self, node: usize) -> usize {
        node + node / self.flux.degree()
    }

    fn scalar_row(&self, node: usize) -> usize {
        node * (self.flux.degree() + 1) + self.flux.degree()
    }

    pub fn flux_rows(&self) -> impl Iterator<Item = usize> {
        (0..self.flux.node_count(self.grid.cells())).map(|node| self.flux_row(node))
    }

    pub fn scalar_rows(&self) -> impl Iterator<Item = usize> {
        (0..self.scalar.node_count(self.grid.cells())).map(|node| self.scalar_row(node))
    }

    fn size(&self) -> usize {
        self.flux.node_count(self.grid.cells()) + self.scalar.node_count(self.grid.cells())
    }

    /// s_h and u_h from the vector of all the unknowns.
    pub fn separate(&self, x: &[f64]) -> (Piecewise, Piecewise) {
        let s = Piecewise::new(&self.grid, self.flux.degree(), self.flux_rows().map(|row| x[row]).collect());
        let u = Piecewise::new(&self.grid, self.scalar.degree(), self.scalar_rows().map(|row| x[row]).collect());
        (s, u)
    }

    /// The vector with s = 0 and these values of u.
    fn embed(&self, u: impl IntoIterator<Item = f64>) -> Vec<f64> {
        let mut x = vec![0.0; self.size()];
        self.scalar_rows().zip(u).for_each(|(row, value)| x[row] = value);
        x
    }
}

/// [A Bᵀ; B 0][S; U] = [0; −F], with whatever b, c and the ends add to it.
pub fn assemble(problem: &Problem, spaces: &Spaces) -> Result<System, Refusal> {
    let Spaces { grid, flux, scalar } = spaces;
    let (mut matrix, mut load) = (Banded::zeros(spaces.size(), 3), vec![0.0; spaces.size()]);
    let (mut fluxes, mut scalars) = (Vec::new(), Vec::new());
    problem.panels.visit(grid, flux.degree(), |batch| {
        let [k, b, c, f] = problem.coefficients(&batch.x)?;
        for (q, (&(cell, at), &dx)) in batch.place.iter().zip(&batch.weight).enumerate() {
            if k[q] == 0.0 {
                return Err(Refusal::new("equation.k", common::message::msg!("mixed.zero-k", x = batch.x[q])));
            }
            fluxes.clear();
            fluxes.extend((flux.node(cell, 0)..).map(|node| spaces.flux_row(node)).zip(flux.at(at, grid.width(cell))));
            scalars.clear();
            scalars.extend((scalar.node(cell, 0)..).map(|node| spaces.scalar_row(node)).zip(scalar.at(at, 1.0)));
            for &(row, (t, dt)) in &fluxes {
                fluxes.iter().for_each(|&(column, (s, _))| matrix.add(row, column, s * t / k[q] * dx));
                scalars.iter().for_each(|&(column, (u, _))| matrix.add(row, column, dt * u * dx));
            }
            for &(row, (v, _)) in &scalars {
                fluxes.iter().for_each(|&(column, (s, ds))| matrix.add(row, column, (ds - b[q] * s / k[q]) * v * dx));
                scalars.iter().for_each(|&(column, (u, _))| matrix.add(row, column, -c[q] * (u * v) * dx));
                load[row] -= f[q] * v * dx;
            }
        }
        Ok(())
    })?;

    let mut system = System::new(matrix, load)?;
    let end_rows = [0, spaces.flux_row(flux.node(grid.cells(), 0))];
    for ((end, normal), row) in problem.ends.into_iter().zip(NORMALS).zip(end_rows) {
        match end {
            End::Value(g) => system.load[row] += g * normal,
            End::Flux { alpha: 0.0, g } => system.fix(row, g * normal),
            // u = (g − s n)/α
            End::Flux { alpha, g } => {
                system.matrix.add(row, row, 1.0 / alpha);
                system.load[row] += g * normal / alpha;
            }
        }
    }
    system.kernel = kernel(problem, spaces, &system.matrix);
    Ok(system)
}

/// The null vectors to be expected: the constant if the problem floats, then the sawtooth if the matrix cannot see it.
fn kernel(problem: &Problem, spaces: &Spaces, matrix: &Banded) -> Vec<Mode> {
    let anchor = problem.anchor(&spaces.grid);
    let mut modes = Vec::new();
    if problem.floats() {
        let masses = spaces.embed(Piecewise::new(&spaces.grid, spaces.scalar.degree(), Vec::new()).masses());
        let vector = spaces.embed(std::iter::repeat(1.0));
        modes.push(Mode { vector, pin: spaces.scalar_row(anchor), source: masses.clone(), gauge: masses });
    }
    let sawtooth = spaces.embed([1.0, -1.0].into_iter().cycle());
    if spaces.scalar.degree() == 1 && matrix.annihilates(&sawtooth) {
        let pin = spaces.scalar_row(anchor + 1);
        modes.push(Mode { vector: sawtooth.clone(), pin, source: sawtooth.clone(), gauge: sawtooth });
    }
    modes
}

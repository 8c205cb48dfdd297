//! The values of formulas, which may hold known functions, at many points.

use common::formula::Formula;
use common::geometry::Point;
use common::message::Refusal;

use super::blocks::for_each_block;
use super::degree::generous_degree;
use super::function::Function;
use super::space::Space;
use super::tracker::Tracker;
use super::values::{CellValues, Inputs};
use crate::form::{Measure, Quadrature};
use crate::mesh::Coordinates;

pub struct QuadraturePoint<const N: usize> {
    pub cell: usize,
    /// The part of the tagged face that it is on, if it is.
    pub part: u32,
    /// The length, area or volume that it stands for.
    pub dx: f64,
    pub values: [f64; N],
}

/// Visits the quadrature points of a measure, cell by cell, with the values of some formulas there.
pub fn for_each_point<const N: usize>(
    space: &Space,
    formulas: [Formula; N],
    measure: &Measure,
    inputs: Inputs,
    mut visit: impl FnMut(QuadraturePoint<N>),
) -> Result<(), Refusal> {
    let (mut values, mut packs) = (CellValues::new(space, measure, inputs, &formulas, [].into_iter())?, Vec::new());
    for_each_block(&space.geometry, measure, generous_degree(space), &mut |block| {
        values.update(block)?;
        packs.clear();
        packs
            .extend((0..values.dx.len()).map(|q| std::array::from_fn::<_, N, _>(|index| values.coefficient(index, q))));
        for (lane, &cell) in block.sides[0].cells[..block.len].iter().enumerate() {
            for (packs, dx) in packs.iter().zip(&values.dx) {
                visit(QuadraturePoint {
                    cell,
                    part: block.parts[lane],
                    dx: dx.0[lane],
                    values: packs.each_ref().map(|pack| pack.0[lane]),
                });
            }
        }
        Ok(())
    })
}

/// `read` of some formulas in u_h, which is the known function 0, at the same `points` of each cell in turn.
pub fn sample<const N: usize>(
    u_h: &Function,
    formulas: [Formula; N],
    points: &[Coordinates],
    read: impl Fn([f64; N]) -> f64,
) -> Vec<f64> {
    let (measure, inputs) =
        (Measure::cells().by(Quadrature::Points(points.to_vec())), Inputs { functions: &[u_h], ..Inputs::NONE });
    let mut samples = Vec::with_capacity(u_h.space.cells().len() * points.len());
    for_each_point(&u_h.space, formulas, &measure, inputs, |point| samples.push(read(point.values)))
        .expect("there are no data to refuse");
    samples
}

/// As [`Function::at`], for many points of which each is near the one before.
pub fn along(u_h: &Function, points: &[Point]) -> Vec<f64> {
    let mut tracker = Tracker::new(&u_h.space.geometry);
    points.iter().map(|&p| tracker.locate(p)).map(|(cell, lambda)| u_h.on(cell, lambda)).collect()
}

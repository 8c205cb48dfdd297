//! Makes a formula give, in a script, the values that the solver reads on the boundary.
//!
//! The solver takes limits: of sin(r)/r at the origin, and of θ on each lip of a slit. It also finds `r == 1` true on the
//! unit circle. A script only evaluates, so each way to write the formula is tried against the solver's values.

use std::collections::BTreeMap;

use common::formula::{Dialect, Formula, Scope, Variables};
use common::geometry::{Point, distance, lerp};
use common::message::{Refusal, msg};

use super::code;
use crate::fem::boundary_data::{LEAST_INSET, inset_of};
use crate::fem::plane::triangle::{BARYCENTRE, image};
use crate::fem::space::Space;
use crate::mesh::Coordinates;

const MOST_EXCEPTIONS: usize = 12;

/// A point of a triangle, and the value that the solver has there.
pub struct Sample {
    pub cell: usize,
    pub lambda: Coordinates,
    pub value: f64,
}

pub struct Datum<'a> {
    pub formula: &'a Formula,
    pub samples: Vec<Sample>,
    /// Whether it is read only at the samples. Otherwise they stand for whole edges.
    pub is_nodal: bool,
}

/// A way to write a formula.
#[derive(Clone, Copy)]
struct Reading {
    /// With comparisons that allow for round-off.
    has_slack: bool,
    /// At a point moved a little towards the centre of its triangle.
    is_from_inside: bool,
}

pub struct Reader<'a> {
    space: &'a Space,
    pub dialect: Dialect,
    /// The share of the way to the centre of its triangle that a point is moved, to be inside.
    pub inset: f64,
    /// Points closer than this are one, even if one of them has been moved inside.
    pub near: f64,
}

impl<'a> Reader<'a> {
    pub fn new(space: &'a Space, dialect: Dialect) -> Self {
        let mesh = &space.mesh;
        let inset = mesh.boundary.iter().map(|edge| inset_of(mesh.corners(edge.cell()))).fold(LEAST_INSET, f64::max);
        let power_of_ten = |size: f64| format!("1e{}", size.log10().ceil()).parse().unwrap_or(size);
        let inset = power_of_ten(inset);
        Self { space, dialect, inset, near: power_of_ten(inset * mesh.bounds().diameter()) }
    }

    /// A sample in each triangle at each node that has a value.
    pub fn at_nodes(&self, value: impl Fn(usize) -> Option<f64>) -> Vec<Sample> {
        let nodes = self.space.cells().flat_map(|cell| (0..self.space.per_cell).map(move |i| (cell, i)));
        let sample = |(cell, i): (usize, usize)| {
            let value = value(self.space.dofs(cell)[i] as usize)?;
            Some(Sample { cell, lambda: self.space.node(cell, i), value })
        };
        nodes.filter_map(sample).collect()
    }

    /// The point of a sample, moved inside as a script moves it.
    pub fn inside(&self, cell: usize, lambda: Coordinates) -> Point {
        lerp(self.space.geometry.point(cell, lambda), image(self.space.mesh.corners(cell), BARYCENTRE), self.inset)
    }

    /// The code of some formulas that are read at the same points, and whether those must be moved inside. For FreeFEM
    /// the code is then in `xIn` and `yIn`.
    pub fn read(&self, data: &[Datum], field: &str) -> Result<(Vec<String>, bool), Refusal> {
        data.iter().try_for_each(|datum| datum.formula.check_code(self.dialect))?;
        let mut best: Option<(usize, Reading, Vec<Formula>)> = None;
        for (has_slack, is_from_inside) in [(false, false), (true, false), (false, true), (true, true)] {
            let reading = Reading { has_slack, is_from_inside };
            let written: Option<Vec<_>> = data.iter().map(|datum| self.written(datum, reading, field)).collect();
            let Some((formulas, counts)) = written.map(|all| all.into_iter().unzip::<_, _, Vec<_>, Vec<_>>()) else {
                continue;
            };
            let count = counts.into_iter().sum();
            if best.as_ref().is_none_or(|best| count < best.0) {
                best = Some((count, reading, formulas));
            }
            if count == 0 || !data.iter().any(|datum| datum.formula.may_jump()) {
                break;
            }
        }
        let (_, reading, formulas) = best.ok_or_else(|| Refusal::new(field, msg!("export.only-limits")))?;
        let print = |formula: &Formula| match (reading.is_from_inside, self.dialect) {
            (true, Dialect::FreeFem) => Ok(formula.code_in(self.dialect, ["xIn", "yIn"])),
            _ => code(formula, self.dialect),
        };
        Ok((formulas.iter().map(print).collect::<Result<_, _>>()?, reading.is_from_inside))
    }

    /// The formula with the solver's value written in wherever it has another, and the number of those exceptions.
    fn written(&self, datum: &Datum, reading: Reading, field: &str) -> Option<(Formula, usize)> {
        let scope = Scope { variables: Variables::Plane, parameters: &BTreeMap::new() };
        let parse = |text: String| Formula::parse(&text, field, &scope).ok();
        let formula =
            if reading.has_slack { parse(datum.formula.text_with_slack(self.near))? } else { datum.formula.clone() };
        let mut faults = self.faults(&formula, datum, reading);
        if faults.is_empty() {
            return Some((formula, 0));
        }
        if !datum.is_nodal && faults.iter().any(|&(p, _)| formula.at(p).is_finite()) {
            return None;
        }
        faults.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]).then(a.0[1].total_cmp(&b.0[1])));
        faults.dedup_by(|a, b| distance(a.0, b.0) < self.near);
        let cases = exceptions(&faults, if datum.is_nodal { MOST_EXCEPTIONS } else { 1 }, self.near)?;
        let except =
            |rest: String, (place, value): &(String, f64)| format!("if({place} < {:e}, {value:?}, {rest})", self.near);
        let formula = parse(cases.iter().fold(formula.code(Dialect::Plain), except))?;
        self.faults(&formula, datum, reading).is_empty().then_some((formula, cases.len()))
    }

    /// The samples at which a script may not get the solver's value, whose points it has only to round-off.
    fn faults(&self, formula: &Formula, datum: &Datum, reading: Reading) -> Vec<(Point, f64)> {
        const MORE: f64 = 1.0 + 2.0 * f64::EPSILON;
        const LESS: f64 = 1.0 - 2.0 * f64::EPSILON;
        let factors = [[1.0, 1.0], [MORE, MORE], [MORE, LESS], [LESS, MORE], [LESS, LESS]];
        let may_jump = datum.formula.may_jump();
        // Data that are 0 on the side are not quite 0 just inside it.
        let size = |sample: &Sample| {
            let at_centre = datum.formula.at(self.space.geometry.point(sample.cell, BARYCENTRE)).abs();
            sample.value.abs() + if at_centre.is_finite() { 1e-2 * at_centre } else { 0.0 }
        };
        let tolerance = if may_jump { 1e-7 * datum.samples.iter().map(size).fold(0.0, f64::max) } else { 0.0 };
        let fault = |&Sample { cell, lambda, value }: &Sample| {
            let point = self.space.geometry.point(cell, lambda);
            let [x, y] = if reading.is_from_inside { self.inside(cell, lambda) } else { point };
            let is_right = match may_jump {
                true => factors.iter().all(|[a, b]| (formula.at([a * x, b * y]) - value).abs() <= tolerance),
                false => formula.at(point).is_finite(),
            };
            (!is_right).then_some((point, value))
        };
        datum.samples.iter().filter_map(fault).collect()
    }
}

/// The distance to each place that needs a value, with that value: a few points, or else one level or upright side.
fn exceptions(limits: &[(Point, f64)], most_points: usize, near: f64) -> Option<Vec<(String, f64)>> {
    let offset = |p: Point, axis: usize| format!("abs({} - ({:?}))", ["x", "y"][axis], p[axis]);
    if limits.len() <= most_points {
        return Some(
            limits.iter().map(|&(p, value)| (format!("{} + {}", offset(p, 0), offset(p, 1)), value)).collect(),
        );
    }
    let (first, value) = limits[0];
    let agrees = |other: f64| (other - value).abs() <= 1e-8 * (1.0 + value.abs());
    let axis =
        (0..2).find(|&axis| limits.iter().all(|&(p, other)| (p[axis] - first[axis]).abs() < near && agrees(other)))?;
    Some(vec![(offset(first, axis), value)])
}

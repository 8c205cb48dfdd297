//! Whether a formula that is given as the exact solution really solves the problem, in the plane or on an interval.
//!
//! The cells are cut up as for quadrature, so that a narrow load or a thin sheet cannot hide between the samples.

use common::formula::Formula;
use common::geometry::{Bounds, Point, add, distance, dot, lerp, norm, scale};

use super::problem::Operator;
use crate::fem::boundary_data::values_at;
use crate::fem::function::range;
use crate::fem::quadrature::{Piece, Subdivider, centre};

/// Loose enough for constants that were typed to five digits.
const TOLERANCE: f64 = 1e-4;

/// How and where a formula fails to be the solution.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    Equation(Point),
    Condition(Point),
    /// It or its flux jumps across a curve inside the domain.
    Jump(Point),
    /// It has a pole, as the solution for a point source has.
    Pole(Point),
    /// Its flux out of a point source is not the source's strength.
    Source(Point),
    /// It meets the conditions at the vertices of a listed mesh, as the solution for a curved domain does, but not between.
    Polygon(Point),
}

/// A boundary condition at one point, as p u + q (A∇u)·n = g.
pub struct ConditionAt {
    /// The point, and one just inside the domain.
    pub points: [Point; 2],
    pub normal: Point,
    pub p: f64,
    pub q: f64,
    pub g: f64,
}

/// The claim that u solves an equation, with the places at which it is tested.
pub struct Claim<'a> {
    u: &'a Formula,
    flux: [Formula; 2],
    /// The terms of the equation, which must add up to 0.
    terms: [Formula; 5],
    pieces: Vec<Piece>,
    samples: Vec<Point>,
    diameter: f64,
    /// The mean sizes of u, of its flux and of the terms, beside which a difference is judged.
    sizes: [f64; 3],
    /// The range of u over its mean size. It is small if u is mostly a constant, such as a pressure of one atmosphere.
    variation: f64,
}

impl Fault {
    pub fn point(self) -> Point {
        let (Self::Equation(point)
        | Self::Condition(point)
        | Self::Jump(point)
        | Self::Pole(point)
        | Self::Source(point)
        | Self::Polygon(point)) = self;
        point
    }
}

impl<'a> Claim<'a> {
    /// `cells` are triangles or segments that cover the domain, and `vertices` are their corners.
    pub fn new(u: &'a Formula, operator: &Operator, f: &Formula, cells: &[Piece], vertices: &[Point]) -> Self {
        let flux = operator.flux(u);
        let convection = operator.b[0].clone() * u.derivative(0) + operator.b[1].clone() * u.derivative(1);
        let [along_x, along_y] = [0, 1].map(|axis| -flux[axis].derivative(axis));
        let terms = [along_x, along_y, convection, operator.c.clone() * u.clone(), -f.clone()];

        let formulas: Vec<Formula> = [u, f].into_iter().chain(operator.coefficients()).cloned().collect();
        let bounds = Bounds::of(vertices);
        let (diameter, subdivider) =
            (bounds.diameter(), Subdivider::new(&formulas, bounds, vertices.as_flattened(), 2));
        let is_rough = |cell: &Piece| subdivider.is_near_feature(Bounds::of(cell), false);
        let limit = Subdivider::limit(4 * cells.iter().filter(|cell| is_rough(cell)).count());
        let cut = |cell: &Piece| if is_rough(cell) { subdivider.pieces(cell, None, limit) } else { vec![cell.clone()] };
        let pieces: Vec<Piece> = cells.iter().flat_map(cut).collect();

        // Off centre, since a point of symmetry is where a wrong formula is most apt to be right.
        let samples: Vec<Point> = pieces.iter().map(|piece| lerp(centre(piece), piece[0], 0.236)).collect();
        let weights: Vec<f64> = pieces.iter().map(|piece| measure(piece)).collect();
        let mean = |formula: &Formula| {
            let terms =
                values_at(formula, &samples).into_iter().zip(&weights).map(|(value, weight)| value.abs() * weight);
            terms.filter(|term| term.is_finite()).sum::<f64>() / weights.iter().sum::<f64>()
        };
        let flux_size = flux.iter().map(mean).sum::<f64>();
        let sizes = [mean(u), flux_size, terms.iter().map(mean).sum::<f64>() + flux_size / diameter];
        let [least, greatest] = range(&values_at(u, &samples));
        let variation = Some((greatest - least) / sizes[0]).filter(|variation| *variation >= 0.0).unwrap_or(1.0);
        Self { u, flux, terms, pieces, samples, diameter, sizes, variation }
    }

    /// The first fault found. `contains` says whether a point is in the domain.
    pub fn fault(&self, conditions: &[ConditionAt], contains: impl Fn(Point) -> bool) -> Option<Fault> {
        let in_equation = || self.fault_in_equation(&contains).map(Fault::Equation);
        let without_round_off = |x: f64| if x.abs() < 1e-12 * self.diameter { 0.0 } else { x };
        let at_jump = || self.jump(&contains).map(|p| Fault::Jump(p.map(without_round_off)));
        self.broken(conditions).map(Fault::Condition).or_else(in_equation).or_else(at_jump)
    }

    fn fault_in_equation(&self, contains: impl Fn(Point) -> bool) -> Option<Point> {
        let terms = self.terms.each_ref().map(|term| values_at(term, &self.samples));
        let fails = |i: usize| {
            let (residual, size) =
                terms.iter().fold((0.0, 0.0), |(sum, size), term| (sum + term[i], size + term[i].abs()));
            residual.abs() > TOLERANCE * (size + self.sizes[2])
        };
        (0..self.samples.len()).find(|&i| fails(i) && contains(self.samples[i])).map(|i| self.samples[i])
    }

    /// A point at which u breaks one of the conditions.
    pub fn broken(&self, conditions: &[ConditionAt]) -> Option<Point> {
        let is_broken = |&&ConditionAt { points, normal, p, q, g }: &&ConditionAt| {
            let misses = |at: Point| {
                let flux = if q == 0.0 { 0.0 } else { q * self.flux_across(at, normal) };
                let share = if p == 0.0 { 1.0 } else { self.share_of_tolerance(1.0) };
                let size = share * (p.abs() * self.sizes[0] + g.abs()) + q.abs() * self.sizes[1] + flux.abs();
                Some((p * self.u.at(at) + flux - g).abs())
                    .filter(|miss| !miss.is_nan())
                    .map(|miss| miss > TOLERANCE * size)
            };
            // A formula may jump on the boundary itself, or be too steep to read beside it.
            let verdicts = points.map(misses);
            verdicts.contains(&Some(true)) && !verdicts.contains(&Some(false))
        };
        conditions.iter().find(is_broken).map(|condition| condition.points[0])
    }

    /// Looks for the curves of each switch between the centre of each piece and just beyond its sides.
    fn jump(&self, contains: impl Fn(Point) -> bool) -> Option<Point> {
        const MOST_SWITCHES: usize = 32;
        let mut switches: Vec<Formula> = Vec::new();
        for switch in [self.u, &self.flux[0], &self.flux[1]].into_iter().flat_map(Formula::switches) {
            if switches.len() < MOST_SWITCHES && !switches.contains(&switch) {
                switches.push(switch);
            }
        }
        switches.iter().find_map(|switch| {
            let gradient = [0, 1].map(|axis| switch.derivative(axis));
            let (from, to): (Vec<Point>, Vec<Point>) = self.pieces.iter().flat_map(|piece| self.rays(piece)).unzip();
            let (starts, ends) = (values_at(switch, &from), values_at(switch, &to));
            let crossed = (0..from.len()).filter(|&i| starts[i].min(ends[i]) < 0.0 && starts[i].max(ends[i]) > 0.0);
            crossed.map(|i| root(switch, from[i], to[i])).find(|&p| {
                let slope = gradient.each_ref().map(|component| component.at(p));
                let normal = slope.map(|component| component / slope[0].hypot(slope[1]));
                let step = 1e-10 * self.diameter + 1e-14 * norm(p);
                let is_inner = || [-1.0, 1.0].iter().all(|side| contains(add(p, scale(normal, side * 100.0 * step))));
                self.jumps_at(p, normal, step) && is_inner()
            })
        })
    }

    fn rays<'p>(&self, piece: &'p [Point]) -> impl Iterator<Item = (Point, Point)> + use<'p> {
        let (middle, beyond) = (centre(piece), 2e-5 * self.diameter);
        (0..piece.len()).map(move |i| {
            let side = if piece.len() == 2 { piece[i] } else { lerp(piece[i], piece[(i + 1) % piece.len()], 0.382) };
            (middle, lerp(middle, side, 1.01 + beyond / distance(middle, side)))
        })
    }

    /// A steep but continuous function changes less over a shorter step, and one that jumps does not.
    fn jumps_at(&self, p: Point, normal: Point, step: f64) -> bool {
        let jumps = |read: &dyn Fn(Point) -> f64, size: f64, share: f64| {
            let sides = |step: f64| [-step, step].map(|step| read(add(p, scale(normal, step))));
            let ([here, there], [before, after]) = (sides(step), sides(16.0 * step));
            let change = (here - there).abs();
            change > share * TOLERANCE * (size + here.abs().min(there.abs())) && change > 0.9 * (before - after).abs()
        };
        jumps(&|at| self.u.at(at), self.sizes[0], self.share_of_tolerance(10.0))
            || jumps(&|at| self.flux_across(at, normal), self.sizes[1], 10.0)
    }

    /// The `usual` multiple of the tolerance on a value of u, or less if a large constant in u would hide the rest.
    fn share_of_tolerance(&self, usual: f64) -> f64 {
        (10.0 * usual * self.variation).clamp(0.06, usual)
    }

    /// Whether u and its flux along `normal` agree, at one point by this claim's equation and at another by `other`'s.
    pub fn continues_as(&self, other: &Self, [here, there]: [Point; 2], normal: Point) -> bool {
        let differ = |a: f64, b: f64, size: f64| (a - b).abs() > TOLERANCE * (size + a.abs().min(b.abs()));
        let [u, flux] = [0, 1].map(|k| self.sizes[k].max(other.sizes[k]));
        !differ(self.u.at(here), other.u.at(there), 10.0 * u)
            && !differ(self.flux_across(here, normal), other.flux_across(there, normal), 10.0 * flux)
    }

    pub fn flux_across(&self, p: Point, normal: Point) -> f64 {
        dot([self.flux[0].at(p), self.flux[1].at(p)], normal)
    }
}

/// The length of a segment, or the area of a polygon.
fn measure(piece: &[Point]) -> f64 {
    if let [from, to] = *piece { distance(from, to) } else { common::geometry::signed_area(piece).abs() }
}

/// The point between two others at which a function changes sign.
fn root(function: &Formula, mut from: Point, mut to: Point) -> Point {
    let starts_negative = function.at(from) < 0.0;
    for _ in 0..44 {
        let middle = lerp(from, to, 0.5);
        if (function.at(middle) < 0.0) == starts_negative { from = middle } else { to = middle }
    }
    from
}

//! The map x = B_K x̂ + b_K from the reference triangle, and the bound that it gives on the interpolation error:
//!
//! |v − Πv|₁ ≤ Ĉ ‖B_K‖ᵏ⁺¹ ‖B_K⁻¹‖ |v|ₖ₊₁ ≤ C hᵏ⁺¹ / ρ |v|ₖ₊₁,   with C = Ĉ ĥ / ρ̂ᵏ⁺¹.
//!
//! |v|ₘ counts each mixed derivative as often as it occurs in Dᵐv, so that a rotation leaves it unchanged.

use std::f64::consts::SQRT_2;

use common::figure::{Axis, Chart, Ink, Series, Stroke};
use common::formula::Formula;
use common::geometry::triangle::squared_sides;
use common::geometry::{Point, dot, lerp, nearest_on_segment, norm, sub};
use common::inspection::reference::{Bounded, ReferenceFacts};
use common::inspection::triangle::Shape;
use common::message::{Refusal, msg};
use common::scene::{InspectView, PlaneScene};
use nalgebra::{Matrix2, Vector2};
use serde_json::{Value, json};

use super::inspected::ROUND_OFF;
use super::single_triangle::{corners, parse};
use crate::fem::element::{Derivative, Element};
use crate::fem::plane::triangle::image;
use crate::fem::quadrature::Rule;
use crate::labs::Observer;
use crate::labs::experiment::Experiment;
use crate::labs::plane::problem::{PlaneProblem, element};
use crate::labs::plane::session::{Plane, Session};
use crate::linalg::vector::max_norm;

const H_HAT: f64 = SQRT_2;
const RHO_HAT: f64 = 2.0 - SQRT_2;

/// Ĉ, the supremum of |v − Πv|₁ / |v|ₖ₊₁ on the reference triangle. It is the root of the greatest eigenvalue of one
/// quadratic form against the other, found over polynomials of rising degree and rounded up.
fn reference_constant(element: &Element) -> f64 {
    match element.degree {
        1 if element.is_conforming() => 0.49,
        1 => 0.39,
        2 => 0.076,
        _ => 0.0084,
    }
}

pub struct ReferenceInspector {
    view: InspectView,
    /// With its usual nodes, which Ĉ is for.
    element: Element,
    v: Formula,
}

impl Experiment<Plane> for ReferenceInspector {
    fn read(scene: &PlaneScene) -> Result<Self, Refusal> {
        let view = scene.view.inspect.clone();
        Ok(Self {
            v: parse(scene, view.function(scene.element), "view.inspect.function")?,
            element: element(scene.element, 0.5),
            view,
        })
    }

    fn answer(
        &self,
        problem: &PlaneProblem,
        session: &mut Session,
        observer: &mut dyn Observer,
    ) -> Result<Value, Refusal> {
        Ok(json!(inspect(corners(&self.view, problem, session, observer)?, &self.element, &self.v)?))
    }
}

fn inspect(corners: [Point; 3], element: &Element, v: &Formula) -> Result<ReferenceFacts, Refusal> {
    let (shape, interpolation) = (Shape::of(corners), Interpolation::new(element, v));
    let (error, seminorm) = interpolation.error(&shape)?;
    let [[a, b], [c, d]] = shape.map;
    let greatest = (a + d).hypot(b - c).midpoint((a - d).hypot(b + c));
    let mut squares = squared_sides(corners);
    squares.sort_by(f64::total_cmp);
    Ok(ReferenceFacts {
        shape,
        degree: element.degree,
        largest_angle: (4.0 * shape.area).atan2(squares[0] + squares[1] - squares[2]).to_degrees(),
        norm: Bounded { value: greatest, bound: shape.h / RHO_HAT },
        // The two singular values multiply to |det B_K| = 2 |K|.
        inverse_norm: Bounded { value: greatest / (2.0 * shape.area), bound: H_HAT / shape.rho },
        scaling: interpolation.scaling(&shape, [greatest, greatest / (2.0 * shape.area)])?,
        error,
        constant: interpolation.constant(),
        seminorm,
        smooth: !v.is_piecewise(),
        chart: (seminorm > 0.0).then(|| interpolation.chart(&shape)),
    })
}

struct Interpolation<'a> {
    element: &'a Element,
    v: &'a Formula,
    gradient: [Formula; 2],
    /// Each derivative of order k + 1, with the number of orders in which it can be taken.
    highest: Vec<(f64, Formula)>,
    rule: Rule,
}

impl<'a> Interpolation<'a> {
    fn new(element: &'a Element, v: &'a Formula) -> Self {
        let order = element.degree + 1;
        let derivative = |in_y: usize| {
            let binomial = (0..in_y).fold(1, |product, i| product * (order - i) / (i + 1));
            (binomial as f64, (0..order).fold(v.clone(), |d, i| d.derivative(usize::from(i < in_y))))
        };
        let (gradient, highest) = ([0, 1].map(|axis| v.derivative(axis)), (0..=order).map(derivative).collect());
        Self { element, v, gradient, highest, rule: Rule::of_degree(element.cell, 30) }
    }

    fn constant(&self) -> f64 {
        reference_constant(self.element) * H_HAT / RHO_HAT.powi(self.element.degree as i32 + 1)
    }

    /// |v − Πv|₁ with its bound, and |v|ₖ₊₁.
    fn error(&self, shape: &Shape) -> Result<(Bounded, f64), Refusal> {
        let [a, b, c] = shape.corners.map(Vector2::from);
        let inverse = Matrix2::from_columns(&[b - a, c - a]).try_inverse().unwrap_or_else(|| Matrix2::repeat(f64::NAN));
        let at_nodes = self.element.dofs().iter().map(|dof| self.v.try_at(image(shape.corners, dof.node)));
        let nodal = at_nodes.collect::<Result<Vec<_>, _>>()?;
        let (mut error, mut seminorm) = (0.0, 0.0);
        for (&lambda, weight) in self.rule.points.iter().zip(&self.rule.weights) {
            let x = image(shape.corners, lambda);
            let gradient = [self.gradient[0].try_at(x)?, self.gradient[1].try_at(x)?];
            let slope = |axis, _| {
                self.element.basis(0).at(Derivative::First(axis), lambda).zip(&nodal).map(|(phi, v)| phi * v).sum()
            };
            let miss = sub(gradient, inverse.tr_mul(&Vector2::from_fn(slope)).into());
            error += weight * dot(miss, miss);
            for (count, derivative) in &self.highest {
                seminorm += weight * count * derivative.try_at(x)?.powi(2);
            }
        }
        let is_noise = error.sqrt() <= 0.01 * ROUND_OFF * max_norm(&nodal) / shape.rho;
        let [error, seminorm] = [if is_noise { 0.0 } else { error }, seminorm].map(|mean| (mean * shape.area).sqrt());
        let bound = self.constant() * shape.h.powi(self.element.degree as i32 + 1) / shape.rho * seminorm;
        Ok((Bounded { value: error, bound }, seminorm))
    }

    /// The seminorms of orders 1 and 2 of v̂ and of v, each with its bound by the other. `norms` are those of B_K and B_K⁻¹.
    fn scaling(&self, shape: &Shape, norms: [f64; 2]) -> Result<[[Bounded; 2]; 2], Refusal> {
        let (map, second) = (
            Matrix2::from_fn(|i, j| shape.map[i][j]),
            self.gradient.each_ref().map(|slope| [0, 1].map(|axis| slope.derivative(axis))),
        );
        // By order, the mean squares of the derivatives of v̂ and of v.
        let mut means = [[0.0; 2]; 2];
        for (&lambda, weight) in self.rule.points.iter().zip(&self.rule.weights) {
            let at = |formula: &Formula| formula.try_at(image(shape.corners, lambda));
            let gradient = Vector2::new(at(&self.gradient[0])?, at(&self.gradient[1])?);
            let hessian = Matrix2::new(at(&second[0][0])?, at(&second[0][1])?, at(&second[1][0])?, at(&second[1][1])?);
            let squares = [
                [map.tr_mul(&gradient), gradient].map(|d| d.norm_squared()),
                [map.tr_mul(&hessian) * map, hessian].map(|d| d.norm_squared()),
            ];
            means
                .as_flattened_mut()
                .iter_mut()
                .zip(squares.as_flattened())
                .for_each(|(mean, square)| *mean += weight * square);
        }
        let root = (2.0 * shape.area).sqrt();
        Ok([1, 2].map(|order: i32| {
            let [on_reference, on_own] = means[order as usize - 1];
            let (pulled_back, own) = ((on_reference / 2.0).sqrt(), (on_own * shape.area).sqrt());
            // Where a bound is attained, round-off must not seem to break it.
            let bounded = |value: f64, bound: f64| Bounded {
                value,
                bound: if value < (1.0 + 1e-9) * bound { bound.max(value) } else { bound },
            };
            [
                bounded(pulled_back, norms[0].powi(order) / root * own),
                bounded(own, norms[1].powi(order) * root * pulled_back),
            ]
        }))
    }

    fn chart(&self, shape: &Shape) -> Chart {
        let points = |shape: &Shape| {
            let (error, seminorm) = self.error(shape).ok()?;
            let points = [error.value, error.bound].map(|size| [shape.h / shape.rho, size / seminorm]);
            points[1][1].is_finite().then_some(points)
        };
        let heights = (0..=24).map(|step| 0.4 * 10_f64.powf(-f64::from(step) / 12.0));
        let mut flattened_triangles: Vec<_> = heights.filter_map(|height| points(&flattened(shape, height))).collect();
        let here = points(shape);
        flattened_triangles.extend(here);
        flattened_triangles.sort_by(|a, b| a[0][0].total_cmp(&b[0][0]));
        let curve = |points: &[[Point; 2]], k: usize| points.iter().map(|pair| pair[k]).collect();
        Chart::new(msg!("inspect.pressing"), Axis::log(msg!("inspect.ratio")), Axis::log(msg!("inspect.relative")))
            .with(Series::new(msg!("inspect.error"), curve(&flattened_triangles, 0), Stroke::Line, Ink::Colour(0)))
            .with(Series::new(msg!("inspect.bound"), curve(&flattened_triangles, 1), Stroke::Dashed, Ink::Colour(1)))
            .with(Series::new(None, curve(here.as_slice(), 0), Stroke::Rings, Ink::Colour(0)))
            .with(Series::new(None, curve(here.as_slice(), 1), Stroke::Rings, Ink::Colour(1)))
    }
}

/// The triangle with the corner opposite its longest side moved straight towards that side, to `height` times h.
fn flattened(shape: &Shape, height: f64) -> Shape {
    let longest = |r: usize, s: usize| if norm(shape.sides[s]) > norm(shape.sides[r]) { s } else { r };
    let apex = longest(longest(0, 1), 2);
    let [top, from, to] = [0, 1, 2].map(|k| shape.corners[(apex + k) % 3]);
    let foot = nearest_on_segment(top, from, to);
    Shape::of([lerp(foot, top, height * shape.h.powi(2) / (2.0 * shape.area)), from, to])
}

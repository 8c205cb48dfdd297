//! The vertex, barycentre and edge-midpoint rules on one triangle, and on ever smaller pieces of it.

use common::figure::{Axis, Chart, Ink, Series, Stroke, significant_or_zero};
use common::formula::Formula;
use common::geometry::Point;
use common::geometry::lattice::lattice;
use common::inspection::quadrature::{QuadratureFacts, RULES, RuleResult};
use common::inspection::triangle::Shape;
use common::message::{Refusal, msg};
use common::scene::{InspectView, PlaneScene};
use serde_json::{Value, json};

use super::single_triangle::{corners, parse};
use crate::fem::boundary_data::values_at;
use crate::fem::plane::triangle::{BARYCENTRE, MIDPOINTS, VERTICES, barycentric, image};
use crate::fem::quadrature::Rule;
use crate::labs::Observer;
use crate::labs::experiment::Experiment;
use crate::labs::plane::problem::PlaneProblem;
use crate::labs::plane::session::{Plane, Session};
use crate::mesh::ReferenceCell;

pub struct QuadratureInspector {
    view: InspectView,
    integrand: Formula,
}

impl Experiment<Plane> for QuadratureInspector {
    fn read(scene: &PlaneScene) -> Result<Self, Refusal> {
        let view = scene.view.inspect.clone();
        Ok(Self { integrand: parse(scene, view.integrand(), "view.inspect.integrand")?, view })
    }

    fn answer(
        &self,
        problem: &PlaneProblem,
        session: &mut Session,
        observer: &mut dyn Observer,
    ) -> Result<Value, Refusal> {
        Ok(json!(inspect(corners(&self.view, problem, session, observer)?, &self.integrand)?))
    }
}

fn inspect(corners: [Point; 3], f: &Formula) -> Result<QuadratureFacts, Refusal> {
    let shape = Shape::of(corners);
    let [rough, integral] =
        [13, 32].map(|cuts| integrate(&shape, f, &Rule::of_degree(ReferenceCell::Triangle, 8), cuts));
    let ([rough, _], [integral, size]) = (rough?, integral?);
    let noise = 1e-13 * size;
    let doubt = Some((rough - integral).abs()).filter(|&doubt| doubt > noise);
    let error = |value: f64| match doubt {
        None if (value - integral).abs() <= noise => Some(0.0),
        Some(doubt) if (value - integral).abs() <= doubt => None,
        _ => Some(value - integral),
    };

    let mut chart = Chart::new(msg!("inspect.cutting"), Axis::log(msg!("symbol.h")), Axis::log(msg!("inspect.error")));
    let mut rules = Vec::new();
    for (index, rule) in [VERTICES.into(), vec![BARYCENTRE], MIDPOINTS.into()].map(Rule::at).iter().enumerate() {
        let value = |cuts| Some(integrate(&shape, f, rule, cuts).ok()?[0]);
        let point = |cuts: u32| Some([shape.h / f64::from(cuts), error(value(cuts)?)?.abs()]).filter(|p| p[1] > 0.0);
        let curve: Vec<Point> = [1, 2, 4, 8, 16].into_iter().filter_map(point).collect();
        if !curve.is_empty() {
            chart = chart.with(Series::new(msg!(RULES[index]), curve, Stroke::LineAndDots, Ink::Colour(index)));
            if index > 0 && doubt.is_none() {
                chart = chart.with_slope(2.0 * index as f64);
            }
        }
        let points = rule.points.iter().map(|&lambda| image(corners, lambda));
        let points =
            points.map(|p| (p, f.try_at(p).ok().map(|value| significant_or_zero(value, noise / shape.area)))).collect();
        let whole = value(1).map(|value| significant_or_zero(value, noise));
        rules.push(RuleResult { points, value: whole, error: whole.and_then(error) });
    }
    let integral = significant_or_zero(integral, noise);
    Ok(QuadratureFacts { shape, integral, doubt, rules, chart: Some(chart).filter(|chart| !chart.series.is_empty()) })
}

/// ∫ f and ∫ |f|, by a rule on each of the `cuts`² pieces of a triangle.
fn integrate(shape: &Shape, f: &Formula, rule: &Rule, cuts: u32) -> Result<[f64; 2], Refusal> {
    let pieces = lattice(cuts).into_iter().map(|piece| piece.map(|lambda| image(shape.corners, barycentric(lambda))));
    let points: Vec<Point> = pieces.flat_map(|piece| rule.points.iter().map(move |&at| image(piece, at))).collect();
    let values = values_at(f, &points);
    if let Some(index) = values.iter().position(|value| !value.is_finite()) {
        f.try_at(points[index])?;
    }
    let area = shape.area / f64::from(cuts * cuts);
    let sum = |read: fn(f64) -> f64| {
        let on_piece = |values: &[f64]| values.iter().zip(&rule.weights).map(|(&f, w)| w * read(f)).sum::<f64>();
        area * values.chunks(rule.weights.len()).map(on_piece).sum::<f64>()
    };
    Ok([sum(|f| f), sum(f64::abs)])
}

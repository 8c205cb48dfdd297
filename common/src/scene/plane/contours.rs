//! From the domain as it was typed to its curves.

use super::chain::SAME_POINT;
use super::domain::{CurveText, Domain, Parameters, Shape, ShapeSide};
use crate::contour::{self, Arc, Contour, Contours, ShapeId, Side, TypedCurve};
use crate::formula::{Formula, Scope, Variables};
use crate::geometry::{Bounds, Point, distance, sub};
use crate::message::{Place, Refusal, msg};

/// One side may end this far from the start of the next, as a share of its shape's size. So 0.7071 will do for cos(π/4).
const GAP: f64 = 1e-4;

impl Domain {
    /// The curves. Whether they make a valid domain is for [`Contours::check`] to say.
    pub fn contours(&self, parameters: &Parameters) -> Result<Contours, Refusal> {
        let extent = self.outer.contour(ShapeId::Outer, parameters, 0.0)?;
        let tolerance = if extent.sides.is_empty() { 0.0 } else { contour::tolerance(extent.bounds()) };
        let all = |kind: ShapeId, shapes: &[Shape]| -> Result<Vec<Contour>, Refusal> {
            let read = |(index, shape): (usize, &Shape)| shape.contour(kind.with_index(index), parameters, tolerance);
            shapes.iter().enumerate().map(read).collect()
        };
        Ok(Contours {
            outer: self.outer.contour(ShapeId::Outer, parameters, tolerance)?,
            holes: all(ShapeId::Hole(0), &self.holes)?,
            regions: all(ShapeId::Region(0), &self.regions)?,
            slits: all(ShapeId::Slit(0), &self.slits.iter().cloned().map(Shape::Polygon).collect::<Vec<_>>())?,
        })
    }

    /// The curves of a valid domain.
    pub fn checked(&self, parameters: &Parameters) -> Result<Contours, Refusal> {
        self.contours(parameters).and_then(|contours| contours.check().map(|()| contours))
    }
}

impl Shape {
    /// Its sides, without those that are shorter than `tolerance`.
    pub fn contour(&self, id: ShapeId, parameters: &Parameters, tolerance: f64) -> Result<Contour, Refusal> {
        let is_closed = !matches!(id, ShapeId::Slit(_));
        let fault = match self {
            _ if !self.numbers().all(|number| number.abs() <= 1e120) => "domain.not-finite",
            Self::Polygon(vertices) if is_closed && vertices.len() < 3 => "domain.too-few-vertices",
            Self::Polygon(vertices) => return Ok(Contour::through(vertices, is_closed, tolerance)),
            Self::Circle(circle) if circle.radius <= 0.0 => "domain.radius",
            Self::Circle(circle) => return Ok(Contour::circle(*circle)),
            Self::Sides(sides) if sides.len() > contour::MAX_VERTICES => {
                return Err(Refusal::new("domain", msg!("domain.too-many-vertices", limit = contour::MAX_VERTICES)));
            }
            Self::Sides(sides) => return chain(sides, id, parameters, tolerance),
        };
        Err(Refusal::new(id.field(), msg!(fault, shape = id.title())))
    }

    /// All the numbers that it is written with.
    pub(super) fn numbers(&self) -> Box<dyn Iterator<Item = f64> + '_> {
        fn points(side: &ShapeSide) -> &[Point] {
            match side {
                ShapeSide::Line(points) => points,
                ShapeSide::Arc(points) => points,
                ShapeSide::Curve(_) => &[],
            }
        }
        match self {
            Self::Polygon(vertices) => Box::new(vertices.as_flattened().iter().copied()),
            Self::Circle(circle) => Box::new(circle.center.into_iter().chain([circle.radius])),
            Self::Sides(sides) => Box::new(sides.iter().flat_map(points).flatten().copied()),
        }
    }
}

impl CurveText {
    /// `field` is the side's path in the scene.
    pub fn read(&self, field: &str, parameters: &Parameters) -> Result<TypedCurve, Refusal> {
        let scope = Scope { variables: Variables::Curve, parameters };
        let [x, y] = [0, 1].map(|axis| Formula::parse(&self.curve[axis].0, &format!("{field}.curve.{axis}"), &scope));
        let [from, to] =
            [0, 1].map(|end| Formula::parse_constant(&self.t[end].0, &format!("{field}.t.{end}"), parameters));
        let (coordinates, range) = ([x?, y?], [from?, to?]);
        if !(range[1] - range[0]).is_normal() {
            return Err(Refusal::new(format!("{field}.t.1"), msg!("domain.empty-range")));
        }
        Ok(TypedCurve { coordinates, range, correction: [0.0; 2] })
    }
}

/// A side whose formulas have been read.
enum Read {
    Points(Vec<Point>),
    Curve(TypedCurve),
}

fn chain(sides: &[ShapeSide], id: ShapeId, parameters: &Parameters, tolerance: f64) -> Result<Contour, Refusal> {
    let field = |number: usize| format!("{}.sides.{number}", id.field());
    let (mut read, mut extent) = (Vec::new(), Bounds::EMPTY);
    for (number, side) in sides.iter().enumerate() {
        let (side, points) = match side {
            ShapeSide::Line(points) => (Read::Points(points.into()), points.to_vec()),
            ShapeSide::Arc(points) => (Read::Points(points.into()), points.to_vec()),
            ShapeSide::Curve(text) => {
                let curve = text.read(&field(number), parameters)?;
                let at = |share: f64| curve.try_at((1.0 - share) * curve.range[0] + share * curve.range[1]);
                let points = [0.0, 0.21, 0.47, 0.73, 1.0].into_iter().map(at).collect::<Result<_, _>>()?;
                (Read::Curve(curve), points)
            }
        };
        extent = extent.union(Bounds::of(&points));
        if Bounds::of(&points).diameter() > tolerance {
            read.push((number, side, [points[0], points[points.len() - 1]]));
        }
    }
    if !read.is_empty() && !extent.is_computable() {
        return Err(Refusal::new(id.field(), msg!("domain.scale")));
    }

    // Where each side starts. A formula is more exact than a typed point.
    let mut joints = Vec::new();
    for (k, (next, side, [start, _])) in read.iter().enumerate() {
        let (number, before, [_, end]) = &read[(k + read.len() - 1) % read.len()];
        if distance(*start, *end) > GAP * extent.diameter() {
            let message =
                msg!("domain.open", shape = id.title(), side = number + 1, end = *end, next = next + 1, start = *start);
            return Err(Refusal::new(field(*number), message)
                .at(Place::Plane { points: vec![*end, *start], paths: Vec::new() }));
        }
        let is_after_curve = matches!((before, side), (Read::Curve(_), Read::Points(_)));
        let is_exact = distance(*start, *end) <= (4.0 * extent.round_off()).max(SAME_POINT * extent.diameter());
        joints.push(match (before, side) {
            // But sin π is not quite 0.
            (Read::Points(_), Read::Curve(_)) if is_exact => *end,
            _ if is_after_curve && !is_exact => *end,
            _ => *start,
        });
    }

    let mut contour = Contour::default();
    for (k, (number, side, [_, end])) in read.into_iter().enumerate() {
        let [from, to] = [joints[k], joints[(k + 1) % joints.len()]];
        match side {
            Read::Points(points) if points.len() == 2 => {
                contour.sides.push(Side::new(Some(number), Arc::segment([from, to])))
            }
            Read::Points(points) => contour.sides.push(Side::new(Some(number), Arc::through([from, points[1], to]))),
            Read::Curve(curve) => {
                let mut sides =
                    Side::of_curve(number, TypedCurve { correction: sub(to, end), ..curve }, &field(number))?;
                sides.first_mut().into_iter().for_each(|side| side.arc.ends[0] = from);
                sides.last_mut().into_iter().for_each(|side| side.arc.ends[1] = to);
                contour.sides.extend(sides);
            }
        }
    }
    contour.sides.retain(|side| side.length() > 0.0);
    Ok(contour)
}

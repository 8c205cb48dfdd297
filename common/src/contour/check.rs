//! Checks that a domain is valid: no shape crosses itself, the outline and the holes are apart, and every hole is inside
//! the outline. Regions and slits may cross any other shape.

use super::chain::Contour;
use super::meeting::{Meeting, find_meeting};
use super::shape_id::ShapeId;
use super::{Arc, Contours, MAX_VERTICES};
use crate::geometry::{Bounds, BoxTree, Point, distance, orientation, squared_distance};
use crate::message::{Message, Place, Refusal, msg};

/// A region or a slit may reach this many times the domain's size beyond it.
const FARTHEST: f64 = 1e5;

impl Contours {
    /// Refuses what cannot be meshed, with a [`Place`] that shows where.
    pub fn check(&self) -> Result<(), Refusal> {
        let (bounds, tolerance) = (self.bounds(), self.tolerance());
        if !self.outer.sides.is_empty() && !bounds.is_computable() {
            return Err(Refusal::new("domain.outer", msg!("domain.scale")));
        }
        if self.all().map(|(_, contour)| contour.sides.len()).sum::<usize>() > MAX_VERTICES {
            return Err(Refusal::new("domain", msg!("domain.too-many-vertices", limit = MAX_VERTICES)));
        }
        for (id, contour) in self.all() {
            let (is_slit, shape) = (matches!(id, ShapeId::Slit(_)), id.title());
            let is_near =
                || contour.bounds().corners().iter().all(|&p| bounds.grown(FARTHEST * bounds.diameter()).contains(p));
            match contour.sides.is_empty() {
                true if is_slit => return Err(refuse(id, contour, msg!("domain.no-length", shape = shape))),
                _ if !is_slit && is_flat(contour, tolerance) => {
                    return Err(refuse(id, contour, msg!("domain.no-area", shape = shape)));
                }
                _ if id > ShapeId::Hole(usize::MAX) && !is_near() => {
                    return Err(Refusal::new(id.field(), msg!("domain.too-far", shape = shape)));
                }
                _ => {}
            }
        }
        check_apart(self.boundary(), tolerance / 10.0)?;
        let mut regions = self.all().filter(|(id, _)| matches!(id, ShapeId::Region(_)));
        regions.try_for_each(|region| check_apart([region].into_iter(), tolerance / 10.0))?;
        self.check_holes()
    }

    /// Since no two shapes meet, one point of a hole tells where all of it lies.
    fn check_holes(&self) -> Result<(), Refusal> {
        let bounds: Vec<Bounds> = self.holes.iter().map(Contour::bounds).collect();
        let tree = BoxTree::new(bounds.len(), |k| bounds[k]);
        for (k, hole) in self.holes.iter().enumerate() {
            let (id, p) = (ShapeId::Hole(k), hole.sides[0].arc.ends[0]);
            if !self.outer.contains(p) {
                return Err(refuse(id, hole, msg!("domain.hole-outside", hole = k + 1)));
            }
            let around = |other: usize| {
                (other != k && bounds[other].contains(p) && self.holes[other].contains(p)).then_some(other)
            };
            if let Some(other) = tree.find(Bounds::of([p]), around) {
                return Err(refuse(id, hole, msg!("domain.hole-nested", hole = k + 1, other = other + 1)));
            }
        }
        Ok(())
    }
}

fn is_flat(contour: &Contour, tolerance: f64) -> bool {
    if let Some(circle) = contour.as_circle() {
        return circle.radius <= 10.0 * tolerance;
    }
    let points = contour.path();
    let Some(&a) = points.first() else { return true };
    let farther = |b: Point, &p: &Point| if squared_distance(a, p) > squared_distance(a, b) { p } else { b };
    let b = points.iter().fold(a, farther);
    points.iter().all(|&p| orientation(a, b, p).abs() <= tolerance * distance(a, b))
}

/// Refuses two arcs that come within `gap`, except at the point that consecutive ones share.
fn check_apart<'a>(shapes: impl Iterator<Item = (ShapeId, &'a Contour)>, gap: f64) -> Result<(), Refusal> {
    let sides: Vec<_> = shapes.flat_map(|(id, contour)| contour.sides.iter().map(move |side| (id, side))).collect();
    let pieces =
        sides.iter().enumerate().flat_map(|(index, (_, side))| side.pieces().map(move |(_, arc)| (index, arc)));
    let (owners, arcs): (Vec<usize>, Vec<Arc>) = pieces.unzip();
    let shape = |piece: usize| owners.get(piece).map(|&side| sides[side].0);

    // A circle does not meet itself, and neither do two short arcs in a row of one smooth curve.
    let may_meet = |[j, k]: [usize; 2]| owners[j] != owners[k] || (j + 1 < k && sides[owners[j]].1.number.is_some());
    let fault = find_meeting(&arcs, gap, may_meet, |Meeting { arcs: [j, k], points, .. }| {
        let closes = shape(j.wrapping_sub(1)) != shape(j) && shape(k + 1) != shape(k);
        let joints = [(j + 1 == k, arcs[k].ends[0]), (closes, arcs[k].ends[1])];
        let is_joint =
            |p: Point| shape(j) == shape(k) && joints.iter().any(|&(is, at)| is && distance(p, at) <= 2.0 * gap);
        Some((owners[j], owners[k], points.into_iter().find(|&p| !is_joint(p))?))
    });
    let Some((first, second, point)) = fault else { return Ok(()) };
    let ((other, other_side), (id, side)) = (sides[first], sides[second]);
    let message = if other == id {
        msg!("domain.meets-itself", shape = id.title(), point = point)
    } else {
        msg!("domain.shapes-meet", shape = id.title(), other = other.title(), point = point)
    };
    Err(Refusal::new(id.field(), message)
        .at(Place::Plane { points: vec![point], paths: vec![other_side.path(), side.path()] }))
}

fn refuse(id: ShapeId, contour: &Contour, message: Message) -> Refusal {
    Refusal::new(id.field(), message).at(Place::Plane { points: Vec::new(), paths: vec![contour.path()] })
}

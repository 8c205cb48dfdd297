//! Checks that periodic sides are translates of one another.

use common::contour::{ShapeId, Side};
use common::geometry::{Bounds, add, distance, sub};
use common::message::{Place, Refusal};

use super::is_boundary;
use crate::mesh::PeriodicSides;

/// The smooth sides that the conditions pair, as places in `sides`. Names that are no sides of the boundary are left
/// for the mesh to refuse.
pub fn translates<'a>(
    sides: &[(ShapeId, Side)],
    periodic: &'a [PeriodicSides],
    bounds: Bounds,
) -> Result<Vec<([usize; 2], &'a PeriodicSides)>, Refusal> {
    let (mut pairs, tolerance) = (Vec::new(), (1e-7 * bounds.diameter()).max(10.0 * bounds.round_off()));
    for condition in periodic {
        let [first, second] = condition.names.each_ref().map(|name| {
            let part = ShapeId::of_part(name).filter(|&(id, _)| is_boundary(id));
            let is_named = |&place: &usize| {
                part.is_some_and(|(id, side)| sides[place].0 == id && (side.is_none() || side == sides[place].1.number))
            };
            (0..sides.len()).filter(is_named).collect::<Vec<_>>()
        });
        if first.is_empty() || second.is_empty() || first == second {
            continue;
        }
        let shift = sub(sides[second[second.len() - 1]].1.arc.ends[1], sides[first[0]].1.arc.ends[0]);
        let own: Vec<[usize; 2]> = first.iter().zip(second.iter().rev()).map(|(&a, &b)| [a, b]).collect();
        let is_translate = |pair: &[usize; 2]| {
            let [a, b] = pair.map(|place| &sides[place].1);
            let has_ends = (0..2).all(|end| distance(add(a.arc.ends[end], shift), b.arc.ends[1 - end]) <= tolerance);
            has_ends && a.pieces().all(|(_, arc)| b.distance_to(add(arc.at(0.5), shift)) <= tolerance)
        };
        if first.len() != second.len() || !own.iter().all(is_translate) {
            let paths = first.iter().chain(&second).map(|&place| sides[place].1.path()).collect();
            return Err(condition
                .refusal("mesh.periodic-not-translates")
                .at(Place::Plane { points: Vec::new(), paths }));
        }
        pairs.extend(own.into_iter().map(|pair| (pair, condition)));
    }
    Ok(pairs)
}

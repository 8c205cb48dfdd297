//! Which shapes, sides and vertices of a domain are which after it has changed. They are numbered in order, so a new
//! vertex or a deleted hole changes the numbers of others.

use std::collections::BTreeMap;

use super::{Course, PlaneScene};
use crate::contour::ShapeId;
use crate::geometry::Point;

/// For each shape of the earlier domain that is still there, which it is later and what became of its vertices.
pub struct Renumbering(BTreeMap<ShapeId, (ShapeId, Vertices)>);

#[derive(Clone, Copy)]
enum Vertices {
    /// They keep their numbers, though they may have moved.
    Same,
    /// There is a new one, with this number.
    Inserted(usize),
    /// The one with this number has gone, and `left` remain.
    Removed {
        vertex: usize,
        left: usize,
    },
    Replaced,
}

impl Renumbering {
    pub fn between(before: &PlaneScene, after: &PlaneScene) -> Self {
        let (Some(old), Some(new)) = (&before.domain, &after.domain) else {
            return Self([(ShapeId::Outer, (ShapeId::Outer, Vertices::Replaced))].into());
        };
        let follow = |id: ShapeId| {
            // Shapes keep their order, so one that is still there is most likely at its place or just before it.
            let (count, shape) = (new.count_like(id), old.shape(id));
            let mut places =
                (0..count.min(id.index() + 1)).rev().chain(id.index() + 1..count).map(|index| id.with_index(index));
            let later =
                if old.count_like(id) == count { id } else { places.find(|&other| new.shape(other) == shape)? };
            // A hole can be dragged whole, but a polygonal outline that differs in two vertices has been drawn anew.
            let [old, new] = [before.chain(id), after.chain(later)];
            let has_curve = new.iter().flat_map(|chain| &chain.courses).any(|course| *course != Course::Straight);
            let most_moved = if id == ShapeId::Outer && !has_curve { 1 } else { usize::MAX };
            let vertices = match (old, new) {
                (Some(old), Some(new)) => Vertices::between(&old.vertices, &new.vertices, most_moved),
                (None, None) => Vertices::Same,
                _ => Vertices::Replaced,
            };
            Some((id, (later, vertices)))
        };
        Self(old.ids().filter_map(follow).collect())
    }

    pub fn shape(&self, shape: ShapeId) -> Option<ShapeId> {
        Some(self.0.get(&shape)?.0)
    }

    pub fn vertex(&self, shape: ShapeId, vertex: usize) -> Option<(ShapeId, usize)> {
        let (shape, vertices) = *self.0.get(&shape)?;
        match vertices {
            Vertices::Same => Some((shape, vertex)),
            Vertices::Inserted(new) => Some((shape, vertex + usize::from(vertex >= new))),
            Vertices::Removed { vertex: gone, .. } if gone != vertex => {
                Some((shape, vertex - usize::from(vertex > gone)))
            }
            Vertices::Removed { .. } | Vertices::Replaced => None,
        }
    }

    /// The later name of a part of the boundary. A side that was split becomes its first half, and two sides that were
    /// joined both become the new one. A name from a listed mesh stays as it is.
    pub fn part(&self, name: &str) -> Option<String> {
        let (shape, side) = match ShapeId::of_part(name) {
            None => return Some(name.to_owned()),
            Some((shape, None)) => return Some(self.shape(shape)?.name()),
            Some((shape, Some(side))) => (shape, side),
        };
        let (shape, side) = match *self.0.get(&shape)? {
            (shape, Vertices::Removed { vertex, left }) if vertex == side => (shape, (side + left - 1) % left),
            _ => self.vertex(shape, side)?,
        };
        Some(shape.part_name(Some(side)))
    }
}

impl Vertices {
    fn between(old: &[Point], new: &[Point], most_moved: usize) -> Self {
        if old.len() == new.len() && old.iter().zip(new).filter(|(old, new)| old != new).count() <= most_moved {
            return Self::Same;
        }
        match (extra_vertex(new, old), extra_vertex(old, new)) {
            (Some(vertex), _) => Self::Inserted(vertex),
            (_, Some(vertex)) if !new.is_empty() => Self::Removed { vertex, left: new.len() },
            _ => Self::Replaced,
        }
    }
}

/// The one vertex without which `longer` is `shorter`.
fn extra_vertex(longer: &[Point], shorter: &[Point]) -> Option<usize> {
    let index = longer.iter().zip(shorter).take_while(|(a, b)| a == b).count();
    (longer.get(index + 1..)? == &shorter[index..]).then_some(index)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Circle;
    use crate::scene::{Domain, Shape};
    use ShapeId::{Hole, Outer};

    fn pentagon() -> PlaneScene {
        let hole = |x| Shape::Circle(Circle { center: [x, 1.0], radius: 0.1 });
        let outer = Shape::Polygon(vec![[0.0, 0.0], [3.0, 0.0], [3.0, 2.0], [1.5, 3.0], [0.0, 2.0]]);
        PlaneScene {
            domain: Some(Domain { holes: vec![hole(1.0), hole(2.0)], ..Domain::within(outer) }),
            ..PlaneScene::default()
        }
    }

    /// The later names of the five sides and the two holes, with `-` for one that has gone.
    fn names_after(edit: impl Fn(&mut PlaneScene)) -> String {
        let mut after = pentagon();
        edit(&mut after);
        let renumbering = Renumbering::between(&pentagon(), &after);
        let names = ["outer.1", "outer.2", "outer.3", "outer.4", "outer.5", "hole1", "hole2"];
        names.map(|name| renumbering.part(name).unwrap_or("-".into()).replace("outer.", "")).join(" ")
    }

    #[test]
    fn a_part_is_followed_through_every_edit() {
        assert_eq!(names_after(|scene| scene.move_vertex(Outer, 1, [4.0, 0.0])), "1 2 3 4 5 hole1 hole2");
        assert_eq!(names_after(|scene| scene.move_shape(Hole(0), [0.1, 0.1])), "1 2 3 4 5 hole1 hole2");
        assert_eq!(names_after(|scene| scene.insert_vertex(Outer, 1, [4.0, 1.0])), "1 2 4 5 6 hole1 hole2");
        assert_eq!(names_after(|scene| scene.insert_vertex(Outer, 4, [-1.0, 1.0])), "1 2 3 4 5 hole1 hole2");
        assert_eq!(names_after(|scene| scene.remove_vertex(Outer, 3)), "1 2 3 3 4 hole1 hole2");
        assert_eq!(names_after(|scene| scene.remove_vertex(Outer, 0)), "4 1 2 3 4 hole1 hole2");
        assert_eq!(names_after(|scene| scene.remove_shape(Hole(0))), "1 2 3 4 5 - hole1");
        let triangle = Shape::Polygon(vec![[-1.0, 0.0], [5.0, 0.0], [1.5, 5.0]]);
        assert_eq!(names_after(|scene| scene.set_outline(triangle.clone())), "- - - - - hole1 hole2");
    }
}

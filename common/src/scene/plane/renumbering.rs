//! Which shapes, sides and vertices of a domain are which after it has changed. They are numbered in order, so a new
//! vertex or a deleted hole changes the numbers of others.

use super::edit::{named_part, part_name};
use crate::geometry::{Domain, Point, Shape};

/// For each shape of the earlier domain, its later number and what became of its vertices. `None` if it has gone.
pub struct Renumbering(Vec<Option<(usize, Vertices)>>);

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
    pub fn between(before: Option<&Domain>, after: Option<&Domain>) -> Self {
        let (Some(before), Some(after)) = (before, after) else { return Self(vec![Some((0, Vertices::Replaced))]) };
        let hole = |(index, hole): (usize, &Shape)| {
            let is_in_place = before.holes.len() == after.holes.len();
            let index = if is_in_place { index } else { after.holes.iter().position(|other| other == hole)? };
            Some((index + 1, Vertices::between(hole, &after.holes[index], usize::MAX)))
        };
        // A hole can be dragged whole, but an outline that differs in two vertices has been drawn anew.
        let outline = Some((0, Vertices::between(&before.outer, &after.outer, 1)));
        Self([outline].into_iter().chain(before.holes.iter().enumerate().map(hole)).collect())
    }

    pub fn shape(&self, shape: usize) -> Option<usize> {
        Some((*self.0.get(shape)?)?.0)
    }

    pub fn vertex(&self, shape: usize, vertex: usize) -> Option<(usize, usize)> {
        let (shape, vertices) = (*self.0.get(shape)?)?;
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
        let (shape, side) = match named_part(name) {
            None => return Some(name.to_owned()),
            Some((shape, None)) => return Some(part_name(self.shape(shape)?, None)),
            Some((shape, Some(side))) => (shape, side),
        };
        let (shape, side) = match (*self.0.get(shape)?)? {
            (shape, Vertices::Removed { vertex, left }) if vertex == side => (shape, (side + left - 1) % left),
            _ => self.vertex(shape, side)?,
        };
        Some(part_name(shape, Some(side)))
    }
}

impl Vertices {
    fn between(before: &Shape, after: &Shape, most_moved: usize) -> Self {
        let (old, new) = match (before, after) {
            (Shape::Polygon(old), Shape::Polygon(new)) => (old, new),
            (Shape::Circle(_), Shape::Circle(_)) => return Self::Same,
            _ => return Self::Replaced,
        };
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
    use crate::scene::PlaneScene;

    fn pentagon() -> PlaneScene {
        let hole = |x| Shape::Circle(Circle { center: [x, 1.0], radius: 0.1 });
        let outer = Shape::Polygon(vec![[0.0, 0.0], [3.0, 0.0], [3.0, 2.0], [1.5, 3.0], [0.0, 2.0]]);
        PlaneScene { domain: Some(Domain { outer, holes: vec![hole(1.0), hole(2.0)] }), ..PlaneScene::default() }
    }

    /// The later names of the five sides and the two holes, with `-` for one that has gone.
    fn names_after(edit: impl Fn(&mut PlaneScene)) -> String {
        let mut after = pentagon();
        edit(&mut after);
        let renumbering = Renumbering::between(pentagon().domain.as_ref(), after.domain.as_ref());
        let names = ["outer.1", "outer.2", "outer.3", "outer.4", "outer.5", "hole1", "hole2"];
        names.map(|name| renumbering.part(name).unwrap_or("-".into()).replace("outer.", "")).join(" ")
    }

    #[test]
    fn a_part_is_followed_through_every_edit() {
        assert_eq!(names_after(|scene| scene.move_vertex(0, 1, [4.0, 0.0])), "1 2 3 4 5 hole1 hole2");
        assert_eq!(names_after(|scene| scene.move_shape(1, [0.1, 0.1])), "1 2 3 4 5 hole1 hole2");
        assert_eq!(names_after(|scene| scene.insert_vertex(0, 1, [4.0, 1.0])), "1 2 4 5 6 hole1 hole2");
        assert_eq!(names_after(|scene| scene.insert_vertex(0, 4, [-1.0, 1.0])), "1 2 3 4 5 hole1 hole2");
        assert_eq!(names_after(|scene| scene.remove_vertex(0, 3)), "1 2 3 3 4 hole1 hole2");
        assert_eq!(names_after(|scene| scene.remove_vertex(0, 0)), "4 1 2 3 4 hole1 hole2");
        assert_eq!(names_after(|scene| scene.remove_hole(1)), "1 2 3 4 5 - hole1");
        let triangle = Shape::Polygon(vec![[-1.0, 0.0], [5.0, 0.0], [1.5, 5.0]]);
        assert_eq!(names_after(|scene| scene.set_outline(triangle.clone())), "- - - - - hole1 hole2");
    }
}

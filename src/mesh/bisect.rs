//! Local refinement by longest-edge bisection (Rivara). However often it is repeated, no angle of a straight-sided
//! mesh falls below half the least angle of the first.

use std::collections::HashMap;

use common::geometry::{Circle, distance_to_segment, triangle};

use super::triangles::side_ends;
use super::{Face, Mesh};

impl Mesh {
    /// Bisects the marked triangles, and as many others as conformity needs. Old vertices keep their numbers.
    pub fn bisect(&self, marked: &[u32]) -> Self {
        let edges = self.edges();
        let mut points = self.points().to_vec();
        let mut midpoints = vec![None; edges.ends.len()];
        for (edge, _) in self.edges_to_cut(marked).iter().enumerate().filter(|(_, cut)| **cut) {
            midpoints[edge] = Some(points.len() as u32);
            points.push(self.midpoint(edges.ends[edge]));
        }

        let (mut triangles, mut parents) = (Vec::new(), Vec::new());
        for (t, vertices) in self.triangles().iter().enumerate() {
            let longest = self.longest_side(t);
            let [a, b, c] = [0, 1, 2].map(|r| vertices[(longest + r) % 3]);
            let [bc, ca, ab] = [0, 1, 2].map(|r| midpoints[edges.of_triangles()[t][(longest + r) % 3] as usize]);
            match bc {
                None => triangles.push(*vertices),
                Some(m) => [([m, a, b], ab), ([m, c, a], ca)].into_iter().for_each(|([m, p, q], cut)| match cut {
                    None => triangles.push([m, p, q]),
                    Some(n) => triangles.extend([[n, m, p], [n, q, m]]),
                }),
            }
            parents.resize(triangles.len(), t as u32);
        }

        let first_children = |edge: &Face| parents.partition_point(|&parent| parent < edge.cell);
        let halves = |edge: &Face, triangles: &[[u32; 3]]| {
            let find = |ends: [u32; 2]| {
                let mut sides = (first_children(edge)..triangles.len()).flat_map(|t| [0, 1, 2].map(|side| (t, side)));
                let (t, side) =
                    sides.find(|&(t, side)| side_ends(triangles[t], side) == ends).expect("a child has the edge");
                Face::new(t, side, edge.part)
            };
            let [from, to] = self.ends(edge);
            match midpoints[edges.of_triangles()[edge.cell()][edge.side()] as usize] {
                None => (find([from, to]), None),
                Some(m) => (find([from, m]), Some(find([m, to]))),
            }
        };
        self.refinement(points, triangles, parents.clone(), &halves)
    }

    /// Bisects the triangles that a disc touches.
    pub fn brush(&self, dab: Circle) -> Self {
        let touched = |&t: &u32| {
            let corners @ [a, b, c] = self.corners(t as usize);
            [[a, b], [b, c], [c, a]].iter().any(|&[p, q]| distance_to_segment(dab.center, p, q) <= dab.radius)
                || triangle::barycentric(corners, dab.center).iter().all(|&weight| weight >= 0.0)
        };
        self.bisect(&(0..self.cell_count() as u32).filter(touched).collect::<Vec<_>>())
    }

    /// Bisects until no edge runs across the domain from boundary to boundary, other than one that cuts off a corner.
    pub fn with_inner_vertices(mut self) -> Self {
        const MOST_ROUNDS: usize = 6;
        for _ in 0..MOST_ROUNDS {
            let (on_boundary, neighbours) = (self.on_boundary(), self.neighbours());
            let is_corner = |t: u32| neighbours[t as usize].iter().flatten().count() < 2;
            let spans = |t: u32, side: usize| {
                let is_inner = neighbours[t as usize][side].is_some_and(|other| !is_corner(t) && !is_corner(other));
                is_inner && side_ends(self.triangles()[t as usize], side).iter().all(|&end| on_boundary[end as usize])
            };
            let marked: Vec<u32> =
                (0..self.cell_count() as u32).filter(|&t| (0..3).any(|side| spans(t, side))).collect();
            if marked.is_empty() {
                break;
            }
            self = self.bisect(&marked);
        }
        self
    }

    /// The edges to bisect. A triangle with any edge cut must have its longest edge cut, and so the cuts spread to its
    /// neighbour there, or to its twin's triangle. Marked triangles that are already as small as the coordinates can resolve are left alone.
    fn edges_to_cut(&self, marked: &[u32]) -> Vec<bool> {
        let (edges, mut neighbours) = (self.edges(), self.neighbours());
        let edge_of = |face: &Face| edges.of_triangles()[face.cell()][face.side()];
        let mut twin_of = HashMap::new();
        for [first, second] in self.twin_faces().flat_map(|[a, b]| [[a, b], [b, a]]) {
            neighbours[first.cell()][first.side()] = Some(second.cell);
            twin_of.insert(edge_of(&first), edge_of(&second));
        }
        let resolution = 1e3 * self.bounds().round_off();
        let mut cut = vec![false; edges.ends.len()];
        for &start in marked {
            let mut next = Some(start).filter(|&t| triangle::diameter(self.corners(t as usize)) > resolution);
            while let Some(t) = next.map(|t| t as usize) {
                let side = self.longest_side(t);
                let edge = edges.of_triangles()[t][side];
                let was_cut = std::mem::replace(&mut cut[edge as usize], true);
                twin_of.get(&edge).into_iter().for_each(|&twin| cut[twin as usize] = true);
                next = neighbours[t][side].filter(|_| !was_cut);
            }
        }
        cut
    }

    fn longest_side(&self, t: usize) -> usize {
        let lengths = triangle::squared_sides(self.corners(t));
        (1..3).fold(0, |longest, side| if lengths[side] > lengths[longest] { side } else { longest })
    }
}

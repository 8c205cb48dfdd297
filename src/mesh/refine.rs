//! Uniform refinement: every triangle into four.

use std::collections::BTreeSet;

use common::geometry::{Point, lerp, triangle};

use super::{Face, Mesh};

type Halves<'a> = dyn Fn(&Face, &[[u32; 3]]) -> (Face, Option<Face>) + 'a;

impl Mesh {
    /// Cuts every triangle into four. Old vertices keep their numbers, and vertex `points.len() + e` is the midpoint of
    /// edge e, moved onto its curve if it has one. The children of t are 4t..4t + 4: one at each vertex in turn, then
    /// the middle one.
    pub fn refine(&self) -> Self {
        let edges = self.edges();
        let first_new = self.vertex_count() as u32;
        let mut points = Vec::with_capacity(self.vertex_count() + edges.ends.len());
        points.extend(self.points());
        points.extend(edges.ends.iter().map(|&ends| self.midpoint(ends)));

        let children = |(&[a, b, c], opposite): (&[u32; 3], &[u32; 3])| {
            let [bc, ca, ab] = opposite.map(|edge| first_new + edge);
            [[a, ab, ca], [b, bc, ab], [c, ca, bc], [bc, ca, ab]]
        };
        let triangles: Vec<_> = self.triangles().iter().zip(edges.of_triangles()).map(children).collect();
        let parents = (0..4 * self.cell_count() as u32).map(|child| child / 4).collect();

        let halves = |edge: &Face, _: &[[u32; 3]]| {
            let (t, side) = (edge.cell(), edge.side());
            (Face::new(4 * t + (side + 1) % 3, 2, edge.part), Some(Face::new(4 * t + (side + 2) % 3, 1, edge.part)))
        };
        self.refinement(points, triangles.into_flattened(), parents, &halves)
    }

    /// A finer mesh with this one's tags, twins and curves. `halves` finds an edge among the new triangles: whole, or
    /// as its first and second half.
    pub(super) fn refinement(
        &self,
        points: Vec<Point>,
        triangles: Vec<[u32; 3]>,
        parents: Vec<u32>,
        halves: &Halves,
    ) -> Self {
        let [boundary, interfaces] = [&self.boundary, &self.interfaces].map(|faces| {
            let pieces = faces.iter().map(|edge| halves(edge, &triangles));
            pieces.flat_map(|(first, second)| [first].into_iter().chain(second)).collect::<Vec<_>>()
        });
        let cell_tags = parents.iter().map_while(|&parent| self.cell_tags.get(parent as usize).copied()).collect();
        let (twins, regions) = (self.halved_twins(|edge| halves(edge, &triangles).1.is_some()), self.regions.clone());
        let plain = Self::of_triangles(points, triangles, boundary, self.parts.clone());
        let mut finer = Self { interfaces, cell_tags, regions, twins, parents, ..plain };
        finer.follow_arcs_of(self, halves);
        finer
    }

    /// Twins run opposite ways, so the first half of one is the twin of the second half of the other.
    fn halved_twins(&self, is_cut: impl Fn(&Face) -> bool) -> Vec<[u32; 2]> {
        let mut starts = vec![0];
        for edge in self.boundary.iter().filter(|_| !self.twins.is_empty()) {
            starts.push(starts[starts.len() - 1] + 1 + u32::from(is_cut(edge)));
        }
        let places = |edge: u32| starts[edge as usize]..starts[edge as usize + 1];
        self.twins.iter().flat_map(|&[a, b]| places(a).zip(places(b).rev()).map(Into::into)).collect()
    }

    /// Moves each new vertex on a curved edge of `coarse` onto its curve, unless that would fold a triangle.
    fn follow_arcs_of(&mut self, coarse: &Self, halves: &Halves) {
        let arcs: Vec<_> = coarse.arcs().map(|(edge, arc)| (edge, arc, halves(&edge, self.triangles()))).collect();
        let cut = || {
            arcs.iter().filter(|(.., (_, second))| second.is_some()).map(|&(edge, arc, (first, _))| (edge, arc, first))
        };
        cut().for_each(|(_, arc, first)| self.place(self.ends(&first)[1], arc.at(0.5)));

        let mut straight = BTreeSet::new();
        for (edge, _, first) in cut() {
            let children =
                self.parents.partition_point(|&t| t < edge.cell)..self.parents.partition_point(|&t| t <= edge.cell);
            if children.into_iter().any(|child| triangle::is_flat(self.corners(child))) {
                straight.insert(self.ends(&first)[1]);
                self.place(self.ends(&first)[1], coarse.midpoint(coarse.ends(&edge)));
            }
        }
        self.straightened = coarse.straightened + straight.len();
        for (_, arc, (first, second)) in arcs {
            match second {
                None => self.set_arc(&first, arc.clone()),
                Some(_) if straight.contains(&self.ends(&first)[1]) => {}
                Some(second) => {
                    let [start, end] = arc.split_at(self.segment(&first)[1]);
                    self.set_arc(&first, start);
                    self.set_arc(&second, end);
                }
            }
        }
    }

    pub(super) fn place(&mut self, vertex: u32, at: Point) {
        self.coordinates[2 * vertex as usize..][..2].copy_from_slice(&at);
    }

    pub(super) fn midpoint(&self, [a, b]: [u32; 2]) -> Point {
        lerp(self.points()[a as usize], self.points()[b as usize], 0.5)
    }
}

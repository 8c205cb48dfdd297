//! Dragging the vertices of a mesh.

use common::contour::{Arc, Curve};
use common::geometry::{Point, distance, distance_to_segment, nearest_on_segment, triangle};
use common::message::{Message, Place, Refusal, msg};

use super::{Face, Mesh};

impl Mesh {
    /// The same triangles on moved vertices. A vertex on a straight side or on a circle may slide along it. One at a
    /// corner, on another curve or on a periodic side stays. No triangle may fold over, even once its edges are curved.
    pub fn move_vertices(&self, moves: &[(u32, Point)]) -> Result<Self, Refusal> {
        let twins = self.twins.as_flattened().iter().map(|&place| &self.boundary[place as usize]);
        // Listed twice, a periodic edge makes its ends look like corners.
        let edges = self.boundary.iter().chain(&self.interfaces).chain(twins);
        let mut at_vertex: Vec<_> = edges.flat_map(|edge| self.ends(edge).map(|v| (v, edge))).collect();
        at_vertex.sort_by_key(|&(vertex, _)| vertex);
        let bounds = self.bounds();
        let tolerance = (1e-6 * bounds.diameter()).max(10.0 * bounds.round_off());

        let mut moved = self.clone();
        for &(vertex, to) in moves {
            if vertex as usize >= self.vertex_count() || !to.iter().all(|x| x.is_finite()) {
                return Err(Refusal::new("mesh.moved", msg!("mesh.move-unknown", vertex = vertex.to_string())));
            }
            let from = at_vertex.partition_point(|&(v, _)| v < vertex);
            let edges: Vec<_> = at_vertex[from..].iter().take_while(|(v, _)| *v == vertex).map(|&(_, e)| e).collect();
            let allowed = self.nearest_allowed(vertex, &edges, to);
            if distance(allowed, to) > tolerance {
                return Err(refuse(msg!("mesh.move-off-boundary", point = to), vec![to], Vec::new()));
            }
            moved.place(vertex, allowed);
        }
        for (edge, arc) in self.arcs() {
            if let Curve::Circle(circle) = arc.curve
                && moved.segment(&edge) != arc.ends
            {
                moved.set_arc(&edge, Arc::on_circle(circle, moved.segment(&edge)));
            }
        }

        let is_folded = |&t: &usize| {
            let corners = moved.corners(t);
            corners != self.corners(t)
                && (triangle::is_flat(corners) || !corners.iter().all(|&p| bounds.grown(bounds.diameter()).contains(p)))
        };
        let pinched = moved.arcs().map(|(edge, _)| edge).filter(|edge| !moved.has_room_for_arc(edge));
        let pinched = pinched.map(|edge| edge.cell()).filter(|&t| moved.corners(t) != self.corners(t));
        let folded = (0..moved.cell_count()).filter(is_folded).chain(pinched).next();
        match folded.map(|t| moved.corners(t)) {
            Some([a, b, c]) => Err(refuse(msg!("mesh.move-folds", point = a), Vec::new(), vec![vec![a, b, c, a]])),
            None => Ok(moved),
        }
    }

    /// Where a vertex goes when it is pulled towards `to`, given the tagged edges that end at it.
    fn nearest_allowed(&self, vertex: u32, edges: &[&Face], to: Point) -> Point {
        let here = self.points()[vertex as usize];
        match *edges {
            [] => to,
            [first, second] if first.part == second.part => {
                match [first, second].map(|edge| self.true_edge(edge).curve) {
                    [Curve::Circle(circle), other] if other == Curve::Circle(circle) => circle.project(to),
                    [Curve::Line, Curve::Line] => {
                        let [a, b] = [first, second].map(|edge| {
                            self.points()[self.ends(edge)[usize::from(self.ends(edge)[0] == vertex)] as usize]
                        });
                        let straight = distance_to_segment(here, a, b) <= 1e-6 * distance(a, b);
                        if straight { nearest_on_segment(to, a, b) } else { here }
                    }
                    _ => here,
                }
            }
            _ => here,
        }
    }
}

fn refuse(message: Message, points: Vec<Point>, paths: Vec<Vec<Point>>) -> Refusal {
    Refusal::new("mesh.moved", message).at(Place::Plane { points, paths })
}

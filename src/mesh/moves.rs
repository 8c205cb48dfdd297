//! Dragging the vertices of a mesh.

use std::f64::consts::PI;

use common::geometry::{Point, cross, distance, distance_to_segment, dot, nearest_on_segment, sub, triangle};
use common::message::{Message, Place, Refusal, msg};

use super::{Face, Mesh};

impl Mesh {
    /// The same triangles on moved vertices. A boundary vertex may slide along its side or circle; a corner stays.
    /// No triangle may fold over, even once its edge on a circle is curved.
    pub fn move_vertices(&self, moves: &[(u32, Point)]) -> Result<Self, Refusal> {
        let mut at_vertex =
            self.boundary.iter().flat_map(|edge| self.ends(edge).map(|v| (v, edge))).collect::<Vec<_>>();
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
            moved.coordinates[2 * vertex as usize..][..2].copy_from_slice(&allowed);
        }

        let is_folded = |&t: &usize| {
            let corners = moved.corners(t);
            corners != self.corners(t)
                && (triangle::is_flat(corners) || !corners.iter().all(|&p| bounds.grown(bounds.diameter()).contains(p)))
        };
        let pinched = moved.boundary.iter().filter(|edge| !moved.has_room_for_arc(edge));
        let pinched = pinched.map(|edge| edge.cell()).filter(|&t| moved.corners(t) != self.corners(t));
        match (0..moved.cell_count()).filter(is_folded).chain(pinched).next().map(|t| moved.corners(t)) {
            Some([a, b, c]) => Err(refuse(msg!("mesh.move-folds", point = a), Vec::new(), vec![vec![a, b, c, a]])),
            None => Ok(moved),
        }
    }

    /// Where a vertex goes when it is pulled towards `to`, given the boundary edges that end at it.
    fn nearest_allowed(&self, vertex: u32, edges: &[&Face], to: Point) -> Point {
        let here = self.points()[vertex as usize];
        match *edges {
            [] => to,
            [first, second] if first.part == second.part => {
                self.circle_of(first).map(|circle| circle.project(to)).unwrap_or_else(|| {
                    let [a, b] = [first, second]
                        .map(|edge| self.points()[self.ends(edge)[usize::from(self.ends(edge)[0] == vertex)] as usize]);
                    let straight = distance_to_segment(here, a, b) <= 1e-6 * distance(a, b);
                    if straight { nearest_on_segment(to, a, b) } else { here }
                })
            }
            _ => here,
        }
    }

    /// Whether the triangle on a chord is still far from inverted when the chord is curved into its arc.
    pub(super) fn has_room_for_arc(&self, edge: &Face) -> bool {
        let Some(circle) = self.circle_of(edge) else { return true };
        let [a, b] = self.segment(edge);
        let apex = self.corners(edge.cell())[edge.side()];
        let angle = |at: Point, p: Point, q: Point| cross(sub(p, at), sub(q, at)).atan2(dot(sub(p, at), sub(q, at)));
        // The angle between chord and arc, positive where the arc bends into the triangle.
        let bend = angle(circle.center, b, a) / 2.0;
        let fits = |corner: f64| 1.5 * bend < corner && corner < PI + 1.5 * bend;
        bend.abs() < PI / 6.0 && fits(angle(a, b, apex)) && fits(angle(b, apex, a))
    }
}

fn refuse(message: Message, points: Vec<Point>, paths: Vec<Vec<Point>>) -> Refusal {
    Refusal::new("mesh.moved", message).at(Place::Plane { points, paths })
}

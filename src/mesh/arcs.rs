//! The curves that the edges of a mesh stand for.

use std::f64::consts::PI;

use common::contour::Arc;
use common::geometry::{Bounds, Point, angle_between, distance_to_segment, sub};

use super::{Face, Mesh};

impl Mesh {
    pub fn has_arcs(&self) -> bool {
        !self.arcs.is_empty()
    }

    /// The curve of which an edge is a chord.
    #[inline]
    pub fn arc_of(&self, edge: &Face) -> Option<&Arc> {
        self.arcs.get(&(edge.cell, edge.side))
    }

    /// The curve of an edge, which may be its chord.
    pub fn true_edge(&self, edge: &Face) -> Arc {
        self.arc_of(edge).cloned().unwrap_or_else(|| Arc::segment(self.segment(edge)))
    }

    /// Whether the curve of an edge comes within `reach` of `p`.
    pub fn is_near(&self, edge: &Face, p: Point, reach: f64) -> bool {
        let [from, to] = self.segment(edge);
        let to_chord = distance_to_segment(p, from, to);
        self.arc_of(edge)
            .map_or(to_chord <= reach, |arc| to_chord <= reach + arc.chord() && arc.distance_to(p) <= reach)
    }

    /// Each curved edge, with no part. An inner one comes once for each of its cells.
    pub fn arcs(&self) -> impl Iterator<Item = (Face, &Arc)> {
        self.arcs.iter().map(|(&(cell, side), arc)| (Face { cell, side, part: 0 }, arc))
    }

    pub fn set_arc(&mut self, edge: &Face, arc: Arc) {
        if !arc.is_straight() {
            self.arcs.insert((edge.cell, edge.side), arc);
        }
    }

    /// The side of a triangle whose curve leaves `p` out of it, though its chord does not.
    pub fn side_that_cuts_off(&self, triangle: usize, p: Point) -> Option<usize> {
        let is_beyond = |arc: &Arc| arc.cuts_off(p) && arc.height(p) < 0.0;
        (0..3).find(|&side| self.arc_of(&Face::new(triangle, side, 0)).is_some_and(is_beyond))
    }

    /// The box round the domain itself, whose curves bulge beyond their chords.
    pub fn true_bounds(&self) -> Bounds {
        let arcs = self.boundary.iter().filter_map(|edge| self.arc_of(edge));
        self.bounds().union(Bounds::of(arcs.flat_map(|arc| arc.points(4))))
    }

    /// Whether the triangle on a chord is still far from inverted when the chord is curved into its arc.
    pub(super) fn has_room_for_arc(&self, edge: &Face) -> bool {
        let Some(arc) = self.arc_of(edge) else { return true };
        let ([a, b], apex, middle) = (arc.ends, self.corners(edge.cell())[edge.side()], arc.at(0.5));
        let angle = |at: Point, p: Point, q: Point| angle_between(sub(p, at), sub(q, at));
        // The angle between chord and arc, positive where the arc bends into the triangle.
        let bend = 2.0 * angle(a, b, middle);
        let fits = |corner: f64| 1.5 * bend < corner && corner < PI + 1.5 * bend;
        bend.abs() < PI / 6.0 && fits(angle(a, b, apex)) && fits(angle(b, apex, a))
    }
}

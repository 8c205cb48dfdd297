//! The edges of a domain's graph, cut into links: short arcs whose chords do not cross.

use std::f64::consts::TAU;

use common::contour::{Arc, Curve, MOST_TURN, Side};
use common::geometry::{Bounds, BoxTree, Point, add, angle_between, sub};
use common::message::Refusal;

use super::too_fine;
use crate::mesh::PartKind;
use crate::mesh::graph::{Edge, Graph};

/// Curves that need more links than this to be told apart all but coincide.
const MOST_LINKS: usize = 1_000_000;

#[derive(Clone)]
pub struct Outline<'a> {
    pub graph: &'a Graph,
    pub points: Vec<Point>,
    /// For each point, the edge of the graph that it is inside. `None` at a vertex of the graph.
    pub edge_of: Vec<Option<usize>>,
    pub links: Vec<Link>,
    /// The first link of each edge.
    firsts: Vec<usize>,
}

#[derive(Clone)]
pub struct Link {
    pub ends: [usize; 2],
    pub arc: Arc,
    pub edge: usize,
    /// The next link of the same edge.
    next: Option<usize>,
    twin: Option<usize>,
}

impl<'a> Outline<'a> {
    pub fn new(graph: &'a Graph, spacing: f64) -> Result<Self, Refusal> {
        let mut outline =
            Self { graph, points: Vec::new(), edge_of: Vec::new(), links: Vec::new(), firsts: Vec::new() };
        let mut at_vertices = vec![None; graph.vertices.len()];
        for (index, edge) in graph.edges.iter().enumerate() {
            let twins: Vec<usize> =
                edge.twin.filter(|&twin| twin < index).into_iter().flat_map(|twin| outline.links_of(twin)).collect();
            let stops =
                if twins.is_empty() { stops(edge, graph, spacing) } else { outline.mirrored(&twins, &edge.side) };
            let mut at_vertex = |outline: &mut Self, end: usize| {
                *at_vertices[edge.ends[end]].get_or_insert_with(|| outline.push(edge.side.arc.ends[end], None))
            };
            let mut points = vec![(edge.side.arc.span[0], at_vertex(&mut outline, 0))];
            points.extend(stops.into_iter().map(|(parameter, p)| (parameter, outline.push(p, Some(index)))));
            points.push((edge.side.arc.span[1], at_vertex(&mut outline, 1)));

            outline.firsts.push(outline.links.len());
            for (k, pair) in points.windows(2).enumerate() {
                let (link, ends, twin) =
                    (outline.links.len(), [pair[0].1, pair[1].1], twins.iter().nth_back(k).copied());
                let curve = edge.side.arc.curve.clone();
                let arc = Arc { curve, span: [pair[0].0, pair[1].0], ends: ends.map(|end| outline.points[end]) };
                outline.links.push(Link {
                    ends,
                    arc,
                    edge: index,
                    next: (k + 2 < points.len()).then_some(link + 1),
                    twin,
                });
                twin.into_iter().for_each(|twin| outline.links[twin].twin = Some(link));
            }
        }
        outline.separate()?;
        Ok(outline)
    }

    /// The links of an edge, in order.
    pub fn links_of(&self, edge: usize) -> impl Iterator<Item = usize> + use<'_> {
        std::iter::successors(Some(self.firsts[edge]), |&link| self.links[link].next)
    }

    pub fn edge(&self, link: usize) -> &'a Edge {
        &self.graph.edges[self.links[link].edge]
    }

    /// A point of a link, and the same point of its twin if it has one.
    pub fn with_twin(&self, link: usize, p: Point) -> Vec<(usize, Point)> {
        let on_twin = |twin: usize| {
            let arc = &self.links[twin].arc;
            (twin, arc.project(add(arc.ends[1], sub(p, self.links[link].arc.ends[0]))))
        };
        [(link, p)].into_iter().chain(self.links[link].twin.map(on_twin)).collect()
    }

    /// Cuts links at the points that [`Self::with_twin`] gave. Each keeps its first piece, and the second is returned.
    pub fn split(&mut self, cuts: &[(usize, Point)]) -> Vec<usize> {
        let mut seconds = Vec::new();
        for &(link, p) in cuts {
            let (old, second) = (self.links[link].clone(), self.links.len());
            let (middle, [start, end]) = (self.push(p, Some(old.edge)), old.arc.split_at(p));
            self.links[link] = Link { ends: [old.ends[0], middle], arc: start, next: Some(second), ..old };
            self.links.push(Link { ends: [middle, old.ends[1]], arc: end, ..old });
            seconds.push(second);
        }
        if let ([(first, _), (other, _)], [second, other_second]) = (cuts, &seconds[..]) {
            for (a, b) in [(*first, *other_second), (*second, *other)] {
                (self.links[a].twin, self.links[b].twin) = (Some(b), Some(a));
            }
        }
        seconds
    }

    fn push(&mut self, point: Point, edge: Option<usize>) -> usize {
        self.points.push(point);
        self.edge_of.push(edge);
        self.points.len() - 1
    }

    /// The points of `side` that match those between the links of its twin.
    fn mirrored(&self, twins: &[usize], side: &Side) -> Vec<(f64, Point)> {
        let shift = sub(side.arc.ends[1], self.links[twins[0]].arc.ends[0]);
        let images = twins[1..].iter().rev().map(|&twin| side.nearest(add(self.links[twin].arc.ends[0], shift)));
        images.map(|(share, p)| (side.arc.parameter(share), p)).collect()
    }

    /// Halves each curved link until it turns little, and no point is nearer to its chord than the arc is.
    /// The chords then have the same layout as the curves.
    fn separate(&mut self) -> Result<(), Refusal> {
        let least = (1e-9 * self.graph.bounds.diameter()).max(100.0 * self.graph.bounds.round_off());
        while self.links.iter().any(|link| !link.arc.is_straight()) {
            let tree = BoxTree::new(self.points.len(), |point| Bounds::of([self.points[point]]));
            let is_in_the_way = |link: &Link, point: usize| {
                let (arc, p) = (&link.arc, self.points[point]);
                let is_beside = !link.ends.contains(&point) && (0.0..1.0).contains(&arc.fraction(p));
                is_beside && arc.height_over_chord(p).abs() <= arc.height_over_chord(arc.project(p)).abs()
            };
            let is_too_long = |&index: &usize| {
                let link = &self.links[index];
                let is_obstructed =
                    || tree.find(link.arc.reach(), |point| is_in_the_way(link, point).then_some(())).is_some();
                !link.arc.is_straight() && (turn(&link.arc) > 1.25 * MOST_TURN || is_obstructed())
            };
            let mut halved: Vec<usize> = (0..self.links.len()).filter(is_too_long).collect();
            halved.iter_mut().for_each(|link| *link = self.links[*link].twin.map_or(*link, |twin| twin.min(*link)));
            halved.sort_unstable();
            halved.dedup();
            if halved.is_empty() {
                break;
            }
            for link in halved {
                let arc = &self.links[link].arc;
                if arc.chord() < least || self.links.len() > MOST_LINKS {
                    return Err(too_fine(arc.ends[0]));
                }
                self.split(&self.with_twin(link, arc.at(0.5)));
            }
        }
        Ok(())
    }
}

/// Where to cut an edge, as parameters and points: into pieces of at most `spacing`, which turn little.
fn stops(edge: &Edge, graph: &Graph, spacing: f64) -> Vec<(f64, Point)> {
    let (side, arc) = (&edge.side, &edge.side.arc);
    // A slit needs a vertex to open at, and a curve one to be told from its chord.
    let is_slit = graph.parts.get(edge.part as usize).is_some_and(|part| part.kind == PartKind::Slit);
    let least = if is_slit || !arc.is_straight() { 2.0 } else { 1.0 };
    let count = |pieces: f64| pieces.ceil().max(least) as usize;
    match arc.curve {
        Curve::Line => {
            let count = count(side.length() / spacing);
            (1..count).map(|k| k as f64 / count as f64).map(|share| (share, arc.point(share))).collect()
        }
        Curve::Circle(circle) => {
            let sweep = arc.span[1] - arc.span[0];
            let count = count((side.length() / spacing).max(sweep.abs() / MOST_TURN - 1e-9));
            // A multiple of four puts vertices on the axes, so the mesh has the circle's bounds.
            let count = if sweep.abs() == TAU { count.next_multiple_of(4) } else { count };
            (1..count)
                .map(|k| arc.span[0] + sweep / count as f64 * k as f64)
                .map(|angle| (angle, circle.at(angle)))
                .collect()
        }
        _ => {
            let weight = |piece: &Arc| (1.01 * piece.chord() / spacing).max(turn(piece) / MOST_TURN).max(1e-9);
            let pieces: Vec<(f64, Arc)> = side.pieces().map(|(_, piece)| (weight(&piece), piece)).collect();
            let total: f64 = pieces.iter().map(|piece| piece.0).sum();
            let (count, mut reached, mut stops) = (count(total), 0.0, Vec::new());
            for (weight, piece) in pieces {
                let next = |stops: &Vec<_>| total * (stops.len() + 1) as f64 / count as f64;
                while stops.len() + 1 < count && next(&stops) < reached + weight {
                    let share = piece.share_at((next(&stops) - reached) / weight);
                    stops.push((piece.parameter(share), piece.point(share)));
                }
                reached += weight;
            }
            stops
        }
    }
}

/// About how far a short arc turns, in radians, counting both ways.
fn turn(arc: &Arc) -> f64 {
    if let Curve::Circle(_) = arc.curve {
        return (arc.span[1] - arc.span[0]).abs();
    }
    let points: Vec<Point> = arc.points(6).collect();
    1.2 * points.windows(3).map(|p| angle_between(sub(p[1], p[0]), sub(p[2], p[1])).abs()).sum::<f64>()
}

//! The sharp corners between the edges of a domain's graph, at which Delaunay refinement would otherwise never end.

use std::collections::{BTreeMap, HashMap};

use common::geometry::{Point, cross, distance, dot, norm, sub};

use super::outline::Outline;

/// A junction is where a region or a slit ends or crosses, and a sharp one has an angle under 60°.
pub struct Corners {
    /// For each edge, whether each of its ends is at an acute angle of the domain or of a region.
    acute: Vec<[bool; 2]>,
    /// The tip of each wedge between two edges at a sharp junction. The lesser edge comes first.
    wedges: HashMap<[usize; 2], Vec<Point>>,
    /// By the point at each sharp junction, the length under which a link there is not split to mend an angle.
    shortest: HashMap<usize, f64>,
}

/// An edge as it leaves a vertex.
struct Arm {
    edge: usize,
    end: usize,
    direction: Point,
    /// That of its first link.
    length: f64,
}

impl Corners {
    pub fn of(outline: &Outline) -> Self {
        let (edges, mut at_points) = (&outline.graph.edges, BTreeMap::<usize, Vec<Arm>>::new());
        for link in &outline.links {
            for end in (0..2).filter(|&end| outline.edge_of[link.ends[end]].is_none()) {
                let ends = if link.arc.is_straight() { edges[link.edge].side.arc.ends } else { link.arc.ends };
                let arm =
                    Arm { edge: link.edge, end, direction: sub(ends[1 - end], ends[end]), length: link.arc.chord() };
                at_points.entry(link.ends[end]).or_default().push(arm);
            }
        }
        let mut corners =
            Self { acute: vec![[false; 2]; edges.len()], wedges: HashMap::new(), shortest: HashMap::new() };
        for (point, mut arms) in at_points {
            let angle = |arm: &Arm| arm.direction[1].atan2(arm.direction[0]);
            arms.sort_by(|a, b| angle(a).total_cmp(&angle(b)));
            let is_junction = arms.iter().any(|arm| edges[arm.edge].is_inner());
            for (first, second) in arms.iter().zip(arms.iter().cycle().skip(1)) {
                let (sine, cosine) = (cross(first.direction, second.direction), dot(first.direction, second.direction));
                if edges[first.edge].tags[first.end].is_none() || sine <= 0.0 || cosine <= 0.0 {
                    continue;
                }
                for arm in [first, second] {
                    corners.acute[arm.edge][arm.end] = true;
                    edges[arm.edge].twin.into_iter().for_each(|twin| corners.acute[twin][1 - arm.end] = true);
                }
                if is_junction && cosine > 0.5 * norm(first.direction) * norm(second.direction) {
                    let pair = [first.edge.min(second.edge), first.edge.max(second.edge)];
                    corners.wedges.entry(pair).or_default().push(outline.points[point]);
                    corners
                        .shortest
                        .insert(point, arms.iter().map(|arm| arm.length).fold(f64::INFINITY, f64::min) / 32.0);
                }
            }
        }
        corners
    }

    /// The end of a link that is at an acute corner, if one is.
    pub fn acute_end(&self, outline: &Outline, link: usize) -> Option<usize> {
        let link = &outline.links[link];
        (0..2).find(|&end| self.acute[link.edge][end] && outline.edge_of[link.ends[end]].is_none())
    }

    /// Whether two points of the outline face each other across the wedge of a sharp junction. A thin triangle on them is
    /// left alone (Miller, Pav and Walkington), as mending it would call for ever shorter links on the other side.
    pub fn spans_wedge(&self, outline: &Outline, points: [usize; 2]) -> bool {
        let [Some(first), Some(second)] = points.map(|point| outline.edge_of[point]) else { return false };
        let [a, b] = points.map(|point| outline.points[point]);
        let is_across = |&tip: &Point| {
            let (width, [to_a, to_b]) = (distance(a, b), [a, b].map(|p| distance(p, tip)));
            (to_a - to_b).abs() < 0.5 * width && width < to_a
        };
        self.wedges.get(&[first.min(second), first.max(second)]).is_some_and(|tips| tips.iter().any(is_across))
    }

    /// Whether a link at a sharp junction is as short as it may get for the sake of angles.
    pub fn is_shortest(&self, outline: &Outline, link: usize) -> bool {
        let link = &outline.links[link];
        link.ends.iter().filter_map(|end| self.shortest.get(end)).any(|&shortest| link.arc.chord() < shortest)
    }
}

//! A domain as a graph of tagged segments and curves, which meet only at its vertices. To the meshers, the outline, the
//! holes, the edges of regions and the slits are then one case.

mod junctions;
mod twins;

use std::collections::{BTreeMap, HashMap};

use common::contour::{Contours, ShapeId, Side};
use common::geometry::{Bounds, Point};
use common::message::Refusal;

use super::{Part, PartKind, PeriodicSides};
use junctions::Junctions;

pub struct Graph {
    pub vertices: Vec<Point>,
    /// Those of the boundary come first, loop by loop, with the domain on their left.
    pub edges: Vec<Edge>,
    pub parts: Vec<Part>,
    /// Those of the domain.
    pub bounds: Bounds,
}

pub struct Edge {
    pub ends: [usize; 2],
    pub side: Side,
    /// The shapes that run along it, each with the number of its side.
    pub shapes: Vec<(ShapeId, Option<usize>)>,
    /// The tags of the cells on its left and on its right. `None` is outside the domain.
    pub tags: [Option<u32>; 2],
    pub part: u32,
    /// Its translate on a periodic side.
    pub twin: Option<usize>,
}

impl Graph {
    /// The graph of all the curves of a valid domain, inside it or not. Until [`Self::tag`], it has no parts.
    pub fn new(domain: &Contours, periodic: &[PeriodicSides]) -> Result<Self, Refusal> {
        let mut sides: Vec<(ShapeId, Side)> = Vec::new();
        for (id, contour) in domain.all() {
            let is_backwards = is_boundary(id) && (contour.signed_area() > 0.0) != (id == ShapeId::Outer);
            let contour = if is_backwards { contour.reversed() } else { contour.clone() };
            sides.extend(contour.sides.into_iter().map(|side| (id, side)));
        }
        let (bounds, tolerance) = (domain.bounds(), domain.tolerance());
        let mut junctions = Junctions::of(&sides, tolerance);
        let pairs = twins::translates(&sides, periodic, bounds)?;
        pairs.iter().for_each(|&(pair, _)| junctions.mirror(&sides, pair));

        let mut graph = Self { vertices: junctions.points.clone(), edges: Vec::new(), parts: Vec::new(), bounds };
        let (mut between, mut firsts) = (HashMap::<[usize; 2], Vec<usize>>::new(), Vec::new());
        for (index, (id, whole)) in sides.iter().enumerate() {
            firsts.push(graph.edges.len());
            for pair in junctions.along(index).windows(2) {
                let ends = [pair[0].1, pair[1].1];
                let side = whole.part([pair[0].0, pair[1].0], ends.map(|end| graph.vertices[end]));
                let others = between.entry([ends[0].min(ends[1]), ends[0].max(ends[1])]).or_default();
                let is_same =
                    |&&other: &&usize| graph.edges[other].side.distance_to(side.arc.point(0.5)) <= 4.0 * tolerance;
                match others.iter().find(is_same) {
                    Some(&other) => graph.edges[other].shapes.push((*id, side.number)),
                    None if side.length() == 0.0 => {}
                    None => {
                        others.push(graph.edges.len());
                        let shapes = vec![(*id, side.number)];
                        graph.edges.push(Edge { ends, side, shapes, tags: [Some(0), None], part: 0, twin: None });
                    }
                }
            }
        }
        firsts.push(graph.edges.len());
        for (pair, sides) in pairs {
            let [first, second] = pair.map(|side| firsts[side]..firsts[side + 1]);
            if first.len() != second.len() {
                return Err(sides.refusal("mesh.periodic-mismatch"));
            }
            for (a, b) in first.zip(second.rev()) {
                (graph.edges[a].twin, graph.edges[b].twin) = (Some(b), Some(a));
            }
        }
        Ok(graph)
    }

    /// Whether it has edges other than the boundary's, or shapes other than the boundary's along those.
    pub fn has_inner_shapes(&self) -> bool {
        self.edges.iter().flat_map(|edge| &edge.shapes).any(|&(id, _)| !is_boundary(id))
    }

    /// Once the edges have their tags, drops those that are outside the domain or under a later region, and gives the
    /// others their parts.
    pub fn tag(&mut self) {
        let is_slit = |edge: &Edge| edge.shapes.iter().any(|(id, _)| matches!(id, ShapeId::Slit(_)));
        self.edges.retain(|edge| edge.tags[0] != edge.tags[1] || (edge.is_inner() && is_slit(edge)));
        let mut numbers = BTreeMap::new();
        for edge in &mut self.edges {
            let kind = match edge.is_inner() {
                true if is_slit(edge) => PartKind::Slit,
                true => PartKind::Inner,
                false => PartKind::Boundary,
            };
            let own = edge.shapes.iter().filter(|&&(id, _)| kind_of(id) == kind);
            let mut names: Vec<String> = own.flat_map(|&(id, side)| id.names(side)).collect();
            names.dedup();
            edge.part = *numbers.entry(names).or_insert_with_key(|names| {
                self.parts.push(Part { names: names.clone(), kind });
                self.parts.len() as u32 - 1
            });
        }
    }
}

impl Edge {
    /// Whether the domain is on both sides.
    pub fn is_inner(&self) -> bool {
        self.tags.iter().all(Option::is_some)
    }
}

fn kind_of(id: ShapeId) -> PartKind {
    match id {
        ShapeId::Outer | ShapeId::Hole(_) => PartKind::Boundary,
        ShapeId::Region(_) => PartKind::Inner,
        ShapeId::Slit(_) => PartKind::Slit,
    }
}

fn is_boundary(id: ShapeId) -> bool {
    kind_of(id) == PartKind::Boundary
}

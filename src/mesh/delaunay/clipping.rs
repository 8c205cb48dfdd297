//! Clips regions and slits to the domain. Spade triangulates all the curves together, and a walk over its triangles
//! notes which shapes it enters and leaves.
//!
//! A library for polygons alone would not do here: it rounds vertices to a grid, and forgets which curve each edge is on.

use std::collections::BTreeSet;
use std::rc::Rc;

use common::contour::{Contours, ShapeId};
use common::geometry::Bounds;
use common::message::Refusal;
use spade::Triangulation as _;

use super::lattice::{Core, Lattice};
use super::outline::Outline;
use super::triangulation::{Triangulation, sides};
use crate::mesh::PeriodicSides;
use crate::mesh::graph::Graph;

impl Graph {
    /// The graph of a valid domain, without what lies outside it or under a later region.
    pub fn clipped(domain: &Contours, periodic: &[PeriodicSides]) -> Result<Self, Refusal> {
        let mut graph = Self::new(domain, periodic)?;
        if graph.has_inner_shapes() {
            let tags = tags_beside_edges(&graph)?;
            graph.edges.iter_mut().zip(tags).for_each(|(edge, tags)| edge.tags = tags);
        }
        graph.tag();
        Ok(graph)
    }
}

fn tags_beside_edges(graph: &Graph) -> Result<Vec<[Option<u32>; 2]>, Refusal> {
    let outline = Outline::new(graph, f64::INFINITY)?;
    let bounds = Bounds::of(&outline.points);
    let triangulation = Triangulation::new(outline, &Lattice::default(), Core::default(), bounds)?;
    let (cdt, outline) = (&triangulation.cdt, &triangulation.outline);

    let mut tags = vec![None; cdt.num_all_faces()];
    let mut pending: Vec<_> = cdt.convex_hull().map(|edge| (edge.rev(), Rc::new(BTreeSet::new()))).collect();
    while let Some((entry, inside)) = pending.pop() {
        if entry.face().is_outer() || tags[entry.face().index()].is_some() {
            continue;
        }
        tags[entry.face().index()] = Some(tag_inside(&inside));
        for side in sides(entry) {
            let mut inside = inside.clone();
            let shapes = Triangulation::link_of(side).into_iter().flat_map(|link| &outline.edge(link).shapes);
            for &(id, _) in shapes.filter(|(id, _)| !matches!(id, ShapeId::Slit(_))) {
                let shapes = Rc::make_mut(&mut inside);
                _ = shapes.remove(&id) || shapes.insert(id);
            }
            pending.push((side.rev(), inside));
        }
    }
    let beside = |edge: usize| {
        let segment = outline.links_of(edge).next().and_then(|link| triangulation.segment(link));
        segment.map_or([None; 2], |segment| [segment, segment.rev()].map(|side| tags[side.face().index()].flatten()))
    };
    Ok((0..graph.edges.len()).map(beside).collect())
}

/// The tag of a place that is inside these shapes. `None` if it is outside the domain.
fn tag_inside(shapes: &BTreeSet<ShapeId>) -> Option<u32> {
    let is_in_domain = shapes.contains(&ShapeId::Outer) && !shapes.iter().any(|id| matches!(id, ShapeId::Hole(_)));
    is_in_domain.then(|| if let Some(ShapeId::Region(index)) = shapes.last() { *index as u32 + 1 } else { 0 })
}

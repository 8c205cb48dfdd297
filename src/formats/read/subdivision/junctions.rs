//! A triangulation that holds some segments, each cut wherever another meets it.

use std::collections::HashMap;

use common::contour::{self, Arc, Meeting, find_meeting};
use common::geometry::{Bounds, BoxTree, Point, distance, dot, sub};
use common::message::{Refusal, msg};
use common::scene::limits;
use spade::Triangulation;
use spade::handles::FixedVertexHandle;

use super::super::outcome::too_many_vertices;
use super::Graph;

/// Bounds the work, as n segments can cross n² times.
const MOST_MEETINGS: usize = 20 * limits::OUTLINE_VERTICES;

/// Adds vertices to a graph, and merges those that are within `gap`.
struct Welder {
    graph: Graph,
    origin: Point,
    gap: f64,
    /// The vertex in each square of side `gap` that has one.
    squares: HashMap<[i64; 2], FixedVertexHandle>,
}

/// Also returns the distance within which points were merged.
pub fn graph(points: &[Point], segments: &[[Point; 2]]) -> Result<(Graph, f64), Refusal> {
    let all = || points.iter().chain(segments.as_flattened());
    let bounds = Bounds::of(all());
    if !bounds.is_computable() || !all().flatten().all(|x| x.is_finite()) {
        return Err(out_of_scale());
    }
    let gap = contour::tolerance(bounds);
    let mut welder = Welder { graph: Graph::new(), origin: bounds.min, gap, squares: HashMap::new() };
    all().try_for_each(|&point| welder.vertex(point).map(drop))?;

    let arcs: Vec<Arc> = segments.iter().filter(|[a, b]| distance(*a, *b) > gap).copied().map(Arc::segment).collect();
    let (mut stops, mut meetings): (Vec<Vec<Point>>, _) = (arcs.iter().map(|arc| arc.ends.to_vec()).collect(), 0);
    let visit = |Meeting { arcs, points, .. }| {
        arcs.into_iter().for_each(|arc| stops[arc].extend(&points));
        meetings += 1;
        (meetings > MOST_MEETINGS).then(too_many_vertices)
    };
    find_meeting(&arcs, gap, |_| true, visit).map_or(Ok(()), Err)?;
    // A point that ends no segment may lie on one too, and just beside it would make a triangle with no area.
    let tree = BoxTree::new(arcs.len(), |k| Bounds::of(arcs[k].ends));
    for &point in points {
        let near = Bounds::of([point]).grown(gap);
        tree.for_each(near, |k| stops[k].extend((arcs[k].distance_to(point) <= gap).then_some(point)));
    }

    let mut chains = Vec::new();
    for (Arc { ends: [from, to], .. }, mut stops) in arcs.into_iter().zip(stops) {
        let along = |point: &Point| dot(sub(*point, from), sub(to, from));
        stops.sort_by(|a, b| along(a).total_cmp(&along(b)));
        chains.push(stops.into_iter().map(|point| welder.vertex(point)).collect::<Result<Vec<_>, _>>()?);
    }
    let mut graph = welder.graph;
    for pair in chains.iter().flat_map(|chain| chain.windows(2)).filter(|pair| pair[0] != pair[1]) {
        if graph.try_add_constraint(pair[0], pair[1]).is_empty() {
            let point: Point = graph.vertex(pair[0]).position().into();
            return Err(Refusal::new("domain", msg!("import.tangled", point = point)));
        }
    }
    Ok((graph, gap))
}

impl Welder {
    fn vertex(&mut self, point: Point) -> Result<FixedVertexHandle, Refusal> {
        let [i, j] = sub(point, self.origin).map(|offset| (offset / self.gap) as i64);
        let mut near = (i - 1..=i + 1).flat_map(|i| (j - 1..=j + 1).map(move |j| [i, j]));
        if let Some(&vertex) = near.find_map(|square| self.squares.get(&square)) {
            return Ok(vertex);
        }
        let vertex = self.graph.insert(spade::mitigate_underflow(point.into())).map_err(|_| out_of_scale())?;
        self.squares.insert([i, j], vertex);
        Ok(vertex)
    }
}

fn out_of_scale() -> Refusal {
    Refusal::new("domain", msg!("domain.scale"))
}

//! Laplacian smoothing of the band by the boundary. A vertex moves towards the mean of its neighbours only if its worst
//! triangle gets better, no edge gets too long and the mesh stays Delaunay.

use common::geometry::{Point, add, lerp, scale, sub, triangle};
use spade::Triangulation as _;
use spade::handles::FixedVertexHandle;

use super::ruppert::{encroaches, in_circumcircle};
use super::size::Size;
use super::triangulation::{Triangulation, corners};

const SWEEPS: usize = 2;

/// A triangle around the vertex, by its far side.
struct Sector {
    ends: [Point; 2],
    /// The vertex across that side, unless the side is on the boundary.
    beyond: Option<Point>,
}

/// Smooths the band along the outline.
pub fn smooth(triangulation: &mut Triangulation, size: &Size) {
    let (band, unit) = (band(triangulation), triangulation.unit);
    let fits = |ends: [Point; 2]| size.is_exceeded_by(ends, unit) == Ok(false);
    let cdt = &mut triangulation.cdt;
    let mut star = Vec::new();
    for &vertex in std::iter::repeat_n(&band, SWEEPS).flatten() {
        star.clear();
        star.extend(cdt.vertex(vertex).out_edges().map(|spoke| spoke.next()).map(|side| {
            let [b, a, beyond] = corners(side.rev());
            Sector { ends: [a, b], beyond: (!side.is_constraint_edge()).then_some(beyond) }
        }));
        let here = cdt.vertex(vertex).data().point;
        let pull = star.iter().fold([0.0; 2], |sum, sector| add(sum, sub(sector.ends[0], here)));
        let mean = add(here, scale(pull, 1.0 / star.len() as f64));
        let before = worst_shape(&star, here);
        let is_better = |&p: &Point| worst_shape(&star, p) > 1.01 * before && is_allowed(&star, p, &fits);
        if let Some(better) = [mean, lerp(here, mean, 0.4)].into_iter().find(is_better) {
            cdt.vertex_data_mut(vertex).point = better;
        }
    }
}

/// The inner vertices that refinement added, and those next to them that are not on the rim of the core.
fn band(triangulation: &Triangulation) -> Vec<FixedVertexHandle> {
    let added = triangulation.cdt.vertices().skip(triangulation.first_added).filter(|v| v.data().on_outline.is_none());
    let near = added.flat_map(|vertex| vertex.out_edges().map(|spoke| spoke.to()).chain([vertex]));
    let mut band: Vec<_> = near
        .filter(|vertex| !vertex.out_edges().any(|edge| edge.is_constraint_edge()))
        .map(|vertex| vertex.fix())
        .collect();
    band.sort_unstable();
    band.dedup();
    band
}

/// The squared sine of the least angle around `p`, negative if a triangle has turned over.
fn worst_shape(star: &[Sector], p: Point) -> f64 {
    let shape = |&Sector { ends: [a, b], .. }: &Sector| {
        let (twice_area, [r, s, t]) = (2.0 * triangle::area([p, a, b]), triangle::squared_sides([p, a, b]));
        twice_area * twice_area.abs() / (r * s).max(s * t).max(t * r)
    };
    star.iter().map(shape).fold(1.0, f64::min)
}

fn is_allowed(star: &[Sector], p: Point, fits: &impl Fn([Point; 2]) -> bool) -> bool {
    star.iter().zip(star.iter().cycle().skip(1)).all(|(&Sector { ends: [a, b], beyond }, next)| {
        fits([p, a])
            && !in_circumcircle([p, a, b], next.ends[1])
            && !beyond.map_or_else(|| encroaches(p, a, b), |beyond| in_circumcircle([p, a, b], beyond))
    })
}

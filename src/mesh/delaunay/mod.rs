//! Quality meshes of any domain: its curves are cut into short links, the inside is seeded with an equilateral lattice,
//! and Delaunay refinement mends the band between the two, which is then smoothed. A graded mesh has no lattice.

mod clipping;
mod corners;
mod lattice;
mod outline;
mod ruppert;
mod size;
mod smoothing;
mod triangulation;

use common::contour::{Contour, Contours};
use common::geometry::{Point, lerp, triangle};
use common::message::{Place, Refusal, msg};

use super::graph::Graph;
use super::{Mesh, PeriodicSides, check_budget};
use lattice::Lattice;
use outline::Outline;
use ruppert::Ending;
pub use size::Size;
use triangulation::Triangulation;

const FIELD: &str = "mesh.size";

/// The lattice's spacing as a fraction of the mesh size. It is under √3/2, so that a vertex put at the centre of a
/// lattice triangle is within the mesh size of all its neighbours. Otherwise refinement could spread from the band
/// across the whole lattice.
const SPACING: f64 = 0.86;

/// How deep the band along the boundary is at first, in spacings. If refinement crosses it, a deeper one is tried.
const BAND: f64 = 3.0;

/// The area of a triangle of a graded mesh, over the square of the size there.
const GRADED_AREA: f64 = 0.2;

impl Mesh {
    /// A Delaunay mesh of a valid domain, with no edge longer than `size` and no angle under 28° except at sharp corners.
    pub fn delaunay(
        domain: &Contours,
        size: &Size,
        periodic: &[PeriodicSides],
        max_triangles: usize,
    ) -> Result<Self, Refusal> {
        let (bounds, widest) = (domain.bounds(), 2.0 * domain.bounds().diameter());
        if let Size::Uniform(size) = *size {
            if !(size > 0.0 && size.is_finite()) {
                return Err(Refusal::new(FIELD, msg!("mesh.bad-size")));
            }
            check_budget(FIELD, Self::estimate_triangles(domain, size), max_triangles)?;
            if size < 100.0 * bounds.round_off() {
                return Err(Refusal::new(FIELD, msg!("mesh.round-off")));
            }
        }
        // Well-shaped triangles are as small as the domain is narrow, whatever the size.
        let perimeter: f64 = domain.boundary().map(|(_, contour)| contour.length()).sum();
        if perimeter.powi(2) / domain.area() / 4.0 > max_triangles as f64 {
            return Err(Refusal::new(FIELD, msg!("mesh.too-narrow", limit = max_triangles)));
        }

        let graph = Graph::clipped(domain, periodic)?;
        let mut mesh = match size {
            Size::Uniform(size) => triangulate(&graph, &Size::Uniform(size.min(widest)), max_triangles)?,
            Size::Graded(_) => {
                let coarse = triangulate(&graph, &Size::Uniform(widest / 40.0), max_triangles)?;
                check_budget(FIELD, estimate_graded(&coarse, size)?, max_triangles)?;
                triangulate(&graph, size, max_triangles).map_err(|refusal| blame_size(refusal, size, widest))?
            }
        };
        mesh.finish_drawn(domain, periodic)?;
        Ok(mesh)
    }

    /// About how many triangles [`Self::delaunay`] makes, unless narrow gaps need more.
    pub fn estimate_triangles(domain: &Contours, size: f64) -> f64 {
        let spacing = SPACING * size;
        let links = |contour: &Contour| (contour.length() / spacing).max(contour.pieces().count() as f64);
        domain.area() / spacing / spacing / (3f64.sqrt() / 4.0)
            + domain.boundary().map(|(_, own)| links(own)).sum::<f64>()
    }
}

fn triangulate(graph: &Graph, size: &Size, max_triangles: usize) -> Result<Mesh, Refusal> {
    let spacing = if let Size::Uniform(size) = size { SPACING * size } else { f64::INFINITY };
    let outline = Outline::new(graph, spacing)?;
    let lattice = if spacing.is_finite() { Lattice::inside(&outline, spacing) } else { Lattice::default() };
    // The loop ends, because a deep enough band takes in the whole lattice.
    let mut depth = BAND;
    loop {
        let mut triangulation =
            Triangulation::new(outline.clone(), &lattice, lattice.core(&outline, depth), graph.bounds)?;
        if ruppert::refine(&mut triangulation, size, max_triangles)? == Ending::Finished {
            smoothing::smooth(&mut triangulation, size);
            let usual = graph.bounds.diameter() / (triangulation.triangle_count() as f64).sqrt().max(1.0);
            return Ok(triangulation.into_mesh(&lattice, if spacing.is_finite() { spacing } else { usual }));
        }
        depth *= 2.0;
    }
}

/// Refinement never ends towards a point where the size falls to 0 as fast as the distance does.
fn blame_size(refusal: Refusal, size: &Size, widest: f64) -> Refusal {
    let Some(Place::Plane { points, .. }) = refusal.place.as_deref().filter(|_| refusal.message.key == "mesh.too-fine")
    else {
        return refusal;
    };
    let vanishes = |&&point: &&Point| size.at(point).is_ok_and(|size| size < 1e-9 * widest);
    let Some(&point) = points.iter().find(vanishes) else { return refusal };
    let grain = 10_f64.powf(widest.log10().floor() - 6.0);
    let point = point.map(|x| (x / grain).round() * grain + 0.0);
    Refusal::new(FIELD, msg!("mesh.size-not-positive", size = 0.0, point = point)).at_point(point)
}

/// About how many triangles a graded mesh has, from the size on each triangle of a coarse one.
fn estimate_graded(coarse: &Mesh, size: &Size) -> Result<f64, Refusal> {
    let on_triangle = |corners @ [a, b, c]: [Point; 3]| {
        Ok(triangle::area(corners) / size.at(lerp(a, lerp(b, c, 0.5), 2.0 / 3.0))?.powi(2) / GRADED_AREA)
    };
    (0..coarse.cell_count()).map(|t| on_triangle(coarse.corners(t))).sum()
}

/// The refusal for a place where the coordinates have too few digits to go on.
fn too_fine(point: Point) -> Refusal {
    Refusal::new(FIELD, msg!("mesh.too-fine", point = point)).at_point(point)
}

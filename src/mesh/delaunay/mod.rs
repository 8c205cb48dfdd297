//! Quality meshes of any domain: the boundary is cut into short segments, the inside is seeded with an equilateral
//! lattice, and Delaunay refinement mends the band between the two, which is then smoothed.

mod lattice;
mod outline;
mod ruppert;
mod smoothing;
mod triangulation;

use common::geometry::{Domain, Point, Shape};
use common::message::{Place, Refusal, msg};

use super::{Mesh, check_budget};
use lattice::Lattice;
use outline::Outline;
use ruppert::Ending;
use triangulation::Triangulation;

const FIELD: &str = "mesh.size";

/// The lattice's spacing as a fraction of the mesh size. It is under √3/2, so that a vertex put at the centre of a
/// lattice triangle is within the mesh size of all its neighbours. Otherwise refinement could spread from the band
/// across the whole lattice.
const SPACING: f64 = 0.86;

/// How deep the band along the boundary is at first, in spacings. If refinement crosses it, a deeper one is tried.
const BAND: f64 = 3.0;

impl Mesh {
    /// A Delaunay mesh with no edge longer than `size`, and no angle under 28° except at sharper corners of the domain.
    pub fn delaunay(domain: &Domain, size: f64, max_triangles: usize) -> Result<Self, Refusal> {
        domain.check()?;
        if !(size > 0.0 && size.is_finite()) {
            return Err(Refusal::new(FIELD, msg!("mesh.bad-size")));
        }
        check_budget(FIELD, Self::estimate_triangles(domain, size), max_triangles)?;
        // Well-shaped triangles are as small as the domain is narrow, whatever the size.
        if perimeter(domain).powi(2) / domain.area() / 4.0 > max_triangles as f64 {
            return Err(Refusal::new(FIELD, msg!("mesh.too-narrow", limit = max_triangles)));
        }
        let bounds = domain.bounds();
        if size < 100.0 * bounds.round_off() {
            return Err(Refusal::new(FIELD, msg!("mesh.round-off")));
        }

        let size = size.min(2.0 * bounds.diameter());
        let outline = Outline::new(domain, SPACING * size);
        let lattice = Lattice::inside(&outline, SPACING * size);
        // The loop ends, because a deep enough band takes in the whole lattice.
        let mut depth = BAND;
        loop {
            let mut triangulation = Triangulation::new(&outline, &lattice, lattice.core(&outline, depth), bounds)?;
            // Round-off in measuring an edge must not take it over the size.
            let longest = size / triangulation.unit * (1.0 - 1e-12);
            if ruppert::refine(&mut triangulation, longest, max_triangles)? == Ending::Finished {
                smoothing::smooth(&mut triangulation, longest);
                return Ok(triangulation.into_mesh(&lattice, size));
            }
            depth *= 2.0;
        }
    }

    /// About how many triangles [`Self::delaunay`] makes, unless narrow gaps need more.
    pub fn estimate_triangles(domain: &Domain, size: f64) -> f64 {
        let spacing = SPACING * size;
        let least_segments = |shape: &Shape| match shape {
            Shape::Polygon(vertices) => vertices.len(),
            Shape::Circle(_) => outline::LEAST_CHORDS,
        };
        let segments = |shape: &Shape| (shape.perimeter() / spacing).max(least_segments(shape) as f64);
        domain.area() / spacing / spacing / (3f64.sqrt() / 4.0) + domain.shapes().map(segments).sum::<f64>()
    }
}

fn perimeter(domain: &Domain) -> f64 {
    domain.shapes().map(Shape::perimeter).sum()
}

/// The refusal for a place where the coordinates have too few digits to go on.
fn too_fine(point: Point) -> Refusal {
    Refusal::new(FIELD, msg!("mesh.too-fine", point = point))
        .at(Place::Plane { points: vec![point], paths: Vec::new() })
}

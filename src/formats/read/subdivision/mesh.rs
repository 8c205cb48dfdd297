//! A subdivision as a mesh, for the domains that an outline cannot hold.

use common::geometry::{Bounds, Point};
use common::message::{Refusal, msg};
use spade::{AngleLimit, RefinementParameters, Triangulation};

use super::super::groups::Label;
use super::super::listing::Listing;
use super::super::text::excerpt;
use super::{Subdivision, ends};

/// The domain gets at least about this many triangles.
const TRIANGLES: f64 = 500.0;
/// The refinement also fills what is outside the domain, which must not take more than about this many.
const MOST_TRIANGLES: f64 = 20_000.0;
const MOST_NEW_VERTICES: usize = 100_000;

/// A quality mesh that follows every segment, with the markers as names and the named zones as regions.
pub fn listing(mut subdivision: Subdivision, names: &[String]) -> Result<Listing, Refusal> {
    refine(&mut subdivision)?;
    let (mut listing, mut places) = (Listing::default(), vec![None; subdivision.graph.num_vertices()]);
    for face in subdivision.graph.inner_faces() {
        let Some(zone) = subdivision.zone(face.adjacent_edge()) else { continue };
        let corners = face.vertices().map(|vertex| {
            *places[vertex.index()].get_or_insert_with(|| {
                listing.points.push(vertex.position().into());
                listing.points.len() as u32 - 1
            })
        });
        let name = names.get(zone).filter(|name| !name.is_empty());
        listing.add_triangle(corners, name.map(|name| Label::Name(excerpt(name))))?;
    }
    for edge in subdivision.constraints().filter(|edge| subdivision.zone(*edge).is_some()) {
        let [a, b] = edge.vertices().map(|vertex| places[vertex.index()].unwrap_or_default());
        subdivision.marker(ends(edge)).map_or(Ok(()), |marker| listing.edges.add(marker, [a.min(b), a.max(b)]))?;
    }
    Ok(listing)
}

fn refine(subdivision: &mut Subdivision) -> Result<(), Refusal> {
    let faces = subdivision.graph.inner_faces().filter(|face| subdivision.zone(face.adjacent_edge()).is_some());
    let area: f64 = faces.map(|face| face.area()).sum();
    let seeds: Vec<_> = subdivision.inner_points.iter().copied().zip(subdivision.zones.clone()).collect();

    // A frame keeps the segments off the convex hull, where nearly straight corners would make slivers.
    let bounds = Bounds::of(subdivision.graph.vertices().map(|vertex| Point::from(vertex.position())));
    let frame = bounds.grown(0.2 * bounds.diameter());
    for corner in frame.corners() {
        let corner = spade::mitigate_underflow(corner.into());
        subdivision.graph.insert(corner).map_err(|_| Refusal::new("domain", msg!("domain.scale")))?;
    }
    let [width, height] = frame.size();
    subdivision.graph.refine(
        RefinementParameters::new()
            .with_angle_limit(AngleLimit::from_deg(25.0))
            .with_max_allowed_area((area / TRIANGLES).max(width * height / MOST_TRIANGLES))
            .with_min_required_area(1e-10 * width * height)
            .with_max_additional_vertices(MOST_NEW_VERTICES),
    );

    subdivision.find_cells();
    let mut zones = vec![None; subdivision.inner_points.len()];
    for (point, zone) in seeds {
        subdivision.cell_at(point).into_iter().for_each(|cell| zones[cell] = zone);
    }
    subdivision.zones = zones;
    Ok(())
}

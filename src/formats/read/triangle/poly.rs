//! The domain of a `.poly` file. As in Triangle, it is what cannot be reached from the outside, or from a hole's point,
//! without crossing a segment.

use common::message::{Refusal, msg};
use common::scene::limits;

use super::super::outcome::{Geometry, Notes, note_count, refuse, too_many_vertices};
use super::super::subdivision::{Segment, Subdivision};
use super::sections::Poly;

pub fn geometry(poly: &Poly, notes: &mut Notes) -> Result<Geometry, Refusal> {
    let Poly { nodes, holes, regions, .. } = poly;
    if nodes.points.len() > limits::OUTLINE_VERTICES || poly.segments.len() > 3 * limits::OUTLINE_VERTICES {
        return Err(too_many_vertices());
    }
    // The markers of vertices count only if the segments have none.
    let has_markers = poly.segments.iter().any(|segment| segment.marker != 0);
    let mut segments = Vec::new();
    for segment in &poly.segments {
        let [a, b] =
            [nodes.numbering.place(segment.ends[0])? as usize, nodes.numbering.place(segment.ends[1])? as usize];
        let is_inherited = !has_markers && nodes.markers[a] == nodes.markers[b];
        let marker = if is_inherited { nodes.markers[a] } else { segment.marker };
        segments.push(Segment { ends: [nodes.points[a], nodes.points[b]], marker });
    }
    let mut subdivision = Subdivision::new(&nodes.points, segments)?;

    // The file's regions are the first zones, and every other cell is a zone of its own.
    let mut zones: Vec<_> = (0..subdivision.inner_points.len()).map(|cell| Some(regions.len() + cell)).collect();
    for (zone, (point, _)) in regions.iter().enumerate() {
        subdivision.cell_at(*point).into_iter().for_each(|cell| zones[cell] = Some(zone));
    }
    holes.iter().filter_map(|&point| subdivision.cell_at(point)).for_each(|cell| zones[cell] = None);
    if zones.iter().all(Option::is_none) {
        return Err(refuse(msg!("import.poly-open")));
    }
    note_count(
        notes,
        "import.lost-regions",
        regions.len() - zones.iter().flatten().filter(|&&zone| zone < regions.len()).count(),
    );
    subdivision.zones = zones;
    let names: Vec<String> = regions.iter().map(|(_, attribute)| attribute.to_string()).collect();
    subdivision.geometry(&names, notes)
}

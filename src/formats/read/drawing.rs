//! The domain that some figures make when they are painted one over another.

use std::collections::BTreeSet;

use common::contour::{self, ShapeId};
use common::geometry::{Bounds, Point, signed_area, winding};
use common::message::{Refusal, msg};
use common::scene::{Domain, limits};

use super::outcome::{Geometry, Notes, note_list, refuse, too_many_vertices};
use super::piece::{self, Piece};
use super::subdivision::{Segment, Subdivision};
use super::text::excerpt;

pub struct Figure {
    /// Closed chains.
    pub loops: Vec<Vec<Piece>>,
    /// Whether a point is inside when the loops wind round it an odd number of times, rather than any but 0.
    pub is_even_odd: bool,
    pub paint: Paint,
}

/// What a figure does to the points inside it. A number is a zone of the domain.
#[derive(Clone, Copy)]
pub enum Paint {
    Fill(usize),
    Erase,
    /// Fills what is empty, and erases what is filled.
    Invert(usize),
    /// Changes the zone of what is filled already.
    Tint(usize),
}

/// A loop, and the polygon that stands for it in tests of what is inside what.
struct Ring<'a> {
    pieces: Vec<Piece>,
    figure: &'a Figure,
    vertices: Vec<Point>,
    bounds: Bounds,
}

/// `names` has those of the first zones, and an empty one is none.
pub fn geometry(figures: &[Figure], names: &[String], notes: &mut Notes) -> Result<Geometry, Refusal> {
    let rings = rings(figures)?;
    let nothing = || refuse(msg!("import.no-area"));
    if rings.is_empty() {
        return Err(nothing());
    }
    let segments = rings.iter().flat_map(Ring::edges).map(|ends| Segment { ends, marker: 0 });
    let mut subdivision = Subdivision::new(&[], segments.collect())?;
    subdivision.zones = subdivision.inner_points.iter().map(|&point| zone_at(&rings, point)).collect();
    if subdivision.zones.iter().all(Option::is_none) {
        return Err(nothing());
    }
    let hidden = |figure: &Figure| match figure.paint {
        Paint::Fill(zone) if !subdivision.zones.contains(&Some(zone)) => names.get(zone).map(|name| excerpt(name)),
        _ => None,
    };
    note_list(notes, "import.hidden", figures.iter().filter_map(hidden).collect::<BTreeSet<_>>());
    // An unfilled loop round the painted shapes may well have been meant as the domain.
    let is_unfilled = |ring: &&Ring| matches!(ring.figure.paint, Paint::Tint(_));
    let is_around = |ring: &Ring| {
        let mut painted = subdivision.inner_points.iter().zip(&subdivision.zones).filter(|(_, zone)| zone.is_some());
        painted.all(|(&point, _)| ring.edges().map(|edge| winding(edge, point)).sum::<i32>() != 0)
    };
    let is_framed = rings
        .iter()
        .filter(is_unfilled)
        .any(|ring| is_around(ring) && ring.edges().any(|edge| subdivision.zones_beside(edge) == Some([None, None])));
    notes.extend(is_framed.then(|| msg!("import.unfilled")));
    if let Some((domain, zones)) = as_drawn(&rings, &subdivision) {
        subdivision.note_leftovers(notes);
        let named = zones.into_iter().enumerate().filter_map(|(k, zone)| Some((k, names.get(zone)?)));
        let renamed = |(k, name): (usize, &String)| format!("{} → {}", excerpt(name), ShapeId::Region(k).name());
        note_list(notes, "import.regions", named.filter(|(_, name)| !name.is_empty()).map(renamed));
        return Ok(Geometry::Outline(domain));
    }
    if !rings.iter().flat_map(|ring| &ring.pieces).all(Piece::is_straight) {
        notes.push(msg!("import.flattened"));
    }
    subdivision.geometry(names, notes)
}

fn rings(figures: &[Figure]) -> Result<Vec<Ring<'_>>, Refusal> {
    let pieces = || figures.iter().flat_map(|figure| figure.loops.iter().flatten());
    let tolerance = 4.0 * contour::tolerance(piece::bounds(pieces()));
    let has_length = |piece: &&Piece| {
        let diameter = piece::bounds([*piece]).diameter();
        diameter > tolerance || !diameter.is_finite() || !tolerance.is_finite()
    };
    if pieces().filter(has_length).count() > limits::OUTLINE_VERTICES {
        return Err(too_many_vertices());
    }
    // If the curves have to become polygons, those should be within the limit.
    let curves = pieces().filter(|piece| !piece.is_straight()).count();
    let steps = (limits::OUTLINE_VERTICES / (4 * curves + 1)).clamp(4, 32);
    let ring = |(figure, pieces): (_, &Vec<Piece>)| {
        let pieces: Vec<Piece> = pieces.iter().filter(has_length).cloned().collect();
        let vertices: Vec<Point> = pieces.iter().flat_map(|piece| piece.vertices(steps)).collect();
        Ring { pieces, figure, bounds: Bounds::of(&vertices), vertices }
    };
    let loops = figures.iter().flat_map(|figure| figure.loops.iter().map(move |pieces| (figure, pieces)));
    Ok(loops.map(ring).filter(|ring| ring.vertices.len() >= 3).collect())
}

impl Ring<'_> {
    fn edges(&self) -> impl Iterator<Item = [Point; 2]> {
        self.vertices.iter().zip(self.vertices.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
    }
}

fn zone_at(rings: &[Ring], point: Point) -> Option<usize> {
    rings.chunk_by(|a, b| std::ptr::eq(a.figure, b.figure)).fold(None, |zone, rings| {
        let near = rings.iter().filter(|ring| ring.bounds.contains(point));
        let turns: i32 = near.flat_map(Ring::edges).map(|edge| winding(edge, point)).sum();
        match rings[0].figure.paint {
            _ if turns == 0 || (rings[0].figure.is_even_odd && turns % 2 == 0) => zone,
            Paint::Fill(own) => Some(own),
            Paint::Erase => None,
            Paint::Invert(own) => zone.xor(Some(own)),
            Paint::Tint(own) => zone.and(Some(own)),
        }
    })
}

/// The domain whose shapes are the loops themselves, with their curves, if those are apart and make one piece.
/// Also the zone of each of its regions.
fn as_drawn(rings: &[Ring], subdivision: &Subdivision) -> Option<(Domain, Vec<usize>)> {
    if !subdivision.is_separate_loops() {
        return None;
    }
    let (mut outer, mut holes, mut regions) = (Vec::new(), Vec::new(), Vec::new());
    for ring in rings {
        let (area, shape) = (signed_area(&ring.vertices), piece::shape(&ring.pieces));
        let [left, right] = subdivision.zones_beside(ring.edges().next()?)?;
        match if area > 0.0 { [left, right] } else { [right, left] } {
            [Some(_), None] => outer.push(shape),
            [None, Some(_)] => holes.push(shape),
            [Some(inside), Some(outside)] if inside != outside => regions.push((area.abs(), shape, inside)),
            _ => {}
        }
    }
    // A region inside another is smaller, and must come later to win over it.
    regions.sort_by(|a, b| b.0.total_cmp(&a.0));
    let (regions, zones) = regions.into_iter().map(|(_, shape, zone)| (shape, zone)).unzip();
    let domain = Domain { holes, regions, ..Domain::within(outer.pop().filter(|_| outer.is_empty())?) };
    domain.checked(&Default::default()).is_ok().then_some((domain, zones))
}

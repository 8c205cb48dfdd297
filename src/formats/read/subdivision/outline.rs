//! A subdivision as an outline with holes and regions.

use std::collections::BTreeMap;

use common::contour::ShapeId;
use common::geometry::{Point, signed_area, winding};
use common::message::{Message, msg};
use common::scene::{Domain, Shape, limits};

use super::super::outcome::{Notes, note_list};
use super::super::text::excerpt;
use super::{Edge, Subdivision, ends};

/// A closed chain of edges.
type Loop<'a> = Vec<Edge<'a>>;

/// The error says why no outline will do.
pub fn domain(subdivision: &Subdivision, names: &[String], notes: &mut Notes) -> Result<Domain, Message> {
    let zones = |edge: &Edge| [subdivision.zone(*edge), subdivision.zone(edge.rev())];
    let cell = |edge: Edge| subdivision.cells[edge.face().index()];
    if subdivision.constraints().any(|edge| subdivision.zone(edge).is_some() && cell(edge) == cell(edge.rev())) {
        return Err(msg!("import.because-loose"));
    }
    let boundary = loops(subdivision.constraints().filter(|edge| matches!(zones(edge), [Some(_), None])))?;
    let (outer, holes): (Vec<_>, Vec<_>) = boundary.into_iter().partition(|edges| area(edges) > 0.0);
    let [outer] = &outer[..] else { return Err(msg!("import.because-pieces")) };
    let name = |zone: usize| names.get(zone).filter(|name| !name.is_empty());
    let regions = regions(subdivision, |zone| name(zone).is_some())?;

    let polygon = |edges: &Loop| Shape::Polygon(edges.iter().map(|edge| ends(*edge)[0]).collect());
    let domain = Domain {
        holes: holes.iter().map(polygon).collect(),
        regions: regions.iter().map(|(_, edges)| polygon(edges)).collect(),
        ..Domain::within(polygon(outer))
    };
    domain.checked(&Default::default()).map_err(|_| msg!("import.because-intricate"))?;

    let renamed = |(k, (zone, _)): (usize, &(usize, _))| {
        Some(format!("{} → {}", excerpt(name(*zone)?), ShapeId::Region(k).name()))
    };
    note_list(notes, "import.regions", regions.iter().enumerate().filter_map(renamed));
    let shapes = [outer].into_iter().chain(&holes).chain(regions.iter().map(|(_, edges)| edges));
    note_list(notes, "import.markers", marked_sides(subdivision, domain.ids().zip(shapes)));
    Ok(domain)
}

/// The outer loop of each piece of each zone. One that lies inside another comes later, and so wins over it.
fn regions(subdivision: &Subdivision, is_named: impl Fn(usize) -> bool) -> Result<Vec<(usize, Loop<'_>)>, Message> {
    let mut borders: BTreeMap<usize, Vec<Edge>> = BTreeMap::new();
    for edge in subdivision.constraints().filter(|edge| subdivision.zone(*edge) != subdivision.zone(edge.rev())) {
        subdivision.zone(edge).into_iter().for_each(|zone| borders.entry(zone).or_default().push(edge));
    }
    let mut pieces = Vec::new();
    for (zone, edges) in borders {
        pieces
            .extend(loops(edges.into_iter())?.into_iter().filter(|edges| area(edges) > 0.0).map(|edges| (zone, edges)));
    }
    if pieces.len() > limits::MATERIALS {
        return Err(msg!("import.because-intricate"));
    }
    // How many of the loops are round a piece, its own among them.
    let depth = |edges: &Loop| {
        let point = subdivision.inner_points[subdivision.cells[edges[0].face().index()].unwrap_or_default()];
        pieces
            .iter()
            .filter(|(_, other)| other.iter().map(|edge| winding(ends(*edge), point)).sum::<i32>() != 0)
            .count()
    };
    let mut ordered: Vec<_> = pieces.iter().map(|piece| (depth(&piece.1), piece.clone())).collect();
    ordered.sort_by_key(|&(depth, _)| depth);
    // One piece needs no region: it is the rest of the domain.
    let is_alone = ordered.len() == 1;
    let rest = ordered.iter().position(|&(depth, (zone, _))| depth == 1 && (is_alone || !is_named(zone)));
    rest.into_iter().for_each(|rest| drop(ordered.remove(rest)));
    Ok(ordered.into_iter().map(|(_, piece)| piece).collect())
}

/// Joins edges into loops, each from its first vertex in the file.
fn loops<'a>(edges: impl Iterator<Item = Edge<'a>>) -> Result<Vec<Loop<'a>>, Message> {
    let mut leaving = BTreeMap::new();
    for edge in edges {
        if leaving.insert(edge.from().index(), edge).is_some() {
            return Err(msg!("import.because-pinched", point = ends(edge)[0]));
        }
    }
    let mut loops = Vec::new();
    while let Some((_, first)) = leaving.pop_first() {
        loops.push(std::iter::successors(Some(first), |edge| leaving.remove(&edge.to().index())).collect());
    }
    Ok(loops)
}

fn area(edges: &Loop) -> f64 {
    signed_area(&edges.iter().map(|edge| ends(*edge)[0]).collect::<Vec<Point>>())
}

/// Such as `2 → outer.1–outer.3`, for each run of sides with one marker. One marker on all the boundary is just `all`.
fn marked_sides<'a>(subdivision: &Subdivision, shapes: impl Iterator<Item = (ShapeId, &'a Loop<'a>)>) -> Vec<String> {
    let (mut runs, mut is_uniform) = (Vec::new(), true);
    for (id, edges) in shapes {
        let is_region = matches!(id, ShapeId::Region(_));
        let is_own = |edge: &Edge| !is_region || subdivision.zone(edge.rev()).is_some();
        let markers: Vec<_> =
            edges.iter().map(|edge| subdivision.marker(ends(*edge)).filter(|_| is_own(edge))).collect();
        let mut first = 0;
        for run in markers.chunk_by(|a, b| a == b) {
            let sides = match run.len() {
                count if count == markers.len() => id.name(),
                1 => id.part_name(Some(first)),
                count => format!("{}–{}", id.part_name(Some(first)), id.part_name(Some(first + count - 1))),
            };
            runs.extend(run[0].map(|marker| (marker, sides)));
            is_uniform &= run[0].is_none() == is_region;
            first += run.len();
        }
    }
    runs.sort_by_key(|&(marker, _)| marker);
    if is_uniform && runs.first().map(|run| run.0) == runs.last().map(|run| run.0) {
        return Vec::new();
    }
    runs.into_iter().map(|(marker, sides)| format!("{marker} → {sides}")).collect()
}

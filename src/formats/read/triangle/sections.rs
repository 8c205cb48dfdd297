//! The lists that Triangle's files are made of. Each has a line of counts, and then numbered rows.

use common::geometry::Point;
use common::message::{Refusal, msg};

use super::super::cursor::Cursor;
use super::super::numbering::Numbering;
use super::super::outcome::{Notes, refuse};

#[derive(Default)]
pub struct Nodes {
    pub points: Vec<Point>,
    pub numbering: Numbering,
    /// For each point; 0 is none.
    pub markers: Vec<i64>,
}

pub struct Segment {
    pub ends: [u64; 2],
    /// 0 is none.
    pub marker: i64,
}

pub struct Poly {
    pub nodes: Nodes,
    pub segments: Vec<Segment>,
    pub holes: Vec<Point>,
    /// A point in each, and its attribute.
    pub regions: Vec<(Point, f64)>,
}

/// Reads a file with `read`, which must leave no rows over.
pub fn whole<T>(
    text: &str,
    notes: &mut Notes,
    read: impl FnOnce(&mut Cursor, &mut Notes) -> Result<T, Refusal>,
) -> Result<T, Refusal> {
    let mut cursor = Cursor::new(text.as_bytes(), "Triangle");
    let found = read(&mut cursor, notes)?;
    notes.extend((!cursor.is_at_end()).then(|| msg!("import.unread-end")));
    Ok(found)
}

pub fn nodes(cursor: &mut Cursor, notes: &mut Notes) -> Result<Nodes, Refusal> {
    let (count, [dimension, attributes, markers]) = (cursor.count()?, header(cursor));
    if dimension == 3 {
        return Err(refuse(msg!("import.three-dimensional")));
    }
    notes.extend((attributes > 0 && count > 0).then(|| msg!("import.node-attributes")));
    let mut nodes = Nodes::default();
    for _ in 0..count {
        nodes.numbering.push(cursor.count()?)?;
        nodes.points.push([cursor.real()?, cursor.real()?]);
        let marker = cursor.further_numbers().get(attributes).copied().filter(|_| markers > 0);
        nodes.markers.push(marker.unwrap_or(0.0) as i64);
    }
    Ok(nodes)
}

/// Passes the nodes of each triangle to `add`, with its first attribute.
pub fn elements(
    cursor: &mut Cursor,
    notes: &mut Notes,
    add: &mut impl FnMut(&[u64], Option<f64>) -> Result<(), Refusal>,
) -> Result<(), Refusal> {
    let (count, [nodes, attributes, _]) = (cursor.count()?, header(cursor));
    let nodes = match nodes {
        0 | 3 => 3,
        6 => 6,
        4 | 10 => return Err(refuse(msg!("import.three-dimensional"))),
        _ => return Err(cursor.unexpected()),
    };
    notes.extend((attributes > 1).then(|| msg!("import.further-attributes")));
    for _ in 0..count {
        let (_number, nodes) = (cursor.count()?, cursor.repeat(nodes, Cursor::count)?);
        add(&nodes, cursor.further_numbers().first().copied().filter(|_| attributes > 0))?;
    }
    // Here more rows can only mean a wrong count, and to leave them out would change the domain.
    cursor.expect(b"")
}

pub fn segments(cursor: &mut Cursor) -> Result<Vec<Segment>, Refusal> {
    let (count, _) = (cursor.count()?, header(cursor));
    cursor.repeat(count, |cursor| {
        let (_number, ends) = (cursor.count()?, [cursor.count()?, cursor.count()?]);
        Ok(Segment { ends, marker: cursor.further_numbers().first().map_or(0, |&marker| marker as i64) })
    })
}

pub fn poly(cursor: &mut Cursor, notes: &mut Notes) -> Result<Poly, Refusal> {
    let (nodes, segments, holes, regions) = (nodes(cursor, notes)?, segments(cursor)?, seeds(cursor)?, seeds(cursor)?);
    if regions.iter().any(|(_, further)| further.get(1).is_some_and(|&area| area > 0.0)) {
        notes.push(msg!("import.area-limits"));
    }
    let regions = regions.into_iter().map(|(point, further)| (point, further.first().copied().unwrap_or(0.0)));
    Ok(Poly { nodes, segments, holes: holes.into_iter().map(|(point, _)| point).collect(), regions: regions.collect() })
}

/// The points that mark holes or regions, each with the numbers after it. The file may end before the list.
fn seeds(cursor: &mut Cursor) -> Result<Vec<(Point, Vec<f64>)>, Refusal> {
    if cursor.is_at_end() {
        return Ok(Vec::new());
    }
    let (count, _) = (cursor.count()?, header(cursor));
    cursor.repeat(count, |cursor| {
        cursor.count()?;
        Ok(([cursor.real()?, cursor.real()?], cursor.further_numbers()))
    })
}

/// The numbers after a list's count. Those that are left out are 0.
fn header(cursor: &mut Cursor) -> [usize; 3] {
    let numbers = cursor.further_numbers();
    [0, 1, 2].map(|place| numbers.get(place).map_or(0, |&number| number as usize))
}

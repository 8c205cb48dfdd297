//! Gmsh's `.msh`, versions 2.2 and 4.1, as text or binary.

mod version2;
mod version4;

use std::collections::BTreeMap;

use common::geometry::Bounds;
use common::message::{Refusal, msg};
use common::scene::Scene;

use super::cursor::{Binary, Cursor};
use super::listing::Listing;
use super::refuse;
use super::text::{excerpt, latin1};

struct Reader<'a> {
    cursor: Cursor<'a>,
    listing: Listing,
    /// Each node's tag, with its place among the points. Sorted once a section of nodes is read.
    tags: Vec<(u64, u32)>,
    /// The z of each point.
    heights: Vec<f64>,
    /// The physical groups of each curve.
    groups: BTreeMap<i64, Vec<i64>>,
}

/// An element by its corners. Those of higher order have more nodes, which are passed over.
#[derive(Clone, Copy)]
enum Element {
    Point,
    Line([u32; 2]),
    Triangle([u32; 3]),
}

/// Whether this is a binary Gmsh file, which must not be decoded as text.
pub fn is_binary(bytes: &[u8]) -> bool {
    let mut cursor = Cursor::new(&bytes[..bytes.len().min(4096)], "Gmsh");
    cursor.skip_past(b"$MeshFormat").is_ok() && !cursor.word().is_empty() && cursor.word() == b"1"
}

pub fn read(bytes: &[u8]) -> Result<Scene, Refusal> {
    let cursor = Cursor::new(bytes, "Gmsh");
    let mut reader =
        Reader { cursor, listing: Listing::default(), tags: Vec::new(), heights: Vec::new(), groups: BTreeMap::new() };
    let version = reader.header()?;
    while reader.section(version)? {}
    if reader.listing.triangles.is_empty() {
        return Err(refuse(msg!("import.gmsh-no-triangles")));
    }
    reader.check_level()?;
    reader.listing.into_scene()
}

impl Reader<'_> {
    /// Returns the major version.
    fn header(&mut self) -> Result<u8, Refusal> {
        let cursor = &mut self.cursor;
        cursor.skip_past(b"$MeshFormat")?;
        let version = match cursor.word() {
            b"2" | b"2.0" | b"2.1" | b"2.2" => 2,
            b"4.1" => 4,
            b"" => return Err(cursor.unexpected()),
            other => return Err(refuse(msg!("import.gmsh-version", version = excerpt(&latin1(other))))),
        };
        match (cursor.count()?, cursor.count()?) {
            (0, _) => {}
            (1, size @ (4 | 8)) => {
                cursor.rest_of_line();
                let binary = Binary { big_endian: false, size_bytes: if version == 2 { 4 } else { size as usize } };
                cursor.binary = Some(binary);
                // The writer puts a 1 here, which shows its byte order.
                match cursor.integer()? {
                    1 => {}
                    0x0100_0000 => cursor.binary = Some(Binary { big_endian: true, ..binary }),
                    _ => return Err(cursor.unexpected()),
                }
            }
            _ => return Err(cursor.unexpected()),
        }
        cursor.expect(b"$EndMeshFormat")?;
        Ok(version)
    }

    /// Reads one section, if there is one left.
    fn section(&mut self, version: u8) -> Result<bool, Refusal> {
        let name = match self.cursor.word() {
            [] => return Ok(false),
            [b'$', name @ ..] if name.len() < 100 => name,
            _ => return Err(self.cursor.unexpected()),
        };
        let end = [b"$End", name].concat();
        self.cursor.rest_of_line();
        match (name, version) {
            (b"PhysicalNames", _) => self.physical_names()?,
            (b"Nodes", 2) => self.nodes_2(false)?,
            (b"ParametricNodes", 2) => self.nodes_2(true)?,
            (b"Elements", 2) => self.elements_2()?,
            (b"Entities", 4) => self.entities(false)?,
            (b"PartitionedEntities", 4) => self.entities(true)?,
            (b"Nodes", 4) => self.nodes_4()?,
            (b"Elements", 4) => self.elements_4()?,
            _ => return self.cursor.skip_past(&end).map(|()| true),
        }
        self.cursor.expect(&end).map(|()| true)
    }

    fn physical_names(&mut self) -> Result<(), Refusal> {
        for _ in 0..self.cursor.written_count()? {
            let (dimension, tag) = (self.cursor.written_count()?, self.cursor.written_count()?);
            let name = self.cursor.rest_of_line();
            if dimension == 1 {
                let name = str::from_utf8(name).map_or_else(|_| latin1(name), str::to_owned);
                self.listing.names.insert(tag as i64, name.trim().trim_matches('"').to_owned());
            }
        }
        Ok(())
    }

    /// Reads a node's coordinates.
    fn node(&mut self, tag: u64) -> Result<(), Refusal> {
        self.tags.push((tag, self.listing.points.len() as u32));
        self.listing.points.push([self.cursor.real()?, self.cursor.real()?]);
        self.heights.push(self.cursor.real()?);
        Ok(())
    }

    /// Refuses a second section of nodes.
    fn begin_nodes(&self) -> Result<(), Refusal> {
        if self.tags.is_empty() { Ok(()) } else { Err(self.cursor.unexpected()) }
    }

    fn end_nodes(&mut self) -> Result<(), Refusal> {
        self.tags.sort_unstable();
        match self.tags.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            Some(pair) => Err(refuse(msg!("import.node-twice", node = pair[0].0.to_string()))),
            None => Ok(()),
        }
    }

    /// Reads the nodes of an element of one of Gmsh's numbered types.
    fn element(&mut self, kind: i64) -> Result<Element, Refusal> {
        const LINES: [(i64, u64); 6] = [(1, 2), (8, 3), (26, 4), (27, 5), (28, 6), (62, 7)];
        const TRIANGLES: [(i64, u64); 9] =
            [(2, 3), (9, 6), (20, 9), (21, 10), (22, 12), (23, 15), (24, 15), (25, 21), (42, 28)];
        let nodes = |table: &[(i64, u64)]| table.iter().find(|entry| entry.0 == kind).map(|entry| entry.1);
        let (element, further_nodes) = match (kind, nodes(&LINES), nodes(&TRIANGLES)) {
            (15, ..) => (Element::Point, 1),
            (_, Some(nodes), _) => (Element::Line([self.corner()?, self.corner()?]), nodes - 2),
            (.., Some(nodes)) => (Element::Triangle([self.corner()?, self.corner()?, self.corner()?]), nodes - 3),
            (3 | 10 | 16 | 36..=41, ..) => return Err(refuse(msg!("import.quadrilaterals"))),
            (4..=7 | 11..=14 | 17..=19 | 29..=33 | 90..=93, ..) => {
                return Err(refuse(msg!("import.three-dimensional")));
            }
            _ => return Err(refuse(msg!("import.gmsh-element", kind = kind.to_string()))),
        };
        self.cursor.skip(further_nodes, Cursor::count).map(|()| element)
    }

    fn corner(&mut self) -> Result<u32, Refusal> {
        let tag = self.cursor.count()?;
        // Tags nearly always run 1, 2, 3…, which saves the search.
        let guess = self.tags.get(tag.wrapping_sub(1) as usize).filter(|entry| entry.0 == tag);
        let found = guess.or_else(|| self.tags.binary_search_by_key(&tag, |entry| entry.0).ok().map(|k| &self.tags[k]));
        found.map(|entry| entry.1).ok_or_else(|| refuse(msg!("import.node-missing", node = tag.to_string())))
    }

    /// Refuses triangles that do not lie in one plane of constant z.
    fn check_level(&self) -> Result<(), Refusal> {
        let used = || self.listing.triangles.as_flattened().iter().map(|&node| node as usize);
        let width = Bounds::of(used().map(|node| self.listing.points[node])).diameter();
        let heights = Bounds::of(used().map(|node| [self.heights[node], 0.0]));
        if heights.diameter() > 1e-9 * width + heights.round_off() {
            return Err(refuse(msg!("import.three-dimensional")));
        }
        Ok(())
    }
}

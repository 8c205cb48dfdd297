//! Gmsh's `.msh`, versions 2 and 4, as text or binary.

mod version2;
mod version4;

use std::collections::{BTreeMap, BTreeSet, HashMap};

use common::message::{Refusal, msg};

use super::cursor::{Binary, Cursor};
use super::file::File;
use super::listing::Listing;
use super::numbering::Numbering;
use super::outcome::{Geometry, Notes, note_list, refuse};
use super::text::{excerpt, latin1};

#[derive(Clone, Copy, PartialEq)]
enum Version {
    Two,
    FourZero,
    FourOne,
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    version: Version,
    listing: Listing,
    numbering: Numbering,
    /// The place of each triangle, by its corners in order. One in several physical groups may be written for each.
    triangles: HashMap<[u32; 3], u32>,
    /// The physical groups of each point, curve and surface, by its dimension and its tag.
    groups: BTreeMap<(i64, i64), Vec<i64>>,
    /// The physical groups of points, which a scene cannot hold, and their names.
    point_groups: BTreeSet<i64>,
    point_names: BTreeMap<i64, String>,
    unread_sections: BTreeSet<String>,
}

/// Whether this is a binary Gmsh file, which must not be decoded as text.
pub fn is_binary(bytes: &[u8]) -> bool {
    let mut cursor = Cursor::new(&bytes[..bytes.len().min(4096)], "Gmsh");
    cursor.skip_past(b"$MeshFormat").is_ok() && !cursor.word().is_empty() && cursor.word() == b"1"
}

pub fn read(file: &File, notes: &mut Notes) -> Result<Geometry, Refusal> {
    let mut cursor = Cursor::new(if is_binary(file.bytes) { file.bytes } else { file.text().as_bytes() }, "Gmsh");
    let mut reader = Reader {
        version: read_header(&mut cursor)?,
        cursor,
        listing: Listing::default(),
        numbering: Numbering::default(),
        triangles: HashMap::new(),
        groups: BTreeMap::new(),
        point_groups: BTreeSet::new(),
        point_names: BTreeMap::new(),
        unread_sections: BTreeSet::new(),
    };
    while reader.section()? {}
    let Reader { listing, point_groups, point_names, unread_sections, version, .. } = reader;
    if listing.triangles.is_empty() {
        return Err(refuse(msg!("import.gmsh-no-triangles")));
    }
    let used = point_groups.iter().filter_map(|group| point_names.get(group));
    let used: BTreeSet<_> = used.chain(listing.edges.used_names()).chain(listing.regions.used_names()).collect();
    let given: BTreeSet<_> =
        [&point_names, &listing.edges.names, &listing.regions.names].into_iter().flat_map(BTreeMap::values).collect();
    // With “Save all”, version 2 keeps the names but puts every element in group 0.
    let key = if version == Version::Two && used.is_empty() { "import.gmsh-save-all" } else { "import.empty-groups" };
    note_list(notes, key, given.difference(&used).map(|name| excerpt(name)));
    let name = |group: i64| point_names.get(&group).map_or_else(|| group.to_string(), |name| excerpt(name));
    note_list(notes, "import.gmsh-points", point_groups.into_iter().map(name));
    note_list(notes, "import.unread-sections", unread_sections);
    listing.finish(notes).map(Geometry::Mesh)
}

fn read_header(cursor: &mut Cursor) -> Result<Version, Refusal> {
    cursor.skip_past(b"$MeshFormat")?;
    let written = latin1(cursor.word());
    let version = match written.parse::<f64>() {
        Ok(2.0..3.0) => Version::Two,
        Ok(4.0) => Version::FourZero,
        Ok(4.1) => Version::FourOne,
        _ if written.is_empty() => return Err(cursor.unexpected()),
        _ => return Err(refuse(msg!("import.gmsh-version", version = excerpt(&written)))),
    };
    match (cursor.count()?, cursor.count()?) {
        (0, _) => {}
        (1, size @ (4 | 8)) => {
            cursor.rest_of_line();
            let binary =
                Binary { big_endian: false, size_bytes: if version == Version::Two { 4 } else { size as usize } };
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

impl Reader<'_> {
    /// Reads one section, if there is one left.
    fn section(&mut self) -> Result<bool, Refusal> {
        let name = match self.cursor.word() {
            [] => return Ok(false),
            [b'$', name @ ..] if name.len() < 100 => name,
            _ => return Err(self.cursor.unexpected()),
        };
        let end = [b"$End", name].concat();
        self.cursor.rest_of_line();
        match (name, self.version == Version::Two) {
            (b"PhysicalNames", _) => self.physical_names()?,
            (b"Nodes", true) => self.nodes_2(false)?,
            (b"ParametricNodes", true) => self.nodes_2(true)?,
            (b"Elements", true) => self.elements_2()?,
            (b"Entities", false) => self.entities(false)?,
            (b"PartitionedEntities", false) => self.entities(true)?,
            (b"Nodes", false) => self.nodes_4()?,
            (b"Elements", false) => self.elements_4()?,
            _ => {
                if !matches!(name, b"MeshFormat" | b"Comments" | b"Comment") {
                    self.unread_sections.insert(format!("${}", excerpt(&latin1(name))));
                }
                return self.cursor.skip_past(&end).map(|()| true);
            }
        }
        self.cursor.expect(&end).map(|()| true)
    }

    /// Old files give no dimension, and the name is then that of every group with the tag.
    fn physical_names(&mut self) -> Result<(), Refusal> {
        for _ in 0..self.cursor.written_count()? {
            let first = self.cursor.written_count()? as i64;
            let rest = self.cursor.rest_of_line();
            let rest = str::from_utf8(rest).map_or_else(|_| latin1(rest), str::to_owned);
            let tagged =
                rest.trim().split_once([' ', '\t', '"']).and_then(|(tag, name)| Some((tag.parse().ok()?, name)));
            let (tag, name): (i64, &str) = tagged.unwrap_or((first, &rest));
            let by_dimension = [&mut self.point_names, &mut self.listing.edges.names, &mut self.listing.regions.names];
            for (_, names) in (0..).zip(by_dimension).filter(|&(dimension, _)| tagged.is_none() || dimension == first) {
                names.insert(tag.saturating_abs(), name.trim().trim_matches('"').to_owned());
            }
        }
        Ok(())
    }

    /// Reads the tag of a node or an element.
    fn tag(&mut self) -> Result<u64, Refusal> {
        if self.version == Version::FourZero { Ok(self.cursor.integer()? as u64) } else { self.cursor.count() }
    }

    /// Reads a node's coordinates. A later section may list a node again, but not move it.
    fn node(&mut self, tag: u64) -> Result<(), Refusal> {
        let (point, height) = ([self.cursor.real()?, self.cursor.real()?], self.cursor.real()?);
        if self.numbering.find(tag).is_none_or(|place| self.listing.points[place as usize] != point) {
            self.numbering.push(tag)?;
            self.listing.points.push(point);
            self.listing.heights.push(height);
        }
        Ok(())
    }

    /// Reads the nodes of an element of one of Gmsh's numbered types, which is in these physical groups.
    fn element(&mut self, kind: i64, groups: &[i64]) -> Result<(), Refusal> {
        let (dimension, degree, count) = shape(kind)?;
        let mut nodes = [0; 28];
        for node in &mut nodes[..count] {
            *node = self.tag().and_then(|tag| self.numbering.place(tag))?;
        }
        let (listing, [a, b, c, ..]) = (&mut self.listing, nodes);
        let mut groups = groups.iter().map(|group| group.saturating_abs()).filter(|&group| group != 0).peekable();
        match dimension {
            0 => self.point_groups.extend(groups),
            1 if groups.peek().is_none() => listing.plain_edges.push([a, b]),
            1 => groups.try_for_each(|group| listing.edges.add(group, [a, b]))?,
            _ => {
                let (mut corners, next) = ([a, b, c], listing.triangles.len() as u32);
                corners.sort_unstable();
                let place = *self.triangles.entry(corners).or_insert(next);
                if place == next {
                    listing.add_triangle([a, b, c], None)?;
                    listing.curve_sides([a, b, c], &nodes[3..count], degree - 1);
                }
                groups.try_for_each(|group| listing.regions.add(group, place))?;
            }
        }
        Ok(())
    }
}

/// The dimension, the degree and the number of nodes of a type of element.
fn shape(kind: i64) -> Result<(usize, usize, usize), Refusal> {
    const LINES: [i64; 6] = [1, 8, 26, 27, 28, 62];
    const TRIANGLES: [i64; 6] = [2, 9, 21, 23, 25, 42];
    const WITHOUT_INNER_NODES: [i64; 5] = [2, 9, 20, 22, 24];
    let degree = |kinds: &[i64]| kinds.iter().position(|&other| other == kind).map(|place| place + 1);
    match (kind, degree(&LINES), degree(&TRIANGLES), degree(&WITHOUT_INNER_NODES)) {
        (15, ..) => Ok((0, 0, 1)),
        (_, Some(degree), ..) => Ok((1, degree, degree + 1)),
        (_, _, Some(degree), _) => Ok((2, degree, (degree + 1) * (degree + 2) / 2)),
        (.., Some(degree)) => Ok((2, degree, 3 * degree)),
        (3 | 10 | 16 | 36..=41, ..) => Err(refuse(msg!("import.quadrilaterals"))),
        (4..=7 | 11..=14 | 17..=19 | 29..=33 | 90..=93, ..) => Err(refuse(msg!("import.three-dimensional"))),
        _ => Err(refuse(msg!("import.gmsh-element", kind = kind.to_string()))),
    }
}

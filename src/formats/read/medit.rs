//! Medit's `.mesh`: sections of a keyword, a count and rows, each row ending in a reference.

use std::collections::BTreeSet;

use common::message::{Refusal, msg};

use super::cursor::{Cursor, first_words};
use super::file::File;
use super::listing::Listing;
use super::outcome::{Geometry, Notes, note_list, refuse};
use super::text::{excerpt, latin1};

pub fn is_meant(text: &str) -> bool {
    first_words(text).next().is_some_and(|words| words[0].starts_with("MeshVersionFormatted"))
}

pub fn read(file: &File, notes: &mut Notes) -> Result<Geometry, Refusal> {
    let mut cursor = Cursor::new(file.text().as_bytes(), "Medit");
    let (mut listing, mut markers, mut unread, mut dimension) = (Listing::default(), Vec::new(), BTreeSet::new(), 2);
    let mut keyword = cursor.word();
    loop {
        let nodes = |cursor: &mut Cursor, count: u64| cursor.repeat(count, |cursor| cursor.place(markers.len()));
        match &keyword.to_ascii_lowercase()[..] {
            b"" | b"end" => break,
            b"meshversionformatted" => _ = cursor.count()?,
            b"dimension" => dimension = cursor.count()?,
            b"vertices" if (2..=3).contains(&dimension) && markers.is_empty() => {
                for _ in 0..cursor.count()? {
                    listing.points.push([cursor.real()?, cursor.real()?]);
                    listing.heights.push(if dimension == 3 { cursor.real()? } else { 0.0 });
                    markers.push(cursor.integer()?);
                }
            }
            name @ (b"edges" | b"edgesp2") => {
                for _ in 0..cursor.count()? {
                    let ends = nodes(&mut cursor, if name == b"edges" { 2 } else { 3 })?;
                    listing.edges.add(cursor.integer()?, [ends[0], ends[1]])?;
                }
            }
            name @ (b"triangles" | b"trianglesp2") => {
                for _ in 0..cursor.count()? {
                    let nodes = nodes(&mut cursor, if name == b"triangles" { 3 } else { 6 })?;
                    listing.add_element(&nodes, Some(cursor.integer()?.into()))?;
                }
            }
            name if name.starts_with(b"quadrilaterals") => refuse_any(&mut cursor, "import.quadrilaterals")?,
            name if [&b"tetrahedra"[..], b"hexahedra", b"prisms", b"pyramids"].iter().any(|s| name.starts_with(s)) => {
                refuse_any(&mut cursor, "import.three-dimensional")?
            }
            name if name != b"vertices" && is_keyword(name) => {
                let (next, has_rows) = skip_section(&mut cursor);
                unread.extend(has_rows.then(|| excerpt(&latin1(keyword))));
                keyword = next;
                continue;
            }
            _ => return Err(cursor.unexpected()),
        }
        keyword = cursor.word();
    }
    if listing.triangles.is_empty() {
        return Err(refuse(msg!("import.no-triangles")));
    }
    note_list(notes, "import.unread-sections", unread);
    listing.mark_nodes(&markers)?;
    listing.finish(notes).map(Geometry::Mesh)
}

/// Reads the count of a section that must be empty.
fn refuse_any(cursor: &mut Cursor, key: &'static str) -> Result<(), Refusal> {
    if cursor.count()? == 0 { Ok(()) } else { Err(refuse(msg!(key))) }
}

fn is_keyword(word: &[u8]) -> bool {
    word.first().is_some_and(u8::is_ascii_alphabetic) && word.iter().all(u8::is_ascii_alphanumeric)
}

/// Returns the next keyword, and whether there was more before it than a count or a quoted text.
fn skip_section<'a>(cursor: &mut Cursor<'a>) -> (&'a [u8], bool) {
    let mut numbers = 0;
    loop {
        match cursor.word() {
            word if word.is_empty() || is_keyword(word) => return (word, numbers > 1),
            [b'"', ..] => _ = cursor.rest_of_line(),
            _ => numbers += 1,
        }
    }
}

//! FreeFEM's `.msh`: three counts, then vertices, triangles and edges, each followed by a label.

use common::message::{Refusal, msg};

use super::cursor::{Cursor, counts, first_words};
use super::file::File;
use super::listing::Listing;
use super::outcome::{Geometry, Notes, refuse};

pub fn may_be(text: &str) -> bool {
    // A `.poly` file may start with its dimension, 2, and few attributes. Two triangles have four boundary edges.
    match counts(&first_words(text).next().unwrap_or_default())[..] {
        [_, 2, 0..=2] => first_words(text).skip(1).take(8).any(|line| line.len() == 4),
        [(3..), (1..), _] => true,
        _ => false,
    }
}

pub fn read(file: &File, notes: &mut Notes) -> Result<Geometry, Refusal> {
    if first_words(file.text()).nth(1).is_some_and(|vertex| vertex.len() == 4) {
        return Err(refuse(msg!("import.three-dimensional")));
    }
    let mut cursor = Cursor::new(file.text().as_bytes(), "FreeFEM");
    let [vertices, triangles, edges] = [cursor.count()?, cursor.count()?, cursor.count()?];
    let (mut listing, mut markers) = (Listing::default(), Vec::new());
    listing.check_room(triangles)?;
    for _ in 0..vertices {
        listing.points.push([cursor.real()?, cursor.real()?]);
        markers.push(cursor.integer()?);
    }
    for _ in 0..triangles {
        let corners = [cursor.place(markers.len())?, cursor.place(markers.len())?, cursor.place(markers.len())?];
        listing.add_triangle(corners, Some(cursor.integer()?.into()))?;
    }
    for _ in 0..edges {
        let ends = [cursor.place(markers.len())?, cursor.place(markers.len())?];
        listing.edges.add(cursor.integer()?, ends)?;
    }
    cursor.expect(b"")?;
    listing.mark_nodes(&markers)?;
    listing.finish(notes).map(Geometry::Mesh)
}

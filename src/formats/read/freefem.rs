//! FreeFEM's `.msh`: three counts, then vertices, triangles and boundary edges, each followed by a label.

use common::message::{Refusal, msg};
use common::scene::Scene;

use super::cursor::{Cursor, counts, first_words};
use super::listing::Listing;
use super::refuse;

pub fn may_be(text: &str) -> bool {
    // A `.poly` file may start with its dimension, 2, and few attributes. Two triangles have four boundary edges.
    match counts(&first_words(text).next().unwrap_or_default())[..] {
        [_, 2, 0..=2] => first_words(text).skip(1).take(8).any(|line| line.len() == 4),
        [(3..), (1..), _] => true,
        _ => false,
    }
}

pub fn read(text: &str) -> Result<Scene, Refusal> {
    if first_words(text).nth(1).is_some_and(|vertex| vertex.len() == 4) {
        return Err(refuse(msg!("import.three-dimensional")));
    }
    let mut cursor = Cursor::new(text.as_bytes(), "FreeFEM");
    let [vertices, triangles, edges] = [cursor.count()?, cursor.count()?, cursor.count()?];
    let mut listing = Listing::default();
    listing.check_room(triangles)?;
    for _ in 0..vertices {
        listing.points.push([cursor.real()?, cursor.real()?]);
        cursor.integer()?;
    }
    let vertex = |cursor: &mut Cursor| match cursor.count()? {
        number if (1..=vertices).contains(&number) => Ok(number as u32 - 1),
        _ => Err(cursor.unexpected()),
    };
    for _ in 0..triangles {
        listing.add_triangle([vertex(&mut cursor)?, vertex(&mut cursor)?, vertex(&mut cursor)?])?;
        cursor.integer()?;
    }
    for _ in 0..edges {
        let ends = [vertex(&mut cursor)?, vertex(&mut cursor)?];
        listing.label_edge(cursor.integer()?, ends)?;
    }
    cursor.expect(b"")?;
    listing.into_scene()
}

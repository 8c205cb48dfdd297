//! Which of Triangle's files a file is.

use super::super::cursor::{counts, first_words};
use super::super::file::File;
use super::super::outcome::Notes;
use super::sections;

#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    Node,
    Ele,
    Edge,
    Poly,
    /// A `.neigh` or `.area` file, which adds nothing to a mesh.
    Other,
}

impl Part {
    /// By the line of counts, and the rows that it announces. With the right extension, the rows need not all be there.
    pub fn of(file: &File) -> Option<Self> {
        let mut lines = first_words(file.text());
        let (header, second) = (counts(&lines.next()?), lines.next().unwrap_or_default());
        // A table may have the extension without the line of counts. Its rows are then all alike.
        let is_headed = !header.is_empty() && header.len() != second.len();
        let is_numbered = matches!(second.first(), Some(&("0" | "1")));
        let is_whole = || is_numbered && first_words(file.text()).count() as u64 - 1 == header[0];
        let has_no_neighbour = || first_words(file.text()).any(|words| words.contains(&"-1"));
        Some(match (file.extension().as_str(), &header[..], second.len()) {
            ("node", [(3..), 2 | 3, _, 0 | 1], _) => Self::Node,
            ("node", _, 3..) if is_headed && is_numbered => Self::Node,
            ("ele", _, 4..) if is_headed && is_numbered => Self::Ele,
            ("edge", _, 3..) if is_headed && is_numbered => Self::Edge,
            ("neigh" | "area", ..) if is_headed => Self::Other,
            ("poly", [_, _, ..], _) if is_headed || header.len() == 4 => Self::Poly,
            (_, [(3..), 2 | 3, _, 0 | 1], 3..) | (_, [(3..), 2, 0], 3) if is_whole() => Self::Node,
            (_, [_, 3], 4) if is_whole() && has_no_neighbour() => Self::Other,
            (_, [_, 3 | 4 | 6 | 10, _], 4..) if is_whole() => Self::Ele,
            (_, [_, 0], 3) | (_, [_, 1], 4) if is_whole() => Self::Edge,
            (_, [0, 2, _, _], _) | (_, [(3..), 2 | 3, _, _] | [(3..), 2, _] | [(3..), 2], 3..) => Self::Poly,
            _ => return None,
        })
    }

    pub fn is_whole_poly(text: &str) -> bool {
        sections::whole(text, &mut Notes::new(), sections::poly).is_ok()
    }
}

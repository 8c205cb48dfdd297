//! SVG: the domain is what the drawing paints, in its own coordinates.

mod chains;
mod elements;
mod path;
mod style;

use std::collections::{BTreeSet, HashMap};

use common::geometry::Point;
use common::message::{Refusal, msg};
use common::scene::limits;
use kurbo::Affine;
use roxmltree::{Document, Node, ParsingOptions};

use super::drawing::{self, Figure, Paint};
use super::file::File;
use super::outcome::{Geometry, Notes, note_count, note_list, refuse, too_many_vertices};
use super::piece::Piece;
use super::text::excerpt;
use elements::Viewport;
use style::{Fill, Style};

/// Bounds the work, as `<use>` can repeat elements without end.
const MOST_ELEMENTS: u32 = 200_000;

/// The elements that draw nothing where they stand.
const UNDRAWN: [&str; 15] = [
    "defs",
    "symbol",
    "clipPath",
    "mask",
    "marker",
    "pattern",
    "linearGradient",
    "radialGradient",
    "filter",
    "style",
    "script",
    "title",
    "desc",
    "metadata",
    "view",
];

/// A path or a basic shape, with its transforms applied.
struct Drawn {
    subpaths: Vec<Vec<Piece>>,
    style: Style,
}

pub fn is_meant(text: &str) -> bool {
    text.starts_with('<') && (text.contains("<svg") || text.contains(":svg "))
}

pub fn read(file: &File, notes: &mut Notes) -> Result<Geometry, Refusal> {
    let options = ParsingOptions { allow_dtd: true, nodes_limit: MOST_ELEMENTS, ..ParsingOptions::default() };
    let text = file.text().trim_start();
    let document = Document::parse_with_options(text, options).map_err(|error| match error {
        roxmltree::Error::NodesLimitReached => too_many_elements(),
        roxmltree::Error::UnexpectedEndOfStream | roxmltree::Error::UnclosedRootNode => {
            refuse(msg!("import.malformed", format = "SVG", line = file.text().lines().count()))
        }
        _ => {
            let blank_lines = file.text().lines().count() - text.lines().count();
            refuse(msg!("import.malformed", format = "SVG", line = blank_lines + error.pos().row as usize))
        }
    })?;
    let (figures, names) = figures(drawn(&document, notes)?, notes);
    let geometry = drawing::geometry(&figures, &names, notes)?;
    notes.push(msg!("import.svg-mirrored"));
    Ok(geometry)
}

/// Everything that the document draws, from the bottom to the top.
fn drawn(document: &Document, notes: &mut Notes) -> Result<Vec<Drawn>, Refusal> {
    let root = document.descendants().find(|node| node.tag_name().name() == "svg").unwrap_or(document.root_element());
    let (sheet, viewport) = (style::sheet(document), Viewport::of(root));
    let ids: HashMap<&str, Node> =
        document.descendants().filter_map(|node| Some((node.attribute("id")?, node))).collect();
    let (mut drawn, mut left_out, mut pieces, mut elements) = (Vec::new(), BTreeSet::new(), 0, 0);
    let mut pending = vec![(root, Affine::IDENTITY, Style::default(), false)];
    while let Some((node, outer, inherited, is_used)) = pending.pop() {
        let name = node.tag_name().name();
        elements += 1;
        if elements + pending.len() > MOST_ELEMENTS as usize {
            return Err(too_many_elements());
        }
        if pieces > 2 * limits::OUTLINE_VERTICES {
            return Err(too_many_vertices());
        }
        // Editors keep their settings in namespaces of their own.
        if node.tag_name().namespace() != root.tag_name().namespace() || (UNDRAWN.contains(&name) && !is_used) {
            continue;
        }
        let Some(style) = inherited.of_child(node, &sheet, &mut left_out) else { continue };
        let transform = outer * elements::transform(node, node == root, &viewport)?;
        if let Some(subpaths) = elements::subpaths(node, &viewport)? {
            pieces += subpaths.iter().map(Vec::len).sum::<usize>();
            let place = |pieces: &Vec<Piece>| pieces.iter().map(|piece| transformed(piece, transform)).collect();
            let fill = if name == "line" { Fill::None } else { style.fill };
            drawn.push(Drawn { subpaths: subpaths.iter().map(place).collect(), style: Style { fill, ..style } });
        } else if ["svg", "g", "a", "switch"].contains(&name) || (name == "symbol" && !node.has_attribute("viewBox")) {
            pending
                .extend(node.children().filter(Node::is_element).rev().map(|child| (child, transform, style, false)));
        } else if let Some(&target) = reference(node).and_then(|id| ids.get(id)).filter(|_| name == "use") {
            pending.push((target, transform, style, true));
        } else {
            left_out.insert(format!("<{}>", excerpt(name)));
        }
    }
    note_list(notes, "import.left-out", left_out);
    Ok(drawn)
}

fn too_many_elements() -> Refusal {
    refuse(msg!("import.svg-elements", limit = MOST_ELEMENTS as usize))
}

fn reference<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    node.attributes().find(|attribute| attribute.name() == "href")?.value().strip_prefix('#')
}

fn transformed(piece: &Piece, transform: Affine) -> Piece {
    let [a, b, c, d, e, f] = transform.as_coeffs();
    let vector = |[x, y]: Point| [a * x + c * y, b * x + d * y];
    piece.mapped(|point| common::geometry::add(vector(point), [e, f]), vector)
}

/// The figures, and the names of their zones. If anything has a colour, each colour is a zone and white erases.
/// Otherwise it is a line drawing, in which a loop inside another is a hole.
fn figures(drawn: Vec<Drawn>, notes: &mut Notes) -> (Vec<Figure>, Vec<String>) {
    let (unfilled, filled): (Vec<_>, Vec<_>) = drawn.into_iter().partition(|drawn| drawn.style.fill == Fill::None);
    let (outlines, open) = chains::joined(unfilled.into_iter().flat_map(|drawn| drawn.subpaths).collect());
    note_count(notes, "import.open-lines", open);
    let is_coloured = filled.iter().any(|drawn| matches!(drawn.style.fill, Fill::Colour(_)));
    let has_lines = !outlines.is_empty() || filled.iter().any(|drawn| drawn.style.has_stroke);

    let (mut figures, mut colours) = (Vec::<Figure>::new(), Vec::new());
    for Drawn { subpaths, style } in filled {
        let paint = match style.fill {
            Fill::Colour(colour) => {
                Paint::Fill(colours.iter().position(|&other| other == colour).unwrap_or_else(|| {
                    colours.push(colour);
                    colours.len() - 1
                }))
            }
            _ if is_coloured || (has_lines && !style.has_stroke) => Paint::Erase,
            _ => Paint::Invert(figures.len()),
        };
        let loops = subpaths.into_iter().map(chains::closed).collect();
        figures.push(Figure { loops, is_even_odd: style.is_even_odd, paint });
    }
    for outline in outlines {
        // Some programs write a shape twice: once to fill it, and once to stroke it.
        if !figures.iter().any(|figure| figure.loops.contains(&outline)) {
            let paint = if is_coloured { Paint::Tint(figures.len()) } else { Paint::Invert(figures.len()) };
            figures.push(Figure { loops: vec![outline], is_even_odd: true, paint });
        }
    }
    let name = |[red, green, blue]: [u8; 3]| format!("#{red:02x}{green:02x}{blue:02x}");
    (figures, if colours.len() > 1 { colours.into_iter().map(name).collect() } else { Vec::new() })
}

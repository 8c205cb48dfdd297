//! How the line lab's figures name and colour each method, and where they put their handles.

use common::figure::{Figure, HandleKind, Ink, Sheet};
use common::geometry::Grid;
use common::message::{Message, msg};
use common::scene::LineMethod;

use crate::labs::one_dimensional::plot;

pub fn ink(method: LineMethod) -> Ink {
    Ink::Colour([1, 0, 2, 3][method as usize])
}

pub fn method_label(method: LineMethod) -> Message {
    if method == LineMethod::Differences { msg!("line.differences") } else { plot::verbatim(method.name()) }
}

/// Figures one above the other. The first has a handle on each inner vertex of the grid, unless those are too many.
pub fn with_vertex_handles(figures: Vec<Figure>, grid: &Grid) -> Sheet {
    let sheet = Sheet::new(1, figures);
    if grid.cells() < plot::MOST_MARKS {
        sheet.with_handles_on_axis(HandleKind::Vertices, &grid.vertices[1..grid.cells()])
    } else {
        Sheet { hint: Some(msg!("line.hint.too-many", limit = plot::MOST_MARKS)), ..sheet }
    }
}

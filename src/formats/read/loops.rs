//! The domain of a list of vertices, which may hold an outline and then its holes.

use common::geometry::{Point, signed_area};
use common::message::{Refusal, msg};
use common::scene::{Domain, Shape};

use super::outcome::{Geometry, Notes, refuse};
use super::table::Row;

/// The domain, and the column that tells its loops apart if one does. Each row has one of the vertices.
///
/// Groups of rows may also be the sides of one polygon, so they are loops only if they make an outline with holes.
pub fn geometry(rows: &[&Row], vertices: &[Point], notes: &mut Notes) -> Result<(Geometry, Option<usize>), Refusal> {
    let labels = (0..rows[0].cells.len()).map(|column| (label_starts(rows, column), Some(column)));
    let gaps = (0..rows.len()).filter(|&k| k == 0 || rows[k].line > rows[k - 1].line + 1).collect();
    let mut doubt = None;
    for (starts, column) in labels.chain([(gaps, None), (closed_starts(vertices), None)]) {
        let ends = starts.iter().skip(1).copied().chain([rows.len()]);
        let mut loops: Vec<&[Point]> = starts.iter().zip(ends).map(|(&from, to)| &vertices[from..to]).collect();
        if loops.len() < 2 || !loops.iter().all(|group| Geometry::outline(Domain::within(polygon(group))).is_ok()) {
            continue;
        }
        let area = |k: usize| signed_area(loops[k]).abs();
        let largest = (0..loops.len()).fold(0, |best, k| if area(k) > area(best) { k } else { best });
        let outer = polygon(loops.remove(largest));
        let (count, line) = (starts.len(), rows[starts[1]].line);
        match Geometry::outline(Domain { holes: loops.into_iter().map(polygon).collect(), ..Domain::within(outer) }) {
            Ok(geometry) => {
                notes.push(msg!("import.loops", loops = count, line = line));
                return Ok((geometry, column));
            }
            Err(refusal) => doubt = doubt.or(Some((line, refusal.message))),
        }
    }
    match (Geometry::outline(Domain::within(polygon(vertices))), doubt) {
        (Err(_), Some((line, cause))) => Err(refuse(msg!("import.bad-loops", line = line, cause = cause))),
        (whole, doubt) => {
            notes.extend(doubt.map(|(line, _)| msg!("import.loops-joined", line = line)));
            Ok((whole?, None))
        }
    }
}

fn polygon(vertices: &[Point]) -> Shape {
    Shape::Polygon(vertices.to_vec())
}

/// The rows at which a column changes. An empty cell continues the one above it.
fn label_starts(rows: &[&Row], column: usize) -> Vec<usize> {
    let mut above = rows[0].cells[column];
    let mut changes = |cell| !str::is_empty(cell) && cell != std::mem::replace(&mut above, cell);
    (0..rows.len()).filter(|&k| k == 0 || rows[k].cells.get(column).is_some_and(|&cell| changes(cell))).collect()
}

/// The first vertex, and each that follows a return to the start of a loop.
fn closed_starts(vertices: &[Point]) -> Vec<usize> {
    let mut starts = vec![0];
    for k in 1..vertices.len() {
        let start = starts[starts.len() - 1];
        if k > start + 3 && vertices[k - 1] == vertices[start] && vertices[k] != vertices[start] {
            starts.push(k);
        }
    }
    starts
}

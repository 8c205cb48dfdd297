//! One mesh from its tables. Where a table could be laid out in several ways, the one that makes a mesh is taken.

use common::geometry::{Point, distance, orientation};
use common::message::{Refusal, msg};
use common::scene::ListedMesh;

use super::super::listing::Listing;
use super::super::numbering::Numbering;
use super::super::outcome::{Notes, note_count, refuse};
use super::Sheet;
use super::further::Target;
use super::layouts::{self, Layout};

/// The number of nodes that a mesh leaves unused, the mesh, and its notes.
type Reading = (usize, ListedMesh, Notes);

/// How far a reading of the tables got before it failed. The one that got furthest knows the cause best.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Stage {
    Numbers,
    Mesh,
    Boundary,
}

/// `cells` has one table or two, and each table of `boundary` comes with its name.
pub fn mesh(
    nodes: &Sheet,
    cells: &[&Sheet],
    boundary: &[(&Sheet, String)],
    notes: &mut Notes,
) -> Result<ListedMesh, Refusal> {
    let mut choices: Vec<Vec<(&Sheet, Layout)>> = vec![Vec::new()];
    for &sheet in cells {
        let layouts = layouts::of_cells(&sheet.matrix);
        if layouts.is_empty() {
            return Err(sheet.file.blame(refuse(msg!("import.not-cells"))));
        }
        let with = |chosen: &Vec<_>, layout| [chosen.clone(), vec![(sheet, layout)]].concat();
        choices = choices.iter().flat_map(|chosen| layouts.iter().map(|layout| with(chosen, layout.clone()))).collect();
    }

    let (mut best, mut failure) = (None::<Reading>, None::<(Stage, Refusal)>);
    for points in layouts::of_nodes(&nodes.matrix) {
        for cells in &choices {
            match reading(&points, cells, boundary) {
                Ok(found) if best.as_ref().is_none_or(|(unused, ..)| found.0 < *unused) => best = Some(found),
                Err(error) if failure.as_ref().is_none_or(|(stage, _)| error.0 > *stage) => failure = Some(error),
                _ => {}
            }
            if let Some((_, mesh, own)) = best.take_if(|(unused, ..)| *unused == 0) {
                notes.extend(own);
                return Ok(mesh);
            }
        }
    }
    match (best, failure) {
        (Some((_, mesh, own)), None | Some((Stage::Numbers | Stage::Mesh, _))) => {
            notes.extend(own);
            Ok(mesh)
        }
        (_, Some((_, refusal))) => Err(refusal),
        (None, None) => Err(nodes.file.blame(refuse(msg!("import.not-coordinates")))),
    }
}

/// The mesh for one choice of layouts.
fn reading(
    points: &Layout,
    cells: &[(&Sheet, Layout)],
    boundary: &[(&Sheet, String)],
) -> Result<Reading, (Stage, Refusal)> {
    let mut notes = Notes::new();
    let (mut listing, numbering) = listing(points, cells, &mut notes).map_err(|refusal| (Stage::Numbers, refusal))?;
    let mut fault = None;
    if !boundary.is_empty() {
        let mut target = Target::new(&mut listing, &numbering, cells);
        fault = boundary.iter().find_map(|(sheet, name)| target.add(sheet, name, &mut notes).err());
    }
    let unused = listing.unused_nodes();
    let mesh = listing.finish(&mut notes).map_err(|refusal| (Stage::Mesh, refusal))?;
    fault.map_or(Ok((unused, mesh, notes)), |refusal| Err((Stage::Boundary, refusal)))
}

fn listing(points: &Layout, cells: &[(&Sheet, Layout)], notes: &mut Notes) -> Result<(Listing, Numbering), Refusal> {
    let mut listing = Listing::with_points(points.rows().map(|(point, _)| [point[0], point[1]]).collect());
    let further: Vec<f64> = points.rows().filter_map(|(_, further)| further).collect();
    if further.iter().any(|value| value.fract() != 0.0) {
        listing.heights = further;
    } else if further.iter().any(|&value| value != further[0]) || !points.matrix.names.is_empty() {
        notes.push(msg!("import.node-attributes"));
    }

    let mut numbering = Numbering::default();
    if points.is_numbered() {
        points.matrix.rows().try_for_each(|row| numbering.push(row[0] as u64))?;
    } else {
        let has_zero = cells.iter().flat_map(|(_, layout)| layout.rows()).any(|(nodes, _)| nodes.contains(&0.0));
        numbering = Numbering::counting(u64::from(!has_zero), listing.points.len());
    }

    let mut quadrilaterals = 0;
    for (sheet, layout) in cells {
        for (nodes, region) in layout.labelled_rows() {
            let nodes: Result<Vec<u32>, _> = nodes.iter().map(|&node| numbering.place(node as u64)).collect();
            let nodes = nodes.map_err(|refusal| sheet.file.blame(refusal))?;
            if let [a, b, c, d] = nodes[..] {
                quadrilaterals += 1;
                let halves = halves([a, b, c, d], &listing.points);
                halves.iter().try_for_each(|half| listing.add_element(half, region.clone()))?;
            } else {
                listing.add_element(&nodes, region)?;
            }
        }
    }
    note_count(notes, "import.split-quadrilaterals", quadrilaterals);
    Ok((listing, numbering))
}

/// Cuts a quadrilateral along its shorter diagonal, of those that are inside it.
fn halves(nodes @ [a, b, c, d]: [u32; 4], points: &[Point]) -> [[u32; 3]; 2] {
    let [p, q, r, s] = nodes.map(|node| points[node as usize]);
    let separates = |[from, to]: [Point; 2], [left, right]: [Point; 2]| {
        orientation(from, to, left) * orientation(from, to, right) < 0.0
    };
    if separates([q, s], [p, r]) && (distance(q, s) < distance(p, r) || !separates([p, r], [q, s])) {
        [[a, b, d], [b, c, d]]
    } else {
        [[a, b, c], [a, c, d]]
    }
}

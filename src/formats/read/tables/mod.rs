//! A mesh as MATLAB courses hand it out: a table of coordinates, one of elements, and others of boundary edges.

mod assembly;
mod further;
mod layouts;
mod matrix;

use std::cmp::Reverse;

use common::message::{Refusal, msg};
use common::scene::ListedMesh;

use super::file::{File, words};
use super::outcome::{Geometry, Notes, refuse};
use super::{foreign, vertex_list};
use matrix::Matrix;

/// A file's table.
struct Sheet<'a> {
    file: &'a File<'a>,
    matrix: Matrix,
    role: Option<Role>,
}

/// What a table holds, going by its file's name.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Nodes,
    Cells,
    Boundary,
    /// A label for each cell.
    Regions,
}

impl Role {
    fn of(file: &File, matrix: &Matrix) -> Option<Self> {
        // The starts of words, and then whole words. `boundary_nodes` and `element_nodes` are not coordinates.
        const HINTS: [(Role, &[&str], &[&str]); 4] = [
            (Role::Boundary, &["dirichlet", "neumann", "robin", "bound", "bord", "edge"], &["e", "bc", "db", "nb"]),
            (Role::Regions, &["mater", "region", "subdom"], &[]),
            (Role::Cells, &["ele", "tri", "quad", "conn", "cell"], &["t"]),
            (Role::Nodes, &["coord", "nod", "vert", "point", "punt"], &["p", "xy"]),
        ];
        let name = format!("{}.{}", file.stem(), file.extension()).to_lowercase();
        let words = words(&name.replace("n4e", "elements").replace("c4n", "coordinates"));
        let fits = |starts: &[&str], whole: &[&str]| {
            words
                .iter()
                .any(|word| whole.contains(&word.as_str()) || starts.iter().any(|start| word.starts_with(start)))
        };
        // One column called `node_values` or `element_tags` holds neither nodes nor cells.
        let has_shape = |role| match role {
            Role::Nodes | Role::Cells => matrix.width > 1,
            Role::Regions => matrix.width == 1,
            Role::Boundary => true,
        };
        HINTS.into_iter().find(|&(role, starts, whole)| has_shape(role) && fits(starts, whole)).map(|(role, ..)| role)
    }
}

/// A table with no other file is an outline, unless it is plainly one of a mesh's tables.
pub fn read_alone(file: &File, notes: &mut Notes) -> Result<Geometry, Refusal> {
    let stem = file.stem().to_lowercase();
    let is_named = |starts: &[&str]| starts.iter().any(|start| stem.starts_with(start));
    let is_bare = |matrix: &Matrix| !matrix.is_headed && matrix.names.is_empty() && matrix.size() > 0;
    let bare = Matrix::read(file.text()).ok().filter(is_bare);
    if let Some(matrix) = bare.as_ref().filter(|matrix| !matrix.has_coordinates())
        && (is_named(&["dirichlet", "neumann", "elem"]) || layouts::is_connectivity(matrix))
    {
        return Err(needs_coordinates(file));
    }
    let outline = vertex_list::read(file.text(), notes);
    if let Some(matrix) = bare.filter(|matrix| Role::of(file, matrix) == Some(Role::Nodes)) {
        let is_customary = is_named(&["coordinates", "nodes"]) && file.extension() != "csv";
        if (is_customary && matrix.width > 2 && matrix.is_numbered()) || matrix.width > 8 {
            return Err(needs_elements(file));
        }
        notes.extend(is_customary.then(|| msg!("import.nodes-as-outline")));
        let hinted = |cause| msg!("import.perhaps-nodes", cause = cause, extension = extension(file));
        return outline.map_err(|refusal| Refusal { message: hinted(refusal.message), ..refusal });
    }
    outline.map_err(|refusal| foreign::by_extension(file).unwrap_or(refusal))
}

pub fn is_table(file: &File) -> bool {
    Matrix::read(file.text()).is_ok()
}

/// Each table of coordinates makes a mesh with the tables whose names are most like its own.
/// `has_mesh` says whether files of other kinds have given one already.
pub fn read<'a>(
    files: &[&'a File<'a>],
    has_mesh: bool,
    notes: &mut Notes,
) -> Result<Vec<(&'a File<'a>, Geometry)>, Refusal> {
    let mut sheets = Vec::new();
    for &file in files {
        let matrix = Matrix::read(file.text()).map_err(|refusal| file.blame(refusal))?;
        sheets.extend((matrix.size() > 0).then(|| Sheet { file, role: Role::of(file, &matrix), matrix }));
    }
    let Some(first) = sheets.first() else { return Ok(Vec::new()) };
    if has_mesh && sheets.iter().all(|sheet| layouts::of_cells(&sheet.matrix).is_empty()) {
        notes.extend(sheets.iter().map(|sheet| sheet.file.about(msg!("import.passed-over"))));
        return Ok(Vec::new());
    }
    // A solution has fractions too, so those count only if no name tells of coordinates.
    let mut anchors: Vec<&Sheet> = sheets.iter().filter(|sheet| sheet.role == Some(Role::Nodes)).collect();
    if anchors.is_empty() {
        let has_points = |matrix: &Matrix| matrix.has_coordinates() && !layouts::of_nodes(matrix).is_empty();
        anchors.extend(sheets.iter().filter(|sheet| sheet.role.is_none() && has_points(&sheet.matrix)));
    }
    if anchors.is_empty() {
        // The names do not help, and the coordinates may be whole numbers: any table that gives a mesh will do.
        let mut candidates: Vec<&Sheet> = sheets
            .iter()
            .filter(|sheet| sheet.matrix.has_coordinates() || !layouts::is_connectivity(&sheet.matrix))
            .collect();
        candidates.retain(|sheet| sheet.role != Some(Role::Boundary) || sheet.matrix.has_coordinates());
        candidates.sort_by_key(|sheet| !sheet.matrix.has_coordinates());
        let gives_mesh = |nodes: &&Sheet| read_sets(&sheets, &[nodes], &mut Notes::new()).is_ok();
        anchors.extend(candidates.iter().copied().find(gives_mesh).or(candidates.first().copied()));
    }
    if anchors.is_empty() {
        return Err(needs_coordinates(first.file));
    }
    let meshes = read_sets(&sheets, &anchors, notes)?;
    Ok(anchors.iter().map(|sheet| sheet.file).zip(meshes.into_iter().map(Geometry::Mesh)).collect())
}

/// A mesh for each table of coordinates in `anchors`.
fn read_sets(sheets: &[Sheet], anchors: &[&Sheet], notes: &mut Notes) -> Result<Vec<ListedMesh>, Refusal> {
    let mut sets = vec![Vec::new(); anchors.len()];
    for sheet in sheets.iter().filter(|&sheet| !anchors.iter().any(|&anchor| std::ptr::eq(anchor, sheet))) {
        sets[sheet.file.nearest(anchors.iter().map(|anchor| anchor.file)).unwrap_or(0)].push(sheet);
    }
    anchors.iter().zip(sets).map(|(nodes, set)| read_set(nodes, &set, anchors.len() > 1, notes)).collect()
}

fn read_set(nodes: &Sheet, others: &[&Sheet], is_in_series: bool, notes: &mut Notes) -> Result<ListedMesh, Refusal> {
    let with_role = |role| others.iter().copied().filter(move |sheet| sheet.role == role);
    // Without a name to go by, each table is tried as the cells, from the largest down.
    let mut choices = vec![with_role(Some(Role::Cells)).collect::<Vec<_>>()];
    if let Some(third) = choices[0].get(2) {
        return Err(needs_coordinates(third.file));
    }
    if choices[0].is_empty() {
        choices = with_role(None).map(|sheet| vec![sheet]).collect();
        choices.sort_by_key(|cells| Reverse(cells[0].matrix.size()));
    }
    let mut refusals = Vec::new();
    for cells in choices {
        let rest = others.iter().filter(|&&sheet| !cells.iter().any(|&other| std::ptr::eq(other, sheet)));
        let boundary: Vec<_> = rest.map(|&sheet| (sheet, curve_name(sheet.file, nodes.file, is_in_series))).collect();
        match assembly::mesh(nodes, &cells, &boundary, notes) {
            Ok(mesh) => return Ok(mesh),
            Err(refusal) => refusals.push(refusal),
        }
    }
    Err(refusals.into_iter().next().unwrap_or_else(|| needs_elements(nodes.file)))
}

/// The stem of the file's name. In a series, that is without the words which tell the levels apart.
fn curve_name(file: &File, nodes: &File, is_in_series: bool) -> String {
    let (mut own, shared) = (words(file.stem()), words(nodes.stem()));
    own.retain(|word| !shared.contains(word));
    if is_in_series && !own.is_empty() && own != words(file.stem()) { own.join("_") } else { file.stem().to_owned() }
}

fn needs_coordinates(file: &File) -> Refusal {
    refuse(msg!("import.needs-coordinates", file = file.title(), extension = extension(file)))
}

fn needs_elements(file: &File) -> Refusal {
    refuse(msg!("import.needs-elements", file = file.title(), extension = extension(file)))
}

/// That of a missing table, which is likely to be this one's.
fn extension(file: &File) -> String {
    match file.extension().as_str() {
        "" => "dat",
        "node" => "ele",
        "ele" => "node",
        own => own,
    }
    .to_owned()
}

//! VTK's XML format for unstructured grids.

use std::collections::BTreeMap;

use super::{joined, nodes, put};
use crate::fem::function::Function;
use crate::fem::plane::triangle::VERTICES;
use crate::fem::space::Space;

/// VTK's linear, quadratic and Lagrange triangles.
const CELL_TYPES: [u8; 3] = [5, 22, 69];

/// The mesh, with `u` and each cell's `region` if there are such. Where u_h jumps, each triangle has three points of its own.
pub fn write(space: &Space, u: Option<&Function>) -> String {
    let is_conforming = space.element().is_conforming();
    let (cells, per_cell) = (space.cells().len(), space.per_cell);
    let corners = || space.cells().flat_map(|triangle| space.mesh.corners(triangle)).collect();
    let points = if is_conforming { space.nodes() } else { corners() };
    let cell = |triangle: usize| match is_conforming {
        true => joined(nodes::of_triangle(space, triangle), " "),
        false => joined(3 * triangle..3 * triangle + 3, " "),
    };

    let mut file = String::from("<?xml version=\"1.0\"?>\n");
    put!(file, "<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"LittleEndian\">\n<UnstructuredGrid>");
    region_names(&mut file, &space.mesh.regions);
    put!(file, "<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{cells}\">\n<Points>", points.len());
    array(&mut file, r#"type="Float64" NumberOfComponents="3""#, points.iter().map(|[x, y]| format!("{x:?} {y:?} 0")));
    put!(file, "</Points>\n<Cells>");
    array(&mut file, r#"type="Int32" Name="connectivity""#, space.cells().map(cell));
    array(&mut file, r#"type="Int32" Name="offsets""#, (1..=cells).map(|count| count * per_cell));
    array(&mut file, r#"type="UInt8" Name="types""#, std::iter::repeat_n(CELL_TYPES[space.degree() - 1], cells));
    put!(file, "</Cells>");
    if let Some(u) = u {
        let at_corners = || space.cells().flat_map(|t| VERTICES.map(|vertex| u.on(t, vertex))).collect();
        let values = if is_conforming { u.values.clone() } else { at_corners() };
        put!(file, "<PointData Scalars=\"u\">");
        array(&mut file, r#"type="Float64" Name="u""#, values.iter().map(|value| format!("{value:?}")));
        put!(file, "</PointData>");
    }
    if !space.mesh.regions.is_empty() {
        put!(file, "<CellData Scalars=\"region\">");
        array(&mut file, r#"type="Int32" Name="region""#, space.cells().map(|cell| space.mesh.cell_tag(cell)));
        put!(file, "</CellData>");
    }
    file + "</Piece>\n</UnstructuredGrid>\n</VTKFile>\n"
}

/// An array for each region's name, of the values of `region` that its cells have.
fn region_names(file: &mut String, regions: &[Vec<String>]) {
    let mut tags = BTreeMap::<&str, Vec<usize>>::new();
    for (tag, names) in regions.iter().enumerate() {
        names.iter().for_each(|name| tags.entry(name).or_default().push(tag));
    }
    if tags.is_empty() {
        return;
    }
    let escaped = |char: char| match char {
        '<' | '>' | '&' | '"' => format!("&#{};", u32::from(char)),
        _ if char.is_control() || matches!(char, '\u{fffe}' | '\u{ffff}') => "_".to_owned(),
        _ => char.to_string(),
    };
    put!(*file, "<FieldData>");
    for (name, tags) in tags {
        let name = joined(name.chars().map(escaped), "");
        array(file, &format!(r#"type="Int32" Name="{name}" NumberOfTuples="{}""#, tags.len()), tags.iter());
    }
    put!(*file, "</FieldData>");
}

fn array(file: &mut String, attributes: &str, rows: impl Iterator<Item = impl std::fmt::Display>) {
    put!(*file, "<DataArray {attributes} format=\"ascii\">");
    rows.for_each(|row| put!(*file, "{row}"));
    put!(*file, "</DataArray>");
}

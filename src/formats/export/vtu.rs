//! VTK's XML format for unstructured grids.

use super::{joined, nodes, put};
use crate::fem::function::Function;
use crate::fem::plane::triangle::VERTICES;
use crate::fem::space::Space;

/// VTK's linear, quadratic and Lagrange triangles.
const CELL_TYPES: [u8; 3] = [5, 22, 69];

/// The mesh, with `u` if there is one. Where u_h jumps, each triangle has three points of its own.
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
    file + "</Piece>\n</UnstructuredGrid>\n</VTKFile>\n"
}

fn array(file: &mut String, attributes: &str, rows: impl Iterator<Item = impl std::fmt::Display>) {
    put!(*file, "<DataArray {attributes} format=\"ascii\">");
    rows.for_each(|row| put!(*file, "{row}"));
    put!(*file, "</DataArray>");
}

//! Gmsh's `.msh` in version 2.2, which the most programs read: as text, or as binary if text would be too large.

use std::borrow::Cow;
use std::io::Write;

use super::nodes;
use super::physical_groups::Groups;
use crate::fem::function::Function;
use crate::fem::plane::triangle::VERTICES;
use crate::fem::space::Space;

/// Gmsh's numbers for lines and triangles of degree 1, 2 and 3.
const LINES: [u32; 3] = [1, 8, 26];
const TRIANGLES: [u32; 3] = [2, 9, 21];
/// Each element has two tags: its physical group, and its curve or surface.
const TAGS: u32 = 2;

/// The mesh, with a physical group for each name of a curve or a region, and `u` if there is one. The file is text if
/// that takes at most `most_bytes`.
pub fn write(space: &Space, u: Option<&Function>, most_bytes: usize) -> Vec<u8> {
    let text = Some(encode(space, u, false)).filter(|text| text.len() <= most_bytes);
    text.unwrap_or_else(|| encode(space, u, true))
}

/// Headings are always text. The rows of numbers under them are text or binary.
struct File {
    bytes: Vec<u8>,
    is_binary: bool,
}

impl File {
    fn line(&mut self, text: &str) {
        self.bytes.extend(text.bytes().chain([b'\n']));
    }

    /// `reals` are followed by a z of 0 if `is_point`.
    fn row(&mut self, integers: &[u32], reals: &[f64], is_point: bool) {
        if self.is_binary {
            self.bytes.extend(integers.iter().flat_map(|integer| integer.to_le_bytes()));
            self.bytes.extend(reals.iter().chain(is_point.then_some(&0.0)).flat_map(|real| real.to_le_bytes()));
        } else {
            // Writing to memory cannot fail.
            integers.iter().for_each(|integer| _ = write!(self.bytes, "{integer} "));
            reals.iter().for_each(|real| _ = write!(self.bytes, "{real:?} "));
            self.bytes.pop();
            self.line(if is_point { " 0" } else { "" });
        }
    }

    fn end(&mut self, section: &str) {
        self.line(&format!("{}$End{section}", if self.is_binary { "\n" } else { "" }));
    }

    /// Elements of one kind, numbered from `first`, each as its tags and its nodes.
    /// Text repeats the kind on every line, and binary gives it once.
    fn elements(&mut self, kind: u32, first: u32, elements: impl ExactSizeIterator<Item = ([usize; 2], Vec<u32>)>) {
        if self.is_binary && elements.len() > 0 {
            self.row(&[kind, elements.len() as u32, TAGS], &[], false);
        }
        for (number, (tags, nodes)) in (first..).zip(elements) {
            let mut row = if self.is_binary { vec![number] } else { vec![number, kind, TAGS] };
            row.extend(tags.map(|tag| tag as u32).into_iter().chain(nodes.into_iter().map(|node| node + 1)));
            self.row(&row, &[], false);
        }
    }
}

fn encode(space: &Space, u: Option<&Function>, is_binary: bool) -> Vec<u8> {
    let (groups, mut file) = (Groups::new(&space.mesh), File { bytes: Vec::new(), is_binary });
    file.line(&format!("$MeshFormat\n2.2 {} 8", u8::from(is_binary)));
    if is_binary {
        // This 1 shows the byte order.
        file.row(&[1], &[], false);
    }
    file.end("MeshFormat");
    file.bytes.extend(groups.names().bytes());

    let points = if space.element().is_conforming() { space.nodes() } else { Cow::from(space.mesh.points()) };
    file.line(&format!("$Nodes\n{}", points.len()));
    (1..).zip(points.iter()).for_each(|(tag, point)| file.row(&[tag], point, true));
    file.end("Nodes");

    elements(&mut file, space, &groups);
    if let Some(u) = u {
        solution(&mut file, u);
    }
    file.bytes
}

/// The triangles first, so that they keep their numbers. An element is in one group, so it is repeated for each further
/// name that it has.
fn elements(file: &mut File, space: &Space, groups: &Groups) {
    let (mesh, degree) = (&space.mesh, space.degree());
    let surfaces = |t: usize| groups.of_tag(mesh.cell_tag(t)).iter().map(move |&group| (t, group));
    let first = space.cells().flat_map(|t| surfaces(t).take(1));
    let members: Vec<_> = first.chain(space.cells().flat_map(|t| surfaces(t).skip(1))).collect();
    let triangles = members.into_iter().map(|(t, group)| {
        let nodes = if degree == 1 { mesh.triangles()[t].to_vec() } else { nodes::of_triangle(space, t).collect() };
        ([group, mesh.cell_tag(t) as usize + 1], nodes)
    });
    let mut lines = Vec::new();
    for edge in mesh.boundary.iter().chain(&mesh.interfaces) {
        let mut nodes = mesh.ends(edge).to_vec();
        if degree > 1 {
            nodes.extend(nodes::within_side(space, edge.cell(), edge.side()));
        }
        let names = &mesh.parts[edge.part as usize].names;
        lines.extend(names.iter().map(|name| ([groups.of_curve(name), edge.part as usize + 1], nodes.clone())));
    }
    let count = triangles.len();
    file.line(&format!("$Elements\n{}", count + lines.len()));
    file.elements(TRIANGLES[degree - 1], 1, triangles);
    file.elements(LINES[degree - 1], count as u32 + 1, lines.into_iter());
    file.end("Elements");
}

/// A value for each node or, where u_h jumps, for each corner of each triangle.
fn solution(file: &mut File, u: &Function) {
    // One name, one time, and three whole numbers: the time step, the components, and then the count of rows.
    const HEADING: &str = "1\n\"u\"\n1\n0.0\n3\n0\n1";
    if u.space.element().is_conforming() {
        file.line(&format!("$NodeData\n{HEADING}\n{}", u.values.len()));
        (1..).zip(&u.values).for_each(|(tag, &value)| file.row(&[tag], &[value], false));
        file.end("NodeData");
    } else {
        file.line(&format!("$ElementNodeData\n{HEADING}\n{}", u.space.cells().len()));
        for triangle in u.space.cells() {
            file.row(&[triangle as u32 + 1, 3], &VERTICES.map(|vertex| u.on(triangle, vertex)), false);
        }
        file.end("ElementNodeData");
    }
}

//! Gmsh's `.msh` as text, in version 2.2, which the most programs read.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use super::{joined, nodes, put};
use crate::fem::element::VERTICES;
use crate::fem::function::Function;
use crate::fem::space::Space;
use crate::mesh::Mesh;

/// Gmsh's numbers for lines and triangles of degree 1, 2 and 3.
const LINES: [u8; 3] = [1, 8, 26];
const TRIANGLES: [u8; 3] = [2, 9, 21];

/// The mesh, with a physical curve for each boundary name, and `u` if there is one.
pub fn write(space: &Space, u: Option<&Function>) -> String {
    let groups = groups(&space.mesh);
    let mut file = String::from("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n");
    physical_names(&mut file, &groups);

    let points = if space.element.is_conforming() { space.nodes() } else { Cow::from(&space.mesh.points) };
    put!(file, "$Nodes\n{}", points.len());
    (1..).zip(points.iter()).for_each(|(tag, [x, y])| put!(file, "{tag} {x:?} {y:?} 0"));
    put!(file, "$EndNodes");

    elements(&mut file, space, &groups);
    if let Some(u) = u {
        solution(&mut file, u);
    }
    file
}

/// The number of each name's physical group.
fn groups(mesh: &Mesh) -> BTreeMap<&str, usize> {
    let mut groups = BTreeMap::new();
    for name in mesh.parts.iter().flat_map(|part| &part.names) {
        let next = groups.len() + 1;
        groups.entry(name.as_str()).or_insert(next);
    }
    groups
}

fn physical_names(file: &mut String, groups: &BTreeMap<&str, usize>) {
    let mut taken: BTreeSet<String> = groups.keys().map(|&name| name.to_owned()).collect();
    let mut unused = |mut name: String| {
        while !taken.insert(name.clone()) {
            name.push('_');
        }
        name
    };
    put!(*file, "$PhysicalNames\n{}", groups.len() + 1);
    for (&name, tag) in groups {
        // The format has no way to escape these.
        let plain = name.replace(|char: char| char.is_control() || matches!(char, '"' | '\\'), "_");
        put!(*file, "1 {tag} \"{}\"", if plain == name { plain } else { unused(plain) });
    }
    put!(*file, "2 {} \"{}\"\n$EndPhysicalNames", groups.len() + 1, unused("domain".to_owned()));
}

/// The triangles first, so that they keep their numbers; then each boundary edge, once for each of its names.
fn elements(file: &mut String, space: &Space, groups: &BTreeMap<&str, usize>) {
    let (mesh, degree) = (&space.mesh, space.element.degree);
    let tags = |nodes: Vec<u32>| joined(nodes.into_iter().map(|node| node + 1), " ");
    let triangles = space.triangles().map(|t| {
        let nodes = if degree == 1 { mesh.triangles[t].to_vec() } else { nodes::of_triangle(space, t).collect() };
        format!("{} 2 {} 1 {}", TRIANGLES[degree - 1], groups.len() + 1, tags(nodes))
    });
    let mut lines = Vec::new();
    for edge in &mesh.boundary {
        let mut nodes = edge.ends.to_vec();
        if degree > 1 {
            nodes.extend(nodes::within_side(space, edge.triangle as usize, edge.side.into()));
        }
        let (kind, curve, nodes) = (LINES[degree - 1], edge.part + 1, tags(nodes));
        let names = &mesh.parts[edge.part as usize].names;
        lines.extend(names.iter().map(|name| format!("{kind} 2 {} {curve} {nodes}", groups[name.as_str()])));
    }
    put!(*file, "$Elements\n{}", triangles.len() + lines.len());
    (1..).zip(triangles.chain(lines)).for_each(|(tag, element)| put!(*file, "{tag} {element}"));
    put!(*file, "$EndElements");
}

/// A value for each node or, where u_h jumps, for each corner of each triangle.
fn solution(file: &mut String, u: &Function) {
    // One name, one time, and three whole numbers: the time step, the components, and then the count of rows.
    const TAGS: &str = "1\n\"u\"\n1\n0.0\n3\n0\n1";
    if u.space.element.is_conforming() {
        put!(*file, "$NodeData\n{TAGS}\n{}", u.values.len());
        (1..).zip(&u.values).for_each(|(tag, value)| put!(*file, "{tag} {value:?}"));
        put!(*file, "$EndNodeData");
    } else {
        put!(*file, "$ElementNodeData\n{TAGS}\n{}", u.space.triangles().len());
        for triangle in u.space.triangles() {
            let [a, b, c] = VERTICES.map(|vertex| u.on(triangle, vertex).value);
            put!(*file, "{} 3 {a:?} {b:?} {c:?}", triangle + 1);
        }
        put!(*file, "$EndElementNodeData");
    }
}

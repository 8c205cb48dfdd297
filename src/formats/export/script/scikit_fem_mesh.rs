//! The mesh in Python, for scikit-fem: a grid, or a list.

use common::message::Refusal;

use super::meshes::{Grid, as_grid, rows};
use super::statement::Statement;
use super::{Plane, Script, joined};
use crate::fem::plane::triangle::{MIDPOINTS, lagrange};
use crate::fem::space::Space;
use crate::mesh::Face;

pub fn write(script: &mut Script, plane: &Plane, statement: &Statement) -> Result<(), Refusal> {
    script.code("\n\ndef make_mesh():");
    match as_grid(plane, statement)? {
        Some(grid) => tensor(script, &grid, statement),
        None => listed(script, plane, statement),
    }
    Ok(())
}

/// Ends the function. A periodic side is named by its label, which no user's name can be, since that is a string.
fn boundaries(script: &mut Script, statement: &Statement, facets: impl Fn(usize) -> String) {
    let named = statement.conditions.iter().map(|condition| (condition.name.clone(), condition.label));
    let periodic = statement.labels.periodic.iter().flat_map(|sides| sides.labels);
    script.code("    return mesh.with_boundaries({");
    for (name, label) in named.chain(periodic.map(|label| (label.to_string(), label))) {
        script.code(&format!("        {name}: {},", facets(label)));
    }
    script.code("    })");
}

fn tensor(script: &mut Script, Grid { cells: [nx, ny], bounds, labels }: &Grid, statement: &Statement) {
    let ([left, bottom], [right, top]) = (bounds.min, bounds.max);
    script.code(&format!(
        "    left, right, bottom, top = {left:?}, {right:?}, {bottom:?}, {top:?}
    mesh = fem.MeshTri.init_tensor(np.linspace(left, right, {nx} + 1), np.linspace(bottom, top, {ny} + 1))"
    ));
    boundaries(script, statement, |label| {
        let tests = ["(p[1] == bottom)", "(p[0] == right)", "(p[1] == top)", "(p[0] == left)"];
        let own = tests.into_iter().zip(labels).filter_map(|(test, &side)| (side == label).then_some(test));
        format!("lambda p: {}", joined(own, " | "))
    });
}

fn listed(script: &mut Script, plane: &Plane, statement: &Statement) {
    let (mesh, is_curved) = (&plane.space().mesh, plane.space().geometry.is_curved());
    script.code(
        "    @python-mesh
    def table(text, kind, columns): return np.array(text.split(), dtype=kind).reshape(-1, columns)
",
    );
    table(script, "points", "float, 2", mesh.points().iter().map(|[x, y]| format!("{x:?} {y:?}")));
    let triangles = mesh.triangles().iter().map(|vertices| joined(vertices, " "));
    if statement.has_materials {
        let with_material = |(t, row): (usize, String)| format!("{row} {}", plane.problem.material_index(mesh, t));
        script.code("    @python-regions");
        table(script, "triangles", "int, 4", triangles.enumerate().map(with_material));
    } else {
        table(script, "triangles", "int, 3", triangles);
    }
    let entries = plane.problem.entries(mesh);
    let is_only_curved =
        |edge: &&Face| is_curved && entries[edge.part as usize].is_none() && mesh.arc_of(edge).is_some();
    let curved = mesh.interfaces.iter().filter(is_only_curved).map(|&edge| (edge, 0));
    let edges: Vec<_> = statement.labels.edges.iter().copied().chain(curved).collect();
    let records = edges.iter().map(|(edge, label)| (mesh.ends(edge), label));
    table(script, "edges", "int, 3", records.map(|([a, b], label)| format!("{} {} {label}", a.min(b), a.max(b))));
    script.code(&format!(
        "    mesh = fem.MeshTri(points.T.copy(), triangles{}.T.copy())
    number = {{(a, b): facet for facet, (a, b) in enumerate(mesh.facets.T)}}
    facets = np.array([number[a, b] for a, b, _ in edges])",
        if statement.has_materials { "[:, :3]" } else { "" }
    ));
    if is_curved {
        let quadratic = Space::new(mesh.clone(), lagrange(2), true);
        let middles = edges.iter().map(|(edge, _)| quadratic.geometry.point(edge.cell(), MIDPOINTS[edge.side()]));
        script.code("\n    @python-curved");
        table(script, "middles", "float, 2", middles.map(|[x, y]| format!("{x:?} {y:?}")));
        script.code("    mesh = fem.MeshTri2.from_mesh(mesh)\n    mesh.doflocs[:, len(points) + facets] = middles.T");
    }
    if statement.has_materials {
        let subdomains = "{m: np.flatnonzero(triangles[:, 3] == m) for m in np.unique(triangles[:, 3])}";
        script.code(&format!("    mesh = mesh.with_subdomains({subdomains})"));
    }
    boundaries(script, statement, |label| format!("facets[edges[:, 2] == {label}]"));
}

fn table(script: &mut Script, name: &str, shape: &str, records: impl Iterator<Item = String>) {
    let rows = rows(records).join("\n        ");
    script.code(&format!("    {name} = table(\"\"\"\n        {rows}\n    \"\"\", {shape})"));
}

//! The mesh in FreeFEM's language: a grid, or a list together with the outline that FreeFEM can mesh anew.

use std::collections::BTreeSet;

use common::contour::{Arc, Curve};
use common::formula::Dialect;
use common::geometry::{dot, norm};
use common::message::Refusal;

use super::meshes::{Grid, as_grid, is_only_outline, rows};
use super::statement::Statement;
use super::{Plane, Script, joined};
use crate::mesh::{Face, Mesh};

/// An outline of more sides is no easier to read than the mesh itself.
const MOST_BORDERS: usize = 100;

/// A side of the domain, with the domain on its left.
struct Border {
    /// The first and the last t.
    span: [f64; 2],
    /// x and y as code in t.
    point: [String; 2],
    edges: usize,
    label: usize,
}

pub fn write(script: &mut Script, plane: &Plane, statement: &Statement) -> Result<(), Refusal> {
    // Data that are read from inside need the mesh, so they have declared it.
    let is_declared = statement.uses_inset();
    if let Some(Grid { cells: [nx, ny], bounds, labels }) = as_grid(plane, statement)? {
        let ([left, bottom], [width, height], labels) = (bounds.min, bounds.size(), joined(labels, ", "));
        let mesh = if is_declared { "Th" } else { "mesh Th" };
        script.code(&format!(
            "@grid
int[int] sides = [{labels}];
{mesh} = square({nx}, {ny}, [{left:?} + {width:?}*x, {bottom:?} + {height:?}*y], label = sides);"
        ));
        return Ok(());
    }
    if plane.space().mesh.has_slits() {
        script.code("@freefem-search\nsearchMethod = 1;\n");
    }
    if !is_declared {
        script.code("mesh Th;");
    }
    match borders(plane, statement) {
        Some(borders) => {
            script.code("@freefem-remesh\nbool sameMesh = true;\nif (!sameMesh) {");
            build_mesh(script, &borders);
            script.code("} else {");
        }
        None => script.code("{"),
    }
    listed(script, plane, statement);
    script.code("}");
    Ok(())
}

/// FreeFEM takes a given mesh only from a file, so the script writes one.
fn listed(script: &mut Script, plane: &Plane, statement: &Statement) {
    let (mesh, edges) = (&plane.space().mesh, &statement.labels.edges);
    let mut order: Vec<usize> = (0..mesh.vertex_count()).collect();
    if !statement.labels.periodic.is_empty() {
        // FreeFEM orders the nodes of an edge by the numbers of its ends, so an edge and its twin must agree on those.
        let height = |vertex: usize| dot(mesh.points()[vertex], [1.0, std::f64::consts::E]);
        order.sort_by(|&a, &b| height(a).total_cmp(&height(b)));
    }
    let mut numbers = vec![0; order.len()];
    (1..).zip(&order).for_each(|(number, &vertex)| numbers[vertex] = number);
    let record = |vertices: &[u32], label: usize| {
        format!("{} {label}", joined(vertices.iter().map(|&vertex| numbers[vertex as usize]), " "))
    };
    let counts = format!("{} {} {}", mesh.vertex_count(), mesh.cell_count(), edges.len());
    let points = order.iter().map(|&vertex| mesh.points()[vertex]).map(|[x, y]| format!("{x:?} {y:?} 0"));
    let triangles = (0..mesh.cell_count()).map(|t| record(mesh.vertices(t), plane.problem.material_index(mesh, t)));
    let edges = edges.iter().map(|(edge, label)| record(&mesh.ends(edge), *label));
    script.code("  @freefem-file\n  {\n    ofstream file(\"galerkin-lab-mesh.msh\");");
    for row in [vec![counts], rows(points), rows(triangles), rows(edges)].concat() {
        script.code(&format!("    file << \"{row}\\n\";"));
    }
    // `readmesh` would refuse the doubled vertices of a slit.
    script.code("  }\n  mesh listed(\"galerkin-lab-mesh.msh\");\n  Th = listed;");
}

fn build_mesh(script: &mut Script, borders: &[Border]) {
    for (number, Border { span: [from, to], point: [x, y], label, .. }) in (1..).zip(borders) {
        script.code(&format!("  border side{number}(t = {from:?}, {to:?}) {{ x = {x}; y = {y}; label = {label}; }}"));
    }
    let sides = (1..).zip(borders).map(|(number, border)| format!("side{number}({}*n)", border.edges));
    script.code(&format!("  int n = 1;\n  Th = buildmesh({});", joined(sides, " + ")));
}

/// The outline of a drawn domain, if any mesh of that outline would pose the same problem.
fn borders(plane: &Plane, statement: &Statement) -> Option<Vec<Border>> {
    let (mesh, labels) = (&plane.space().mesh, &statement.labels);
    let parts: BTreeSet<(u32, usize)> = labels.edges.iter().map(|(edge, label)| (edge.part, *label)).collect();
    let is_drawn = plane.mesh_keys.triangles.is_empty();
    if !is_drawn || !is_only_outline(mesh, statement) || !labels.periodic.is_empty() || parts.len() > MOST_BORDERS {
        return None;
    }
    let border = |(part, label): (u32, usize)| {
        let edges: Vec<&Face> = mesh.boundary.iter().filter(|edge| edge.part == part).collect();
        let (span, point) = parametrised(mesh, &edges)?;
        Some(Border { span, point, edges: edges.len(), label })
    };
    parts.into_iter().map(border).collect()
}

/// The span of t and the point at t, for the edges of one side.
fn parametrised(mesh: &Mesh, edges: &[&Face]) -> Option<([f64; 2], [String; 2])> {
    let [starts, ends] = [0, 1].map(|k| edges.iter().map(|edge| mesh.ends(edge)[k]).collect::<BTreeSet<_>>());
    let arcs: Vec<Arc> = edges.iter().map(|edge| mesh.true_edge(edge)).collect();
    let first = &arcs[edges.iter().position(|edge| !ends.contains(&mesh.ends(edge)[0])).unwrap_or(0)];
    if arcs.iter().any(|arc| arc.curve != first.curve) {
        return None;
    }
    let sweep: f64 = arcs.iter().map(|arc| arc.span[1] - arc.span[0]).sum();
    match &first.curve {
        Curve::Line => {
            let (from, to) = (first.ends[0], mesh.points()[*ends.difference(&starts).next()? as usize]);
            Some(([0.0, 1.0], [0, 1].map(|i| format!("(1 - t)*({:?}) + t*({:?})", from[i], to[i]))))
        }
        Curve::Circle(circle) => {
            let ([x, y], radius) = (circle.center, circle.radius);
            let point = [format!("{x:?} + {radius:?}*cos(t)"), format!("{y:?} + {radius:?}*sin(t)")];
            Some(([first.span[0], first.span[0] + sweep], point))
        }
        Curve::Typed(curve) => {
            let is_closed = norm(curve.correction) <= 1e-10 * mesh.bounds().diameter();
            let is_printable = curve.coordinates.iter().all(|formula| formula.check_code(Dialect::FreeFem).is_ok());
            let [from, to] = curve.range;
            let span = if (to - from) * sweep > 0.0 { [from, to] } else { [to, from] };
            let code = || curve.coordinates.each_ref().map(|formula| formula.code_in(Dialect::FreeFem, ["t", "t"]));
            (is_closed && is_printable).then(|| (span, code()))
        }
        Curve::Polynomial(_) => None,
    }
}

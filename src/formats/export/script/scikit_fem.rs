//! A plane problem in Python, for scikit-fem.

use common::formula::Dialect;
use common::message::{Language, Refusal, msg};
use common::scene::LoadRule;

use super::meshes::{
    Grid, {self},
};
use super::statement::{Labelled, Plane, Statement};
use super::{Script, joined};
use crate::fem::plane::triangle::{MIDPOINTS, lagrange};
use crate::fem::space::Space;

pub fn write(plane: &Plane, language: Language) -> Result<String, Refusal> {
    let statement = Statement::new(plane, Dialect::NumPy)?;
    let grid = meshes::as_grid(plane, &statement.labels)?;
    let space = plane.space();
    let caveat = (space.geometry.is_curved() && space.degree() == 3).then(|| msg!("export.script.quadratic-edges"));
    let mut script = opening(
        Script::new("#", msg!("export.script.run-python"), plane.parameters, &plane.notes(caveat), language),
        plane.floats,
    );
    data(&mut script, &statement);
    assemble(&mut script, plane, &statement);
    solve(&mut script, plane, &statement);
    measure(&mut script, plane, &statement);
    if !statement.exact.is_empty() {
        errors(&mut script, plane, &statement);
    }
    if plane.probes().next().is_some() {
        script.code(VALUE_AT);
    }
    script.code("\n\ndef make_mesh():");
    match grid {
        Some(grid) => tensor(&mut script, &grid, &statement),
        None => listed(&mut script, space, &statement),
    }
    script.code("\n\nif __name__ == \"__main__\":\n    report(*solve_on(make_mesh()))");
    Ok(finished(script))
}

pub fn opening(mut script: Script, floats: bool) -> Script {
    script.code("\nimport numpy as np\nimport skfem as fem");
    if floats {
        script.code("from scipy.sparse import bmat");
    }
    script.code(
        "from skfem import BilinearForm, LinearForm\n\n@numpy-where\nnp.seterr(divide=\"ignore\", invalid=\"ignore\")",
    );
    script
}

/// The script's text, which imports SciPy's special functions if a formula uses one.
pub fn finished(script: Script) -> String {
    let uses_special = script.text.lines().any(|line| !line.trim_start().starts_with('#') && line.contains("special."));
    let import = if uses_special { "\nfrom scipy import special" } else { "" };
    script.text.replacen("\nimport skfem as fem", &format!("\nimport skfem as fem{import}"), 1)
}

pub fn define(script: &mut Script, name: &str, variables: &str, code: &str) {
    script.code(&format!("def {name}({variables}): return {code}"));
}

/// Solves K u = F for the u whose mean is 0.
pub const WITH_MEAN_ZERO: &str = "    @mean
    m = LinearForm(lambda v, w: v).assemble(basis)
    bordered = bmat([[K, m[:, None]], [m[None, :], None]], format=\"csr\")
    return basis, fem.solve(bordered, np.append(F, 0.0))[:-1]";

/// scikit-fem's own `probes` finds no point on a curved mesh, and refuses one between a chord and its arc.
const VALUE_AT: &str = "

def value_at(basis, u, x, y):
    @value-at
    mesh, point = basis.mesh, np.array([x, y])[:, None, None]
    s, t = fem.MappingAffine(mesh).invF(point)
    triangle = np.array([np.argmax(np.minimum(np.minimum(s, t), 1 - s - t))])
    rule = (basis.mapping.invF(point, tind=triangle)[:, 0], np.ones(1))
    return fem.Basis(mesh, basis.elem, elements=triangle, quadrature=rule).interpolate(u)[0, 0]";

fn data(script: &mut Script, statement: &Statement) {
    script.code("\n@data");
    statement.data.iter().for_each(|(name, code)| define(script, name, "x, y", code));
    script.code("\n@conditions");
    for condition @ Labelled { label, alpha, g, is_dirichlet, .. } in &statement.conditions {
        condition.introduce(script);
        alpha.iter().for_each(|alpha| define(script, &format!("alpha{label}"), "x, y", alpha));
        define(script, &format!("g{label}"), if *is_dirichlet { "x, y" } else { "x, y, n" }, g);
    }
    if !statement.exact.is_empty() {
        script.code("\n@exact");
        statement.exact.iter().for_each(|(name, code)| define(script, name, "x, y", code));
    }
}

fn assemble(script: &mut Script, plane: &Plane, statement: &Statement) {
    let (element, form) = (plane.space().element(), statement.form(["ux", "uy"], ["vx", "vy"]));
    script.code(&format!(
        "

@weak-form
@BilinearForm
def a(u, v, w):
    (x, y), (ux, uy), (vx, vy) = w.x, u.grad, v.grad
    return {form}


@LinearForm
def load(v, w):
    return f(*w.x)*v


def solve_on(mesh):
    basis = fem.Basis(mesh, fem.ElementTri{}(), intorder={})
    K = a.assemble(basis)",
        element.name,
        2 * element.degree + 2
    ));
    let rule = match plane.load_rule {
        LoadRule::Auto => None,
        LoadRule::Vertices => Some("np.array([[0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]), np.full(3, 1/6)"),
        LoadRule::Barycentre => Some("np.array([[1/3], [1/3]]), np.array([1/2])"),
        LoadRule::Midpoints => Some("np.array([[0.5, 0.5, 0.0], [0.0, 0.5, 0.5]]), np.full(3, 1/6)"),
    };
    script.code(&rule.map_or("    F = load.assemble(basis)".to_owned(), |rule| {
        format!("    rule = ({rule})\n    F = load.assemble(fem.Basis(mesh, basis.elem, quadrature=rule))")
    }));
    for Labelled { label, name, alpha, .. } in statement.natural() {
        script.code(&format!("\n    edges = basis.boundary({name}, intorder={})", 2 * element.degree + 3));
        if alpha.is_some() {
            script.code(&format!("    K += BilinearForm(lambda u, v, w: alpha{label}(*w.x)*u*v).assemble(edges)"));
        }
        script.code(&format!("    F += LinearForm(lambda v, w: g{label}(*w.x, w.n)*v).assemble(edges)"));
    }
}

fn solve(script: &mut Script, plane: &Plane, statement: &Statement) {
    script.code("");
    if plane.floats {
        return script.code(WITH_MEAN_ZERO);
    }
    if statement.dirichlet().next().is_none() {
        return script.code("    return basis, fem.solve(K, F)");
    }
    let conditions = joined(statement.dirichlet().map(|c| format!("({}, g{})", c.name, c.label)), ", ");
    script.code(&format!(
        "    @lifting
    u, is_fixed = basis.zeros(), np.zeros(basis.N, dtype=bool)
    for name, g in [{conditions}]:
        nodes = basis.get_dofs(name).all()
        u[nodes], is_fixed[nodes] = g(*basis.doflocs[:, nodes]), True
    return basis, fem.solve(*fem.condense(K, F, x=u, D=np.flatnonzero(is_fixed)))"
    ));
}

fn measure(script: &mut Script, plane: &Plane, statement: &Statement) {
    let names = joined(statement.dirichlet().map(|condition| &condition.name), ", ");
    let fixed = if names.is_empty() { names } else { format!(" - len(basis.get_dofs([{names}]).all())") };
    script.code(&format!(
        "

@report
def report(basis, u):
    fine = fem.Basis(basis.mesh, basis.elem, intorder={})
    uh = fine.interpolate(u)

    def integral(values): return np.sum(values*fine.dx)

    print(\"mesh.triangles\", basis.mesh.nelements)
    print(\"unknowns\", basis.N{fixed})
    print(\"u.min\", u.min())
    print(\"u.max\", u.max())
    print(\"u.integral\", integral(uh))
    print(\"u.l2\", np.sqrt(integral(uh**2)))
    print(\"u.h1_seminorm\", np.sqrt(integral(uh.grad[0]**2 + uh.grad[1]**2)))",
        2 * plane.space().degree() + 4
    ));
    for (index, [x, y]) in plane.probes().enumerate() {
        script.code(&format!("    print(\"probes.{index}\", value_at(basis, u, {x:?}, {y:?}))"));
    }
}

fn errors(script: &mut Script, plane: &Plane, statement: &Statement) {
    script.code("\n    x, y = fine.global_coordinates()");
    if plane.floats {
        script.code("    @shift\n    u = u + integral(exact(x, y) - uh)/integral(1.0)\n    uh = fine.interpolate(u)");
    }
    script.code(
        "    e, ex, ey = exact(x, y) - uh, exactX(x, y) - uh.grad[0], exactY(x, y) - uh.grad[1]
    print(\"errors.l2\", np.sqrt(integral(e**2)))
    print(\"errors.h1_seminorm\", np.sqrt(integral(ex**2 + ey**2)))
    print(\"errors.max_nodal\", np.nanmax(abs(exact(*basis.doflocs) - u)))",
    );
    if plane.coercive {
        energy(script, statement);
    }
}

fn energy(script: &mut Script, statement: &Statement) {
    script.code(&format!("    energy = integral({})", statement.energy()));
    for condition in statement.natural() {
        if let Some(weight) = statement.boundary_energy(condition) {
            script.code(&format!(
                "    edges = basis.boundary({}, intorder=11)
    (x, y), n = edges.global_coordinates(), edges.normals
    energy += np.sum(({weight})*(exact(x, y) - edges.interpolate(u))**2*edges.dx)",
                condition.name
            ));
        }
    }
    script.code("    print(\"errors.energy\", np.sqrt(abs(energy)))");
}

fn tensor(script: &mut Script, Grid { cells: [nx, ny], bounds, labels }: &Grid, statement: &Statement) {
    let ([left, bottom], [right, top]) = (bounds.min, bounds.max);
    script.code(&format!(
        "    left, right, bottom, top = {left:?}, {right:?}, {bottom:?}, {top:?}
    mesh = fem.MeshTri.init_tensor(np.linspace(left, right, {nx} + 1), np.linspace(bottom, top, {ny} + 1))
    return mesh.with_boundaries({{"
    ));
    for Labelled { label, name, .. } in &statement.conditions {
        let tests = ["(p[1] == bottom)", "(p[0] == right)", "(p[1] == top)", "(p[0] == left)"];
        let own = tests.into_iter().zip(labels).filter_map(|(test, side)| (side == label).then_some(test));
        script.code(&format!("        {name}: lambda p: {},", joined(own, " | ")));
    }
    script.code("    })");
}

fn listed(script: &mut Script, space: &Space, statement: &Statement) {
    let mesh = &space.mesh;
    script.code(
        "    @python-mesh
    def table(text, kind, columns): return np.array(text.split(), dtype=kind).reshape(-1, columns)
",
    );
    table(script, "points", "float, 2", mesh.points().iter().map(|[x, y]| format!("{x:?} {y:?}")));
    table(script, "triangles", "int, 3", mesh.triangles().iter().map(|[a, b, c]| format!("{a} {b} {c}")));
    let label = |part: u32| statement.labels[part as usize];
    let edges =
        mesh.boundary.iter().map(|edge| (mesh.ends(edge), edge)).map(|([a, b], edge)| (a.min(b), a.max(b), edge));
    table(script, "edges", "int, 3", edges.clone().map(|(a, b, edge)| format!("{a} {b} {}", label(edge.part))));
    script.code(
        "    mesh = fem.MeshTri(points.T.copy(), triangles.T.copy())
    number = {(a, b): facet for facet, (a, b) in enumerate(mesh.facets.T)}
    facets = np.array([number[a, b] for a, b, _ in edges])",
    );
    if space.geometry.is_curved() {
        let quadratic = Space::new(mesh.clone(), lagrange(2), true);
        let middles = edges.map(|(.., edge)| quadratic.geometry.point(edge.cell(), MIDPOINTS[edge.side()]));
        script.code("\n    @python-curved");
        table(script, "middles", "float, 2", middles.map(|[x, y]| format!("{x:?} {y:?}")));
        script.code("    mesh = fem.MeshTri2.from_mesh(mesh)\n    mesh.doflocs[:, len(points) + facets] = middles.T");
    }
    script.code("    return mesh.with_boundaries({");
    for Labelled { label, name, .. } in &statement.conditions {
        script.code(&format!("        {name}: facets[edges[:, 2] == {label}],"));
    }
    script.code("    })");
}

fn table(script: &mut Script, name: &str, shape: &str, records: impl Iterator<Item = String>) {
    let rows = meshes::rows(records).join("\n        ");
    script.code(&format!("    {name} = table(\"\"\"\n        {rows}\n    \"\"\", {shape})"));
}

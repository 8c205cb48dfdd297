//! A plane problem in Python, for scikit-fem.

use common::formula::Dialect;
use common::message::{Language, Refusal, msg};
use common::scene::LoadRule;

use super::conditions::Labelled;
use super::statement::Statement;
use super::{Plane, Script, joined, materials, scikit_fem_helpers, scikit_fem_mesh};

pub fn write(plane: &Plane, language: Language) -> Result<String, Refusal> {
    let (statement, space) = (Statement::new(plane, Dialect::NumPy)?, plane.space());
    let cubic = (space.geometry.is_curved() && space.degree() == 3).then(|| msg!("export.script.quadratic-edges"));
    let notes = plane.notes(Dialect::NumPy, [cubic, statement.chord_caveat()]);
    let mut script = opening(Script::new("#", msg!("export.script.run-python"), plane.parameters, &notes, language));
    data(&mut script, plane, &statement);
    assemble(&mut script, plane, &statement);
    natural_conditions(&mut script, plane, &statement);
    solve(&mut script, plane, &statement);
    measure(&mut script, plane, &statement);
    if !statement.exact.is_empty() {
        errors(&mut script, plane, &statement);
    }
    scikit_fem_helpers::write(&mut script, plane, &statement);
    scikit_fem_mesh::write(&mut script, plane, &statement)?;
    script.code("\n\nif __name__ == \"__main__\":\n    report(*solve_on(make_mesh()))");
    Ok(finished(script))
}

pub fn opening(mut script: Script) -> Script {
    script.code(
        "
import numpy as np
import skfem as fem
from skfem import BilinearForm, LinearForm

@numpy-where
np.seterr(divide=\"ignore\", invalid=\"ignore\", over=\"ignore\")",
    );
    script
}

/// The script's text, which imports what it uses of SciPy.
pub fn finished(script: Script) -> String {
    let imports = [
        ("special.", "scipy import special"),
        ("bmat(", "scipy.sparse import bmat"),
        ("csr_matrix(", "scipy.sparse import csr_matrix"),
        ("connected_components(", "scipy.sparse.csgraph import connected_components"),
        ("KDTree(", "scipy.spatial import KDTree"),
    ];
    let uses = |word: &str| script.text.lines().any(|line| !line.trim_start().starts_with('#') && line.contains(word));
    let lines = imports.into_iter().filter(|(word, _)| uses(word)).map(|(_, import)| format!("\nfrom {import}"));
    script.text.replacen("\nimport skfem as fem", &format!("\nimport skfem as fem{}", joined(lines, "")), 1)
}

pub fn define(script: &mut Script, name: &str, variables: &str, code: &str) {
    script.code(&format!("def {name}({variables}): return {code}"));
}

/// Solves K u = F for the u whose mean is 0.
pub const WITH_MEAN_ZERO: &str = "    @mean
    m = LinearForm(lambda v, w: v).assemble(basis)
    bordered = bmat([[K, m[:, None]], [m[None, :], None]], format=\"csr\")
    return basis, fem.solve(bordered, np.append(F, 0.0))[:-1]";

/// The same, for u = P z.
const PERIODIC_WITH_MEAN_ZERO: &str = "    @mean
    m = P.T @ LinearForm(lambda v, w: v).assemble(basis)
    bordered = bmat([[P.T @ K @ P, m[:, None]], [m[None, :], None]], format=\"csr\")
    return basis, P @ fem.solve(bordered, np.append(P.T @ F, 0.0))[:-1]";

fn data(script: &mut Script, plane: &Plane, statement: &Statement) {
    script.code("\n@data");
    if statement.has_materials {
        materials::introduce(script, plane, "m");
    }
    statement.data.iter().for_each(|(name, code)| define(script, name, statement.variables(), code));
    if !statement.conditions.is_empty() {
        script.code("\n@conditions");
    }
    for condition @ Labelled { label, alpha, g, is_dirichlet, .. } in &statement.conditions {
        condition.introduce(script);
        alpha.iter().for_each(|alpha| define(script, &format!("alpha{label}"), "x, y", alpha));
        let variables = if *is_dirichlet { "x, y".to_owned() } else { format!("{}, n", statement.variables()) };
        define(script, &format!("g{label}"), &variables, g);
    }
    if !statement.exact.is_empty() {
        script.code("\n@exact");
        statement.exact.iter().for_each(|(name, code)| define(script, name, "x, y", code));
        statement.reaction.iter().for_each(|code| define(script, "reaction", statement.variables(), code));
    }
}

/// The arguments of `assemble`.
fn over(basis: &str, statement: &Statement) -> String {
    if statement.has_materials { format!("{basis}, m=material({basis})") } else { basis.to_owned() }
}

/// Where a formula is read at the nodes.
fn nodes(is_from_inside: bool) -> &'static str {
    if is_from_inside { "inside(basis)" } else { "basis.doflocs" }
}

fn assemble(script: &mut Script, plane: &Plane, statement: &Statement) {
    let (element, form) = (plane.space().element(), statement.form(["ux", "uy"], ["vx", "vy"]));
    let [m, its_value] = if statement.has_materials { [", m", ", w.m"] } else { ["", ""] };
    script.code(&format!(
        "

@weak-form
@BilinearForm
def a(u, v, w):
    (x, y){m}, (ux, uy), (vx, vy) = w.x{its_value}, u.grad, v.grad
    return {form}


@LinearForm
def load(v, w):
    return f(*w.x{its_value})*v


def solve_on(mesh):
    basis = fem.Basis(mesh, fem.ElementTri{}(), intorder={})
    K = a.assemble({})",
        element.name,
        2 * element.degree + 2,
        over("basis", statement)
    ));
    let rule = match plane.load_rule {
        LoadRule::Auto => None,
        LoadRule::Vertices => Some("np.array([[0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]), np.full(3, 1/6)"),
        LoadRule::Barycentre => Some("np.array([[1/3], [1/3]]), np.array([1/2])"),
        LoadRule::Midpoints => Some("np.array([[0.5, 0.5, 0.0], [0.0, 0.5, 0.5]]), np.full(3, 1/6)"),
    };
    if let Some(rule) = rule {
        script.code(&format!("    rule = ({rule})\n    by_rule = fem.Basis(mesh, basis.elem, quadrature=rule)"));
    }
    script.code(&format!("    F = load.assemble({})", over(rule.map_or("basis", |_| "by_rule"), statement)));
    if !plane.problem.sources.is_empty() {
        script.code("\n    @sources");
    }
    for source in &plane.problem.sources {
        let [x, y] = plane.placed(source.at, Dialect::NumPy);
        script.code(&format!("    F += {:?}*delta(basis, {x:?}, {y:?})", source.strength));
    }
}

fn natural_conditions(script: &mut Script, plane: &Plane, statement: &Statement) {
    let m = if statement.has_materials { ", w.m" } else { "" };
    for Labelled { label, name, alpha, is_from_inside, .. } in statement.natural() {
        let x = if *is_from_inside { "inside_edges(edges)" } else { "w.x" };
        script.code(&format!("\n    edges = basis.boundary({name}, intorder={})", 2 * plane.space().degree() + 3));
        if alpha.is_some() {
            script.code(&format!("    K += BilinearForm(lambda u, v, w: alpha{label}(*{x})*u*v).assemble(edges)"));
        }
        let edges = over("edges", statement);
        script.code(&format!("    F += LinearForm(lambda v, w: g{label}(*{x}{m}, w.n)*v).assemble({edges})"));
    }
}

fn solve(script: &mut Script, plane: &Plane, statement: &Statement) {
    let is_fixed = statement.dirichlet().next().is_some();
    script.code("");
    if is_fixed {
        lifting(script, statement);
    }
    if statement.labels.periodic.is_empty() {
        return script.code(match (plane.floats, is_fixed) {
            (true, _) => WITH_MEAN_ZERO,
            (false, false) => "    return basis, fem.solve(K, F)",
            (false, true) => "    return basis, fem.solve(*fem.condense(K, F, x=u, D=np.flatnonzero(is_fixed)))",
        });
    }
    script.code("    @python-periodic\n    P, original = periodic(basis)");
    script.code(match (plane.floats, is_fixed) {
        (true, _) => PERIODIC_WITH_MEAN_ZERO,
        (false, false) => "    return basis, P @ fem.solve(P.T @ K @ P, P.T @ F)",
        (false, true) => "    u = u[original]\n    return basis, u + P @ fem.solve(P.T @ K @ P, P.T @ (F - K @ u))",
    });
}

fn lifting(script: &mut Script, statement: &Statement) {
    let has_places = statement.dirichlet().any(|condition| condition.is_from_inside);
    let entry = |&Labelled { ref name, label, is_from_inside, .. }: &Labelled| match has_places {
        true => format!("({name}, g{label}, {})", nodes(is_from_inside)),
        false => format!("({name}, g{label})"),
    };
    let conditions = joined(statement.dirichlet().map(entry), ", ");
    let [variables, places] = if has_places { ["name, g, places", "places"] } else { ["name, g", nodes(false)] };
    script.code(&format!(
        "    @lifting
    u, is_fixed = basis.zeros(), np.zeros(basis.N, dtype=bool)
    for {variables} in [{conditions}]:
        nodes = basis.get_dofs(name).all()
        u[nodes], is_fixed[nodes] = g(*{places}[:, nodes]), True"
    ));
}

fn measure(script: &mut Script, plane: &Plane, statement: &Statement) {
    let unknowns = match scikit_fem_helpers::fixed_nodes(statement) {
        _ if !statement.labels.periodic.is_empty() => "periodic(basis)[0].shape[1]".to_owned(),
        Some(fixed) => format!("basis.N - len({fixed})"),
        None => "basis.N".to_owned(),
    };
    script.code(&format!(
        "

@report
def report(basis, u):
    fine = fem.Basis(basis.mesh, basis.elem, intorder={})
    uh = fine.interpolate(u)

    def integral(values): return np.sum(values*fine.dx)

    print(\"mesh.triangles\", basis.mesh.nelements)
    print(\"unknowns\", {unknowns})
    print(\"u.min\", u.min())
    print(\"u.max\", u.max())
    print(\"u.integral\", integral(uh))
    print(\"u.l2\", np.sqrt(integral(uh**2)))
    print(\"u.h1_seminorm\", np.sqrt(integral(uh.grad[0]**2 + uh.grad[1]**2)))",
        2 * plane.space().degree() + 4
    ));
    for (index, [x, y]) in plane.probes.iter().map(|&p| plane.placed(p, Dialect::NumPy)).enumerate() {
        script.code(&format!("    print(\"probes.{index}\", delta(basis, {x:?}, {y:?}) @ u)"));
    }
}

fn errors(script: &mut Script, plane: &Plane, statement: &Statement) {
    script.code("\n    x, y = fine.global_coordinates()");
    if plane.floats {
        script.code("    @shift\n    u = u + integral(exact(x, y) - uh)/integral(1.0)\n    uh = fine.interpolate(u)");
    }
    script.code(
        "    e, ex, ey = exact(x, y) - uh, exactX(x, y) - uh.grad[0], exactY(x, y) - uh.grad[1]
    print(\"errors.l2\", np.sqrt(integral(e**2)))",
    );
    if plane.has_infinite_energy {
        return script.code("    @infinite-errors");
    }
    script.code("    print(\"errors.h1_seminorm\", np.sqrt(integral(ex**2 + ey**2)))");
    if statement.has_nodal_error {
        let nodes = nodes(statement.is_exact_from_inside);
        script.code(&format!("    print(\"errors.max_nodal\", np.nanmax(abs(exact(*{nodes}) - u)))"));
    }
    if plane.coercive {
        energy(script, statement);
    }
}

fn energy(script: &mut Script, statement: &Statement) {
    let material = |script: &mut Script, basis: &str| {
        if statement.has_materials {
            script.code(&format!("    m = material({basis})"));
        }
    };
    material(script, "fine");
    script.code(&format!("    energy = integral({})", statement.energy()));
    for condition in statement.natural() {
        let Some(weight) = statement.boundary_energy(condition) else { continue };
        let is_from_inside = condition.is_from_inside || statement.is_exact_from_inside;
        let points = if is_from_inside { "inside_edges(edges)" } else { "edges.global_coordinates()" };
        script.code(&format!("    edges = basis.boundary({}, intorder=11)", condition.name));
        material(script, "edges");
        script.code(&format!(
            "    (x, y), n = {points}, edges.normals
    energy += np.sum(({weight})*(exact(x, y) - edges.interpolate(u))**2*edges.dx)"
        ));
    }
    script.code("    print(\"errors.energy\", np.sqrt(abs(energy)))");
}

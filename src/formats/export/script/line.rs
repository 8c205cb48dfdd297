//! A problem on an interval in Python, for scikit-fem.

use std::collections::BTreeMap;

use common::formula::{Dialect, Formula};
use common::message::{Language, Refusal, msg};
use common::scene::LineMethod;

use super::scikit_fem::{WITH_MEAN_ZERO, define, finished, opening};
use super::{Script, code, filled, joined, line_quadrature};
use crate::fem::line::{End, Grid, Problem};

/// The cubic basis is hierarchical: the same space, but only its coefficients at the vertices are values.
const ELEMENTS: [&str; 3] = ["P1()", "P2()", "Pp(3)"];

/// A problem on an interval, with all that its script needs.
pub struct Line<'a> {
    pub problem: &'a Problem,
    pub parameters: &'a BTreeMap<String, f64>,
    /// −1 if the equation was typed with +(k u′)′, and so has been negated.
    pub sign: f64,
    pub method: LineMethod,
    pub grid: &'a Grid,
    pub probes: &'a [f64],
    pub exact: Option<&'a Formula>,
}

pub fn write(line: &Line, language: Language) -> Result<String, Refusal> {
    let Line { problem, parameters, sign, method, grid, probes, exact } = *line;
    if method == LineMethod::Differences {
        return Err(Refusal::new("method", msg!("export.no-differences")));
    }
    let sign = (sign < 0.0).then(|| msg!("export.sign"));
    let radial = problem.poles.as_ref().map(|_| msg!("export.radial"));
    let notes: Vec<_> =
        [msg!("export.script.line-equation", element = method.name())].into_iter().chain(sign).chain(radial).collect();
    let script = Script::new("#", msg!("export.script.run-python"), parameters, &notes, language);
    let mut script = opening(script);

    let Problem { k, b, c, f, .. } = &*problem.weighted();
    let data = [("k", k), ("b", b), ("c", c), ("f", f)].map(|(name, formula)| (name, formula.clone()));
    let known = exact.map(|u| ("exact", vec![("exact", u.clone()), ("exactX", u.derivative(0))]));
    for (heading, formulas) in [("data", data.to_vec())].into_iter().chain(known) {
        script.code(&format!("\n@{heading}"));
        for (name, formula) in formulas {
            define(&mut script, name, "x", &code(&formula, Dialect::NumPy)?);
        }
    }
    let cuts = line_quadrature::cuts(&problem.weighted(), grid, exact);
    solve(&mut script, problem, method.degree(), !cuts.is_empty());
    measure(&mut script, probes, problem, method.degree());
    if exact.is_some() {
        errors(&mut script, problem.floats());
    }
    if !cuts.is_empty() {
        line_quadrature::write(&mut script, &cuts);
    }
    let vertices = match (grid.is_uniform(), grid.interval()) {
        (true, [a, b]) => format!("np.linspace({a:?}, {b:?}, {} + 1)", grid.cells()),
        _ => format!("np.array([{}])", filled(grid.vertices.iter().map(|x| format!("{x:?},"))).join("\n        ")),
    };
    script.code(&format!(
        "\n\nif __name__ == \"__main__\":\n    vertices = {vertices}\n    report(*solve_on(fem.MeshLine(vertices)))"
    ));
    Ok(finished(script))
}

fn solve(script: &mut Script, problem: &Problem, degree: usize, has_cuts: bool) {
    let element = ELEMENTS[degree - 1];
    let rule = if has_cuts { "**in_pieces(mesh)" } else { "intorder=15" };
    script.code(&format!(
        "

@weak-form
@BilinearForm
def a(u, v, w):
    x, du, dv = w.x[0], u.grad[0], v.grad[0]
    return k(x)*du*dv + b(x)*du*v + c(x)*u*v


@LinearForm
def load(v, w):
    return f(w.x[0])*v


def solve_on(mesh):
    basis = fem.Basis(mesh, fem.ElementLine{element}, {rule})
    K, F, u = a.assemble(basis), load.assemble(basis), basis.zeros()

    @ends
    left, right = basis.nodal_dofs[0, [0, -1]]"
    ));
    let mut fixed = Vec::new();
    for (end, node) in problem.ends.into_iter().zip(["left", "right"]) {
        match end {
            End::Value(g) => {
                script.code(&format!("    u[{node}] = {g:?}"));
                fixed.push(node);
            }
            End::Flux { alpha, g } => {
                script.code(&format!("    K[{node}, {node}] += {alpha:?}\n    F[{node}] += {g:?}"))
            }
        }
    }
    if problem.floats() {
        return script.code(WITH_MEAN_ZERO);
    }
    let fixed = joined(fixed, ", ");
    script.code(&format!("    return basis, fem.solve(*fem.condense(K, F, x=u, D=np.array([{fixed}], dtype=int)))"));
}

fn measure(script: &mut Script, probes: &[f64], problem: &Problem, degree: usize) {
    let fixed = problem.ends.iter().filter(|end| end.is_value()).count();
    script.code(&format!(
        "

@report
def report(basis, u):
    def integral(values): return np.sum(values*basis.dx)

    def sampled(points):
        rule = (np.array([points]), np.ones(len(points)))
        return fem.Basis(basis.mesh, fem.ElementLine{}, quadrature=rule).interpolate(u)

    uh, at_nodes = basis.interpolate(u), sampled(np.linspace(0, 1, {degree} + 1))
    print(\"mesh.cells\", basis.mesh.nelements)
    print(\"unknowns\", basis.N - {fixed})
    print(\"u.min\", np.min(at_nodes))
    print(\"u.max\", np.max(at_nodes))
    print(\"u.integral\", integral(uh))
    print(\"u.l2\", np.sqrt(integral(uh**2)))
    print(\"u.h1_seminorm\", np.sqrt(integral(uh.grad[0]**2)))",
        ELEMENTS[degree - 1]
    ));
    // scikit-fem's own `probes` is wrong for the cubic element, which remembers the last points that it was read at.
    if !probes.is_empty() {
        script.code(
            "
    def value_at(x):
        vertices = basis.mesh.p[0]
        cell = np.searchsorted(vertices[1:-1], x)
        return sampled([(x - vertices[cell])/(vertices[cell + 1] - vertices[cell])])[cell, 0]
",
        );
    }
    for (index, x) in probes.iter().enumerate() {
        script.code(&format!("    print(\"probes.{index}\", value_at({x:?}))"));
    }
}

fn errors(script: &mut Script, floats: bool) {
    script.code("\n    x = basis.global_coordinates()[0]\n    e, de = exact(x) - uh, exactX(x) - uh.grad[0]");
    if floats {
        script.code("    @shift\n    e = e - integral(e)/integral(1.0)");
    }
    script.code(
        "    print(\"errors.l2\", np.sqrt(integral(e**2)))
    print(\"errors.h1_seminorm\", np.sqrt(integral(de**2)))",
    );
}

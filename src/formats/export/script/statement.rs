//! A plane problem as pieces of code, in FreeFEM's language or in Python.

use std::collections::BTreeMap;

use common::formula::{Dialect, Formula};
use common::geometry::Point;
use common::message::{Message, Refusal, msg};
use common::scene::{LoadRule, PlaneMesh};

use super::{Script, joined, limits, quoted};
use crate::fem::function::Function;
use crate::fem::plane::problem::{Condition, Problem, is_zero};
use crate::fem::space::Space;

/// A solved plane problem, with all that its script needs.
pub struct Plane<'a> {
    pub parameters: &'a BTreeMap<String, f64>,
    /// −1 if the equation was typed with +div, and so has been negated.
    pub sign: f64,
    pub load_rule: LoadRule,
    /// How the mesh was made, so that a script can make it in the same way.
    pub mesh_keys: &'a PlaneMesh,
    pub is_adapted: bool,
    pub probes: &'a [Point],
    pub problem: &'a Problem,
    pub exact: Option<&'a Formula>,
    pub u: &'a Function,
    /// Whether u is determined only up to a constant, which is then chosen to make its mean 0.
    pub floats: bool,
    /// Whether the bilinear form is coercive. Only then is the energy a norm, and reported.
    pub coercive: bool,
    pub warnings: Vec<Message>,
}

/// The coefficients, boundary conditions and exact solution of a problem, as expressions in the script's language.
pub struct Statement {
    dialect: Dialect,
    /// The coefficients that are not zero, and f: a name and an expression in x and y.
    pub data: Vec<(String, String)>,
    pub conditions: Vec<Labelled>,
    /// The label of each part of the mesh's boundary.
    pub labels: Vec<usize>,
    /// The exact solution and what its errors need. Empty if it is not known.
    pub exact: Vec<(String, String)>,
    /// Whether the exact solution can be read at every node.
    pub has_nodal_error: bool,
}

/// A boundary condition with its label in the script. Labels count from 1, and at a corner the higher one applies.
pub struct Labelled {
    pub label: usize,
    /// As a string literal.
    pub name: String,
    pub is_dirichlet: bool,
    pub alpha: Option<String>,
    /// Neumann and Robin data may use the normal.
    pub g: String,
}

impl Plane<'_> {
    pub(super) fn space(&self) -> &Space {
        &self.u.space
    }

    pub(super) fn probes(&self) -> impl Iterator<Item = Point> {
        self.probes.iter().copied()
    }

    /// The comments that open a script. `caveat` is what the package does differently.
    pub(super) fn notes(&self, caveat: Option<Message>) -> Vec<Message> {
        let sign = (self.sign < 0.0).then(|| msg!("export.sign"));
        let equation = msg!("export.script.equation", element = self.space().element().name);
        [equation].into_iter().chain(sign).chain(self.warnings.iter().cloned()).chain(caveat).collect()
    }
}

impl Statement {
    pub fn new(plane: &Plane, dialect: Dialect) -> Result<Self, Refusal> {
        let (problem, space) = (plane.problem, plane.space());
        if space.element().edge_node != 0.5 {
            return Err(Refusal::new("edge_node", msg!("export.moved-node")));
        }
        let entries: Vec<usize> = problem.entries(&space.mesh).into_iter().map(Option::unwrap_or_default).collect();
        let mut in_force = entries.clone();
        in_force.sort_unstable();
        in_force.dedup();
        let labels: Vec<usize> = entries.iter().map(|entry| in_force.partition_point(|other| other <= entry)).collect();
        let condition = |(label, &entry): (usize, &usize)| labelled(plane, entry, label, &labels, dialect);
        let conditions = (1..).zip(&in_force).map(condition).collect::<Result<_, _>>()?;

        let mut exact = Vec::new();
        let mut has_nodal_error = false;
        if let Some(u) = plane.exact {
            let nodes = space.cells().flat_map(|triangle| (0..space.per_cell).map(move |i| (triangle, i)));
            let completed = limits::completed(u, "exact", space, nodes).ok();
            has_nodal_error = completed.is_some();
            exact = vec![("exact", completed.unwrap_or_else(|| u.clone()))];
            exact.extend([("exactX", u.derivative(0)), ("exactY", u.derivative(1))]);
            let needs_reaction = plane.coercive && problem.materials[0].operator.has_convection();
            exact.extend(needs_reaction.then(|| ("reaction", problem.materials[0].operator.reaction())));
        }
        let (data, exact) = (printed(coefficients(problem), dialect)?, printed(exact, dialect)?);
        Ok(Self { dialect, data, conditions, labels, exact, has_nodal_error })
    }

    pub fn has(&self, name: &str) -> bool {
        self.data.iter().any(|(other, _)| other == name)
    }

    pub fn dirichlet(&self) -> impl Iterator<Item = &Labelled> {
        self.conditions.iter().filter(|condition| condition.is_dirichlet)
    }

    pub fn natural(&self) -> impl Iterator<Item = &Labelled> {
        self.conditions.iter().filter(|condition| !condition.is_dirichlet)
    }

    /// The integrand of a(u, v), given the code for ∇u and ∇v.
    pub fn form(&self, grad_u: [&str; 2], grad_v: [&str; 2]) -> String {
        let mut terms = vec![self.diffusion(grad_u, grad_v)];
        terms.extend(self.convection(grad_u).map(|product| format!("({product})*v")));
        terms.extend(self.has("c").then(|| format!("{}*u*v", self.at("c"))));
        terms.join(" + ")
    }

    /// The integrand of the squared energy norm of `e`, whose gradient is `ex`, `ey`.
    pub fn energy(&self) -> String {
        let reaction = [("b1", "reaction"), ("c", "c")].into_iter().find(|(needed, _)| self.has(needed));
        let reaction = reaction.map(|(_, name)| format!(" + {}*e*e", self.at(name)));
        self.diffusion(["ex", "ey"], ["ex", "ey"]) + &reaction.unwrap_or_default()
    }

    /// What multiplies e² in the energy along a Neumann or Robin part, if anything does: α + ½ b·n.
    pub fn boundary_energy(&self, condition: &Labelled) -> Option<String> {
        let alpha = condition.alpha.as_ref().map(|_| self.at(&format!("alpha{}", condition.label)));
        let outflow = self.convection(normal(self.dialect)).map(|product| format!("0.5*({product})"));
        Some(joined(alpha.into_iter().chain(outflow), " + ")).filter(|sum| !sum.is_empty())
    }

    fn diffusion(&self, [ux, uy]: [&str; 2], [vx, vy]: [&str; 2]) -> String {
        if self.has("A") {
            return format!("{}*({ux}*{vx} + {uy}*{vy})", self.at("A"));
        }
        let [a11, a12, a21, a22] = ["A11", "A12", "A21", "A22"].map(|name| self.at(name));
        format!("({a11}*{ux} + {a12}*{uy})*{vx} + ({a21}*{ux} + {a22}*{uy})*{vy}")
    }

    /// b·w
    fn convection(&self, [wx, wy]: [&str; 2]) -> Option<String> {
        self.has("b1").then(|| format!("{}*{wx} + {}*{wy}", self.at("b1"), self.at("b2")))
    }

    /// The value of a named function at the point in hand.
    fn at(&self, name: &str) -> String {
        if self.dialect == Dialect::NumPy { format!("{name}(x, y)") } else { name.to_owned() }
    }
}

impl Labelled {
    pub fn introduce(&self, script: &mut Script) {
        let key = match (self.is_dirichlet, &self.alpha) {
            (true, _) => "export.script.dirichlet",
            (false, None) => "export.script.neumann",
            (false, Some(_)) => "export.script.robin",
        };
        script.comment("", &msg!(key, label = self.label.to_string(), name = self.name.as_str()));
    }
}

fn coefficients(problem: &Problem) -> Vec<(&'static str, Formula)> {
    let [a11, a12, a21, a22, b1, b2, c] = problem.materials[0].operator.coefficients();
    let is_scalar = is_zero(a12) && is_zero(a21) && is_zero(&(a11.clone() - a22.clone()));
    let mut data =
        if is_scalar { vec![("A", a11)] } else { vec![("A11", a11), ("A12", a12), ("A21", a21), ("A22", a22)] };
    if problem.materials[0].operator.has_convection() {
        data.extend([("b1", b1), ("b2", b2)]);
    }
    data.extend((!is_zero(c)).then_some(("c", c)));
    data.into_iter().chain([("f", &problem.materials[0].f)]).map(|(name, formula)| (name, formula.clone())).collect()
}

fn labelled(
    plane: &Plane,
    entry: usize,
    label: usize,
    labels: &[usize],
    dialect: Dialect,
) -> Result<Labelled, Refusal> {
    let (space, (name, condition)) = (plane.space(), &plane.problem.boundary[entry]);
    let g = match condition {
        Condition::Dirichlet(g) => {
            let edges = space.mesh.boundary.iter().filter(|edge| labels[edge.part as usize] == label);
            let nodes = edges.flat_map(|edge| space.element().dofs_on(edge.side()).map(move |i| (edge.cell(), i)));
            let field = format!("boundary.{}.dirichlet", entry.saturating_sub(1));
            code(&limits::completed(g, &field, space, nodes)?, dialect)?
        }
        Condition::Natural { g, flux: None, .. } => code(g, dialect)?,
        Condition::Natural { g, flux: Some(fluxes), .. } => {
            let [first, second] = &fluxes[0];
            let [nx, ny] = normal(dialect);
            let flux = format!("({})*{nx} + ({})*{ny}", code(first, dialect)?, code(second, dialect)?);
            if is_zero(g) { flux } else { format!("{flux} + ({})", code(g, dialect)?) }
        }
    };
    let alpha = condition.alpha().filter(|alpha| !is_zero(alpha)).map(|alpha| code(alpha, dialect)).transpose()?;
    Ok(Labelled { label, name: quoted(name), is_dirichlet: condition.alpha().is_none(), alpha, g })
}

fn normal(dialect: Dialect) -> [&'static str; 2] {
    if dialect == Dialect::NumPy { ["n[0]", "n[1]"] } else { ["N.x", "N.y"] }
}

pub fn printed(formulas: Vec<(&str, Formula)>, dialect: Dialect) -> Result<Vec<(String, String)>, Refusal> {
    formulas.into_iter().map(|(name, formula)| Ok((name.to_owned(), code(&formula, dialect)?))).collect()
}

fn code(formula: &Formula, dialect: Dialect) -> Result<String, Refusal> {
    formula.check_code(dialect).map(|()| formula.code(dialect))
}

//! A plane problem as pieces of code, in FreeFEM's language or in Python.

use common::formula::{Dialect, Formula};
use common::message::{Message, Refusal, msg};

use super::boundary_values::{Datum, Reader};
use super::conditions::{Labelled, normal};
use super::labels::Labels;
use super::materials::{by_material, coefficients};
use super::{Plane, code, joined};
use crate::fem::plane::errors::TrueSolution;
use crate::fem::plane::problem::Operator;

/// The coefficients, boundary conditions and exact solution of a problem, as expressions in the script's language.
pub struct Statement {
    dialect: Dialect,
    /// Whether there is more than one material. In Python, the data then take its number `m` as an argument.
    pub has_materials: bool,
    /// The coefficients that are not zero, and f: a name and an expression in x and y.
    pub data: Vec<(String, String)>,
    pub conditions: Vec<Labelled>,
    pub labels: Labels,
    /// The exact solution and its gradient. Empty if it is not known.
    pub exact: Vec<(String, String)>,
    /// c − ½ div b, if the error in energy needs it.
    pub reaction: Option<String>,
    /// Whether the exact solution can be read at the nodes as the solver reads it.
    pub has_nodal_error: bool,
    pub is_exact_from_inside: bool,
    /// The share of the way to the centre of its triangle that a point is moved, to read a formula from inside.
    pub inset: f64,
}

impl Statement {
    pub fn new(plane: &Plane, dialect: Dialect) -> Result<Self, Refusal> {
        let (problem, space) = (plane.problem, plane.space());
        if space.element().edge_node != 0.5 {
            return Err(Refusal::new("edge_node", msg!("export.moved-node")));
        }
        let (labels, subdomains) = (Labels::new(problem, &space.mesh)?, problem.subdomains(&space.mesh));
        let reader = Reader::new(space, dialect);
        let mut statement = Self {
            dialect,
            has_materials: subdomains.len() > 1,
            data: coefficients(&subdomains, dialect)?,
            conditions: Labelled::all(plane, &labels, &subdomains, &reader)?,
            labels,
            exact: Vec::new(),
            reaction: None,
            has_nodal_error: false,
            is_exact_from_inside: false,
            inset: reader.inset,
        };
        if let Some(u) = plane.exact {
            statement.add_exact(u, plane, &reader)?;
            if plane.coercive && problem.operators().any(Operator::has_convection) {
                statement.reaction =
                    Some(by_material(&subdomains, dialect, |own| code(&own.operator.reaction(), dialect))?);
            }
        }
        Ok(statement)
    }

    fn add_exact(&mut self, u: &Formula, plane: &Plane, reader: &Reader) -> Result<(), Refusal> {
        let values = TrueSolution::Exact(u).at_nodes(plane.space());
        let samples = reader.at_nodes(|dof| Some(values[dof]).filter(|value| value.is_finite()));
        let read = reader.read(&[Datum { formula: u, samples, is_nodal: true }], "exact").ok();
        self.has_nodal_error = read.is_some();
        let (mut value, is_from_inside) = read.map_or_else(|| Ok((vec![code(u, self.dialect)?], false)), Ok)?;
        self.is_exact_from_inside = is_from_inside;
        self.exact.push(("exact".to_owned(), value.remove(0)));
        for (axis, name) in ["exactX", "exactY"].into_iter().enumerate() {
            self.exact.push((name.to_owned(), code(&u.derivative(axis), self.dialect)?));
        }
        Ok(())
    }

    /// Whether any formula is read from inside.
    pub fn uses_inset(&self) -> bool {
        self.is_exact_from_inside || self.conditions.iter().any(|condition| condition.is_from_inside)
    }

    pub fn chord_caveat(&self) -> Option<Message> {
        self.conditions.iter().any(|condition| condition.is_off_curve).then(|| msg!("export.script.off-curve"))
    }

    /// The arguments of a coefficient in Python.
    pub fn variables(&self) -> &'static str {
        if self.has_materials { "x, y, m" } else { "x, y" }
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
        let arguments = if self.dialect == Dialect::NumPy { "(x, y)" } else { "" };
        let alpha = condition.alpha.as_ref().map(|_| format!("alpha{}{arguments}", condition.label));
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
        if self.dialect == Dialect::NumPy { format!("{name}({})", self.variables()) } else { name.to_owned() }
    }
}

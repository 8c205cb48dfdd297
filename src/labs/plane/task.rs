//! From the text of a scene to the problem and the method that `fem` takes.

use std::collections::BTreeSet;
use std::rc::Rc;

use crate::fem::element::{CROUZEIX_RAVIART, Element, P1, P2, P3};
use crate::fem::problem::{Condition, Operator, Problem};
use crate::formula::{Formula, Scope, Variables};
use crate::labs::report::Warning;
use crate::mesh::Mesh;
use crate::message::{Refusal, msg};
use crate::scene::{self, Convection, Diffusion, EdgeShape, ElementKind, Equation, LoadRule, Scene, Sign, Text};

/// Nearer than this to a vertex, the three nodes of a nonconforming triangle are all but in line.
const LEAST_EDGE_NODE: f64 = 1e-4;

pub struct Task {
    /// The equation times `sign`, so that it begins with −div(A∇u). Flux data mean (A∇u)·n under either sign.
    pub problem: Rc<Problem>,
    /// 1 for −div(A∇u), and −1 for +div(A∇u).
    pub sign: f64,
    pub exact: Option<Formula>,
    pub method: Method,
    pub warnings: Vec<Warning>,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Method {
    pub element: Element,
    pub curved: bool,
    pub load_rule: LoadRule,
}

impl Task {
    pub fn new(scene: &Scene) -> Result<Self, Refusal> {
        let sign = if scene.equation.sign == Sign::Minus { 1.0 } else { -1.0 };
        let scope = Scope { variables: Variables::Plane, parameters: &scene.parameters };
        let mut reader = Reader { scope, sign, exact: None, warnings: Vec::new() };
        reader.exact = scene.exact.as_ref().map(|text| reader.parse(text, "exact")).transpose()?;

        let operator = reader.operator(&scene.equation)?;
        let f = match &scene.equation.f {
            Some(text) if text.is_auto() => operator.apply(reader.exact("equation.f")?).named("equation.f"),
            text => reader.signed(text.as_ref(), 1.0, "equation.f")?,
        };
        let mut boundary = vec![("all".to_owned(), Condition::Dirichlet(Formula::constant(0.0)))];
        for (index, entry) in scene.boundary.iter().enumerate() {
            let condition = reader.condition(&entry.condition, &operator, &format!("boundary.{index}"))?;
            boundary.push((entry.on.clone(), condition));
        }

        let curved = scene.edges == EdgeShape::Curved;
        let method = Method { element: element(scene)?, curved, load_rule: scene.quadrature };
        let problem = Rc::new(Problem { operator, f, boundary });
        Ok(Self { problem, sign, exact: reader.exact, method, warnings: reader.warnings })
    }

    /// f as the scene's own equation has it.
    pub fn source(&self) -> Formula {
        if self.sign < 0.0 { -self.problem.f.clone() } else { self.problem.f.clone() }
    }

    /// Refuses a condition on a part that the mesh does not have.
    pub fn check_names(&self, mesh: &Mesh) -> Result<(), Refusal> {
        const LISTED: usize = 24;
        let all = || ["all"].into_iter().chain(mesh.parts.iter().flat_map(|part| &part.names).map(String::as_str));
        let mut names: BTreeSet<&str> = all().collect();
        let mut entries = self.problem.boundary[1..].iter().enumerate();
        let Some((index, (name, _))) = entries.find(|(_, (name, _))| !names.contains(name.as_str())) else {
            return Ok(());
        };
        let mut known: Vec<&str> = all().filter(|name| names.remove(name)).collect();
        if known.len() > LISTED {
            known.splice(LISTED - 1..known.len() - 1, ["…"]);
        }
        let message = msg!("plane.unknown-part", name = name.as_str(), names = known.join(", "));
        Err(Refusal::new(format!("boundary.{index}.on"), message))
    }
}

fn element(scene: &Scene) -> Result<Element, Refusal> {
    let mut element = match scene.element {
        ElementKind::P1 => P1,
        ElementKind::P2 => P2,
        ElementKind::P3 => P3,
        ElementKind::CrouzeixRaviart => CROUZEIX_RAVIART,
    };
    if let Some(t) = scene.edge_node.filter(|&t| t != 0.5) {
        if !(LEAST_EDGE_NODE..=1.0 - LEAST_EDGE_NODE).contains(&t) {
            return Err(Refusal::new("edge_node", msg!("plane.edge-node-range")));
        }
        if element.is_conforming() {
            return Err(Refusal::new("edge_node", msg!("plane.edge-node-element", element = element.name)));
        }
        element.side_node = [t; 3];
    }
    Ok(element)
}

/// Parses formulas, and gathers their warnings.
struct Reader<'a> {
    scope: Scope<'a>,
    sign: f64,
    exact: Option<Formula>,
    warnings: Vec<Warning>,
}

impl Reader<'_> {
    fn parse(&mut self, text: &Text, field: &str) -> Result<Formula, Refusal> {
        let formula = Formula::parse(&text.0, field, &self.scope)?;
        for message in formula.warnings() {
            let warning = Warning::new("ambiguous-formula", message.clone());
            if !self.warnings.contains(&warning) {
                self.warnings.push(warning);
            }
        }
        Ok(formula)
    }

    /// A term other than the first, as it is once the equation begins with a minus.
    fn signed(&mut self, text: Option<&Text>, default: f64, field: &str) -> Result<Formula, Refusal> {
        let formula = text.map_or(Ok(Formula::constant(default)), |text| self.parse(text, field))?;
        Ok(if self.sign < 0.0 { (-formula).named(field) } else { formula })
    }

    fn exact(&self, field: &str) -> Result<&Formula, Refusal> {
        self.exact.as_ref().ok_or_else(|| Refusal::new(field, msg!("plane.auto-needs-exact")))
    }

    fn operator(&mut self, equation: &Equation) -> Result<Operator, Refusal> {
        if equation.k.is_some() {
            return Err(Refusal::new("equation.k", msg!("plane.no-k")));
        }
        let mut operator = Operator::constant(1.0, 0.0);
        match &equation.a {
            None => {}
            Some(Diffusion::Scalar(text)) => {
                operator.a[0][0] = self.parse(text, "equation.A")?;
                operator.a[1][1] = operator.a[0][0].clone();
            }
            Some(Diffusion::Matrix(rows)) => {
                for (i, j) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                    operator.a[i][j] = self.parse(&rows[i][j], &format!("equation.A.{i}.{j}"))?;
                }
            }
        }
        match &equation.b {
            None => {}
            Some(Convection::Scalar(_)) => return Err(Refusal::new("equation.b", msg!("plane.b-is-a-vector"))),
            Some(Convection::Vector(texts)) => {
                for (i, text) in texts.iter().enumerate() {
                    operator.b[i] = self.signed(Some(text), 0.0, &format!("equation.b.{i}"))?;
                }
            }
        }
        operator.c = self.signed(equation.c.as_ref(), 0.0, "equation.c")?;
        Ok(operator)
    }

    fn condition(&mut self, typed: &scene::Condition, operator: &Operator, entry: &str) -> Result<Condition, Refusal> {
        let (alpha, text, field) = match typed {
            scene::Condition::Dirichlet(text) => {
                let field = &format!("{entry}.dirichlet");
                let g = if text.is_auto() { self.exact(field)?.clone().named(field) } else { self.parse(text, field)? };
                return Ok(Condition::Dirichlet(g));
            }
            scene::Condition::Neumann(text) => (Formula::constant(0.0), text, format!("{entry}.neumann")),
            scene::Condition::Robin(robin) => {
                (self.parse(&robin.alpha, &format!("{entry}.robin.alpha"))?, &robin.g, format!("{entry}.robin.g"))
            }
        };
        if !text.is_auto() {
            return Ok(Condition::Natural { alpha, g: self.parse(text, &field)?, flux: None });
        }
        let u = self.exact(&field)?;
        let flux = operator.flux(u).map(|component| component.named(&field));
        Ok(Condition::Natural { g: (alpha.clone() * u.clone()).named(&field), alpha, flux: Some(flux) })
    }
}

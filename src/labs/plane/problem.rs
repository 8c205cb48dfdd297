//! A plane scene, read and checked. Nothing after this looks at the scene's keys.

use std::collections::BTreeSet;
use std::rc::Rc;

use common::formula::Formula;
use common::geometry::Point;
use common::message::{Refusal, msg};
use common::report::Warning;
use common::scene::{Adapt, EdgeShape, ElementKind, LineStudy, LoadRule, PlaneMesh, PlaneScene, limits};

use super::equation::Equation;
use super::meshes::MeshRecipe;
use crate::fem::element::Element;
use crate::fem::plane::problem::{Operator, Problem};
use crate::fem::plane::triangle::{BARYCENTRE, MIDPOINTS, VERTICES};
use crate::form::Quadrature;
use crate::mesh::{Mesh, ReferenceCell};

/// Nearer than this to a vertex, the three nodes of a nonconforming triangle are all but in line.
const LEAST_EDGE_NODE: f64 = 1e-4;

#[derive(Clone)]
pub struct PlaneProblem {
    /// The boundary value problem. Its equation is the scene's times `sign`, so that it begins with −div(A∇u).
    /// Flux data mean (A∇u)·n under either sign.
    pub bvp: Rc<Problem>,
    /// 1 for −div(A∇u), and −1 for +div(A∇u).
    pub sign: f64,
    pub exact: Option<Formula>,
    pub method: Method,
    pub mesh: Rc<MeshRecipe>,
    /// How many times the first mesh is refined.
    pub refine: u32,
    pub adapt: Option<Adapt>,
    pub probes: Vec<Point>,
    /// The number of meshes in the convergence study, of which the scene's mesh is the first.
    pub levels: Option<u32>,
    pub measures_errors: bool,
    /// Warnings about how the formulas were read.
    pub warnings: Vec<Warning>,
}

/// The discretisation: the element, whether its edges follow circles, and the quadrature rule for the load.
#[derive(Clone, PartialEq)]
pub struct Method {
    pub element: Element,
    pub curved: bool,
    pub load_rule: LoadRule,
}

impl Method {
    /// The rule that the solver uses for ∫ f v.
    pub fn load_quadrature(&self) -> Quadrature {
        match self.load_rule {
            LoadRule::Auto => Quadrature::Auto,
            LoadRule::Vertices => Quadrature::Points(VERTICES.into()),
            LoadRule::Barycentre => Quadrature::Points(vec![BARYCENTRE]),
            LoadRule::Midpoints => Quadrature::Points(MIDPOINTS.into()),
        }
    }
}

impl PlaneProblem {
    pub fn read(scene: &PlaneScene) -> Result<Self, Refusal> {
        scene.check()?;
        scene.check_lengths()?;
        let Equation { bvp, sign, exact, mut warnings } = Equation::read(scene, &scene.parameters)?;
        if scene.study.line != LineStudy::default() {
            warnings.push(Warning::new("ignored-key", msg!("plane.ignored-line-study")));
        }
        let curved = scene.edges == EdgeShape::Curved;
        Ok(Self {
            bvp: Rc::new(bvp),
            sign,
            exact,
            method: Method { element: checked_element(scene)?, curved, load_rule: scene.quadrature },
            adapt: scene.study.adapt.as_ref().map(checked_adapt).transpose()?,
            mesh: Rc::new(MeshRecipe::new(scene.domain.as_ref(), &scene.mesh)?),
            refine: scene.mesh.refine,
            probes: scene.probes.clone(),
            levels: scene.study.levels,
            measures_errors: scene.study.wants_errors(),
            warnings,
        })
    }

    /// The same problem on another mesh of its domain.
    pub fn on_mesh(&self, mesh: &PlaneMesh) -> Result<Self, Refusal> {
        Ok(Self {
            mesh: Rc::new(MeshRecipe::new(self.mesh.domain.as_ref(), mesh)?),
            refine: mesh.refine,
            ..self.clone()
        })
    }

    /// The same f and boundary data, derived ones too, with the Laplacian as the operator. `exact` does not solve it.
    pub fn with_laplacian(&self) -> Self {
        let bvp = Problem { operator: Operator::constant(1.0, 0.0), ..Problem::clone(&self.bvp) };
        Self { bvp: Rc::new(bvp), exact: None, ..self.clone() }
    }

    /// The same problem with nothing to compute but u_h.
    pub fn solution_only(&self) -> Self {
        Self { adapt: None, probes: Vec::new(), levels: None, measures_errors: false, ..self.clone() }
    }

    /// Refuses a condition on a part that the mesh does not have.
    pub fn check_names(&self, mesh: &Mesh) -> Result<(), Refusal> {
        const LISTED: usize = 24;
        let all = || ["all"].into_iter().chain(mesh.parts.iter().flat_map(|part| &part.names).map(String::as_str));
        let mut names: BTreeSet<&str> = all().collect();
        let mut entries = self.bvp.boundary[1..].iter().enumerate();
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

fn checked_element(scene: &PlaneScene) -> Result<Element, Refusal> {
    let t = scene.edge_node.unwrap_or(0.5);
    if !(LEAST_EDGE_NODE..=1.0 - LEAST_EDGE_NODE).contains(&t) {
        return Err(Refusal::new("edge_node", msg!("plane.edge-node-range")));
    }
    let element = element(scene.element, t);
    if t != 0.5 && element.is_conforming() {
        return Err(Refusal::new("edge_node", msg!("plane.edge-node-element", element = element.name)));
    }
    Ok(element)
}

/// The engine's element of the name that a scene gives it.
pub fn element(kind: ElementKind, edge_node: f64) -> Element {
    let name = serde_json::json!(kind);
    let element = name.as_str().and_then(|name| Element::with_edge_node(name, ReferenceCell::Triangle, edge_node));
    element.expect("the engine has every element that a scene can name")
}

fn checked_adapt(adapt: &Adapt) -> Result<Adapt, Refusal> {
    if adapt.max_unknowns > limits::UNKNOWNS {
        return Err(Refusal::new("study.adapt.max_unknowns", msg!("plane.adapt-limit", limit = limits::UNKNOWNS)));
    }
    if adapt.bulk.is_some_and(|bulk| !(bulk > 0.0 && bulk <= 1.0)) {
        return Err(Refusal::new("study.adapt.bulk", msg!("plane.adapt-bulk")));
    }
    Ok(adapt.clone())
}

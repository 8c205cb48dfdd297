//! A plane scene, read and checked. Nothing after this looks at the scene's keys.

use std::collections::BTreeSet;
use std::rc::Rc;

use common::contour::ShapeId;
use common::formula::Formula;
use common::geometry::Point;
use common::message::{Refusal, msg};
use common::report::{Report, Warning};
use common::scene::{
    Adapt, Boundary, Condition, EdgeShape, ElementKind, LineStudy, LoadRule, PlaneMesh, PlaneScene, limits,
};

use super::equation::{Equation, abridged};
use super::recipe::MeshRecipe;
use crate::fem::element::Element;
use crate::fem::plane::problem::{Operator, Problem};
use crate::fem::plane::triangle::{BARYCENTRE, MIDPOINTS, VERTICES};
use crate::form::Quadrature;
use crate::mesh::{Mesh, PartKind, ReferenceCell};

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
    /// The scene's conditions as they were typed, for refusals to name.
    pub conditions: Rc<[Boundary]>,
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

/// The discretisation: the element, whether its edges follow curves, and the quadrature rule for the load.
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
            conditions: scene.boundary.as_slice().into(),
            method: Method { element: checked_element(scene)?, curved, load_rule: scene.quadrature },
            adapt: scene.study.adapt.as_ref().map(checked_adapt).transpose()?,
            mesh: Rc::new(MeshRecipe::read(scene)?),
            refine: scene.mesh.refine,
            probes: scene.probes.clone(),
            levels: scene.study.levels,
            measures_errors: scene.study.wants_errors(),
            warnings,
        })
    }

    /// The same problem on another mesh of its domain.
    pub fn on_mesh(&self, mesh: &PlaneMesh) -> Result<Self, Refusal> {
        Ok(Self { mesh: Rc::new(self.mesh.with_spec(mesh)?), refine: mesh.refine, ..self.clone() })
    }

    /// The same f and boundary data, derived ones too, with the Laplacian as the operator. `exact` does not solve it.
    pub fn with_laplacian(&self) -> Self {
        let mut bvp = Problem::clone(&self.bvp);
        bvp.materials.iter_mut().for_each(|material| material.operator = Operator::constant(1.0, 0.0));
        Self { bvp: Rc::new(bvp), exact: None, ..self.clone() }
    }

    /// The same problem with nothing to compute but u_h.
    pub fn solution_only(&self) -> Self {
        Self { adapt: None, probes: Vec::new(), levels: None, measures_errors: false, ..self.clone() }
    }

    /// The highest level of refinement that it solves on.
    pub fn finest_level(&self) -> u32 {
        self.refine.saturating_add(self.levels.map_or(0, |levels| levels - 1))
    }

    /// By how much h has fallen from one level to the next: by half, unless they are meshes of a series.
    pub fn ratio_of_sizes(&self, coarse: &Report, fine: &Report) -> f64 {
        coarse
            .h()
            .zip(fine.h())
            .filter(|_| !self.mesh.spec.finer.is_empty())
            .map_or(2.0, |(coarse, fine)| coarse / fine)
    }

    /// Refuses a condition on a part that the mesh does not have, or that cannot take it.
    pub fn check_names(&self, mesh: &Mesh) -> Result<(), Refusal> {
        let names_of = |inner: bool| {
            mesh.parts.iter().filter(move |part| (part.kind == PartKind::Inner) == inner).flat_map(|part| &part.names)
        };
        let all = || ["all"].into_iter().chain(names_of(false).chain(names_of(true)).map(String::as_str));
        let (mut names, outer): (BTreeSet<&str>, BTreeSet<&String>) = (all().collect(), names_of(false).collect());
        // A slit or a region that lies outside the domain has no effect, and a warning says so.
        let shapes = self.mesh.domain.iter().flat_map(|domain| domain.all());
        let inner = shapes.filter(|(id, _)| matches!(id, ShapeId::Slit(_) | ShapeId::Region(_)));
        let drawn: BTreeSet<String> =
            inner.flat_map(|(id, own)| own.sides.iter().flat_map(move |side| id.names(side.number))).collect();
        for (index, entry) in self.conditions.iter().enumerate() {
            if entry.given().is_some() && drawn.contains(&entry.on) && !names.contains(entry.on.as_str()) {
                continue;
            }
            if let Some((key, name)) =
                ["on", "periodic"].into_iter().zip(entry.parts()).find(|(_, name)| !names.contains(name))
            {
                let known = abridged(all().filter(|name| names.remove(name)).collect());
                return Err(Refusal::new(
                    format!("boundary.{index}.{key}"),
                    msg!("plane.unknown-part", name = name, names = known),
                ));
            }
            if entry.on != "all"
                && !outer.contains(&entry.on)
                && !matches!(entry.given(), Some(Condition::Dirichlet(_)))
            {
                return Err(Refusal::new(
                    format!("boundary.{index}.on"),
                    msg!("plane.inner-curve", name = entry.on.as_str()),
                ));
            }
        }
        let entries = if mesh.twins.is_empty() { Vec::new() } else { self.bvp.entries(mesh) };
        match mesh.twin_faces().find(|[a, b]| entries[a.part as usize].is_some() != entries[b.part as usize].is_some())
        {
            Some([edge, _]) => {
                Err(Refusal::new("boundary", msg!("plane.half-periodic", point = mesh.segment(&edge)[0])))
            }
            None => Ok(()),
        }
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

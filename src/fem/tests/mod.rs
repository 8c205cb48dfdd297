//! The engine against mathematics, on small meshes of every shape.

mod convergence;
mod integrals;
mod meshes;

use std::rc::Rc;

use common::formula::{Formula, Input, Scope, Variables};

use super::Inputs;
use super::assembly::{assemble_matrix, assemble_vector, integrate};
use super::constraints::Constraints;
use super::dirichlet::{Dirichlet, fixed_dofs, lifting};
use super::element::Element;
use super::function::Function;
use super::geometry::Geometry;
use super::null_space::NullSpace;
use super::space::Space;
use super::system::System;
use crate::form::{Form, Measure};
use crate::linalg::Hints;
use crate::mesh::Mesh;

fn parse(text: &str) -> Formula {
    Formula::parse(text, "f", &Scope { variables: Variables::Plane, parameters: &Default::default() }).unwrap()
}

fn z() -> Formula {
    Formula::input(Input::Coordinate(2))
}

fn dx() -> Measure {
    Measure::cells()
}

fn space(mesh: Mesh, elements: &[&str]) -> Rc<Space> {
    let elements: Vec<Element> = elements.iter().map(|name| Element::named(name, mesh.reference).unwrap()).collect();
    Rc::new(Space::product(Geometry::new(Rc::new(mesh), elements[0].degree), elements))
}

fn all_parts(space: &Space) -> Vec<u32> {
    (0..space.mesh.parts.len() as u32).collect()
}

#[derive(Default)]
struct Problem {
    a: Form,
    l: Form,
    dirichlet: Vec<Dirichlet>,
    periodic: Vec<[u32; 2]>,
    null_space: NullSpace,
}

impl Problem {
    fn solve(self, space: &Rc<Space>) -> Function {
        let fixed = fixed_dofs(space, &self.dirichlet);
        let constraints = Constraints::with(space.size, fixed, &self.periodic, Rc::new(self.null_space));
        let matrix = assemble_matrix(space, &self.a, &constraints, Inputs::NONE).unwrap();
        let load = assemble_vector(space, &self.l, Inputs::NONE).unwrap();
        let mut system = System::new(matrix, constraints, Hints::default()).unwrap();
        Function { space: space.clone(), values: system.solve(load, lifting(space, &self.dirichlet).unwrap()).unwrap() }
    }
}

/// The integral of a formula in which u_h is the known function 0.
fn integral(u_h: &Function, integrand: Formula, measure: Measure) -> f64 {
    integrate(&u_h.space, [integrand], &measure, Inputs { functions: &[u_h], ..Inputs::NONE }).unwrap()[0]
}

/// The L² norm of a vector of such formulas.
fn norm(u_h: &Function, components: &[Formula]) -> f64 {
    integral(u_h, components.iter().map(Formula::squared).sum(), dx()).sqrt()
}

/// Checks the orders with which some errors fall from a mesh with `cells` each way to one with twice as many.
#[track_caller]
fn assert_orders<const N: usize>(name: &str, cells: usize, expected: [f64; N], errors: impl Fn(usize) -> [f64; N]) {
    let (coarse, fine) = (errors(cells), errors(2 * cells));
    let orders: [f64; N] = std::array::from_fn(|i| (coarse[i] / fine[i]).log2());
    assert!((0..N).all(|i| (orders[i] - expected[i]).abs() < 0.15), "{name}: {orders:?}, from errors of {fine:?}");
}

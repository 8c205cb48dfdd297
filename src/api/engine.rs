//! The steps of the method, one call each: make a mesh and a space, assemble a weak form, and solve.
//! `examples/poisson.rs` uses them all. They are for a scalar problem in the plane, with Dirichlet data all round.
//!
//! Unlike [`solve`](crate::solve), they do not check that the problem is well posed, or that the mesh suits it.

use std::ops::{Add, Mul, Sub};
use std::rc::Rc;

use common::formula::{Formula, Scope, Variables};
use common::message::{self, Message, msg};
use common::scene::{Domain, Shape, limits};

use super::Refusal;
use crate::fem::assembly::{add_by_cell, assemble_matrix, assemble_vector};
use crate::fem::constraints::Constraints;
use crate::fem::degree::generous_degree;
use crate::fem::dirichlet::{Dirichlet, fixed_dofs, lifting};
use crate::fem::element::Element;
use crate::fem::matrix::GlobalMatrix;
use crate::fem::{self, Inputs};
use crate::form::{self, Arity, Form, Measure, Quadrature, known, parameter};
use crate::linalg::{Failure, Hints};
use crate::mesh;

/// A mesh of triangles.
pub struct Mesh(Rc<mesh::Mesh>);

/// A finite element space on a mesh.
pub struct Space(Rc<fem::space::Space>);

/// A function of x and y, of the trial function and of the test function. Expressions add, subtract and multiply.
#[derive(Clone, Debug)]
pub struct Expression {
    formula: Formula,
    /// The parsed formulas that it was made from, whose narrow features the quadrature follows.
    data: Vec<Formula>,
}

/// An assembled linear system.
pub struct System {
    space: Rc<fem::space::Space>,
    constraints: Constraints,
    matrix: GlobalMatrix,
    load: Vec<f64>,
    lifting: Vec<f64>,
}

/// A finite element function.
pub struct Function(fem::function::Function);

impl Mesh {
    /// The unit square as a grid of `cells` × `cells` squares, each cut from lower left to upper right.
    ///
    /// # Errors
    /// A grid with no cells, or with more than two million triangles, is refused.
    pub fn unit_square(cells: u32) -> Result<Self, Refusal> {
        let square = Domain::within(Shape::Polygon(vec![[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]));
        let grid = mesh::Grid { cells: [cells; 2], stagger: false };
        let mesh = square
            .checked(&Default::default())
            .and_then(|square| mesh::Mesh::grid(&square, grid, &[], limits::TRIANGLES));
        Ok(Self(Rc::new(mesh.map_err(Refusal)?)))
    }
}

impl Space {
    /// The space of an element such as `P1`, `P2`, `P3` or `CR`.
    ///
    /// # Errors
    /// An element that is unknown, or is not scalar with nodes on the boundary, is refused. So is too large a space.
    pub fn new(mesh: &Mesh, element: &str) -> Result<Self, Refusal> {
        let suits = |element: &Element| element.components() == 1 && element.dofs_on(0).next().is_some();
        let elements: Vec<Element> = Element::all_on(mesh.0.reference).filter(suits).collect();
        let Some(element) = elements.iter().find(|other| other.name == element) else {
            let names: Vec<&str> = elements.iter().map(|element| element.name).collect();
            return Err(refusal("element", msg!("form.unknown-element", name = element, names = names.join(", "))));
        };
        let count = (element.dofs_per_triangle() * mesh.0.cell_count() as f64) as usize;
        if count > limits::UNKNOWNS {
            let message =
                msg!("plane.too-many-unknowns", element = element.name, count = count, limit = limits::UNKNOWNS);
            return Err(refusal("mesh", message));
        }
        Ok(Self(Rc::new(fem::space::Space::new(mesh.0.clone(), element.clone(), false))))
    }

    /// The system for ∫ `bilinear` dx = ∫ `linear` dx, with u = `g` on the boundary.
    ///
    /// # Errors
    /// `bilinear` must be linear in the trial and in the test function, `linear` in the test function, and `g` free of
    /// both. Data that are not finite are refused, with the point.
    pub fn assemble(&self, bilinear: &Expression, linear: &Expression, g: &Expression) -> Result<System, Refusal> {
        let space = &self.0;
        g.integral().integrals[0].terms(Arity::Functional).map_err(Refusal)?;
        let dirichlet = [Dirichlet::scalar((0..space.mesh.parts.len() as u32).collect(), g.formula.clone())];
        let constraints = Constraints::new(space.size, fixed_dofs(space, &dirichlet));
        Ok(System {
            space: space.clone(),
            matrix: assemble_matrix(space, &bilinear.integral(), &constraints, Inputs::NONE).map_err(Refusal)?,
            load: assemble_vector(space, &linear.integral(), Inputs::NONE).map_err(Refusal)?,
            lifting: lifting(space, &dirichlet).map_err(Refusal)?,
            constraints,
        })
    }
}

impl System {
    /// Solves by a sparse LU factorisation.
    ///
    /// # Errors
    /// A matrix that is singular, overflows or is too large to factorise is refused.
    pub fn solve(self) -> Result<Function, Refusal> {
        let Self { space, constraints, matrix, load, lifting } = self;
        let values = match matrix.unknowns.values.iter().all(|entry| entry.is_finite()) {
            false => Err(Failure::Overflow),
            true if matrix.has_cancelled() => Err(Failure::Singular),
            true => fem::system::System::new(matrix, constraints, Hints::default())
                .and_then(|mut system| system.solve(load, lifting)),
        };
        let explain = |failure| match failure {
            Failure::Singular => refusal("form", msg!("form.singular")),
            Failure::TooLarge { .. } => refusal("mesh", msg!("plane.too-large")),
            Failure::Overflow => overflow(),
        };
        Ok(Function(fem::function::Function { space, values: values.map_err(explain)? }))
    }
}

impl Function {
    /// ‖`exact` − u_h‖ in L².
    ///
    /// # Errors
    /// `exact` must be finite, and free of the trial and the test function.
    pub fn l2_error(&self, exact: &Expression) -> Result<f64, Refusal> {
        let (u_h, space, unit) = (&self.0, &self.0.space, self.0.unit());
        let dx = Measure::cells().with_data(&exact.data).by(Quadrature::Degree(generous_degree(space) + 2));
        let square = (parameter(0) * (&exact.formula - known(0, 0))).squared();
        let inputs = Inputs { functions: &[u_h], parameters: &[unit.recip()], ..Inputs::NONE };
        let mut squares = vec![0.0; space.cells().len()];
        add_by_cell(space, &(square * dx), inputs, &mut squares).map_err(Refusal)?;
        Some(unit * squares.iter().sum::<f64>().sqrt()).filter(|error| error.is_finite()).ok_or_else(overflow)
    }
}

impl Expression {
    /// A formula in x and y, in the language of `docs/formulas.md`.
    ///
    /// # Errors
    /// Text that is not a formula is refused, with the cause.
    pub fn parse(text: &str) -> Result<Self, Refusal> {
        let scope = Scope { variables: Variables::Plane, parameters: &Default::default() };
        let formula = Formula::parse(text, "formula", &scope).map_err(Refusal)?;
        Ok(Self { data: vec![formula.clone()], formula })
    }

    /// The trial function, u.
    pub fn trial() -> Self {
        Self { formula: form::trial(0), data: Vec::new() }
    }

    /// The test function, v.
    pub fn test() -> Self {
        Self { formula: form::test(0), data: Vec::new() }
    }

    fn integral(&self) -> Form {
        self.formula.clone() * Measure::cells().with_data(&self.data)
    }
}

/// The derivatives along x and y.
pub fn grad(w: &Expression) -> [Expression; 2] {
    [0, 1].map(|axis| Expression { formula: w.formula.derivative(axis), data: w.data.clone() })
}

/// The scalar product of two vectors of the plane.
pub fn dot([a1, a2]: &[Expression; 2], [b1, b2]: &[Expression; 2]) -> Expression {
    a1.clone() * b1.clone() + a2.clone() * b2.clone()
}

macro_rules! arithmetic {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for Expression {
            type Output = Self;

            fn $method(mut self, mut other: Self) -> Self {
                other.data.retain(|datum| !self.data.contains(datum));
                self.data.append(&mut other.data);
                Self { formula: self.formula.$method(other.formula), data: self.data }
            }
        }
    )*};
}
arithmetic!(Add add, Sub sub, Mul mul);

fn refusal(field: &str, message: Message) -> Refusal {
    Refusal(message::Refusal::new(field, message))
}

fn overflow() -> Refusal {
    refusal("form", msg!("report.overflow"))
}

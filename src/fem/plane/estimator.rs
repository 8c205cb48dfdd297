//! The residual error estimator, and bulk marking.
//!
//! η_K² = (h_K/k)² ‖f − L u_h‖²_K / a + Σ_e (h_e/k) ‖jump of (A∇u_h)·n‖²_e / a + Σ_e 12 a (k²/h_e) ‖jump of u_h‖²_e
//!
//! Here k is the degree and a the local size of A, so that √Σ η_K² scales as the energy norm does. Two triangles share
//! the term of the edge between them. On the boundary a jump is the amount by which the condition fails.
//! The 12 makes the last term, for Crouzeix–Raviart, the usual h_e ‖jump of the tangential derivative‖².

use std::rc::Rc;

use common::formula::{Formula, Side};
use common::geometry::triangle;
use common::message::{Refusal, msg};

use super::problem::{Operator, Problem};
use super::weak_form::{Natural, on_boundary};
use crate::fem::Inputs;
use crate::fem::assembly::add_by_cell;
use crate::fem::element::Element;
use crate::fem::function::Function;
use crate::fem::space::Space;
use crate::form::{Domain, Measure, Quadrature, diameter, div, dot, jump, known, normal, parameter};
use crate::mesh::Mesh;

pub struct Estimate {
    /// The size of u_h, which is divided out so that squares stay in range.
    pub unit: f64,
    /// (η_K / unit)²
    pub squares: Vec<f64>,
    /// The size of A on each triangle.
    pub diffusion: Vec<f64>,
}

impl Estimate {
    pub fn new(u_h: &Function, problem: &Problem) -> Result<Self, Refusal> {
        let (space, operator, unit) = (&u_h.space, &problem.operator, u_h.unit());
        let diffusion = size_of_diffusion(space, operator)?;
        // Each term is divided by √a before it is squared, so that it stays in range however small A is.
        let constants = Space::product(space.geometry.clone(), Element::named("P0", space.mesh.reference));
        let roots = Function { space: Rc::new(constants), values: diffusion.iter().map(|a| a.sqrt()).collect() };
        let inputs = Inputs { functions: &[u_h, &roots], parameters: &[unit.recip()], ..Inputs::NONE };
        let (scale, root, h, k) = (parameter(0), known(1, 0), diameter(), space.degree() as f64);
        let u = &scale * known(0, 0);
        let flux = dot(&operator.flux(&u), &normal(2));
        let of_flux = |jump: Formula, root: &Formula| k.recip() * (&h * (jump / root).squared());
        let of_value = |jump: Formula, root: &Formula| 12.0 * k * k * ((root * jump).squared() / &h);

        let residual = &scale * &problem.f - operator.apply(&u);
        let drift = [0, 1]
            .map(|j| (&operator.b[j] - div(&[operator.a[0][j].clone(), operator.a[1][j].clone()])).named("equation.A"));
        let dx =
            Measure::cells().with_data(operator.diffusion()).with_data(&drift).with_data([&operator.c, &problem.f]);
        let inside = (k.recip() * (&h * residual / &root)).squared() * dx;

        let greater = root.on(Side::Plus).max(&root.on(Side::Minus));
        let gap = if space.element().is_conforming() { Formula::constant(0.0) } else { of_value(jump(&u), &greater) };
        let inner = Measure::over(Domain::InnerFaces)
            .with_data(operator.diffusion())
            .by(Quadrature::Degree(2 * space.degree()));
        let mut squares = vec![0.0; space.cells().len()];
        add_by_cell(space, &(inside + (of_flux(jump(&flux), &greater) + gap) * inner), inputs, &mut squares)?;

        for Natural { alpha, g, mut ds } in problem.natural_sides(&space.mesh) {
            ds.data.extend(operator.diffusion().map(Formula::clone));
            let misfit = &scale * g - flux.on(Side::Plus) - alpha * &u;
            add_by_cell(space, &(of_flux(misfit, &root) * ds), inputs, &mut squares)?;
        }
        let sharing = problem.varying_conditions(&space.mesh);
        for condition in problem.dirichlet(&space.mesh) {
            let ds = Measure { sharing, ..Measure::over(Domain::Faces(condition.parts)) }.with_data(&condition.g);
            let misfit = &scale * on_boundary(&condition.g[0], 0) - &u;
            // The solve has read g only at the nodes. A pole between them is no reason to refuse the estimate.
            _ = add_by_cell(space, &(of_value(misfit, &root) * ds), inputs, &mut squares);
        }
        if !squares.iter().all(|square| square.is_finite()) {
            return Err(Refusal::new("equation", msg!("report.overflow")));
        }
        Ok(Self { unit, squares, diffusion })
    }

    /// η
    pub fn total(&self) -> f64 {
        self.unit * self.squares.iter().sum::<f64>().sqrt()
    }

    /// η_K
    pub fn on(&self, triangle: usize) -> f64 {
        self.unit * self.squares[triangle].sqrt()
    }

    /// Whether u_h is exact, as far as floating point can tell.
    pub fn is_round_off(&self) -> bool {
        self.total() <= 1e-12 * self.unit * self.diffusion[0].sqrt()
    }

    /// Dörfler's marking: the fewest triangles that hold the share `bulk` of η². Those too small to split are left out.
    pub fn mark(&self, mesh: &Mesh, bulk: f64) -> Vec<u32> {
        let square = |triangle: u32| self.squares[triangle as usize];
        let mut order: Vec<u32> = (0..mesh.cell_count() as u32).filter(splittable(mesh)).collect();
        order.sort_by(|&a, &b| square(b).total_cmp(&square(a)));
        let mut wanted = bulk * order.iter().map(|&triangle| square(triangle)).sum::<f64>();
        let needed = |&triangle: &u32| {
            let more = wanted > 0.0;
            wanted -= square(triangle);
            more
        };
        order.into_iter().take_while(needed).collect()
    }
}

/// The mean size of A on each triangle, or 1 where that is 0.
fn size_of_diffusion(space: &Space, operator: &Operator) -> Result<Vec<f64>, Refusal> {
    let [a11, a12, a21, a22] = operator.diffusion();
    let size = 0.5 * (a11.abs() + a22.abs()).max(&(a12 + a21).abs());
    let mut values = vec![size.as_constant().unwrap_or(0.0); space.cells().len()];
    if size.as_constant().is_none() {
        let mut areas = values.clone();
        add_by_cell(space, &(size * Measure::cells().with_data(operator.diffusion())), Inputs::NONE, &mut values)?;
        add_by_cell(space, &(Formula::constant(1.0) * Measure::cells()), Inputs::NONE, &mut areas)?;
        values.iter_mut().zip(areas).for_each(|(value, area)| *value /= area);
    }
    values.iter_mut().filter(|value| **value == 0.0).for_each(|value| *value = 1.0);
    Ok(values)
}

/// Whether a triangle is large enough for its halves to keep their shape in floating point.
pub fn splittable(mesh: &Mesh) -> impl Fn(&u32) -> bool {
    let bounds = mesh.bounds();
    let least = (1e-9 * bounds.diameter()).max(1e4 * bounds.round_off());
    move |&triangle| triangle::diameter(mesh.corners(triangle as usize)) > least
}

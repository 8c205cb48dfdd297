//! The residual error estimator, and bulk marking.
//!
//! η_K² = (h_K/k)² ‖f − L u_h‖²_K / a + Σ_e (h_e/k) ‖jump of (A∇u_h)·n‖²_e / a + Σ_e 12 a (k²/h_e) ‖jump of u_h‖²_e
//!
//! Here k is the degree and a the local size of A, so that √Σ η_K² scales as the energy norm does. Two triangles share
//! the term of the edge between them. On the boundary a jump is the amount by which the condition fails.
//! The 12 makes the last term, for Crouzeix–Raviart, the usual h_e ‖jump of the tangential derivative‖².
//!
//! A point source s in K adds s²/a to η_K². The energy error is then infinite, and that term never falls.

use std::rc::Rc;

use common::formula::{Formula, Side};
use common::geometry::triangle;
use common::message::{Refusal, msg};

use super::flux::flux_jumps;
use super::problem::{Operator, Problem};
use super::subdomain::Subdomain;
use super::weak_form::{Natural, on_boundary};
use crate::fem::Inputs;
use crate::fem::assembly::add_by_cell;
use crate::fem::element::Element;
use crate::fem::function::Function;
use crate::fem::space::Space;
use crate::form::{Domain, Measure, Quadrature, diameter, div, dot, jump, known, normal, parameter};
use crate::mesh::{Mesh, PartKind};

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
        let (space, mesh, unit) = (&u_h.space, &u_h.space.mesh, u_h.unit());
        let (subdomains, diffusion) = (problem.subdomains(mesh), size_of_diffusion(space, problem)?);
        // Each term is divided by √a before it is squared, so that it stays in range however small A is.
        let constants = Rc::new(Space::product(space.geometry.clone(), Element::named("P0", mesh.reference)));
        let roots = Function { space: constants.clone(), values: diffusion.iter().map(|a| a.sqrt()).collect() };
        let indices = space.cells().map(|cell| problem.material_index(mesh, cell) as f64);
        let materials = Function { space: constants, values: indices.collect() };
        let inputs = Inputs { functions: &[u_h, &roots, &materials], parameters: &[unit.recip()], ..Inputs::NONE };
        let (scale, root, material, h, k) = (parameter(0), known(1, 0), known(2, 0), diameter(), space.degree() as f64);
        let u = &scale * known(0, 0);
        let flux_of = |operator: &Operator| dot(&operator.flux(&u), &normal(2));
        let of_flux = |jump: Formula, root: &Formula| k.recip() * (&h * (jump / root).squared());
        let of_value = |jump: Formula, root: &Formula| 12.0 * k * k * ((root * jump).squared() / &h);

        let mut squares = vec![0.0; space.cells().len()];
        for own @ &Subdomain { operator, f, .. } in &subdomains {
            let residual = &scale * f - operator.apply(&u);
            let drift = [0, 1].map(|j| {
                (&operator.b[j] - div(&[operator.a[0][j].clone(), operator.a[1][j].clone()])).named("equation.A")
            });
            let dx = own.dx().with_data(operator.diffusion()).with_data(&drift).with_data([&operator.c, f]);
            add_by_cell(space, &((k.recip() * (&h * residual / &root)).squared() * dx), inputs, &mut squares)?;
        }

        // Each side of an inner edge has the flux of its own material. Dirichlet data there may take up any jump.
        let flux = subdomains[1..].iter().fold(flux_of(subdomains[0].operator), |others, own| {
            (&material - Formula::constant(own.index as f64)).choose(&others, &flux_of(own.operator))
        });
        let greater = root.on(Side::Plus).max(&root.on(Side::Minus));
        let gap = if space.element().is_conforming() { Formula::constant(0.0) } else { of_value(jump(&u), &greater) };
        let without = problem.dirichlet(mesh).into_iter().flat_map(|condition| condition.parts);
        let without = without.filter(|&part| mesh.parts[part as usize].kind == PartKind::Inner).collect();
        let inner = Measure { without, ..Measure::over(Domain::InnerFaces) }
            .with_data(subdomains.iter().flat_map(|own| own.operator.diffusion()))
            .by(Quadrature::Degree(2 * space.degree()));
        add_by_cell(space, &((of_flux(jump(&flux), &greater) + gap) * inner), inputs, &mut squares)?;

        for edges in problem.twins(mesh) {
            let (root, h) = (edges.map(|edge| roots.values[edge.cell()]), mesh.true_edge(&edges[0]).chord());
            let terms = flux_jumps(u_h, problem, edges)?
                .into_iter()
                .map(|[ds, jump]| ds * (jump / unit / root[0].max(root[1])).powi(2));
            let square = h / k * terms.sum::<f64>();
            edges.iter().for_each(|edge| squares[edge.cell()] += square / 2.0);
        }
        for source in problem.sources_by_effect(&space.geometry).0 {
            let (cell, _) = space.geometry.locate(source.at);
            squares[cell] += (source.strength / unit / roots.values[cell]).powi(2);
        }
        for Natural { alpha, g, mut ds, operator } in problem.natural_sides(mesh) {
            ds.data.extend(operator.diffusion().map(Formula::clone));
            let misfit = &scale * g - flux_of(operator).on(Side::Plus) - alpha * &u;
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

    /// With point sources, the estimate of the error in a norm that is finite: each η_K² is weighted by the distance to
    /// the nearest source, as a share of the domain's size (Agnelli, Garau and Morin).
    pub fn weighted(mut self, mesh: &Mesh, problem: &Problem) -> Self {
        let diameter = mesh.bounds().diameter();
        for (triangle, square) in self.squares.iter_mut().enumerate().filter(|_| !problem.sources.is_empty()) {
            *square *= mesh.corners(triangle).map(|p| problem.distance_to_source(p)).into_iter().fold(0.0, f64::max)
                / diameter;
        }
        self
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
fn size_of_diffusion(space: &Space, problem: &Problem) -> Result<Vec<f64>, Refusal> {
    let mut values = vec![0.0; space.cells().len()];
    for own in problem.subdomains(&space.mesh) {
        let [a11, a12, a21, a22] = own.operator.diffusion();
        let size = 0.5 * (a11.abs() + a22.abs()).max(&(a12 + a21).abs());
        if let Some(size) = size.as_constant() {
            own.cells().for_each(|cell| values[cell] = size);
            continue;
        }
        let mut areas = vec![0.0; values.len()];
        add_by_cell(space, &(size * own.dx().with_data(own.operator.diffusion())), Inputs::NONE, &mut values)?;
        add_by_cell(space, &(Formula::constant(1.0) * own.dx()), Inputs::NONE, &mut areas)?;
        own.cells().for_each(|cell| values[cell] /= areas[cell]);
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

//! The weak form of the plane's problem, a(u, v) = ℓ(v), with
//!
//! a(u, v) = ∫ A∇u·∇v + (b·∇u) v + c u v dx + ∮ α u v ds   and   ℓ(v) = ∫ f v dx + ∮ g v ds + Σ s v(x).

use std::collections::HashSet;

use common::formula::{Formula, Input, Side};

use super::problem::{Condition, Operator, PointSource, Problem};
use super::subdomain::Subdomain;
use crate::form::{Domain, Form, Measure, Quadrature, dot, grad, normal, test, trial};
use crate::mesh::Mesh;

/// The sides of one material on which one Neumann or Robin condition holds, (A∇u)·n + αu = g.
pub struct Natural<'a> {
    pub alpha: Formula,
    pub g: Formula,
    pub ds: Measure,
    pub operator: &'a Operator,
}

impl Operator {
    /// The part of a(u, v) that is an integral over cells.
    pub fn form(&self, dx: Measure) -> Form {
        let (u, v, dx) = (trial(0), test(0), dx.with_data(self.coefficients()));
        (dot(&self.flux(&u), &grad(&v, 2)) + (dot(&self.b, &grad(&u, 2)) + &self.c * &u) * &v) * dx
    }
}

impl Problem {
    /// a(u, v)
    pub fn bilinear_form(&self, mesh: &Mesh) -> Form {
        let inside: Form = self.subdomains(mesh).iter().map(|part| part.operator.form(part.dx())).sum();
        inside + self.natural_sides(mesh).into_iter().map(|side| side.alpha * trial(0) * test(0) * side.ds).sum()
    }

    /// ℓ(v), with this rule for the integral of f.
    pub fn linear_form(&self, mesh: &Mesh, quadrature: Quadrature) -> Form {
        let inside = |part: &Subdomain| part.f * test(0) * part.dx().with_data([part.f]).by(quadrature.clone());
        let at_point = |&PointSource { at: [x, y], strength, .. }: &PointSource| {
            strength * test(0) * Measure::over(Domain::Point([x, y, 0.0]))
        };
        self.subdomains(mesh).iter().map(inside).sum::<Form>()
            + self.natural_sides(mesh).into_iter().map(|side| side.g * test(0) * side.ds).sum()
            + self.sources.iter().map(at_point).sum()
    }

    pub fn natural_sides(&self, mesh: &Mesh) -> Vec<Natural<'_>> {
        let (sharing, subdomains, mut sides) = (self.varying_conditions(mesh), self.subdomains(mesh), Vec::new());
        let touching: HashSet<_> = mesh
            .boundary
            .iter()
            .filter(|_| subdomains.len() > 1)
            .map(|edge| (edge.part, self.material_index(mesh, edge.cell())))
            .collect();
        for (condition, parts) in self.conditions_in_force(mesh) {
            let Condition::Natural { alpha, g, flux } = condition else { continue };
            let touches = |own: &&Subdomain| {
                touching.is_empty() || parts.iter().any(|&part| touching.contains(&(part, own.index)))
            };
            for own in subdomains.iter().filter(touches) {
                let ds = own
                    .part_of(Measure { sharing, ..Measure::over(Domain::Faces(parts.clone())) })
                    .with_data([alpha, g]);
                let (alpha, g, ds) = match flux.as_ref().map(|fluxes| &fluxes[own.index]) {
                    None => (on_boundary(alpha, 0), on_boundary(g, 1), ds),
                    // Derived data are limits from inside, and α is read at the same point as the rest of them.
                    Some(flux) => {
                        (alpha.on(Side::Plus), (g + dot(flux, &normal(2))).on(Side::Plus), ds.with_data(flux))
                    }
                };
                sides.push(Natural { alpha, g, ds, operator: own.operator });
            }
        }
        sides
    }
}

impl Natural<'_> {
    /// α + ½ b·n: what multiplies v² here in a(v, v), once the convection is integrated by parts.
    pub fn reaction(&self) -> Formula {
        &self.alpha + 0.5 * dot(&self.operator.b, &normal(2)).on(Side::Plus)
    }
}

/// A formula that has this place among a measure's data, as it is read on the true boundary.
pub fn on_boundary(datum: &Formula, place: u8) -> Formula {
    if datum.as_constant().is_some() { datum.clone() } else { Formula::input(Input::BoundaryDatum(place)) }
}

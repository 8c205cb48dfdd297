//! The weak form of the plane's problem, a(u, v) = ℓ(v), with
//!
//! a(u, v) = ∫ A∇u·∇v + (b·∇u) v + c u v dx + ∮ α u v ds   and   ℓ(v) = ∫ f v dx + ∮ g v ds.

use common::formula::{Formula, Input, Side};

use super::problem::{Condition, Operator, Problem};
use crate::form::{Domain, Form, Measure, Quadrature, dot, grad, normal, test, trial};
use crate::mesh::Mesh;

/// The sides on which one Neumann or Robin condition holds, (A∇u)·n + αu = g.
pub struct Natural {
    pub alpha: Formula,
    pub g: Formula,
    pub ds: Measure,
}

impl Operator {
    /// The part of a(u, v) that is an integral over the domain.
    pub fn form(&self) -> Form {
        let (u, v, dx) = (trial(0), test(0), Measure::cells().with_data(self.coefficients()));
        (dot(&self.flux(&u), &grad(&v, 2)) + (dot(&self.b, &grad(&u, 2)) + &self.c * &u) * &v) * dx
    }
}

impl Problem {
    /// a(u, v)
    pub fn bilinear_form(&self, mesh: &Mesh) -> Form {
        let robin = |side: Natural| side.alpha * trial(0) * test(0) * side.ds;
        self.operator.form() + self.natural_sides(mesh).map(robin).sum()
    }

    /// ℓ(v), with this rule for the integral of f.
    pub fn linear_form(&self, mesh: &Mesh, quadrature: Quadrature) -> Form {
        let dx = Measure::cells().with_data([&self.f]).by(quadrature);
        &self.f * test(0) * dx + self.natural_sides(mesh).map(|side| side.g * test(0) * side.ds).sum()
    }

    pub fn natural_sides(&self, mesh: &Mesh) -> impl Iterator<Item = Natural> {
        let sharing = self.varying_conditions(mesh);
        self.conditions_in_force(mesh).filter_map(move |(condition, parts)| {
            let Condition::Natural { alpha, g, flux } = condition else { return None };
            let ds = Measure { sharing, ..Measure::over(Domain::Faces(parts)) }.with_data(condition.data());
            Some(match flux {
                None => Natural { alpha: on_boundary(alpha, 0), g: on_boundary(g, 1), ds },
                // Derived data are limits from inside, and α is read at the same point as the rest of them.
                Some(flux) => {
                    Natural { alpha: alpha.on(Side::Plus), g: (g + dot(flux, &normal(2))).on(Side::Plus), ds }
                }
            })
        })
    }
}

impl Natural {
    /// α + ½ b·n: what multiplies v² here in a(v, v), once the convection is integrated by parts.
    pub fn reaction(&self, operator: &Operator) -> Formula {
        &self.alpha + 0.5 * dot(&operator.b, &normal(2)).on(Side::Plus)
    }
}

/// A formula that has this place among a measure's data, as it is read on the true boundary.
pub fn on_boundary(datum: &Formula, place: u8) -> Formula {
    if datum.as_constant().is_some() { datum.clone() } else { Formula::input(Input::BoundaryDatum(place)) }
}

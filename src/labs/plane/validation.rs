//! Whether the formula given as the exact solution really solves the problem. A student who changes f or drags a
//! vertex can easily forget to change it.

use common::formula::Formula;
use common::geometry::{Point, distance, dot, lerp, norm, sub};
use common::message::msg;
use common::report::Warning;

use super::PlaneProblem;
use crate::fem::problem::Condition;
use crate::mesh::Mesh;

const SAMPLES: usize = 200;
/// Loose enough for constants that were typed to a few digits.
const TOLERANCE: f64 = 1e-3;

pub fn exact_mismatch(problem: &PlaneProblem, mesh: &Mesh) -> Option<Warning> {
    let (u, bvp) = (problem.exact.as_ref()?, &problem.bvp);
    let centre = |triangle| Some(mesh.corners(triangle)).map(|[a, b, c]| lerp(lerp(a, b, 0.5), c, 1.0 / 3.0));
    let inside: Vec<Point> =
        (0..mesh.triangles.len()).step_by(mesh.triangles.len().div_ceil(SAMPLES)).filter_map(centre).collect();
    let largest = |value: &dyn Fn(Point) -> f64| {
        inside.iter().map(|&p| value(p).abs()).filter(|v| v.is_finite()).fold(0.0, f64::max)
    };
    let (flux, applied) = (bvp.operator.flux(u), bvp.operator.apply(u));
    let flux_at = |flux: &[Formula; 2], p| flux.each_ref().map(|component| component.at(p));
    let (size, flux_size) = (largest(&|p| u.at(p)), largest(&|p| norm(flux_at(&flux, p))));

    let scale = largest(&|p| bvp.f.at(p)) + flux_size / mesh.bounds().diameter();
    let breaks_equation = |p: &&Point| (applied.at(**p) - bvp.f.at(**p)).abs() > TOLERANCE * scale;
    let conditions = bvp.conditions(mesh);
    let breaks_condition = mesh.boundary.iter().step_by(mesh.boundary.len().div_ceil(SAMPLES)).find_map(|edge| {
        let [a, b] = edge.ends.map(|vertex| mesh.points[vertex as usize]);
        let (middle, [x, y]) = (lerp(a, b, 0.5), sub(b, a));
        let is_broken = match conditions[edge.part as usize] {
            // Only the vertices are sure to lie on the true boundary, and one alone may belong to the next side.
            Condition::Dirichlet(g) => [a, b].into_iter().all(|p| (u.at(p) - g.at(p)).abs() > TOLERANCE * size),
            Condition::Natural { flux: Some(_), .. } => false,
            Condition::Natural { alpha, g, flux: None } => {
                let outflow = dot(flux_at(&flux, middle), [y, -x]) / distance(a, b);
                let absorbed = alpha.at(middle) * u.at(middle);
                // A chord stands for its arc only roughly.
                (outflow + absorbed - g.at(middle)).abs() > 0.25 * (flux_size + (alpha.at(middle) * size).abs())
            }
        };
        is_broken.then_some(middle)
    });

    let cause = match inside.iter().find(breaks_equation) {
        Some(&point) => msg!("plane.mismatch-equation", point = point),
        None => msg!("plane.mismatch-boundary", point = breaks_condition?),
    };
    Some(Warning::new("exact-mismatch", msg!("line.exact-mismatch", cause = cause)))
}

#[cfg(test)]
mod tests {
    use common::scene::examples::Example;
    use common::scene::{Condition, PlaneScene, Scene};

    use super::super::session::Session;
    use crate::labs::Unobserved;

    fn is_doubted(mut scene: PlaneScene) -> bool {
        scene.study = Default::default();
        Session::default()
            .solve(&scene, &mut Unobserved)
            .unwrap()
            .warnings
            .iter()
            .any(|warning| warning.code == "exact-mismatch")
    }

    #[test]
    fn no_example_is_doubted() {
        for example in Example::all().filter(|example| example.triangles().is_none_or(|count| count < 2000)) {
            let Some(Scene::Plane(scene)) = example.scene() else { continue };
            assert!(scene.exact.is_none() || !is_doubted(scene), "{}", example.id);
        }
    }

    #[test]
    fn a_change_of_load_domain_or_condition_is_noticed() {
        let changes: [fn(&mut PlaneScene); 3] = [
            |scene| scene.equation.f = Some("sin(2πx) sin(πy)".into()),
            |scene| scene.move_vertex(0, 2, [1.1, 1.05]),
            |scene| scene.set_condition("outer.2", Condition::Neumann("0".into())),
        ];
        for change in changes {
            let mut scene = crate::labs::plane::tests::example("bumps");
            change(&mut scene);
            assert!(is_doubted(scene));
        }
    }
}

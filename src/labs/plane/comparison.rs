//! A scene's operator beside the Laplacian, over a family of meshes.

use super::Session;
use crate::labs::{Report, Unobserved};
use crate::message::Refusal;
use crate::scene::{Equation, MeshSpec, Scene, Study};

/// No finer mesh is added after one with this many unknowns, except the scene's own.
const UNKNOWNS: usize = 7_500;

/// The same data, with A = 1 and no lower-order terms.
pub fn with_laplacian(scene: &Scene) -> Scene {
    let equation = Equation { a: None, b: None, c: None, ..scene.equation.clone() };
    Scene { equation, ..scene.clone() }
}

/// The reports for the Laplacian and for the scene, from coarse to fine. The meshes between the scene's own
/// refinements are made afresh, since how a non-elliptic problem fails depends on the mesh and not just on h.
pub fn compare_with_laplacian(scene: &Scene, so_far: impl Fn(&[[Report; 2]])) -> Result<Vec<[Report; 2]>, Refusal> {
    let mut own = scene.mesh.clone();
    if own.grid.is_none() && own.triangles.is_empty() {
        own.size = own.size.or(scene.domain.as_ref().map(super::usual_size));
    }
    let mut session = Session::default();
    let mut rows: Vec<[Report; 2]> = Vec::new();
    // Each step halves the triangles' area.
    for step in -2..=6.max(2 * own.refine.min(12) as i32) {
        let refine = (step >= 0 && step % 2 == 0).then_some(step as u32 / 2);
        let is_affordable = rows.last().is_none_or(|row| row[0].unknowns < UNKNOWNS);
        let mesh = match refine {
            Some(refine) => (is_affordable || refine <= own.refine).then(|| MeshSpec { refine, ..own.clone() }),
            None => MeshSpec { refine: 0, ..own.clone() }
                .scaled(0.5_f64.powf(f64::from(step) / 2.0))
                .filter(|_| is_affordable),
        };
        let Some(mesh) = mesh else { continue };
        let study = Study { errors: Some(false), ..Study::default() };
        let scene = Scene { mesh, study, probes: Vec::new(), ..scene.clone() };
        rows.push([session.solve(&with_laplacian(&scene), &mut Unobserved)?, session.solve(&scene, &mut Unobserved)?]);
        so_far(&rows);
    }
    Ok(rows)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::examples::Example;

    #[test]
    fn poisson_settles_and_the_wave_operator_does_not() {
        let rows = compare_with_laplacian(&Example::find("non-elliptic").unwrap().scene().unwrap(), |_| ()).unwrap();
        let sizes = |index: usize| rows.iter().map(move |row| row[index].u.as_ref().unwrap().h1_seminorm);
        assert!(rows.len() >= 5 && rows.is_sorted_by(|a, b| a[0].h() > b[0].h()));
        assert!(sizes(0).all(|size| (0.255..0.275).contains(&size)));
        assert!(sizes(1).fold(0.0, f64::max) > 20.0);
    }
}

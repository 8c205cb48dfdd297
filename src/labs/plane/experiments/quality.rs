//! The shapes of the triangles: the constants of regularity and quasi-uniformity, and a histogram.

use common::geometry::triangle;
use common::message::Refusal;
use common::picture::{DraggableMesh, Overlay};
use common::report::{Histogram, MeshQuality, Report};
use common::scene::{PlaneMesh, PlaneScene};

use super::overlay::MAX_ITEMS;
use crate::labs::Observer;
use crate::labs::experiment::Experiment;
use crate::labs::plane::meshes::FirstMesh;
use crate::labs::plane::problem::PlaneProblem;
use crate::labs::plane::session::{Plane, Solution};
use crate::mesh::Mesh;

const BINS: usize = 16;

/// The histogram reaches at least this far, so that a good mesh is seen to be good.
const LEAST_REACH: f64 = 4.0;

/// The experiment that measures the quality of the mesh.
pub struct TriangleShapes;

impl Experiment<Plane> for TriangleShapes {
    fn is_asked(scene: &PlaneScene) -> bool {
        scene.study.quality
    }

    fn read(_: &PlaneScene) -> Result<Self, Refusal> {
        Ok(Self)
    }

    fn on_own_mesh(
        &self,
        _: &PlaneProblem,
        solution: &Solution,
        report: &mut Report,
        _: &mut dyn Observer,
    ) -> Result<(), Refusal> {
        report.quality = Some(quality(&solution.solved.space.mesh));
        Ok(())
    }

    fn draw(&self, _: &PlaneProblem, solution: &Solution, overlay: &mut Overlay) -> Result<(), Refusal> {
        overlay.draggable_mesh = draggable_mesh(&solution.first_mesh);
        Ok(())
    }
}

fn quality(mesh: &Mesh) -> MeshQuality {
    let (sizes, ratios) = (mesh.quality(), mesh.shape_ratios());
    let worst = (0..ratios.len()).max_by(|&a, &b| ratios[a].total_cmp(&ratios[b])).unwrap_or(0);
    let max_angle = (0..ratios.len()).map(|t| triangle::greatest_angle(mesh.corners(t))).fold(0.0, f64::max);
    MeshQuality {
        regularity: sizes.regularity,
        quasi_uniformity: sizes.min_h / sizes.h,
        max_angle: max_angle.to_degrees(),
        worst: mesh.corners(worst),
        histogram: histogram(&ratios, sizes.regularity.max(LEAST_REACH)),
    }
}

/// Bins of equal ratio, from √3, which is an equilateral triangle's, to `reach`.
fn histogram(ratios: &[f64], reach: f64) -> Histogram {
    let least = 3_f64.sqrt();
    let width = (reach / least).ln() / BINS as f64;
    let mut counts = vec![0; BINS];
    ratios.iter().for_each(|ratio| counts[(((ratio / least).ln() / width) as usize).min(BINS - 1)] += 1);
    Histogram { edges: (0..=BINS).map(|i| least * (width * i as f64).exp()).collect(), counts }
}

fn draggable_mesh(first_mesh: &FirstMesh) -> Option<DraggableMesh> {
    let mesh = match first_mesh.recipe.spec.brush.is_empty() {
        true => Some(first_mesh.mesh.clone()),
        false => first_mesh.remeshed(&PlaneMesh { brush: Vec::new(), ..first_mesh.recipe.spec.clone() }),
    };
    let mesh = mesh.filter(|mesh| mesh.vertex_count() <= MAX_ITEMS)?;
    let inner = (0..).zip(mesh.on_any_curve()).filter_map(|(vertex, is_outer)| (!is_outer).then_some(vertex)).collect();
    Some(DraggableMesh {
        points: mesh.points().to_vec(),
        triangles: mesh.triangles().to_vec(),
        inner,
        diameter: mesh.bounds().diameter(),
    })
}

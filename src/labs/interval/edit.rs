//! The changes that the page makes to a one-dimensional scene. Each leaves a scene that can be solved.

use super::mesh::{self, DEFAULT_CELLS};
use crate::fem::line::Grid;
use crate::geometry::Point;
use crate::labs::residuals::{DEFAULT_FAMILY, MOST_FUNCTIONS};
use crate::scene::edit::{round_to, tidy};
use crate::scene::{Family, MeshSpec, Nudge, Scene, Site, Text};

/// The most collocation points that the page offers.
pub const MOST_POINTS: usize = 24;

pub fn interval(scene: &Scene) -> [f64; 2] {
    mesh::interval(scene).unwrap_or(scene.interval.unwrap_or([0.0, 1.0]))
}

/// Stretches everything that lies on the interval with it.
pub fn set_interval(scene: &mut Scene, [a, b]: [f64; 2]) {
    let [old_a, old_b] = interval(scene);
    let stretch = (b - a) / (old_b - old_a);
    let line = &mut scene.study.line;
    line.nudges.clear();
    line.quotients.iter_mut().for_each(|quotients| quotients.step *= stretch);
    let sites = scene.mesh.points.iter_mut().chain(&mut scene.probes);
    let sites = sites.filter_map(|site| if let Site::Line(x) = site { Some(x) } else { None });
    for x in sites.chain(&mut scene.points).chain(line.quotients.iter_mut().map(|quotients| &mut quotients.at)) {
        *x = (a + (*x - old_a) * stretch).max(a).min(b);
    }
    scene.interval = Some([a, b]);
}

/// Makes the exact solution the solution, by deriving f and the data at both ends from it.
pub fn derive_data(scene: &mut Scene) {
    scene.equation.f = Some("auto".into());
    for end in [&mut scene.left, &mut scene.right] {
        *end.get_or_insert_default().data_mut() = "auto".into();
    }
}

/// Rounds a dragged position to about a thousandth of the interval, so that scenes stay readable.
fn snap(scene: &Scene, x: f64) -> f64 {
    let [a, b] = interval(scene);
    let step = 10_f64.powf((b - a).log10().floor() - 3.0);
    tidy((x / step).round() * step).max(a).min(b)
}

pub fn cell_count(scene: &Scene) -> f64 {
    let first = scene.mesh.points.len().checked_sub(1).unwrap_or(scene.mesh.cells.unwrap_or(DEFAULT_CELLS) as usize);
    first as f64 * f64::from(scene.mesh.refine).exp2()
}

/// Equal cells.
pub fn set_cells(scene: &mut Scene, cells: f64) {
    scene.interval = Some(interval(scene));
    scene.mesh = MeshSpec { cells: Some(cells.round().max(1.0) as u32), ..MeshSpec::default() };
    scene.study.line.nudges.clear();
}

pub fn coarsen(scene: &mut Scene) {
    match (scene.mesh.refine, scene.mesh.points.is_empty()) {
        (0, true) => set_cells(scene, cell_count(scene) / 2.0),
        (0, false) => change_vertices(scene, |grid| *grid = mesh::coarsen(grid)),
        _ => scene.mesh.refine -= 1,
    }
}

fn change_vertices(scene: &mut Scene, change: impl FnOnce(&mut Grid)) {
    let Ok(before) = mesh::grid(scene, 1) else { return };
    let mut grid = before.clone();
    change(&mut grid);
    if grid != before {
        scene.mesh = MeshSpec { points: grid.vertices.into_iter().map(Site::Line).collect(), ..MeshSpec::default() };
        scene.study.line.nudges.clear();
    }
}

/// An inner vertex stops short of its neighbours.
pub fn move_vertex(scene: &mut Scene, index: usize, x: f64) {
    let x = snap(scene, x);
    change_vertices(scene, |grid| {
        if (1..grid.cells()).contains(&index) {
            let (low, high) = (grid.vertices[index - 1], grid.vertices[index + 1]);
            let gap = (0.004 * grid.length()).min((high - low) / 4.0);
            grid.vertices[index] = x.clamp(low + gap, high - gap);
        }
    });
}

pub fn add_vertex(scene: &mut Scene, x: f64) {
    let x = snap(scene, x);
    change_vertices(scene, |grid| {
        let cell = grid.locate(x, 0);
        if (x - grid.vertices[cell]).min(grid.vertices[cell + 1] - x) > 1e-4 * grid.length() {
            grid.vertices.insert(cell + 1, x);
        }
    });
}

pub fn remove_vertex(scene: &mut Scene, index: usize) {
    change_vertices(scene, |grid| _ = (1..grid.cells()).contains(&index).then(|| grid.vertices.remove(index)));
}

/// Gives v this value at the node where u_h's graph passes through `rest`.
pub fn nudge(scene: &mut Scene, rest: Point, value: f64) {
    let nudges = &mut scene.study.line.nudges;
    nudges.retain(|nudge| nudge.at != rest[0]);
    nudges.push(Nudge { at: rest[0], by: round_to(value - rest[1], 3) });
}

/// The first point of the stencil sets x, and the other two set the step.
pub fn move_stencil(scene: &mut Scene, index: usize, x: f64) {
    let (x, [a, b]) = (snap(scene, x), interval(scene));
    let quotients = scene.study.line.quotients.get_or_insert_default();
    match index {
        0 => quotients.at = x,
        _ => quotients.step = round_to((x - quotients.at).abs().max(1e-3 * (b - a)), 3),
    }
}

pub fn basis_size(scene: &Scene) -> usize {
    let (Family::Polynomial(size) | Family::Sine(size)) = scene.family.unwrap_or(DEFAULT_FAMILY);
    if scene.basis.is_empty() { size } else { scene.basis.len() }
}

/// A typed basis grows by x times its last function. The collocation points are spaced equally again.
pub fn set_basis_size(scene: &mut Scene, size: usize) {
    let size = size.clamp(1, MOST_FUNCTIONS);
    if size != basis_size(scene) {
        scene.points.clear();
    }
    match (scene.basis.last().cloned(), scene.family) {
        (Some(Text(last)), _) => {
            let more =
                (1..).map(|power| Text(if power == 1 { format!("x*({last})") } else { format!("x^{power}*({last})") }));
            scene.basis = std::mem::take(&mut scene.basis).into_iter().chain(more).take(size).collect();
        }
        (None, Some(Family::Sine(_))) => scene.family = Some(Family::Sine(size)),
        (None, _) => scene.family = Some(Family::Polynomial(size)),
    }
}

/// The scene's collocation points, or one equally spaced point for each function.
pub fn points(scene: &Scene) -> Vec<f64> {
    let size = basis_size(scene).min(MOST_FUNCTIONS);
    let spaced = Grid::uniform(interval(scene), size + 1).vertices;
    if scene.points.is_empty() { spaced[1..=size].to_vec() } else { scene.points.clone() }
}

pub fn set_point(scene: &mut Scene, index: usize, x: f64) {
    scene.points = points(scene);
    scene.points.get_mut(index).into_iter().for_each(|point| *point = x);
}

pub fn move_point(scene: &mut Scene, index: usize, x: f64) {
    set_point(scene, index, snap(scene, x));
}

pub fn add_point(scene: &mut Scene, x: f64) {
    if points(scene).len() < MOST_POINTS {
        scene.points = [points(scene), vec![snap(scene, x)]].concat();
    }
}

pub fn add_point_in_widest_gap(scene: &mut Scene) {
    let mut cuts = [points(scene), interval(scene).to_vec()].concat();
    cuts.sort_by(f64::total_cmp);
    if let Some(gap) = cuts.windows(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0]))) {
        add_point(scene, f64::midpoint(gap[0], gap[1]));
    }
}

/// Collocation keeps a point for each function.
pub fn remove_point(scene: &mut Scene, index: usize) {
    if scene.points.len() > basis_size(scene).max(index) {
        scene.points.remove(index);
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::labs::interval::testing::scene;

    #[test]
    fn vertices_stay_in_order_and_on_the_interval() {
        let mut scene = scene("line", json!({"mesh": {"cells": 2, "refine": 1}, "probes": [1]}));
        move_vertex(&mut scene, 1, 7.0);
        add_vertex(&mut scene, 0.90004);
        add_vertex(&mut scene, -3.0);
        remove_vertex(&mut scene, 3);
        remove_vertex(&mut scene, 0);
        assert_eq!(mesh::grid(&scene, 1).unwrap().vertices, [0.0, 0.496, 0.5, 0.9, 1.0]);
        set_interval(&mut scene, [-2.0, 0.0]);
        coarsen(&mut scene);
        assert_eq!(mesh::grid(&scene, 1).unwrap().vertices, [-2.0, -1.0, 0.0]);
        assert!(crate::solve(&scene).is_ok());
    }

    #[test]
    fn collocation_keeps_enough_points_as_the_basis_changes() {
        let mut scene = scene("residuals", json!({"method": "collocation", "basis": ["x-x^2"], "points": [0.25]}));
        add_point_in_widest_gap(&mut scene);
        assert_eq!(scene.points, [0.25, 0.625]);
        (0..2).for_each(|_| remove_point(&mut scene, 0));
        assert_eq!(scene.points, [0.625]);
        set_basis_size(&mut scene, 3);
        assert_eq!(points(&scene), [0.25, 0.5, 0.75]);
        assert!(!crate::solve(&scene).unwrap().is_singular());
    }
}

//! What is drawn over the picture: the parts of the boundary, and where the equation is not elliptic.

use common::geometry::lattice::lattice;
use common::geometry::{Point, add, lerp, scale};
use common::picture::OutlinePart;

use super::{LastSolve, Session};
use crate::fem::plane::ellipticity::least_eigenvalue;
use crate::mesh::Mesh;

const MAX_POLYGONS: usize = 4000;

impl Session {
    /// The boundary of the last scene solved, part by part.
    pub fn outline(&self) -> Vec<OutlinePart> {
        self.last.as_ref().map_or_else(Vec::new, |last| outline(&last.solution.first_mesh.mesh))
    }

    /// Small polygons that cover the place where A is not definite. Empty if the problem is elliptic.
    pub fn non_elliptic_region(&self) -> Vec<Vec<Point>> {
        let Some(last) = self.last.as_ref().filter(|last| !last.solution.solved.ellipticity.holds()) else {
            return Vec::new();
        };
        let least = |p| least_eigenvalue(&last.problem.bvp.operator, last.solution.solved.ellipticity.sign, p);
        tiles(last).into_iter().map(|tile| part_not_above_zero(tile, least)).filter(|part| part.len() > 2).collect()
    }
}

fn outline(mesh: &Mesh) -> Vec<OutlinePart> {
    let mut parts: Vec<_> =
        mesh.parts.iter().map(|part| OutlinePart { names: part.names.clone(), paths: Vec::new() }).collect();
    for edge in &mesh.boundary {
        let ([from, to], paths) = (mesh.segment(edge), &mut parts[edge.part as usize].paths);
        if paths.last().is_none_or(|path| path.last() != Some(&from)) {
            paths.push(vec![from]);
        }
        let on_arc = mesh
            .circle_of(edge)
            .into_iter()
            .flat_map(|circle| [0.25, 0.5, 0.75].map(|t| circle.project(lerp(from, to, t))));
        if let Some(path) = paths.last_mut() {
            path.extend(on_arc.chain([to]));
        }
    }
    parts
}

/// A few thousand triangles that cover the domain.
fn tiles(last: &LastSolve) -> Vec<[Point; 3]> {
    let mesh = last.solution.first_mesh.at_most(MAX_POLYGONS * 3 / 4);
    let within =
        |corners: [Point; 3], lambda: [f64; 3]| (0..3).fold([0.0; 2], |sum, r| add(sum, scale(corners[r], lambda[r])));
    let cut = |triangles: Vec<[Point; 3]>| -> Vec<[Point; 3]> {
        let pieces = lattice((MAX_POLYGONS / triangles.len()).isqrt() as u32);
        triangles
            .iter()
            .flat_map(|&corners| pieces.iter().map(move |piece| piece.map(|l| within(corners, l))))
            .collect()
    };
    if mesh.cell_count() <= MAX_POLYGONS {
        return cut((0..mesh.cell_count()).map(|triangle| mesh.corners(triangle)).collect());
    }
    // A large listed mesh cannot be coarsened, so its bounding box is tiled instead.
    let [a, b, c, d] = mesh.bounds().corners();
    let mut tiles = cut(vec![[a, b, c], [a, c, d]]);
    tiles.retain(|&tile| last.solution.solved.space.geometry.covers(within(tile, [1.0 / 3.0; 3])));
    tiles
}

/// The part of a triangle where a function is at most 0, with each side cut where it changes sign.
fn part_not_above_zero(corners: [Point; 3], function: impl Fn(Point) -> f64) -> Vec<Point> {
    let is_in = |p: Point| function(p) <= 0.0;
    let inside = corners.map(is_in);
    let mut part = Vec::new();
    for (from, to) in [(0, 1), (1, 2), (2, 0)] {
        if inside[from] {
            part.push(corners[from]);
        }
        if inside[from] != inside[to] {
            // Bisection finds a jump as surely as a root.
            let mut ends = if inside[from] { [corners[from], corners[to]] } else { [corners[to], corners[from]] };
            for _ in 0..8 {
                let middle = lerp(ends[0], ends[1], 0.5);
                ends[usize::from(!is_in(middle))] = middle;
            }
            part.push(ends[1]);
        }
    }
    part
}

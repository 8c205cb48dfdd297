//! What is drawn over the picture: the parts of the boundary, and where the equation is not elliptic.

use std::collections::BTreeMap;

use common::geometry::lattice::lattice;
use common::geometry::{Point, add, lerp, scale};
use common::picture::{OutlinePart, RegionOutline};

use super::{LastSolve, Session, Solved};
use crate::fem::plane::ellipticity::least_eigenvalue;
use crate::mesh::{Face, Mesh, PartKind};

const MAX_POLYGONS: usize = 4000;

impl Session {
    /// The boundary and the inner curves of the last scene solved, part by part.
    pub fn outline(&self) -> Vec<OutlinePart> {
        self.last.as_ref().map_or_else(Vec::new, |last| outline(last.solution.first_mesh.base(last.problem.refine).0))
    }

    /// The regions of the last scene solved, as far as they show.
    pub fn regions(&self) -> Vec<RegionOutline> {
        self.last.as_ref().map_or_else(Vec::new, |last| regions(last.solution.first_mesh.base(last.problem.refine).0))
    }

    /// Small polygons that cover the place where A is not definite. Empty if the problem is elliptic.
    pub fn non_elliptic_region(&self) -> Vec<Vec<Point>> {
        let Some(last) = self.last.as_ref().filter(|last| !last.solution.solved.ellipticity.holds()) else {
            return Vec::new();
        };
        let Solved { bvp, space, ellipticity, .. } = &*last.solution.solved;
        let part = |tile @ [a, b, c]: [Point; 3]| {
            let cell =
                if bvp.materials.len() > 1 { space.geometry.locate(lerp(a, lerp(b, c, 0.5), 2.0 / 3.0)).0 } else { 0 };
            part_not_above_zero(tile, |p| {
                least_eigenvalue(&bvp.material(&space.mesh, cell).operator, ellipticity.sign, p)
            })
        };
        tiles(last).into_iter().map(part).filter(|part| part.len() > 2).collect()
    }
}

fn outline(mesh: &Mesh) -> Vec<OutlinePart> {
    let mut parts: Vec<_> = mesh
        .parts
        .iter()
        .map(|part| OutlinePart {
            names: part.names.clone(),
            paths: Vec::new(),
            is_inner: part.kind == PartKind::Inner,
        })
        .collect();
    for edge in mesh.boundary.iter().chain(&mesh.interfaces) {
        let (arc, paths) = (mesh.true_edge(edge), &mut parts[edge.part as usize].paths);
        match paths.last_mut().filter(|path| path.last() == Some(&arc.ends[0])) {
            Some(path) => path.extend(arc.points(4).skip(1)),
            None => paths.push(arc.points(4).collect()),
        }
    }
    parts
}

fn regions(mesh: &Mesh) -> Vec<RegionOutline> {
    let mut around = vec![Vec::new(); mesh.regions.len()];
    let inner = mesh
        .interfaces
        .iter()
        .zip(mesh.opposites(&mesh.interfaces))
        .filter(|(a, b)| mesh.cell_tag(a.cell()) != mesh.cell_tag(b.cell()));
    for edge in
        inner.flat_map(|(&a, b)| [a, b]).chain(mesh.boundary.iter().copied()).filter(|_| !mesh.regions.is_empty())
    {
        around[mesh.cell_tag(edge.cell()) as usize].push(edge);
    }
    let region =
        |(names, edges): (&Vec<String>, Vec<Face>)| RegionOutline { names: names.clone(), loops: loops(mesh, edges) };
    mesh.regions
        .iter()
        .zip(around)
        .filter(|(names, edges)| !names.is_empty() && !edges.is_empty())
        .map(region)
        .collect()
}

/// Joins the edges round some triangles into closed polylines.
fn loops(mesh: &Mesh, edges: Vec<Face>) -> Vec<Vec<Point>> {
    let mut leaving = BTreeMap::<u32, Vec<Face>>::new();
    edges.into_iter().for_each(|edge| leaving.entry(mesh.ends(&edge)[0]).or_default().push(edge));
    let mut loops = Vec::new();
    for mut vertex in leaving.keys().copied().collect::<Vec<_>>() {
        let mut path = vec![mesh.points()[vertex as usize]];
        while let Some(edge) = leaving.get_mut(&vertex).and_then(Vec::pop) {
            path.extend(mesh.true_edge(&edge).points(4).skip(1));
            vertex = mesh.ends(&edge)[1];
        }
        loops.extend((path.len() > 1).then_some(path));
    }
    loops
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

//! What the experiments draw over the picture. All of it is bounded in size, whatever the mesh.

use serde::{Deserialize, Serialize};

use super::flux::flux_at;
use crate::fem::dirichlet::fixed_dofs;
use crate::geometry::{Point, add, distance, lerp, norm, scale, sub};
use crate::labs::plane::probes::is_in_domain;
use crate::labs::plane::{Session, Shown};
use crate::mesh::triangle;
use crate::message::Refusal;
use crate::scene::{MeshSpec, Study};

const MAX_ITEMS: usize = 5000;

const SMALL_PATCH: usize = 100;

/// About how many arrows cover the domain's bounds.
const ARROWS: f64 = 330.0;

/// A dragged node stays this far from each opposite side, as a share of that side's length.
const LEAST_HEIGHT: f64 = 0.004;

#[derive(Default, Serialize, Deserialize)]
pub struct Overlay {
    /// For `study.quality`.
    pub first_mesh: Option<FirstMesh>,
    /// Closed paths: for `study.estimate` the marked triangles, the worst first, and for `study.patch` a small patch.
    pub outlines: Vec<Vec<Point>>,
    /// For `study.flux`: tail and tip.
    pub arrows: Vec<[Point; 2]>,
    /// The |q| that a full-length arrow stands for.
    pub full_arrow: f64,
    /// For `study.patch`: each node with its value, and whether Dirichlet data fix it.
    pub nodes: Vec<(Point, f64, bool)>,
}

/// The mesh whose vertices `mesh.moved` numbers: before any brush, refinement or adaptivity.
#[derive(Clone, Serialize, Deserialize)]
pub struct FirstMesh {
    pub points: Vec<Point>,
    pub triangles: Vec<[u32; 3]>,
    /// The vertices that are not on the boundary.
    pub inner: Vec<u32>,
    pub diameter: f64,
}

impl Session {
    /// For the last scene solved.
    pub fn overlay(&self, study: &Study) -> Result<Overlay, Refusal> {
        let mut overlay = Overlay::default();
        let Some(shown) = self.shown() else { return Ok(overlay) };
        let mesh = &shown.solved.space.mesh;
        let outline = |triangle: usize| [0, 1, 2, 0].map(|r| mesh.corners(triangle)[r]).to_vec();
        if study.quality {
            overlay.first_mesh = FirstMesh::of(shown);
        }
        if study.estimate {
            let marked = shown.solved.marked(study.bulk())?.into_iter().take(MAX_ITEMS);
            overlay.outlines = marked.map(|triangle| outline(triangle as usize)).collect();
        }
        if study.flux {
            (overlay.arrows, overlay.full_arrow) = arrows(shown).unwrap_or_default();
        }
        if study.patch.is_some() {
            overlay.nodes = nodes(shown).unwrap_or_default();
            if mesh.triangles.len() <= SMALL_PATCH {
                overlay.outlines = (0..mesh.triangles.len()).map(outline).collect();
            }
        }
        Ok(overlay)
    }
}

/// Arrows centred on a lattice. The few longest are cut short, or one singular corner would shrink all the others.
fn arrows(shown: &Shown) -> Option<(Vec<[Point; 2]>, f64)> {
    let (solved, u) = (&shown.solved, shown.solved.u.as_ref()?);
    let bounds = solved.space.mesh.bounds();
    let size @ [width, height] = bounds.size();
    let spacing = (width * height / ARROWS).sqrt().max(width.max(height) / 30.0);
    let counts = size.map(|length| (length / spacing).round().max(1.0) as u32);
    let place = |axis: usize, i: u32| bounds.min[axis] + size[axis] * (f64::from(i) + 0.5) / f64::from(counts[axis]);
    let lattice = (0..counts[1]).flat_map(|j| (0..counts[0]).map(move |i| [place(0, i), place(1, j)]));
    let inside = lattice.filter(|&p| is_in_domain(p, &solved.space, &shown.origin));
    let mut samples: Vec<_> = inside.filter_map(|p| Some((p, flux_at(u, &solved.problem, p).ok()?))).collect();
    samples.retain(|&(_, q)| norm(q).is_normal());
    samples.sort_by(|a, b| norm(b.1).total_cmp(&norm(a.1)));

    let full = norm(samples.get(samples.len() / 20)?.1);
    let is_constant = solved.report.u.as_ref().is_some_and(|facts| facts.max - facts.min <= 1e-10 * u.unit());
    let arrow = |&(p, q): &(Point, Point)| {
        let half = scale(q, 0.43 * spacing / norm(q).max(full));
        [sub(p, half), add(p, half)]
    };
    (!is_constant).then(|| (samples.iter().filter(|&&(_, q)| norm(q) > 0.03 * full).map(arrow).collect(), full))
}

fn nodes(shown: &Shown) -> Option<Vec<(Point, f64, bool)>> {
    let u = shown.solved.u.as_ref().filter(|u| u.space.size <= MAX_ITEMS)?;
    let mut nodes: Vec<_> = u.space.nodes().iter().zip(&u.values).map(|(&at, &value)| (at, value, false)).collect();
    fixed_dofs(&u.space, &shown.solved.problem).into_iter().for_each(|dof| nodes[dof as usize].2 = true);
    Some(nodes)
}

impl FirstMesh {
    fn of(shown: &Shown) -> Option<Self> {
        let origin = &shown.origin;
        let mesh = match origin.spec.brush.is_empty() {
            true => Some(origin.mesh.clone()),
            false => origin.remeshed(&MeshSpec { brush: Vec::new(), ..origin.spec.clone() }),
        };
        let mesh = mesh.filter(|mesh| mesh.points.len() <= MAX_ITEMS)?;
        let mut is_inner = vec![true; mesh.points.len()];
        mesh.boundary.iter().for_each(|edge| is_inner[edge.ends[0] as usize] = false);
        let inner = (0..mesh.points.len() as u32).filter(|&vertex| is_inner[vertex as usize]).collect();
        Some(Self {
            points: mesh.points.clone(),
            triangles: mesh.triangles.clone(),
            inner,
            diameter: mesh.bounds().diameter(),
        })
    }

    pub fn point(&self, vertex: u32) -> Point {
        self.points[vertex as usize]
    }

    /// The inner vertex nearest to `p`, if it is within `reach`.
    pub fn node_near(&self, p: Point, reach: f64) -> Option<u32> {
        let gap = |vertex: &u32| distance(self.point(*vertex), p);
        self.inner.iter().copied().filter(|vertex| gap(vertex) <= reach).min_by(|a, b| gap(a).total_cmp(&gap(b)))
    }

    /// How far a vertex follows a pull towards `to`: it stops just short of flattening a triangle.
    pub fn pulled(&self, vertex: u32, to: Point) -> Point {
        let from = self.point(vertex);
        let allowed = |corners: &[u32; 3]| {
            let r = corners.iter().position(|&corner| corner == vertex)?;
            let [a, b] = [1, 2].map(|k| self.point(corners[(r + k) % 3]));
            let [now, then] = [from, to].map(|apex| triangle::area([apex, a, b]));
            let least = (LEAST_HEIGHT * distance(a, b).powi(2) / 2.0).min(now);
            (then < least).then(|| (now - least) / (now - then))
        };
        self.triangles.iter().filter_map(allowed).reduce(f64::min).map_or(to, |share| lerp(from, to, share))
    }
}

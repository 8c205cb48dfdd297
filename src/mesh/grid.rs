//! Structured meshes of rectangles.

use common::geometry::{Domain, Point, Side, distance};
use common::message::{Place, Refusal, msg};

use super::{Face, Mesh, Part, check_budget};

const FIELD: &str = "mesh.grid";

impl Mesh {
    /// A structured mesh of a rectangle.
    /// Each cell is cut from lower left to upper right. Vertices and cells are numbered by rows, from the lower left.
    pub fn grid(domain: &Domain, cells: [u32; 2], max_triangles: usize) -> Result<Self, Refusal> {
        domain.check()?;
        let sides = domain.rectangle_sides().ok_or_else(|| Refusal::new(FIELD, msg!("mesh.grid-needs-rectangle")))?;
        let [nx, ny] = cells;
        if nx == 0 || ny == 0 {
            return Err(Refusal::new(FIELD, msg!("mesh.grid-empty")));
        }
        check_budget(FIELD, 2.0 * f64::from(nx) * f64::from(ny), max_triangles)?;
        let bounds = domain.bounds();
        if (0..2).any(|axis| bounds.size()[axis] / f64::from(cells[axis]) < 100.0 * bounds.round_off()) {
            return Err(Refusal::new(FIELD, msg!("mesh.round-off")));
        }

        let line = |axis: usize, k: u32| match k == cells[axis] {
            true => bounds.max[axis],
            false => bounds.min[axis] + bounds.size()[axis] * f64::from(k) / f64::from(cells[axis]),
        };
        let mut points = Vec::with_capacity((nx as usize + 1) * (ny as usize + 1));
        let mut triangles = Vec::with_capacity(2 * nx as usize * ny as usize);
        (0..=ny).for_each(|j| points.extend((0..=nx).map(|i| [line(0, i), line(1, j)])));
        for corner in (0..ny).flat_map(|j| (0..nx).map(move |i| j * (nx + 1) + i)) {
            let above = corner + nx + 1;
            triangles.extend([[corner, corner + 1, above + 1], [corner, above + 1, above]]);
        }

        let lower = |i: u32, j: u32| 2 * (j * nx + i) as usize;
        let rim = ((0..nx).map(|i| (lower(i, 0), 2)))
            .chain((0..ny).map(|j| (lower(nx - 1, j), 0)))
            .chain((0..nx).rev().map(|i| (lower(i, ny - 1) + 1, 0)))
            .chain((0..ny).rev().map(|j| (lower(0, j) + 1, 1)));
        let boundary = rim.map(|(t, side)| Face::new(t, side, 0)).collect();
        let parts = sides.iter().map(|side| Part::side(0, side.number)).collect();
        let mut mesh = Self::of_triangles(points, triangles, boundary, parts);

        // How many edges lie before a point of the rim, anticlockwise from the lower left.
        let position = |p: Point| {
            let nearest = |axis: usize| (p[axis] - bounds.min[axis]) / bounds.size()[axis] * f64::from(cells[axis]);
            let [i, j] = [0, 1].map(|axis| nearest(axis).round() as u32);
            if distance(p, [line(0, i), line(1, j)]) > 2.0 * domain.tolerance() {
                let place = Place::Plane { points: vec![p], paths: Vec::new() };
                return Err(Refusal::new(FIELD, msg!("mesh.grid-misses-vertex", point = p)).at(place));
            }
            Ok(if j == 0 || i == nx { i + j } else { 2 * (nx + ny) - i - j } as usize)
        };
        let count = mesh.boundary.len();
        for (part, Side { ends: [a, b], .. }) in (0..).zip(sides) {
            let (from, to) = (position(a)?, position(b)?);
            let [first, last] = if (to + count - from) % count < count / 2 { [from, to] } else { [to, from] };
            (0..(last + count - first) % count).for_each(|k| mesh.boundary[(first + k) % count].part = part);
        }
        Ok(mesh)
    }
}

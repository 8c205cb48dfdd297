//! Structured meshes of rectangles.

use std::collections::HashSet;

use common::contour::Contours;
use common::geometry::{Point, distance, distance_to_segment, dot, sub};
use common::message::{Place, Refusal, msg};

use super::graph::{Edge, Graph};
use super::{Face, Mesh, PeriodicSides, check_budget};

const FIELD: &str = "mesh.grid";

/// How to lay a grid over a rectangle.
#[derive(Clone, Copy)]
pub struct Grid {
    pub cells: [u32; 2],
    /// Whether every other row is shifted by half a cell.
    pub stagger: bool,
}

impl Mesh {
    /// A structured mesh of a valid domain that is a rectangle. The edges of its regions and slits must be the grid's.
    /// Each cell is cut from lower left to upper right. Vertices and cells are numbered by rows, from the lower left.
    pub fn grid(
        domain: &Contours,
        Grid { cells, stagger }: Grid,
        periodic: &[PeriodicSides],
        max_triangles: usize,
    ) -> Result<Self, Refusal> {
        if !domain.fills_bounds() {
            return Err(Refusal::new(FIELD, msg!("mesh.grid-needs-rectangle")));
        }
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
        let graph = Graph::clipped(domain, periodic)?;
        let mut mesh = Self::of_triangles(points, triangles, boundary, graph.parts.clone());

        // How many edges lie before a point of the rim, anticlockwise from the lower left.
        let position = |p: Point| {
            let nearest = |axis: usize| (p[axis] - bounds.min[axis]) / bounds.size()[axis] * f64::from(cells[axis]);
            let [i, j] = [0, 1].map(|axis| nearest(axis).round() as u32);
            if distance(p, [line(0, i), line(1, j)]) > 2.0 * domain.tolerance() {
                return Err(Refusal::new(FIELD, msg!("mesh.grid-misses-vertex", point = p)).at_point(p));
            }
            Ok(if j == 0 || i == nx { i + j } else { 2 * (nx + ny) - i - j } as usize)
        };
        let (count, mut tags) = (mesh.boundary.len(), vec![0; mesh.boundary.len()]);
        for edge in graph.edges.iter().filter(|edge| !edge.is_inner()) {
            let (first, last) = (position(edge.side.arc.ends[0])?, position(edge.side.arc.ends[1])?);
            for place in (0..(last + count - first) % count).map(|k| (first + k) % count) {
                (mesh.boundary[place].part, tags[place]) = (edge.part, edge.tags[0].unwrap_or(0));
            }
        }
        if stagger {
            mesh = mesh.staggered(cells);
        }
        let mut tags: Vec<(usize, u32)> = mesh.boundary.iter().map(Face::cell).zip(tags).collect();
        for edge in graph.edges.iter().filter(|edge| edge.is_inner()) {
            let faces = mesh.faces_along(edge, 4.0 * domain.tolerance())?;
            for (faces, tag) in [&faces, &mesh.opposites(&faces)].into_iter().zip(edge.tags) {
                tags.extend(faces.iter().map(Face::cell).zip(tag.into_iter().cycle()));
            }
            mesh.interfaces.extend(faces);
        }
        mesh.spread_tags(tags);
        mesh.finish_drawn(domain, periodic)?;
        match mesh.unopened_slit() {
            Some(point) => Err(Refusal::new(FIELD, msg!("mesh.grid-short-slit", point = point)).at_point(point)),
            None => Ok(mesh),
        }
    }

    /// The faces that make up an inner edge of the graph, running as it does.
    fn faces_along(&self, edge: &Edge, tolerance: f64) -> Result<Vec<Face>, Refusal> {
        let [from, to] = edge.side.arc.ends;
        let is_on_edge: Vec<bool> =
            self.points().iter().map(|&p| distance_to_segment(p, from, to) <= tolerance).collect();
        let runs_along = |face: &Face| {
            let [a, b] = self.segment(face);
            self.ends(face).iter().all(|&end| is_on_edge[end as usize]) && dot(sub(b, a), sub(to, from)) > 0.0
        };
        let faces: Vec<Face> = self.sides().filter(runs_along).map(|face| Face { part: edge.part, ..face }).collect();
        let length: f64 = faces.iter().map(|face| self.segment(face)).map(|[a, b]| distance(a, b)).sum();
        if edge.side.arc.is_straight() && (length - distance(from, to)).abs() <= 4.0 * tolerance {
            return Ok(faces);
        }
        let place = Place::Plane { points: Vec::new(), paths: vec![edge.side.path()] };
        Err(Refusal::new(FIELD, msg!("mesh.grid-misses-shape", shape = edge.shapes[0].0.title())).at(place))
    }

    /// An end of a slit that is one edge long, and so has no vertex to open at.
    fn unopened_slit(&self) -> Option<Point> {
        let lips = self.boundary.iter().filter(|edge| self.is_on_slit(edge));
        let ends: HashSet<[u32; 2]> = lips.clone().map(|lip| self.ends(lip)).collect();
        let mut lips = lips.map(|lip| self.ends(lip));
        lips.find(|&[from, to]| ends.contains(&[to, from])).map(|[from, _]| self.points()[from as usize])
    }
}

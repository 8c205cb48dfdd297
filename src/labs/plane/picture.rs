//! A field on a mesh, as arrays of points and triangles that are ready to draw.

use common::geometry::lattice::{lattice_nodes, lattice_triangles};
use common::geometry::{Bounds, Point, scale, sub};

use crate::fem::evaluation::sample;
use crate::fem::function::{Function, range};
use crate::fem::plane::triangle::{barycentric, image};
use crate::fem::space::Space;
use crate::form::known;
use crate::mesh::Coordinates;

/// Elements are cut into pieces only while the picture stays within this many.
const MAX_PIECES: usize = 100_000;

/// A field as flat triangles, with a value at each point.
#[derive(Clone, Debug, PartialEq)]
pub struct Picture {
    pub bounds: Bounds,
    /// The least and the greatest value; `None` when there is nothing to colour.
    pub range: Option<[f64; 2]>,
    /// x, y, v for each point: (p − bounds.center()) / bounds.diameter(), and (value − min) / (max − min),
    /// or 0.5 if those are equal.
    pub points: Vec<f32>,
    /// Three points each. Every `pieces`² triangles are one element, in the order of [`lattice`].
    pub triangles: Vec<u32>,
    /// Each side of an element is cut into this many pieces, from 1 to 8. Jumps are drawn by not sharing points.
    pub pieces: u32,
}

/// How finely to cut the elements of a space for a function that is not linear on them.
pub fn pieces_for(space: &Space) -> u32 {
    ((MAX_PIECES / space.cells().len()).isqrt() as u32).clamp(1, 8)
}

/// The nodes of a triangle that is cut into pieces, in the order of [`lattice_nodes`].
pub fn nodes(pieces: u32) -> Vec<Coordinates> {
    lattice_nodes(pieces).into_iter().map(barycentric).collect()
}

/// The images of `nodes` in each of some triangles in turn.
pub fn positions(
    space: &Space,
    cells: impl Iterator<Item = usize>,
    nodes: &[Coordinates],
) -> impl Iterator<Item = Point> {
    cells.flat_map(move |cell| {
        let (corners, is_curved) = (space.mesh.corners(cell), space.geometry.bend(cell).is_some());
        nodes.iter().map(move |&node| if is_curved { space.geometry.point(cell, node) } else { image(corners, node) })
    })
}

/// u at the nodes of each triangle in turn.
pub fn values_on_lattice(u: &Function, pieces: u32) -> Vec<f64> {
    sample(u, [known(0, 0)], &nodes(pieces), |[value]| value)
}

impl Picture {
    /// Any finite element function: a solution, a basis function, an eigenmode.
    pub fn of_function(u: &Function) -> Self {
        let space = &u.space;
        if space.degree() == 1 && space.element().is_conforming() {
            return Self::at_vertices(space, &u.values);
        }
        let pieces = if space.degree() == 1 { 1 } else { pieces_for(space) };
        Self::on_lattice(space, pieces, &values_on_lattice(u, pieces))
    }

    /// One value for each triangle: an estimate, a measure of shape.
    pub fn of_triangles(space: &Space, values: &[f64]) -> Self {
        let pieces = if space.geometry.is_curved() { pieces_for(space).min(4) } else { 1 };
        let repeats = lattice_nodes(pieces).len();
        let values: Vec<f64> = values.iter().flat_map(|&value| std::iter::repeat_n(value, repeats)).collect();
        Self::on_lattice(space, pieces, &values)
    }

    /// The mesh with nothing on it.
    pub fn blank(space: &Space) -> Self {
        let flat = if space.geometry.is_curved() {
            Self::of_triangles(space, &vec![0.0; space.cells().len()])
        } else {
            Self::at_vertices(space, &vec![0.0; space.mesh.vertex_count()])
        };
        Self { range: None, ..flat }
    }

    /// A continuous function on straight triangles, from its value at each vertex.
    pub fn at_vertices(space: &Space, values: &[f64]) -> Self {
        Self::new(space, space.mesh.points().iter().copied(), values, space.mesh.triangles().as_flattened().to_vec(), 1)
    }

    /// From the values at the [`lattice_nodes`] of each triangle in turn.
    pub fn on_lattice(space: &Space, pieces: u32, values: &[f64]) -> Self {
        let (nodes, pattern) = (nodes(pieces), lattice_triangles(pieces));
        let mut triangles = Vec::with_capacity(3 * pattern.len() * space.cells().len());
        for start in (0..values.len() as u32).step_by(nodes.len()) {
            triangles.extend(pattern.as_flattened().iter().map(|node| start + node));
        }
        Self::new(space, positions(space, space.cells(), &nodes), values, triangles, pieces)
    }

    fn new(
        space: &Space,
        places: impl Iterator<Item = Point>,
        values: &[f64],
        triangles: Vec<u32>,
        pieces: u32,
    ) -> Self {
        let bounds = space.mesh.true_bounds();
        let (centre, shrink) = (bounds.center(), bounds.diameter().recip());
        let [mut min, mut max] = range(values);
        // A constant would otherwise be drawn as its own round-off, in every colour.
        if max - min <= 1e-10 * max.abs() {
            [min, max] = [min.midpoint(max); 2];
        }
        let stretch = (max - min).recip();
        let mut points = Vec::with_capacity(3 * values.len());
        for (p, value) in places.zip(values) {
            let ([x, y], v) = (scale(sub(p, centre), shrink), (value - min) * stretch);
            points.extend([x as f32, y as f32, if v.is_finite() { v as f32 } else { 0.5 }]);
        }
        Self { bounds, range: (max - min).is_finite().then_some([min, max]), points, triangles, pieces }
    }
}

//! The geometry of a block: the positions of its points, and the Jacobians there.

use super::jacobian::Jacobian;
use super::tabulation::Tabulation;
use crate::fem::blocks::Points;
use crate::fem::element::Derivative;
use crate::fem::geometry::Geometry;
use crate::fem::pack::{LANES, Lanes, Pack};

pub struct MapValues<'a> {
    pub geometry: &'a Geometry,
    pub dimension: usize,
    /// Whether the Jacobian is the same at all the points of the present block.
    pub is_affine: bool,
    /// Each coordinate at each point, if positions are needed.
    pub x: [Vec<Lanes>; 3],
    /// For each coordinate, that of each cell's first vertex, and those of its other vertices less that.
    pub origin: [Pack; 3],
    pub offsets: [[Pack; 3]; 3],
    /// For each coordinate, the bend at each node. Empty if the block has no curved cell.
    bends: [Vec<Pack>; 3],
    linear: Tabulation,
    curved: Option<Tabulation>,
    jacobians: Vec<Jacobian>,
    is_simplex: bool,
    needs: Needs,
}

#[derive(Clone, Copy, Default)]
pub struct Needs {
    pub positions: bool,
    pub hessians: bool,
}

impl<'a> MapValues<'a> {
    pub fn new(geometry: &'a Geometry, needs: Needs) -> Self {
        let tabulation = |element| Tabulation::new(element, 1 + usize::from(needs.hessians));
        let (linear, curved) = (tabulation(&geometry.linear), geometry.curved.as_ref().map(tabulation));
        let (dimension, is_simplex) = (geometry.mesh.dimension(), geometry.linear.has_constant(1));
        let (is_affine, x, origin, offsets, bends, jacobians) = Default::default();
        Self { geometry, dimension, is_affine, x, origin, offsets, bends, linear, curved, jacobians, is_simplex, needs }
    }

    #[inline]
    pub fn jacobian(&self, q: usize) -> &Jacobian {
        &self.jacobians[if self.is_affine { 0 } else { q }]
    }

    pub fn update(&mut self, points: &Points) {
        self.read_vertices(points);
        self.read_bends(points);
        self.linear.update(&self.geometry.mesh, points);
        self.is_affine = self.is_simplex && self.bends[0].is_empty();
        let count = if self.is_affine { 1 } else { points.coordinates.len() };
        let mut jacobians = std::mem::take(&mut self.jacobians);
        jacobians.resize_with(jacobians.len().max(count), Jacobian::default);
        for (q, jacobian) in jacobians[..count].iter_mut().enumerate() {
            self.differentiate(q, jacobian);
        }
        self.jacobians = jacobians;
        if self.needs.positions {
            self.find_positions(points);
        }
    }

    fn read_vertices(&mut self, points: &Points) {
        let (mesh, dimension) = (&self.geometry.mesh, self.dimension);
        let (count, connectivity, coordinates) =
            (mesh.reference.vertices().len(), mesh.connectivity(), mesh.coordinates());
        for v in 0..count {
            let mut starts = [0; LANES];
            for (start, cell) in starts.iter_mut().zip(&points.cells) {
                *start = dimension * connectivity[count * cell + v] as usize;
            }
            for axis in 0..dimension {
                let vertex = Pack::from_fn(|lane| coordinates[starts[lane] + axis]);
                match v {
                    0 => self.origin[axis] = vertex,
                    _ => self.offsets[axis][v - 1] = vertex - self.origin[axis],
                }
            }
        }
    }

    fn read_bends(&mut self, points: &Points) {
        let Some(curved) = &mut self.curved else { return };
        self.bends.iter_mut().for_each(Vec::clear);
        let bends = points.cells.map(|cell| self.geometry.bend(cell));
        if bends.iter().any(Option::is_some) {
            curved.update(&self.geometry.mesh, points);
            for (axis, packs) in self.bends[..self.dimension].iter_mut().enumerate() {
                let at_node = |i: usize| Pack::from_fn(|lane| bends[lane].map_or(0.0, |bend| bend[i][axis]));
                packs.extend((0..curved.element.size()).map(at_node));
            }
        }
    }

    /// A derivative of one coordinate of x − origin, at point `q`.
    fn derivative(&self, derivative: Derivative, axis: usize, q: usize) -> Pack {
        let straight = Pack::dot(self.offsets[axis].iter().zip(&self.linear.at(derivative, 0, q)[1..]));
        match &self.curved {
            Some(curved) if !self.bends[axis].is_empty() => {
                straight + Pack::dot(self.bends[axis].iter().zip(curved.at(derivative, 0, q)))
            }
            _ => straight,
        }
    }

    fn differentiate(&self, q: usize, jacobian: &mut Jacobian) {
        let axes = 0..self.dimension;
        for axis in axes.clone() {
            for k in axes.clone() {
                // The columns of an affine map are the edges from the first vertex.
                jacobian.matrix[axis][k] =
                    if self.is_affine { self.offsets[axis][k] } else { self.derivative(Derivative::First(k), axis, q) };
            }
        }
        jacobian.invert(self.dimension);
        let count = if self.needs.hessians && !self.is_affine { self.dimension } else { 0 };
        jacobian.hessians.resize_with(count, Default::default);
        for (axis, hessian) in jacobian.hessians.iter_mut().enumerate() {
            for (k, l) in axes.clone().flat_map(|k| axes.clone().map(move |l| (k, l))) {
                hessian[k][l] = self.derivative(Derivative::Second(k, l), axis, q);
            }
        }
    }

    fn find_positions(&mut self, points: &Points) {
        let count = points.coordinates.len();
        for axis in 0..self.dimension {
            let mut x = std::mem::take(&mut self.x[axis]);
            x.clear();
            x.extend((0..count).map(|q| (self.origin[axis] + self.derivative(Derivative::Value, axis, q)).0));
            self.x[axis] = x;
        }
        // On a face without the first vertex, that sum has round-off, which could put a point outside the domain.
        for q in 0..count {
            let weights = &self.linear.at(Derivative::Value, 0, q)[0].0;
            if weights.iter().fold(false, |any, &weight| any | (weight == 0.0)) {
                for lane in (0..LANES).filter(|&lane| weights[lane] == 0.0) {
                    let position = self.geometry.position(points.cells[lane], points.of_lane(q, lane));
                    (0..self.dimension).for_each(|axis| self.x[axis][q][lane] = position[axis]);
                }
            }
        }
    }
}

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
    pub vertices: [[Pack; 4]; 3],
    /// For each coordinate, the bend at each node. Empty if the block has no curved cell.
    bends: [Vec<Pack>; 3],
    linear: Tabulation,
    curved: Option<Tabulation>,
    jacobians: Vec<Jacobian>,
    needs: MapNeeds,
}

#[derive(Clone, Copy, Default)]
pub struct MapNeeds {
    pub positions: bool,
    pub hessians: bool,
}

impl<'a> MapValues<'a> {
    pub fn new(geometry: &'a Geometry, needs: MapNeeds) -> Self {
        let tabulation = |element| Tabulation::new(element, 1 + usize::from(needs.hessians));
        let (linear, curved) = (tabulation(&geometry.linear), geometry.curved.as_ref().map(tabulation));
        let dimension = geometry.mesh.dimension();
        let ((is_affine, x, vertices, bends), jacobians) = (Default::default(), vec![Jacobian::default()]);
        Self { geometry, dimension, is_affine, x, vertices, bends, linear, curved, jacobians, needs }
    }

    #[inline]
    pub fn jacobian(&self, q: usize) -> &Jacobian {
        &self.jacobians[if self.is_affine { 0 } else { q }]
    }

    pub fn update(&mut self, points: &Points) {
        self.read_bends(points);
        self.is_affine = self.geometry.mesh.reference.is_simplex() && self.bends[0].is_empty();
        // With a dimension that it knows, the compiler unrolls the loops over the axes.
        match self.dimension {
            1 => self.update_in::<1>(points),
            2 => self.update_in::<2>(points),
            _ => self.update_in::<3>(points),
        }
        if self.needs.positions && points.may_be_on_faces {
            self.correct_positions(points);
        }
    }

    #[inline(never)]
    fn update_in<const D: usize>(&mut self, points: &Points) {
        self.read_vertices::<D>(points);
        if self.needs.positions {
            self.x[..D].iter_mut().for_each(|x| x.resize(points.coordinates.len(), [0.0; LANES]));
        }
        if !self.is_affine {
            return self.differentiate(points);
        }
        // x = a + B x̂, where the columns of B are the edges from the first vertex.
        let jacobian = &mut self.jacobians[0];
        for axis in 0..D {
            let [a, edges @ ..] = &self.vertices[axis];
            (0..D).for_each(|k| jacobian.matrix[axis][k] = edges[k].copied());
            for (x, lambda) in self.x[axis].iter_mut().zip(&points.coordinates) {
                *x = (*a + Pack::dot(edges[..D].iter().zip(&lambda[1..=D]))).0;
            }
        }
        jacobian.hessians.clear();
        jacobian.invert(D);
    }

    #[inline(always)]
    fn read_vertices<const D: usize>(&mut self, points: &Points) {
        let mesh = &self.geometry.mesh;
        let (count, connectivity, (positions, _)) =
            (mesh.reference.vertices().len(), mesh.connectivity(), mesh.coordinates().as_chunks::<D>());
        for (lane, cell) in points.cells.iter().enumerate() {
            let own = &connectivity[count * cell..][..count];
            let mut read = |v: usize| {
                for (packs, x) in self.vertices.iter_mut().zip(positions[own[v] as usize]) {
                    packs[v].0[lane] = x;
                }
            };
            (0..=D).for_each(&mut read);
            // A quadrilateral has one more.
            if count > D + 1 {
                read(3);
            }
        }
        for [origin, others @ ..] in &mut self.vertices[..D] {
            for vertex in &mut others[..count - 1] {
                *vertex = *vertex - *origin;
            }
        }
    }

    fn read_bends(&mut self, points: &Points) {
        let Some(curved) = &mut self.curved else { return };
        self.bends.iter_mut().for_each(Vec::clear);
        if points.cells.iter().any(|&cell| self.geometry.bend(cell).is_some()) {
            let bends = points.cells.map(|cell| self.geometry.bend(cell));
            curved.update(&self.geometry.mesh, points);
            for (axis, packs) in self.bends[..self.dimension].iter_mut().enumerate() {
                let at_node = |i: usize| Pack::from_fn(|lane| bends[lane].map_or(0.0, |bend| bend[i][axis]));
                packs.extend((0..curved.element.size()).map(at_node));
            }
        }
    }

    /// A derivative of one coordinate of x − origin, at point `q`.
    #[inline(always)]
    fn derivative(&self, derivative: Derivative, axis: usize, q: usize) -> Pack {
        let mut sum = Pack::dot(self.vertices[axis][1..].iter().zip(&self.linear.at(derivative, 0, q)[1..]));
        if let Some(curved) = self.curved.as_ref().filter(|_| !self.bends[axis].is_empty()) {
            sum += Pack::dot(self.bends[axis].iter().zip(curved.at(derivative, 0, q)));
        }
        sum
    }

    /// The positions and the Jacobians of a map that is not affine.
    #[inline(never)]
    fn differentiate(&mut self, points: &Points) {
        self.linear.update(&self.geometry.mesh, points);
        let (axes, count) = (0..self.dimension, points.coordinates.len());
        let mut jacobians = std::mem::take(&mut self.jacobians);
        jacobians.resize_with(jacobians.len().max(count), Jacobian::default);
        for (q, jacobian) in jacobians[..count].iter_mut().enumerate() {
            jacobian.hessians.resize_with(if self.needs.hessians { self.dimension } else { 0 }, Default::default);
            for axis in axes.clone() {
                if self.needs.positions {
                    self.x[axis][q] = (self.vertices[axis][0] + self.derivative(Derivative::Value, axis, q)).0;
                }
                for k in axes.clone() {
                    jacobian.matrix[axis][k] = self.derivative(Derivative::First(k), axis, q).copied();
                    if let Some(hessian) = jacobian.hessians.get_mut(axis) {
                        axes.clone().for_each(|l| hessian[k][l] = self.derivative(Derivative::Second(k, l), axis, q));
                    }
                }
            }
            jacobian.invert(self.dimension);
        }
        self.jacobians = jacobians;
    }

    /// On a face without the first vertex, a position has round-off, which could put it outside the domain.
    fn correct_positions(&mut self, points: &Points) {
        for (q, lane) in (0..points.coordinates.len()).flat_map(|q| (0..LANES).map(move |lane| (q, lane))) {
            let lambda = points.of_lane(q, lane);
            if self.geometry.mesh.reference.vertex_weights(lambda)[0] == 0.0 {
                let position = self.geometry.position(points.cells[lane], lambda);
                (0..self.dimension).for_each(|axis| self.x[axis][q][lane] = position[axis]);
            }
        }
    }
}

//! The four reference cells, as tables of their vertices, edges and faces.

use ReferenceCell::{Interval, Quadrilateral, Tetrahedron, Triangle};

/// A point of a reference cell, as the values λ₀ to λ₃ of linear functions of which λᵣ is 0 on face r.
/// On a simplex these are the barycentric coordinates. On every cell λ₁, λ₂… begin with the point's own x̂, ŷ and ẑ.
pub type Coordinates = [f64; 4];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReferenceCell {
    Interval,
    Triangle,
    /// The unit square, with λ = (1 − x̂, x̂, ŷ, 1 − ŷ).
    Quadrilateral,
    Tetrahedron,
}

/// Vertices, edges, faces or cells, each as a list of vertices.
type Entities = &'static [&'static [usize]];

const SIMPLEX: [Coordinates; 4] = [[1., 0., 0., 0.], [0., 1., 0., 0.], [0., 0., 1., 0.], [0., 0., 0., 1.]];
const SQUARE: [Coordinates; 4] = [[1., 0., 0., 1.], [0., 1., 0., 1.], [0., 1., 1., 0.], [1., 0., 1., 0.]];

impl ReferenceCell {
    #[inline]
    pub fn dimension(self) -> usize {
        match self {
            Interval => 1,
            Triangle | Quadrilateral => 2,
            Tetrahedron => 3,
        }
    }

    #[inline]
    pub fn is_simplex(self) -> bool {
        self != Quadrilateral
    }

    /// Its length, area or volume.
    pub fn volume(self) -> f64 {
        match self {
            Interval | Quadrilateral => 1.0,
            Triangle => 1.0 / 2.0,
            Tetrahedron => 1.0 / 6.0,
        }
    }

    #[inline]
    pub fn vertices(self) -> &'static [Coordinates] {
        if self == Quadrilateral { &SQUARE } else { &SIMPLEX[..=self.dimension()] }
    }

    /// Its vertices for dimension 0, its edges for 1, and so on up to the cell itself. In the plane, edges run
    /// anticlockwise.
    #[inline]
    pub fn entities(self, dimension: usize) -> Entities {
        const VERTICES: Entities = &[&[0], &[1], &[2], &[3]];
        match (self, dimension) {
            (_, 0) => &VERTICES[..self.vertices().len()],
            (Interval, 1) => &[&[0, 1]],
            (Triangle, 1) => &[&[1, 2], &[2, 0], &[0, 1]],
            (Triangle, 2) => &[&[0, 1, 2]],
            (Quadrilateral, 1) => &[&[1, 2], &[3, 0], &[0, 1], &[2, 3]],
            (Tetrahedron, 1) => &[&[0, 1], &[0, 2], &[0, 3], &[1, 2], &[1, 3], &[2, 3]],
            (Tetrahedron, 2) => &[&[1, 2, 3], &[0, 3, 2], &[0, 1, 3], &[0, 2, 1]],
            (Quadrilateral, 2) | (Tetrahedron, 3) => &[&[0, 1, 2, 3]],
            _ => &[],
        }
    }

    /// Its entities of one dimension less. Face r is where λᵣ = 0, so on a simplex it is opposite vertex r.
    #[inline]
    pub fn faces(self) -> Entities {
        if self == Interval { &[&[1], &[0]] } else { self.entities(self.dimension() - 1) }
    }

    /// The shape of its faces. `None` if they are points.
    pub fn face_cell(self) -> Option<Self> {
        [None, Some(Interval), Some(Triangle)][self.dimension() - 1]
    }

    /// ∂λᵣ/∂x̂ along one axis.
    pub fn slope(self, r: usize, axis: usize) -> f64 {
        match (self, r) {
            (Quadrilateral, _) => [[-1.0, 0.0], [1.0, 0.0], [0.0, 1.0], [0.0, -1.0]][r][axis],
            (_, 0) => -1.0,
            _ => f64::from(r == axis + 1),
        }
    }

    /// The point (x̂, ŷ, ẑ).
    pub fn coordinates(self, [x, y, z]: [f64; 3]) -> Coordinates {
        if self == Quadrilateral { [1.0 - x, x, y, 1.0 - y] } else { [1.0 - x - y - z, x, y, z] }
    }

    /// The mean of some of its vertices.
    pub fn centre_of(self, vertices: &[usize]) -> Coordinates {
        std::array::from_fn(|r| vertices.iter().map(|&v| self.vertices()[v][r]).sum::<f64>() / vertices.len() as f64)
    }

    pub fn centre(self) -> Coordinates {
        self.centre_of(self.entities(self.dimension())[0])
    }

    /// The point moved by the fraction `step` of its way to the centre.
    pub fn inwards(self, lambda: Coordinates, step: f64) -> Coordinates {
        let (faces, centre) =
            (self.faces().len(), if self == Quadrilateral { 0.5 } else { 1.0 / self.faces().len() as f64 });
        std::array::from_fn(|r| if r < faces { lambda[r] + step * (centre - lambda[r]) } else { 0.0 })
    }

    /// The weights of a cell's vertices whose mean is the image of a point: the linear or the bilinear map.
    #[inline]
    pub fn vertex_weights(self, l: Coordinates) -> [f64; 4] {
        if self == Quadrilateral { [l[0] * l[3], l[1] * l[3], l[1] * l[2], l[0] * l[2]] } else { l }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn face_r_has_just_the_vertices_where_lambda_r_is_zero_and_euler_is_right() {
        for cell in [Interval, Triangle, Quadrilateral, Tetrahedron] {
            for (r, face) in cell.faces().iter().enumerate() {
                for (v, lambda) in cell.vertices().iter().enumerate() {
                    assert_eq!(lambda[r] == 0.0, face.contains(&v), "{cell:?}");
                    assert_eq!(cell.vertex_weights(*lambda)[v], 1.0);
                    let along = (0..cell.dimension()).map(|axis| cell.slope(r, axis) * lambda[axis + 1]);
                    assert_eq!(cell.vertices()[0][r] + along.sum::<f64>(), lambda[r]);
                }
            }
            let count = |dimension| cell.entities(dimension).len();
            assert_eq!(count(0) + count(2), count(1) + count(3) + 1, "{cell:?}");
        }
    }
}

//! A field's arrays as a camera sees them, for whatever draws them without WebGL.

use serde::{Deserialize, Serialize};

use super::PictureFacts;
use super::camera::{Camera, SURFACE_HEIGHT};
use crate::figure::raster::{Corner, Shading};
use crate::geometry::Point;
use crate::geometry::lattice::lattice;

/// How a field's arrays of points and triangles are to be drawn.
#[derive(Clone, Serialize, Deserialize)]
pub struct FieldView {
    pub camera: Camera,
    pub shading: Shading,
    /// Each side of an element is cut into this many pieces.
    pub pieces: u32,
    /// Polygons to hatch on the 3D surface. On the flat picture a mark does that.
    pub hatched: Vec<Vec<Point>>,
}

/// A flat piece of the field.
pub struct Piece {
    /// In CSS pixels from the top left of the camera's frame.
    pub corners: [Corner; 3],
    /// The corners as the arrays give them: x, y and the share of the field's range.
    pub points: [[f64; 3]; 3],
}

impl FieldView {
    pub fn new(facts: &PictureFacts, camera: Camera, shading: Shading) -> Self {
        let hatched = camera.orbit.map_or(Vec::new(), |_| facts.non_elliptic.clone());
        Self { camera, shading, pieces: facts.pieces, hatched }
    }

    /// The pieces that may show in the camera's frame.
    pub fn visible<'a>(&self, points: &'a [f32], triangles: &'a [u32]) -> impl Iterator<Item = Piece> + use<'a> {
        let ([across, down, _], frame) = (self.camera.projection(), self.camera.frame);
        let lattice = lattice(self.pieces);
        let pieces = triangles.chunks_exact(3).enumerate().map(move |(index, triangle)| {
            let points = [0, 1, 2].map(|r| [0, 1, 2].map(|i| f64::from(points[3 * triangle[r] as usize + i])));
            let pixel = |point| [apply(across, point) - frame.min[0], apply(down, point) - frame.min[1]];
            let corners = [0, 1, 2].map(|r| (pixel(points[r]), points[r][2], lattice[index % lattice.len()][r]));
            Piece { corners, points }
        });
        pieces.filter(move |piece| {
            (0..2).all(|axis| {
                let at = piece.corners.map(|corner| corner.0[axis]);
                at.iter().any(|&at| at >= 0.0) && at.iter().any(|&at| at <= frame.size()[axis])
            })
        })
    }
}

impl Piece {
    /// How far away each corner is, by the last row of [`Camera::projection`].
    pub fn depths(&self, away: [f64; 4]) -> [f64; 3] {
        self.points.map(|point| apply(away, point))
    }

    /// The factor on its colours under [`Camera::light`], as in the shader `field.frag`.
    pub fn brightness(&self, light: [f64; 3]) -> f64 {
        let [a, b, c] = self.points.map(|[x, y, share]| [x, y, SURFACE_HEIGHT * share]);
        let normal =
            [(1, 2), (2, 0), (0, 1)].map(|(i, j)| (b[i] - a[i]) * (c[j] - a[j]) - (b[j] - a[j]) * (c[i] - a[i]));
        let dot = |other: [f64; 3]| (0..3).map(|i| normal[i] * other[i]).sum::<f64>();
        if dot(normal) > 0.0 { 0.68 + 0.38 * dot(light).abs() / dot(normal).sqrt() } else { 1.0 }
    }
}

fn apply(row: [f64; 4], [x, y, share]: [f64; 3]) -> f64 {
    row[0] * x + row[1] * y + row[2] * share + row[3]
}

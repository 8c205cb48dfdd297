//! The size and shape of a mesh's triangles.

use common::geometry::triangle;

use super::Mesh;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quality {
    /// The greatest h_K.
    pub h: f64,
    /// The least h_K.
    pub min_h: f64,
    /// In degrees.
    pub min_angle: f64,
    pub area: f64,
    /// The greatest h_K/ρ_K, where ρ_K is the diameter of the inscribed circle.
    pub regularity: f64,
}

impl Mesh {
    /// h_K/ρ_K for each triangle.
    pub fn shape_ratios(&self) -> Vec<f64> {
        (0..self.cell_count()).map(|t| triangle::shape_ratio(self.corners(t))).collect()
    }

    pub fn quality(&self) -> Quality {
        let (mut h, mut min_h, mut min_sine, mut regularity) = (0.0, f64::INFINITY, 1.0, 0.0);
        let (mut total, mut lost) = (0.0, 0.0);
        for t in 0..self.cell_count() {
            let corners = self.corners(t);
            let area = triangle::area(corners);
            let [a, b, c] = triangle::squared_sides(corners).map(f64::sqrt);
            let longest = greater(greater(a, b), c);
            h = greater(h, longest);
            min_h = lesser(min_h, longest);
            // The least angle is acute, and lies between the two longest sides.
            min_sine = lesser(min_sine, 2.0 * area / greater(greater(a * b, b * c), c * a));
            regularity = greater(regularity, longest * (a + b + c) / (4.0 * area));
            // Kahan's summation: a million equal terms would otherwise lose five digits.
            let sum = total + (area + lost);
            (total, lost) = (sum, (area + lost) - (sum - total));
        }
        Quality { h, min_h, min_angle: min_sine.asin().to_degrees(), area: total, regularity }
    }
}

/// Unlike `f64::max`, which minds NaN, this is one instruction in WebAssembly.
fn greater(a: f64, b: f64) -> f64 {
    if a < b { b } else { a }
}

fn lesser(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}

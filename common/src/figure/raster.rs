//! A field painted pixel by pixel, for thumbnails and for browsers without WebGL.
//! The shader `field.frag` does the same on the GPU.

use serde::{Deserialize, Serialize};

use super::ColourScale;
use crate::geometry::{Point, cross, norm, sub};

/// The colour of a mesh that carries no values.
pub const BLANK: [u8; 3] = [205, 210, 220];

/// The horizontal gap between the lines of hatching, in pixels.
pub const HATCH_SPACING: f64 = 20.0;
/// The width and opacity of each line's light border, and of its dark core. Together they show on any colour.
pub const HATCH_STROKES: [(f64, f64); 2] = [(3.4, 0.55), (1.5, 0.9)];

/// What to paint on the triangles: colours, mesh lines and level lines.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Shading {
    pub scale: Option<ColourScale>,
    pub mesh: bool,
    pub level_lines: bool,
    /// In pixels.
    pub line_width: f64,
}

impl Shading {
    /// The opacity of an element's mesh lines, which fade as its greatest height in pixels becomes too small to read.
    pub fn mesh_opacity(&self, element_size: f64) -> f64 {
        if self.mesh { 0.4 * ramp(element_size / self.line_width, 3.0, 18.0) } else { 0.0 }
    }

    /// The opacity of level lines that are `gap` pixels apart.
    pub fn level_opacity(&self, gap: f64) -> f64 {
        0.7 * ramp(gap / self.line_width, 2.0, 6.0)
    }
}

/// A triangle's corner: its pixel, its share of the colour scale, and its barycentric coordinates in its element.
pub type Corner = (Point, f64, [f64; 3]);

/// RGBA pixels by rows, transparent outside the triangles.
pub fn paint(size: [usize; 2], shading: Shading, triangles: impl Iterator<Item = [Corner; 3]>) -> Vec<u8> {
    let mut pixels = vec![0; 4 * size[0] * size[1]];
    rasterise(size, shading, triangles.map(|corners| (corners, ())), |index, [red, green, blue], _, _| {
        pixels[4 * index..][..4].copy_from_slice(&[red, green, blue, 255]);
    });
    pixels
}

/// Calls `put` for each pixel of each triangle, with the pixel's index by rows, its colour, its barycentric coordinates
/// in the triangle, and what came with the triangle.
pub fn rasterise<T>(
    [width, height]: [usize; 2],
    shading: Shading,
    triangles: impl Iterator<Item = ([Corner; 3], T)>,
    mut put: impl FnMut(usize, [u8; 3], [f64; 3], &T),
) {
    let palette = shading.scale.map_or(vec![BLANK; 256], |scale| scale.palette());
    let levels = shading.scale.and_then(|scale| scale.levels()).filter(|_| shading.level_lines);
    for (corners, data) in triangles {
        let p = corners.map(|corner| corner.0);
        let span = |axis: usize, size: usize| {
            let [a, b, c] = p.map(|point| point[axis] - 0.5);
            a.min(b).min(c).ceil().max(0.0) as usize..((a.max(b).max(c).floor() + 1.0).max(0.0) as usize).min(size)
        };
        let (columns, rows) = (span(0, width), span(1, height));
        let double_area = cross(sub(p[1], p[0]), sub(p[2], p[0]));
        if columns.is_empty() || rows.is_empty() || double_area == 0.0 {
            continue;
        }
        let sides = [0, 1, 2].map(|r| sub(p[(r + 2) % 3], p[(r + 1) % 3]));
        let slope = |values: [f64; 3]| norm([0, 1].map(|i| mix(values, sides.map(|side| side[i])) / double_area));
        let values = corners.map(|corner| corner.1);
        let lambda = [0, 1, 2].map(|r| corners.map(|corner| corner.2[r]));
        let (value_slope, lambda_slopes) = (slope(values), lambda.map(slope));
        let element_size = 1.0 / lambda_slopes.into_iter().fold(f64::INFINITY, f64::min);
        let mesh_ink = shading.mesh_opacity(element_size);

        for (x, y) in rows.flat_map(|y| columns.clone().map(move |x| (x, y))) {
            let at = [x as f64 + 0.5, y as f64 + 0.5];
            let weights = [0, 1, 2].map(|r| cross(sides[r], sub(at, p[(r + 1) % 3])) / double_area);
            if weights.iter().any(|&weight| weight < -1e-9) {
                continue;
            }
            let line = |distance: f64, width: f64| (0.5 * width * shading.line_width + 0.5 - distance).clamp(0.0, 1.0);
            let to_edge = (0..3).map(|r| mix(lambda[r], weights) / lambda_slopes[r]).fold(f64::INFINITY, f64::min);
            let value = mix(values, weights);
            let level_ink = levels.filter(|_| value_slope > 1e-7).map_or(0.0, |[a, b]| {
                let (level, gap) = (a * value + b, 1.0 / (a * value_slope));
                shading.level_opacity(gap) * line((level - level.round()).abs() * gap, 1.2)
            });
            let colour = palette[(value * 255.0).round().clamp(0.0, 255.0) as usize];
            put(y * width + x, inked(colour, level_ink.max(mesh_ink * line(to_edge, 0.8))), weights, &data);
        }
    }
}

/// A pixel's colour under the hatching, which `Mark::Hatch` draws with lines on the flat picture.
pub fn hatched(colour: [u8; 3], [x, y]: Point, line_width: f64) -> [u8; 3] {
    let phase = (x + 0.5 * y) / (HATCH_SPACING * line_width);
    let distance = (phase - phase.round()).abs() * HATCH_SPACING * line_width / 1.25_f64.sqrt();
    HATCH_STROKES.into_iter().zip([255.0, 25.0]).fold(colour, |colour, ((width, opacity), ink)| {
        let amount = opacity * (0.5 * width * line_width + 0.5 - distance).clamp(0.0, 1.0);
        colour.map(|channel| (f64::from(channel) + amount * (ink - f64::from(channel))) as u8)
    })
}

fn mix(values: [f64; 3], weights: [f64; 3]) -> f64 {
    values[0] * weights[0] + values[1] * weights[1] + values[2] * weights[2]
}

fn ramp(value: f64, from: f64, to: f64) -> f64 {
    ((value - from) / (to - from)).clamp(0.0, 1.0)
}

/// Lines are light on dark colours and dark on light ones.
fn inked(colour: [u8; 3], amount: f64) -> [u8; 3] {
    let colour = colour.map(f64::from);
    let ink = 255.0 - 240.0 * ramp(mix(colour, [0.3, 0.59, 0.11]) / 255.0, 0.535, 0.545);
    colour.map(|channel| (channel + amount * (ink - channel)) as u8)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_triangle_covers_its_area_with_the_colours_of_its_values() {
        let scale = ColourScale::new([0.0, 1.0]);
        let shading = Shading { scale: Some(scale), mesh: false, level_lines: false, line_width: 1.0 };
        let triangle = [
            ([0.0, 0.0], 0.0, [1.0, 0.0, 0.0]),
            ([255.0, 0.0], 1.0, [0.0, 1.0, 0.0]),
            ([0.0, 40.0], 0.0, [0.0, 0.0, 1.0]),
        ];
        let pixels = paint([300, 50], shading, [triangle].into_iter());
        assert!(pixels.chunks(4).filter(|pixel| pixel[3] == 255).count().abs_diff(255 * 20) < 30);
        assert!([100, 101].map(|index| scale.palette()[index]).iter().any(|colour| *colour == pixels[400..403]));
    }
}

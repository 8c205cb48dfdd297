//! Maps points of the plane, and of the 3D surface above it, to pixels. Pixels are CSS pixels, with y downwards.

use serde::{Deserialize, Serialize};

use crate::figure::ticks;
use crate::geometry::{Bounds, Point};
use crate::scene::{Orbit, Window};

/// The height of the surface, as a share of the domain's diameter.
pub(super) const SURFACE_HEIGHT: f64 = 0.42;

/// The map between the plane and a canvas: pan, zoom and, if `orbit` is set, the direction of the 3D view.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Camera {
    pub size: [f64; 2],
    /// The part of the canvas that shows the field. Ticks and the colour scale lie round it.
    pub frame: Bounds,
    pub bounds: Bounds,
    pub orbit: Option<Orbit>,
    center: Point,
    /// Pixels for each unit of the plane.
    pub scale: f64,
}

impl Camera {
    pub fn new(size: [f64; 2], frame: Bounds, bounds: Bounds, window: Option<Window>, orbit: Option<Orbit>) -> Self {
        let [width, height] = frame.size().map(|length| length.max(1.0));
        let fitted = 0.9 * (width / bounds.size()[0]).min(height / bounds.size()[1]);
        let scale = window.map_or(fitted, |window| width.min(height) / window.width);
        let scale = if scale.is_normal() { scale } else { 1.0 };
        Self { size, frame, bounds, orbit, center: window.map_or(bounds.center(), |window| window.center), scale }
    }

    /// The current pan and zoom, in the form that the scene's view stores.
    pub fn window(&self) -> Window {
        let [width, height] = self.frame.size();
        Window { center: self.center, width: width.min(height).max(1.0) / self.scale }
    }

    pub fn to_pixel(self, [x, y]: Point) -> Point {
        let [middle_x, middle_y] = self.frame.center();
        [middle_x + self.scale * (x - self.center[0]), middle_y - self.scale * (y - self.center[1])]
    }

    pub fn to_plane(self, [x, y]: Point) -> Point {
        let [middle_x, middle_y] = self.frame.center();
        [self.center[0] + (x - middle_x) / self.scale, self.center[1] - (y - middle_y) / self.scale]
    }

    /// The range of x or of y that the frame shows.
    pub fn visible(&self, axis: usize) -> [f64; 2] {
        [-0.5, 0.5].map(|side| self.center[axis] + side * self.frame.size()[axis] / self.scale)
    }

    /// A round length of about this many pixels.
    pub fn round_length(&self, pixels: f64) -> f64 {
        match ticks::linear([0.0, 10.0 * pixels / self.scale], 10)[..] {
            [first, second, ..] => second - first,
            _ => pixels / self.scale,
        }
    }

    /// The window in which `held`, a point of the plane, lies at `pixel` and everything is `zoom` times as large.
    pub fn moved(&self, held: Point, pixel: Point, zoom: f64) -> Window {
        // Zooming in further would show single-precision rounding, and zooming out further would lose the domain.
        let [least, most] = [1e-4, 1e2].map(|share| share * self.bounds.diameter());
        let width = self.window().width;
        let zoom = width / (width / zoom).max(least.min(width)).min(most.max(width));
        let there = Self { scale: self.scale * zoom, center: [0.0; 2], ..*self }.to_plane(pixel);
        Window { center: [held[0] - there[0], held[1] - there[1]], width: width / zoom }
    }

    /// The rows of the affine map from a picture's (x, y, v) to a pixel and a depth between −1 and 1.
    pub fn projection(&self) -> [[f64; 4]; 3] {
        let zoom = self.scale * self.bounds.diameter();
        let Some(Orbit { azimuth, elevation }) = self.orbit else {
            let [x, y] = self.to_pixel(self.bounds.center());
            return [[zoom, 0.0, 0.0, x], [0.0, -zoom, 0.0, y], [0.0; 4]];
        };
        let ((sin, cos), (rise, run)) = (azimuth.to_radians().sin_cos(), elevation.to_radians().sin_cos());
        let (right, up, away) = ([cos, sin, 0.0], [-sin * rise, cos * rise, run], [-sin * run, cos * run, -rise]);
        // The surface turns about the window's centre, at half its height, and is drawn smaller to leave room for it.
        let pivot = [0, 1].map(|i| (self.center[i] - self.bounds.center()[i]) / self.bounds.diameter());
        let row = |[x, y, z]: [f64; 3], factor: f64, origin: f64| {
            let shift = x * pivot[0] + y * pivot[1] + 0.5 * SURFACE_HEIGHT * z;
            [factor * x, factor * y, factor * SURFACE_HEIGHT * z, origin - factor * shift]
        };
        let [x, y] = self.frame.center();
        let depth = 0.9 / (1.0 + pivot[0].hypot(pivot[1]));
        [row(right, 0.68 * zoom, x), row(up, -0.68 * zoom, y), row(away, depth, 0.0)]
    }

    /// The direction of the light on the 3D surface. It turns with the camera, to stay above and to the viewer's left.
    pub fn light(&self) -> Option<[f64; 3]> {
        let (sin, cos) = (self.orbit?.azimuth - 40.0).to_radians().sin_cos();
        Some([0.6 * sin, -0.6 * cos, 0.8])
    }

    /// The pixel and depth of a point of the plane, raised by a share of the field's range.
    pub fn project(&self, point: Point, share: f64) -> [f64; 3] {
        let [x, y] = [0, 1].map(|i| (point[i] - self.bounds.center()[i]) / self.bounds.diameter());
        self.projection().map(|row| row[0] * x + row[1] * y + row[2] * share + row[3])
    }

    /// The point of the plane that shows at a pixel when raised by a share of the field's range.
    pub fn unproject(&self, pixel: Point, share: f64) -> Point {
        let [[a, b, c, d], [e, f, g, h], _] = self.projection();
        let (x, y) = (pixel[0] - c * share - d, pixel[1] - g * share - h);
        let solution = [f * x - b * y, a * y - e * x].map(|value| value / (a * f - b * e));
        [0, 1].map(|i| self.bounds.center()[i] + solution[i] * self.bounds.diameter())
    }
}

//! A picture that has come from the worker. Its arrays stay in JavaScript's memory, from where WebGL takes them.

use common::figure::ColourScale;
use common::figure::raster::{
    Shading, {self},
};
use common::geometry::lattice::lattice;
use common::picture::PictureFacts;
use common::scene;
use js_sys::{Float32Array, Uint32Array};
use wasm_bindgen::{Clamped, JsCast};
use web_sys::{CanvasRenderingContext2d, ImageData};

use crate::plane::camera::Camera;
use crate::prelude::*;

/// A solved field as the worker sends it: the points and triangles to draw, and the facts about them.
#[derive(Clone)]
pub struct Drawing {
    pub solved: Rc<PictureFacts>,
    pub points: Float32Array,
    pub triangles: Uint32Array,
}

impl Drawing {
    /// The drawing in a query's last answer, if it has one.
    pub fn of(query: Query<PictureFacts>) -> Option<Self> {
        let arrays = query.arrays.get_clone();
        Some(Self {
            solved: query.value.get_clone()?,
            points: arrays.get(0).dyn_into().ok()?,
            triangles: arrays.get(1).dyn_into().ok()?,
        })
    }

    /// The colour scale and the lines to draw, according to the view's settings.
    pub fn shading(&self, view: &scene::View, line_width: f64) -> Shading {
        let scale = self.solved.range.map(ColourScale::new);
        Shading { scale, mesh: !view.hide_mesh || scale.is_none(), level_lines: !view.hide_level_lines, line_width }
    }

    /// Paints the flat picture into the camera's frame without WebGL.
    pub fn paint(&self, context: &CanvasRenderingContext2d, camera: &Camera, ratio: f64, shading: Shading) {
        let [left, top] = camera.frame.min.map(|pixel| (pixel * ratio).round());
        let size = camera.frame.size().map(|length| (length * ratio).round().max(1.0) as usize);
        let (points, lattice, [across, down, _]) =
            (self.points.to_vec(), lattice(self.solved.pieces), camera.projection());
        let triangles = self.triangles.to_vec();
        let corners = triangles.chunks_exact(3).zip(lattice.iter().cycle()).map(|(triangle, piece)| {
            [0, 1, 2].map(|r| {
                let [x, y, share] = [0, 1, 2].map(|i| f64::from(points[3 * triangle[r] as usize + i]));
                ([ratio * (across[0] * x + across[3]) - left, ratio * (down[1] * y + down[3]) - top], share, piece[r])
            })
        });
        let pixels = raster::paint(size, shading, corners);
        _ = ImageData::new_with_u8_clamped_array(Clamped(&pixels), size[0] as u32)
            .map(|image| context.put_image_data(&image, left, top));
    }
}

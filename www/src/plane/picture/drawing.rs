//! A picture that has come from the worker. Its arrays stay in JavaScript's memory, from where WebGL takes them.

use common::figure::raster::{
    Shading, {self},
};
use common::geometry::scale;
use common::picture::{Camera, FieldView, PictureFacts};
use js_sys::{Float32Array, Uint8Array, Uint32Array};
use wasm_bindgen::{Clamped, JsCast};
use web_sys::{CanvasRenderingContext2d, ImageData};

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

    /// The bytes of the points and of the triangles.
    pub fn bytes(&self) -> [Uint8Array; 2] {
        let (points, triangles) = (&self.points, &self.triangles);
        [
            Uint8Array::new_with_byte_offset_and_length(&points.buffer(), points.byte_offset(), points.byte_length()),
            Uint8Array::new_with_byte_offset_and_length(
                &triangles.buffer(),
                triangles.byte_offset(),
                triangles.byte_length(),
            ),
        ]
    }

    /// Paints the flat picture into the camera's frame without WebGL.
    pub fn paint(&self, context: &CanvasRenderingContext2d, camera: &Camera, ratio: f64, shading: Shading) {
        let [left, top] = camera.frame.min.map(|pixel| (pixel * ratio).round());
        let size = camera.frame.size().map(|length| (length * ratio).round().max(1.0) as usize);
        let (points, triangles) = (self.points.to_vec(), self.triangles.to_vec());
        let pieces = FieldView::new(&self.solved, *camera, shading).visible(&points, &triangles);
        let corners = pieces.map(|piece| piece.corners.map(|(p, share, lambda)| (scale(p, ratio), share, lambda)));
        let pixels = raster::paint(size, shading, corners);
        _ = ImageData::new_with_u8_clamped_array(Clamped(&pixels), size[0] as u32)
            .map(|image| context.put_image_data(&image, left, top));
    }
}

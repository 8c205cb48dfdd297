//! A field as SVG markup, in the pixels of its camera's frame. `common::picture` puts axes and marks round it.

mod bitmap;
mod layers;
mod paths;

use common::picture::{FieldView, Piece};

/// A field's arrays, and how they are seen.
pub struct Plot<'a> {
    pub view: &'a FieldView,
    pub points: &'a [f32],
    pub triangles: &'a [u32],
}

impl Plot<'_> {
    /// Paths where they stay few enough. A finer field, and the 3D surface, become an embedded image.
    pub fn to_svg(&self) -> String {
        let paths = self.view.camera.orbit.is_none().then(|| layers::draw(self)).flatten();
        paths.unwrap_or_else(|| bitmap::image(self))
    }

    fn pieces(&self) -> impl Iterator<Item = Piece> {
        self.view.visible(self.points, self.triangles)
    }
}

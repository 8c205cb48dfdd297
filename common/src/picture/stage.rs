//! One picture with all that surrounds its field: axes, colour scale and marks.

use super::axes::{self, Layout};
use super::camera::Camera;
use super::marks::Mark;
use super::primitive::{Layer, Primitive};
use crate::figure::ColourScale;
use crate::geometry::Bounds;

/// Where a picture's parts go, and what its axes and colour scale show.
#[derive(Clone, Copy)]
pub struct Stage {
    pub layout: Layout,
    pub camera: Camera,
    /// The least and the greatest value of the field; `None` when there is nothing to colour.
    pub range: Option<[f64; 2]>,
    /// Whether the grid is the one that points snap to.
    pub snap: bool,
}

impl Stage {
    /// What lies under the field: the axes and the colour scale.
    pub fn beneath(&self) -> Vec<Primitive> {
        let mut layer = Layer::new(self.layout.zoom);
        match self.camera.orbit {
            Some(_) => axes::surface_axes(&mut layer, &self.camera, self.range),
            None => axes::flat_axes(&mut layer, &self.camera, self.snap),
        }
        if let Some(range) = self.range {
            axes::colour_bar(&mut layer, &self.layout, ColourScale::new(range));
        }
        layer.keep_text_within(Bounds { min: [0.0; 2], max: self.camera.size });
        layer.primitives
    }

    /// What lies over the field. The 3D view has no marks.
    pub fn above(&self, marks: &[Mark]) -> Vec<Primitive> {
        let mut layer = Layer::new(self.layout.zoom);
        if self.camera.orbit.is_none() {
            layer.clipped(vec![self.camera.frame.corners().into()], |layer| {
                marks.iter().for_each(|mark| layer.mark(mark, &self.camera));
                layer.drop_covered_labels();
            });
        }
        layer.primitives
    }
}

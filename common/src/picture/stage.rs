//! One picture with all that surrounds its field: axes, colour scale and marks.

use super::axes::{self, Layout};
use super::camera::Camera;
use super::marks::Mark;
use super::primitive::{Layer, Primitive};
use crate::figure::ColourScale;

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
            Some(_) => self.in_frame(&mut layer, |layer| axes::surface_axes(layer, &self.camera, self.range)),
            None => axes::flat_axes(&mut layer, &self.camera, self.snap),
        }
        if let Some(range) = self.range {
            axes::colour_bar(&mut layer, &self.layout, ColourScale::new(range));
        }
        layer.primitives
    }

    /// What lies over the field. The 3D view has no marks.
    pub fn above(&self, marks: &[Mark]) -> Vec<Primitive> {
        let mut layer = Layer::new(self.layout.zoom);
        if self.camera.orbit.is_none() {
            self.in_frame(&mut layer, |layer| marks.iter().for_each(|mark| layer.mark(mark, &self.camera)));
        }
        layer.primitives
    }

    fn in_frame(&self, layer: &mut Layer, draw: impl FnOnce(&mut Layer)) {
        layer.clipped(vec![self.camera.frame.corners().into()], draw);
    }
}

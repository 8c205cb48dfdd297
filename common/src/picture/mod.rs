//! The plane's picture as data: what the solver sends with its arrays, and all that is drawn under and over the field.
//!
//! Marks and axes become [`Primitive`]s, in pixels. The page's canvas and the SVG export both draw only those.

mod axes;
mod camera;
mod field;
mod marks;
mod primitive;
mod region;
mod stage;
mod svg;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

use crate::figure::raster::Shading;
use crate::figure::{ColourScale, Remark};
use crate::geometry::{Bounds, Point, distance, lerp, triangle, winding};
use crate::report::{Report, Status};
use crate::scene::{Field, View};

pub use axes::{Layout, SNAP_SPACING};
pub use camera::Camera;
pub use field::{FieldView, Piece};
pub use marks::{Mark, towards};
pub use primitive::{Align, Layer, Pen, Primitive, Text, Tone};
pub use region::Region;
pub use stage::Stage;

/// All that the page needs to draw a field, apart from the arrays of points and triangles.
#[derive(Serialize, Deserialize)]
pub struct PictureFacts {
    pub report: Report,
    pub field: Field,
    pub bounds: Bounds,
    /// The least and the greatest value; `None` when there is nothing to colour.
    pub range: Option<[f64; 2]>,
    /// Each side of an element is cut into this many pieces.
    pub pieces: u32,
    /// The boundary and the inner curves. Of a drawn domain only the inner ones, since the page draws the rest itself.
    pub outline: Vec<OutlinePart>,
    pub regions: Vec<RegionOutline>,
    /// Polygons that cover the place where the equation is not elliptic.
    pub non_elliptic: Vec<Vec<Point>>,
    pub overlay: Overlay,
}

impl PictureFacts {
    /// The colours and lines to draw. A field with no values has only its mesh to show, so that cannot be hidden.
    pub fn shading(&self, view: &View, line_width: f64) -> Shading {
        Shading {
            scale: self.range.map(ColourScale::new),
            mesh: !view.hide_mesh || self.range.is_none(),
            level_lines: !view.hide_level_lines && self.field.has_level_lines(),
            line_width,
        }
    }

    /// What an exported picture must say about its field. `estimated` is whether errors are against a reference solution.
    pub fn remark(&self, estimated: bool) -> Option<Remark> {
        match (self.range, self.field) {
            (None, _) if self.report.status == Status::Singular => Some(Remark::Singular),
            (None, field) if field != Field::Mesh => Some(Remark::NoValues),
            (Some(_), Field::Error) if estimated => Some(Remark::Estimated),
            _ => None,
        }
    }
}

/// The cells that are in the same regions.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RegionOutline {
    pub names: Vec<String>,
    /// Closed polylines, each with the cells on its left.
    pub loops: Vec<Vec<Point>>,
}

impl RegionOutline {
    pub fn contains(&self, p: Point) -> bool {
        self.loops.iter().flat_map(|path| path.windows(2)).map(|ends| winding([ends[0], ends[1]], p)).sum::<i32>() != 0
    }
}

/// A part of the boundary, or a curve inside the domain.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OutlinePart {
    pub names: Vec<String>,
    /// Polylines, each with the domain on its left.
    pub paths: Vec<Vec<Point>>,
    pub is_inner: bool,
}

/// What the experiments draw over the picture. All of it is bounded in size, whatever the mesh.
#[derive(Default, Serialize, Deserialize)]
pub struct Overlay {
    /// For `study.quality`.
    pub draggable_mesh: Option<DraggableMesh>,
    /// Closed paths: for `study.estimate` the marked triangles, the worst first, and for `study.patch` a small patch.
    pub outlines: Vec<Vec<Point>>,
    /// For `study.flux`: tail and tip.
    pub arrows: Vec<[Point; 2]>,
    /// The |q| that a full-length arrow stands for.
    pub full_arrow: f64,
    /// For `study.patch`: each node with its value, and whether Dirichlet data fix it.
    pub nodes: Vec<(Point, f64, bool)>,
}

/// The mesh whose vertices the user can drag, as `mesh.moved` numbers them: before any refinement.
#[derive(Clone, Serialize, Deserialize)]
pub struct DraggableMesh {
    pub points: Vec<Point>,
    pub triangles: Vec<[u32; 3]>,
    /// The vertices that are not on the boundary or on an inner curve.
    pub inner: Vec<u32>,
    pub diameter: f64,
}

/// A dragged node stays this far from each opposite side, as a share of that side's length.
const LEAST_HEIGHT: f64 = 0.004;

impl DraggableMesh {
    pub fn point(&self, vertex: u32) -> Point {
        self.points[vertex as usize]
    }

    /// The inner vertex nearest to `p`, if it is within `reach`.
    pub fn node_near(&self, p: Point, reach: f64) -> Option<u32> {
        let gap = |vertex: &u32| distance(self.point(*vertex), p);
        self.inner.iter().copied().filter(|vertex| gap(vertex) <= reach).min_by(|a, b| gap(a).total_cmp(&gap(b)))
    }

    /// Where a vertex goes when it is dragged towards `to`. It stops just short of flattening a triangle.
    pub fn pulled(&self, vertex: u32, to: Point) -> Point {
        let from = self.point(vertex);
        let allowed = |corners: &[u32; 3]| {
            let r = corners.iter().position(|&corner| corner == vertex)?;
            let [a, b] = [1, 2].map(|k| self.point(corners[(r + k) % 3]));
            let [now, then] = [from, to].map(|apex| triangle::area([apex, a, b]));
            let least = (LEAST_HEIGHT * distance(a, b).powi(2) / 2.0).min(now);
            (then < least).then(|| (now - least) / (now - then))
        };
        self.triangles.iter().filter_map(allowed).reduce(f64::min).map_or(to, |share| lerp(from, to, share))
    }
}

//! The domain, as the user typed or drew it.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::contour::ShapeId;
use crate::geometry::{Circle, Point};
use crate::scene::{Text, is_default};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Domain {
    pub outer: Shape,
    #[serde(default, skip_serializing_if = "is_default")]
    pub holes: Vec<Shape>,
    /// Parts that may have materials of their own. They are clipped to the domain, and the later lies over the earlier.
    #[serde(default, skip_serializing_if = "is_default")]
    pub regions: Vec<Shape>,
    /// Polylines along which the domain is cut.
    #[serde(default, skip_serializing_if = "is_default")]
    pub slits: Vec<Vec<Point>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum Shape {
    Polygon(Vec<Point>),
    Circle(Circle),
    /// A closed chain: each side starts where the one before ends.
    Sides(Vec<ShapeSide>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase", try_from = "Entry")]
pub enum ShapeSide {
    Line([Point; 2]),
    /// An arc of a circle: from, through, to.
    Arc([Point; 3]),
    #[serde(untagged)]
    Curve(CurveText),
}

/// The curve (x(t), y(t)) between two values of t.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct CurveText {
    pub curve: [Text; 2],
    pub t: [Text; 2],
}

/// The values of a scene's parameters, by name.
pub type Parameters = BTreeMap<String, f64>;

impl Domain {
    /// With no holes, regions or slits.
    pub fn within(outer: Shape) -> Self {
        Self { outer, holes: Vec::new(), regions: Vec::new(), slits: Vec::new() }
    }

    pub fn ids(&self) -> impl Iterator<Item = ShapeId> + use<> {
        ShapeId::all([self.holes.len(), self.regions.len(), self.slits.len()])
    }

    /// How many shapes there are of this one's kind.
    pub fn count_like(&self, id: ShapeId) -> usize {
        match id {
            ShapeId::Outer => 1,
            ShapeId::Hole(_) => self.holes.len(),
            ShapeId::Region(_) => self.regions.len(),
            ShapeId::Slit(_) => self.slits.len(),
        }
    }

    /// A copy of a shape. A slit comes as the polygon of its vertices.
    pub fn shape(&self, id: ShapeId) -> Option<Shape> {
        match id {
            ShapeId::Outer => Some(self.outer.clone()),
            ShapeId::Hole(index) => self.holes.get(index).cloned(),
            ShapeId::Region(index) => self.regions.get(index).cloned(),
            ShapeId::Slit(index) => self.slits.get(index).cloned().map(Shape::Polygon),
        }
    }

    /// Replaces a shape, or adds it if there is none at that place. With `None`, removes it.
    pub(super) fn set_shape(&mut self, id: ShapeId, shape: Option<Shape>) {
        fn set<T>(list: &mut Vec<T>, index: usize, item: Option<T>) {
            list.splice(index.min(list.len())..index.saturating_add(1).min(list.len()), item);
        }
        match (id, shape) {
            (ShapeId::Outer, Some(shape)) => self.outer = shape,
            (ShapeId::Hole(index), shape) => set(&mut self.holes, index, shape),
            (ShapeId::Region(index), shape) => set(&mut self.regions, index, shape),
            (ShapeId::Slit(index), Some(Shape::Polygon(points))) => set(&mut self.slits, index, Some(points)),
            (ShapeId::Slit(index), None) => set(&mut self.slits, index, None),
            _ => {}
        }
    }
}

/// Serde cannot name the key at fault in an untagged enum, so sides are read in this shape.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    line: Option<[Point; 2]>,
    arc: Option<[Point; 3]>,
    curve: Option<[Text; 2]>,
    t: Option<[Text; 2]>,
}

impl TryFrom<Entry> for ShapeSide {
    type Error = &'static str;

    fn try_from(entry: Entry) -> Result<Self, Self::Error> {
        match (entry.line, entry.arc, entry.curve, entry.t) {
            (Some(ends), None, None, None) => Ok(Self::Line(ends)),
            (None, Some(points), None, None) => Ok(Self::Arc(points)),
            (None, None, Some(curve), Some(t)) => Ok(Self::Curve(CurveText { curve, t })),
            _ => Err("expected a line, an arc, or a curve with its t"),
        }
    }
}

//! How the mesh is to be made.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Site, is_default};
use crate::geometry::{Circle, Point};

/// One of `size`, `grid`, `cells` and `points` makes the first mesh; the other keys then change it, in this order.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct MeshSpec {
    #[serde(skip_serializing_if = "is_default")]
    pub size: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub grid: Option<[u32; 2]>,
    /// Shifts every other row of the grid by half a cell.
    #[serde(skip_serializing_if = "is_default")]
    pub stagger: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub cells: Option<u32>,
    #[serde(skip_serializing_if = "is_default")]
    pub points: Vec<Site>,
    #[serde(skip_serializing_if = "is_default")]
    pub triangles: Vec<[u32; 3]>,
    /// Named parts of a listed mesh's boundary, each as edges between `points`.
    #[serde(skip_serializing_if = "is_default")]
    pub names: BTreeMap<String, Vec<[u32; 2]>>,
    /// Vertices of the first mesh that were dragged.
    #[serde(skip_serializing_if = "is_default")]
    pub moved: Vec<MovedVertex>,
    /// Dabs of the refining brush, in order: each bisects the triangles that it touches.
    #[serde(skip_serializing_if = "is_default")]
    pub brush: Vec<Circle>,
    #[serde(skip_serializing_if = "is_default")]
    pub refine: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MovedVertex {
    pub vertex: u32,
    pub to: Point,
}

//! How the mesh is to be made.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::geometry::{Circle, Point};
use crate::scene::{Shared, Text, is_default, round_to};

/// How to make the mesh.
/// One of `size`, `grid` and `points` makes the first mesh; the other keys then change it, in this order.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct PlaneMesh {
    #[serde(skip_serializing_if = "is_default")]
    pub size: Option<MeshSize>,
    #[serde(skip_serializing_if = "is_default")]
    pub grid: Option<[u32; 2]>,
    /// Shifts every other row of the grid by half a cell.
    #[serde(skip_serializing_if = "is_default")]
    pub stagger: bool,

    #[serde(skip_serializing_if = "is_default")]
    pub points: Shared<Vec<Point>>,
    #[serde(skip_serializing_if = "is_default")]
    pub triangles: Shared<Vec<[u32; 3]>>,
    /// Named curves of a listed mesh, on its boundary or inside, each as edges between `points`.
    #[serde(skip_serializing_if = "is_default")]
    pub names: Shared<BTreeMap<String, Vec<[u32; 2]>>>,
    /// Named regions of a listed mesh, each as places in `triangles`.
    #[serde(skip_serializing_if = "is_default")]
    pub regions: Shared<BTreeMap<String, Vec<u32>>>,
    /// The edges of a listed mesh that are not straight.
    #[serde(skip_serializing_if = "is_default")]
    pub curved: Shared<Vec<CurvedEdge>>,
    /// Finer listed meshes of the same domain, in order. Refinement takes each in turn before it cuts any triangle.
    #[serde(skip_serializing_if = "is_default")]
    pub finer: Shared<Vec<ListedMesh>>,
    /// Vertices of the first mesh that were dragged.
    #[serde(skip_serializing_if = "is_default")]
    pub moved: Vec<MovedVertex>,
    /// The circles that the refining brush has painted, in order: each bisects the triangles that it touches.
    #[serde(skip_serializing_if = "is_default")]
    pub brush: Vec<Circle>,
    #[serde(skip_serializing_if = "is_default")]
    pub refine: u32,
}

/// The longest edge allowed: one number, or a formula that counts at each edge's midpoint.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(untagged)]
pub enum MeshSize {
    Number(f64),
    Formula(Text),
}

/// A mesh as points and triangles. Its keys are those of `mesh`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct ListedMesh {
    pub points: Shared<Vec<Point>>,
    pub triangles: Shared<Vec<[u32; 3]>>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub names: Shared<BTreeMap<String, Vec<[u32; 2]>>>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub regions: Shared<BTreeMap<String, Vec<u32>>>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub curved: Shared<Vec<CurvedEdge>>,
}

/// An edge between two of `points` that follows the polynomial through some further points, at equal steps along it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct CurvedEdge {
    pub edge: [u32; 2],
    pub through: Vec<Point>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct MovedVertex {
    pub vertex: u32,
    pub to: Point,
}

impl MeshSize {
    pub fn as_number(&self) -> Option<f64> {
        if let Self::Number(size) = self { Some(*size) } else { None }
    }

    /// A formula gets a factor in front, or has that factor changed.
    pub fn times(&self, factor: f64) -> Self {
        let Self::Formula(Text(text)) = self else { return Self::Number(self.as_number().unwrap_or(0.0) * factor) };
        let is_balanced = |inner: &&str| {
            let depth = |depth: i32, char| {
                Some(depth + i32::from(char == '(') - i32::from(char == ')')).filter(|&depth| depth >= 0)
            };
            inner.chars().try_fold(0, depth) == Some(0)
        };
        let factored = text
            .split_once(" * (")
            .and_then(|(old, rest)| old.parse().ok().zip(rest.strip_suffix(')').filter(is_balanced)));
        // A heading such as `h =` must stay in front.
        let body = text
            .split_once('=')
            .filter(|(head, rest)| head.trim().chars().all(char::is_alphabetic) && !rest.starts_with('='));
        let (old, inner) = factored.unwrap_or((1.0, body.map_or(text, |(_, rest)| rest.trim())));
        let factor = round_to(old * factor, 4);
        Self::Formula(Text(if factor == 1.0 { inner.to_owned() } else { format!("{factor} * ({inner})") }))
    }
}

impl From<ListedMesh> for PlaneMesh {
    fn from(ListedMesh { points, triangles, names, regions, curved }: ListedMesh) -> Self {
        Self { points, triangles, names, regions, curved, ..Self::default() }
    }
}

impl PlaneMesh {
    /// The first mesh, if it is listed.
    pub fn listed(&self) -> Option<ListedMesh> {
        let Self { points, triangles, names, regions, curved, .. } = self.clone();
        (!points.is_empty() || !triangles.is_empty()).then_some(ListedMesh {
            points,
            triangles,
            names,
            regions,
            curved,
        })
    }

    /// Undoes one refinement, or else doubles h. A listed mesh cannot be coarsened.
    pub fn coarsened(&self) -> Option<Self> {
        match self.refine {
            0 => self.scaled(2.0),
            refine => Some(Self { refine: refine - 1, ..self.clone() }),
        }
    }

    /// The first mesh made again with edges about `factor` times as long, if that gives another mesh.
    pub fn scaled(&self, factor: f64) -> Option<Self> {
        let cells = |count: u32| (f64::from(count) / factor).round().max(1.0) as u32;
        let (size, grid) = (self.size.as_ref().map(|size| size.times(factor)), self.grid.map(|grid| grid.map(cells)));
        ((&size, grid) != (&self.size, self.grid)).then(|| Self { size, grid, moved: Vec::new(), ..self.clone() })
    }

    /// A mesh with about `share` times as many triangles, for use where the full one would be too slow.
    pub fn thinned(&self, mut share: f64) -> Self {
        let mut mesh = self.clone();
        while mesh.refine > 0 && share < 0.5 {
            mesh.refine -= 1;
            share *= 4.0;
        }
        if share < 0.5 { mesh.scaled(share.powf(-0.5)).unwrap_or(mesh) } else { mesh }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn refinements_are_undone_before_the_first_mesh_changes() {
        let mesh = PlaneMesh { grid: Some([20, 1]), refine: 1, ..PlaneMesh::default() };
        assert_eq!(mesh.coarsened().unwrap().grid, Some([20, 1]));
        assert_eq!(mesh.thinned(1.0 / 16.0), PlaneMesh { grid: Some([10, 1]), ..PlaneMesh::default() });
        assert_eq!(PlaneMesh { grid: Some([1, 1]), ..PlaneMesh::default() }.coarsened(), None);
    }

    #[test]
    fn a_formula_for_the_size_is_scaled_by_one_factor() {
        let size = |text: &str| MeshSize::Formula(text.into());
        assert_eq!(size("h = 0.1 + r").times(2.0).times(2.0), size("4 * (0.1 + r)"));
        assert_eq!(size("2 * (x) + (y)").times(0.5), size("0.5 * (2 * (x) + (y))"));
        assert_eq!(size("2 * (1 + x)").times(0.5), size("1 + x"));
    }
}

//! A mesh as it is gathered from a file, and the scene that it becomes.

use std::collections::BTreeMap;

use common::geometry::Point;
use common::message::{Refusal, msg};
use common::scene::{ListedMesh, PlaneMesh, PlaneScene, Scene, limits};

use super::refuse;
use crate::mesh::Mesh;

/// The points, triangles and labelled edges read so far from a mesh file.
#[derive(Default)]
pub struct Listing {
    pub points: Vec<Point>,
    pub triangles: Vec<[u32; 3]>,
    /// Edges by their label, or physical group.
    labelled: BTreeMap<i64, Vec<[u32; 2]>>,
    labelled_count: usize,
    /// A label without a name is known by its number.
    pub names: BTreeMap<i64, String>,
}

impl Listing {
    /// Refuses `count` more triangles if they would pass the limit.
    pub fn check_room(&self, count: u64) -> Result<(), Refusal> {
        if count > (limits::TRIANGLES - self.triangles.len()) as u64 {
            return Err(refuse(msg!("import.too-many-triangles", limit = limits::TRIANGLES)));
        }
        Ok(())
    }

    pub fn add_triangle(&mut self, triangle: [u32; 3]) -> Result<(), Refusal> {
        self.check_room(1)?;
        self.triangles.push(triangle);
        Ok(())
    }

    pub fn label_edge(&mut self, label: i64, ends: [u32; 2]) -> Result<(), Refusal> {
        self.labelled_count += 1;
        if self.labelled_count > limits::TRIANGLES {
            return Err(refuse(msg!("import.too-many-labels", limit = limits::TRIANGLES)));
        }
        self.labelled.entry(label).or_default().push(ends);
        Ok(())
    }

    /// The scene of this mesh.
    /// Unused points are dropped, triangles are made anticlockwise, and only names on the boundary are kept.
    pub fn into_scene(self) -> Result<Scene, Refusal> {
        let mut given: BTreeMap<String, Vec<[u32; 2]>> = BTreeMap::new();
        for (label, edges) in self.labelled {
            // `all` always means the whole boundary, which a group of that name need not be.
            let name = self.names.get(&label).filter(|name| !["", "all"].contains(&name.as_str()));
            given.entry(name.cloned().unwrap_or_else(|| label.to_string())).or_default().extend(edges);
        }
        let mesh = Mesh::listed(&ListedMesh {
            points: self.points.into(),
            triangles: self.triangles.into(),
            names: given.clone().into(),
            ..ListedMesh::default()
        })?;
        given.values_mut().for_each(Vec::clear);
        for edge in &mesh.boundary {
            for name in &mesh.parts[edge.part as usize].names {
                given.get_mut(name).into_iter().for_each(|edges| edges.push(mesh.ends(edge)));
            }
        }
        given.retain(|_, edges| !edges.is_empty());
        let (points, triangles, names) =
            (mesh.points().to_vec().into(), mesh.triangles().to_vec().into(), given.into());
        let mesh = PlaneMesh { points, triangles, names, ..PlaneMesh::default() };
        Ok(Scene::Plane(PlaneScene { mesh, ..PlaneScene::default() }))
    }
}

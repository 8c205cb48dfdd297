//! A scene in the form in which it is stored: its JSON, and apart from that any large listed mesh, which is then written
//! once however often the rest is edited.

use std::cell::RefCell;
use std::collections::{BTreeMap, VecDeque};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem::take;

use common::geometry::Point;
use common::scene::{Scene, Shared};
use js_sys::{Array, Float64Array, Uint32Array};
use serde::{Deserialize, Serialize};
use wasm_bindgen::{JsCast, JsValue};

use super::database;
use crate::app::Documents;

/// A listed mesh with more points than this is stored apart.
const INLINE_POINTS: usize = 500;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct StoredScene {
    pub json: String,
    /// The key of the mesh that `json` leaves out.
    pub mesh: Option<String>,
}

/// The keys of a scene that list a mesh.
#[derive(Clone, PartialEq)]
struct ListedMesh {
    points: Shared<Vec<Point>>,
    triangles: Shared<Vec<[u32; 3]>>,
    names: Shared<BTreeMap<String, Vec<[u32; 2]>>>,
}

thread_local! {
    /// The meshes in use with their keys, the most recent first, so that each is hashed or loaded only once.
    static MESHES: RefCell<VecDeque<(String, ListedMesh)>> = RefCell::default();
}

pub fn has_large_mesh(scene: &Scene) -> bool {
    scene.as_plane().is_some_and(|scene| scene.mesh.points.len() > INLINE_POINTS)
}

pub fn hash_of(value: impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}

impl StoredScene {
    pub fn of(mut scene: Scene) -> Self {
        let is_large = has_large_mesh(&scene);
        let mesh = match &mut scene {
            Scene::Plane(scene) if is_large => {
                let (points, triangles) = (take(&mut scene.mesh.points), take(&mut scene.mesh.triangles));
                Some(ListedMesh { points, triangles, names: take(&mut scene.mesh.names) }.key())
            }
            _ => None,
        };
        Self { json: scene.to_json(), mesh }
    }

    /// `None` if its mesh is no longer stored, or if a later version wrote it.
    pub async fn load(&self) -> Option<Scene> {
        let mut scene = Scene::from_json(&self.json).ok()?;
        if let (Scene::Plane(scene), Some(key)) = (&mut scene, &self.mesh) {
            let listed = match in_use(key) {
                Some(listed) => listed,
                None => ListedMesh::from_arrays(&database::mesh(key).await.ok()?)?,
            };
            note_use(key, &listed);
            (scene.mesh.points, scene.mesh.triangles, scene.mesh.names) =
                (listed.points, listed.triangles, listed.names);
        }
        Some(scene)
    }

    /// A function that gives the mesh as the database holds it.
    pub fn mesh_arrays(&self) -> impl Fn() -> JsValue + use<> {
        let listed = self.mesh.as_deref().and_then(in_use);
        move || listed.as_ref().map(ListedMesh::to_arrays).unwrap_or_default()
    }
}

fn in_use(key: &str) -> Option<ListedMesh> {
    MESHES.with_borrow(|meshes| meshes.iter().find(|known| known.0 == key).map(|known| known.1.clone()))
}

fn note_use(key: &str, listed: &ListedMesh) {
    MESHES.with_borrow_mut(|meshes| {
        meshes.retain(|known| known.0 != key);
        meshes.push_front((key.to_owned(), listed.clone()));
        meshes.truncate(Documents::MOST);
    });
}

impl ListedMesh {
    fn key(&self) -> String {
        let known = MESHES.with_borrow(|meshes| Some(meshes.iter().find(|known| known.1 == *self)?.0.clone()));
        let key = known.unwrap_or_else(|| {
            let coordinates: Vec<u64> = self.points.as_flattened().iter().map(|x| x.to_bits()).collect();
            hash_of((coordinates, self.triangles.as_flattened(), &*self.names))
        });
        note_use(&key, self);
        key
    }

    fn to_arrays(&self) -> JsValue {
        let names = serde_json::to_string(&self.names).unwrap_or_default();
        let points = Float64Array::from(self.points.as_flattened());
        Array::of3(&points, &Uint32Array::from(self.triangles.as_flattened()), &names.into()).into()
    }

    fn from_arrays(stored: &JsValue) -> Option<Self> {
        let parts: &Array = stored.dyn_ref()?;
        Some(Self {
            points: parts.get(0).dyn_ref::<Float64Array>()?.to_vec().as_chunks().0.to_vec().into(),
            triangles: parts.get(1).dyn_ref::<Uint32Array>()?.to_vec().as_chunks().0.to_vec().into(),
            names: serde_json::from_str(&parts.get(2).as_string()?).ok()?,
        })
    }
}

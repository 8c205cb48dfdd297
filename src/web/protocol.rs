//! What the page and its workers say to each other.
//!
//! A job is an array: JSON text, and a file's bytes if it needs any. A reply is an array: its [`Kind`], JSON text, and any typed arrays, which are transferred.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use crate::formats::export::Format;
use crate::geometry::{Bounds, Point};
use crate::labs::Report;
use crate::labs::plane::OutlinePart;
use crate::labs::plane::findings::Overlay;
use crate::mesh::Mesh;
use crate::message::{Language, Message, Place};
use crate::scene::{Field, MeshSpec, Scene, Study};

/// Each job's comment names the type of its answer.
#[derive(Serialize, Deserialize)]
pub enum Job {
    /// `(Report, Sheet)`: the pictures of a one-dimensional lab, for the question in the scene's view.
    Stage(Rc<Scene>),
    /// `Sheet`: what stands beside them.
    Aside(Rc<Scene>),
    /// [`Report`], with everything that the scene's study asks for, sent as it grows.
    Report(Rc<Scene>),
    /// [`Scene`], from the bytes that come with the job.
    Import,
    /// Nothing but the file's bytes.
    Export { scene: Rc<Scene>, format: Format, language: Language },
    /// [`Solved`], followed by the picture's points and triangles.
    Picture { scene: Rc<Scene>, field: Field, slot: Slot },
    /// The content of the `Inspection` that the scene's view asks for.
    Inspect(Rc<Scene>),
    /// `Option<(Point, f64)>`: where a line of sight meets the slot's last picture, and the value there.
    Value { sight: Sight, field: Field, slot: Slot },
    /// [`Report`], with the errors on this mesh and on its relatives in `levels`.
    Errors(Rc<Scene>),
    /// `Vec<Point>`: the patch test's deviation for each place of the nonconforming element's node.
    EdgeNodeSweep(Rc<Scene>),
    /// `Vec<[Report; 2]>`: the Laplacian and the scene's own operator, on each of a family of meshes.
    Comparison(Rc<Scene>),
    /// [`Report`], with the scene's study on as many levels as are quick, and `further` more.
    Ladder { scene: Rc<Scene>, further: u32 },
}

/// The site has two builds of the worker.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Solver {
    /// The page's own module. It draws u_h on a modest mesh of the plane, and measures its errors.
    Starter,
    /// Does every job, and is built for speed.
    Full,
}

impl Solver {
    /// That of its files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Starter => "page",
            Self::Full => "worker",
        }
    }
}

impl Job {
    pub fn needs(&self) -> Solver {
        match self {
            Self::Picture { scene, field: Field::Solution, .. } | Self::Errors(scene) if is_plain(scene) => {
                Solver::Starter
            }
            Self::Value { field: Field::Solution, .. } => Solver::Starter,
            _ => Solver::Full,
        }
    }
}

/// Whether a scene has no study, and a grid or a Delaunay mesh of a few thousand triangles.
fn is_plain(scene: &Scene) -> bool {
    const MOST_TRIANGLES: f64 = 10_000.0;
    let MeshSpec { size, grid, refine, .. } = scene.mesh;
    let triangles = match (&scene.domain, size, grid) {
        (Some(domain), Some(size), None) => Mesh::estimate_triangles(domain, size),
        (Some(_), None, Some([nx, ny])) => 2.0 * f64::from(nx) * f64::from(ny),
        _ => return false,
    };
    triangles * 4f64.powf(refine.into()) <= MOST_TRIANGLES
        && scene.mesh == MeshSpec { size, grid, refine, ..MeshSpec::default() }
        && scene.study == Study { errors: scene.study.errors, ..Study::default() }
}

/// A worker keeps two problems solved, since the page can show two side by side.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Slot {
    Main,
    Twin,
}

/// The line through the pointer, from the height of the field's greatest value down to that of its least.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Sight {
    pub from: (Point, f64),
    pub to: (Point, f64),
}

#[derive(Serialize, Deserialize)]
pub struct Solved {
    pub report: Report,
    pub field: Field,
    pub bounds: Bounds,
    pub range: Option<[f64; 2]>,
    pub pieces: u32,
    /// Only for a listed mesh: the page draws a domain from the scene.
    pub outline: Vec<OutlinePart>,
    pub non_elliptic: Vec<Vec<Point>>,
    pub overlay: Overlay,
}

pub type Progress = (Message, f64);
pub type Refused = (String, Message, Option<Box<Place>>);

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Ready,
    Progress,
    Partial,
    Done,
    Refused,
}

impl Kind {
    pub fn from_code(code: f64) -> Option<Self> {
        [Self::Ready, Self::Progress, Self::Partial, Self::Done, Self::Refused].get(code as usize).copied()
    }
}

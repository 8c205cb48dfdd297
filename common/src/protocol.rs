//! What the page and its workers say to each other.
//!
//! The page posts an array: a [`Job`] as JSON text, a file's bytes if the job needs any, and an [`Allowance`]. The
//! worker replies with arrays of a [`ReplyKind`], a plain JavaScript value, any typed arrays, which are transferred, and
//! the size of its memory in bytes.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use crate::export::Format;
use crate::geometry::Point;
use crate::lesson::Request;
use crate::message::{Language, Message, Place};
use crate::picture::FieldView;
use crate::scene::{Field, PlaneScene, Scene};

/// A request from the page to a worker. The comment on each variant starts with the type of its answer.
#[derive(Serialize, Deserialize)]
pub enum Job {
    /// `Report`, with everything that the scene's study asks for, sent as it grows.
    Report(Rc<Scene>),
    /// `(String, bool, Vec<Message>)`: the JSON of the scene in some files, whether that was a whole scene rather than
    /// a mesh or an outline, and notes on what it leaves out. The files have these names and lengths, and their bytes
    /// come with the job, one after another.
    Import(Vec<(String, usize)>),
    /// `Option<Message>`, a warning about the exported file, whose bytes come as an array.
    Export { scene: Rc<Scene>, format: Format, language: Language },
    /// `Vec<String>`: SVG markup for each field. Their arrays come with the job, the points and then the triangles of
    /// each in turn, and have these lengths.
    FieldsAsSvg(Vec<(FieldView, [usize; 2])>),
    /// `(Report, Sheet)`: the main figures of a one-dimensional lab, for the experiment that the scene's view names.
    MainFigures(Rc<Scene>),
    /// `Sheet`: the slower figures that stand beside them.
    SideFigures(Rc<Scene>),
    /// `PictureFacts`, with the picture's points and triangles as arrays.
    Picture { scene: Rc<PlaneScene>, field: Field, slot: Slot },
    /// `Option<(Point, f64)>`: where a line of sight meets the slot's last picture, and the value there.
    Value { sight: Sight, field: Field, slot: Slot },
    /// `Report`, with the errors on the scene's mesh, and in `levels` those on coarser and finer ones.
    Errors(Rc<PlaneScene>),
    /// `Report`, with the scene's study on as many levels as are quick, and `further` more.
    Levels { scene: Rc<PlaneScene>, further: u32 },
    /// `Vec<Numbers>`: the answer to each of a lesson's requests.
    Numbers(Vec<Request>),
    /// Whatever the plane's experiment of this name answers.
    Experiment { name: String, scene: Rc<PlaneScene> },
}

impl Job {
    /// The jobs that the page sends on opening a scene with the default view: its picture and its errors.
    pub fn on_opening(scene: &PlaneScene) -> [Self; 2] {
        let problem = scene.without_studies();
        let drawn = Rc::new(problem.clone().without_errors());
        [Self::Picture { scene: drawn, field: Field::Solution, slot: Slot::Main }, Self::Errors(Rc::new(problem))]
    }

    /// The job as text. A mesh may list a million points, and to pass a JavaScript array for each would be far slower.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }
}

/// Which of a worker's two solved problems a job refers to. It keeps two, since the page can show them side by side.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Slot {
    Main,
    /// The scene's f and boundary data, with the Laplacian in place of its operator.
    Comparison,
}

/// The line of sight through the pointer, from the height of the field's greatest value down to that of its least.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Sight {
    pub from: (Point, f64),
    pub to: (Point, f64),
}

/// The memory that a job may take for a factorisation.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Allowance {
    pub bytes: f64,
    /// Whether there may be more once the other workers have finished.
    pub can_wait: bool,
}

/// The name of a job's present step, and the share of the job that is done.
pub type Progress = (Message, f64);
/// The field, the message and the place of a refusal.
pub type Refused = (String, Message, Option<Box<Place>>);

/// What a message from a worker holds.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum ReplyKind {
    /// The worker has started, and can take a job.
    Ready,
    Progress,
    /// The answer so far.
    Partial,
    Done,
    Refused,
    /// The job should be sent again to a new worker, with all the memory that can be spared.
    NeedsRoom,
}

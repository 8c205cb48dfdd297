//! What other programs may call. Everything here is kept in every later release.
//!
//! The types wrap those of the common crate, whose fields and methods are free to change.

pub mod engine;

use std::fmt;

use common::message::{
    Language, msg, {self},
};
use serde::{Deserialize, Serialize, Serializer};
use serde_json::Value;

use crate::formats;
use crate::labs::{
    Unobserved, {self},
};

/// One problem: what the page edits, a link carries and a file stores. Read one with [`Scene::from_json`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Scene(pub(crate) common::scene::Scene);

/// The results of a scene. It serialises to the JSON that `docs/scene.md` describes.
#[derive(Clone, Debug)]
pub struct Report(Value);

/// Why a scene or a file was not accepted. It displays as a sentence in English.
#[derive(Clone, Debug, PartialEq)]
pub struct Refusal(pub(crate) message::Refusal);

/// Solves a scene, and keeps nothing between calls.
///
/// # Errors
/// Bad input is refused. A problem with no unique solution is not bad input: see [`Report::is_singular`].
pub fn solve(scene: &Scene) -> Result<Report, Refusal> {
    solve_in(&scene.0, Language::English).map_err(Refusal)
}

/// Reads a file by its content: a scene, or a mesh or an outline in one of the formats of `docs/files.md`.
/// A mesh or an outline gives a `plane` scene with all else at its default. [`import_files`] also says what it leaves out.
///
/// ```
/// let scene = galerkin_lab::import(b"x,y\n0,0\n2,0\n0,1\n")?;
/// assert!(scene.to_json().contains("polygon"));
/// # Ok::<(), galerkin_lab::Refusal>(())
/// ```
///
/// # Errors
/// A file that is damaged, ambiguous, too large or of another kind is refused with the reason.
pub fn import(bytes: &[u8]) -> Result<Scene, Refusal> {
    import_files(&[("", bytes)]).map(|(scene, _)| scene)
}

/// Like [`import`], for files that belong together: the parts of one mesh, or a series of meshes. Each file is its name
/// and its bytes. With the scene come notes, in English, on whatever in the files it leaves out or changes.
///
/// ```
/// let files = [("p.dat", &b"0 0\n2 0\n0 1\n9 9"[..]), ("t.dat", b"1 2 3")];
/// let (scene, notes) = galerkin_lab::import_files(&files)?;
/// assert!(scene.to_json().contains("triangles"));
/// assert_eq!(notes, ["One node belongs to no triangle, and is left out."]);
/// # Ok::<(), galerkin_lab::Refusal>(())
/// ```
///
/// # Errors
/// As for [`import`], and also if a file is missing or does not belong with the others.
pub fn import_files(files: &[(&str, &[u8])]) -> Result<(Scene, Vec<String>), Refusal> {
    let import = formats::open(files).map_err(Refusal)?;
    Ok((Scene(import.scene), import.notes.iter().map(|note| note.text(Language::English)).collect()))
}

pub(crate) fn solve_in(scene: &common::scene::Scene, language: Language) -> Result<Report, message::Refusal> {
    let overflow = || message::Refusal::new("equation", msg!("report.overflow"));
    let mut value = labs::solve(scene, &mut Unobserved)?.to_value().ok_or_else(overflow)?;
    message::spell_out(&mut value, language);
    Ok(Report(value))
}

impl Scene {
    /// Reads a scene. Its formulas and its outline are checked only when it is solved, so that work in progress
    /// can be stored and opened again.
    ///
    /// # Errors
    /// Malformed JSON, an unknown key, a value of the wrong kind and a later format are refused by name.
    pub fn from_json(text: &str) -> Result<Self, Refusal> {
        common::scene::Scene::from_json(text).map(Self).map_err(Refusal)
    }

    /// The scene as JSON, without the keys that are at their default.
    pub fn to_json(&self) -> String {
        self.0.to_json()
    }
}

impl Report {
    /// Whether the problem has no unique solution.
    pub fn is_singular(&self) -> bool {
        self.0["status"] == "singular"
    }

    /// The number at a dotted path, such as `errors.l2` or `levels.2.order.h1_seminorm`.
    pub fn number(&self, path: &str) -> Option<f64> {
        self.get(path)?.as_f64()
    }

    pub(crate) fn get(&self, path: &str) -> Option<&Value> {
        self.0.pointer(&format!("/{}", path.replace('.', "/")))
    }
}

impl Serialize for Report {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

impl Refusal {
    /// The dotted path of the key at fault, such as `equation.f` or `boundary.0.dirichlet`.
    pub fn field(&self) -> &str {
        self.0.field()
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl std::error::Error for Refusal {}

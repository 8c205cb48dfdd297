//! What other programs may call. Everything here is kept in every later release.

use serde::{Serialize, Serializer};
use serde_json::Value;

use crate::formats;
use crate::labs::{self, Unobserved};
use crate::message::{self, Language, Refusal, msg};
use crate::scene::Scene;

/// The results of a scene. It serialises to the JSON that `docs/scene.md` describes.
#[derive(Clone, Debug)]
pub struct Report(Value);

/// Solves a scene, and keeps nothing between calls.
///
/// # Errors
/// Bad input is refused. A problem with no unique solution is not bad input: see [`Report::is_singular`].
pub fn solve(scene: &Scene) -> Result<Report, Refusal> {
    solve_in(scene, Language::English)
}

/// Reads a file by its content: a scene, a Gmsh or FreeFEM mesh, a Triangle `.poly` file or a list of vertices.
/// A mesh or an outline gives a `plane` scene with all else at its default.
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
    formats::open(bytes)
}

pub(crate) fn solve_in(scene: &Scene, language: Language) -> Result<Report, Refusal> {
    Report::written(&labs::solve(scene, &mut Unobserved)?, language)
}

impl Report {
    pub(crate) fn written(report: &labs::Report, language: Language) -> Result<Self, Refusal> {
        let mut value = report.to_value().ok_or_else(|| Refusal::new("equation", msg!("report.overflow")))?;
        message::spell_out(&mut value, language);
        Ok(Self(value))
    }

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

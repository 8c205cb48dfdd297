//! Solving a scene for a file: a figure, a table, a mesh, a linear system or a script.

mod one_dimensional;
mod parts;
mod picture;
mod plane;

use common::export::Format;
use common::message::{Language, Refusal};
use common::scene::Scene;

use super::Observer;

pub use parts::Exported;

pub fn export(
    scene: &Scene,
    format: Format,
    language: Language,
    observer: &mut dyn Observer,
) -> Result<Exported, Refusal> {
    scene.check()?;
    match scene {
        _ if !format.suits(scene.lab()) => Err(parts::unsuited(format)),
        Scene::Plane(scene) => plane::export(scene, format, language, observer),
        _ => one_dimensional::export(scene, format, language, observer),
    }
}

//! Keys that belong to another lab than the scene's.

use super::json::Json;
use super::mismatch::Mismatch;
use crate::message::{Refusal, msg};
use crate::scene::{Lab, Scene};

/// Removes the key at fault if it is another lab's and has its default value, as version 1 allows. With any other
/// value it is refused: to ignore it would solve another problem than the one that was meant.
pub fn drop_or_refuse(
    document: &mut Json,
    lab: Lab,
    mismatch: Mismatch,
    read_as: fn(Lab, &Json) -> Result<Scene, Mismatch>,
) -> Result<(), Refusal> {
    let Some(path) = mismatch.unknown_key() else { return Err(mismatch.refusal()) };
    let Some(key_alone) = document.extract(&path) else { return Err(mismatch.refusal()) };
    for other in Lab::ALL {
        match read_as(other, &key_alone) {
            Ok(scene) if scene == Scene::blank(other) => return Ok(()),
            Err(fault) if fault.unknown_key().is_some_and(|unknown| unknown.len() <= path.len()) => {}
            _ => return Err(refusal(&path.join("."), lab)),
        }
    }
    Err(mismatch.refusal())
}

fn refusal(key: &str, lab: Lab) -> Refusal {
    let message = match counterpart(key, lab) {
        Some(other) => msg!("scene.foreign-key-instead", key = key, lab = lab.name(), other = other),
        None => msg!("scene.foreign-key", key = key, lab = lab.name()),
    };
    Refusal::new(key, message)
}

/// What `lab` has in place of another lab's key, if it has something.
fn counterpart(key: &str, lab: Lab) -> Option<&'static str> {
    Some(match key {
        "element" | "method" | "pair" => ["element", "method", "method", "pair"][lab as usize],
        "domain" => "interval",
        "interval" => "domain",
        "boundary" => "left, right",
        "left" | "right" => "boundary",
        "equation.A" => "equation.k",
        "equation.k" => "equation.A",
        "mesh.size" | "mesh.grid" => "mesh.cells",
        "mesh.cells" => "mesh.size, mesh.grid",
        "mesh.moved" | "mesh.brush" => "mesh.points",
        "points" => "mesh.points, probes",
        "study.adapt" => "study.levels",
        "study.cut" => "probes",
        "study.cea" => "study.line.bounds",
        "study.conditioning" => "study.spectrum",
        _ => return None,
    })
}

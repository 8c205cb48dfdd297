//! Opening a file, whose kind is told from its content and never from its name.

mod cursor;
mod freefem;
mod gmsh;
mod listing;
mod poly;
mod table;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod text;
mod vertex_list;

use common::message::{Message, Refusal, msg};
use common::scene::{Domain, PlaneScene, Scene, limits};

use text::Text;

/// Reads a scene, or makes a `plane` scene of a mesh or an outline.
pub fn open(bytes: &[u8]) -> Result<Scene, Refusal> {
    check_size("mesh", bytes)?;
    if gmsh::is_binary(bytes) {
        return gmsh::read(bytes);
    }
    let decoded = Text::decode(bytes);
    let text = &*decoded.text;
    match text.trim_start().chars().next() {
        None => Err(refuse(msg!("import.empty"))),
        Some('{') => scene_from(&decoded),
        _ if text.contains("$MeshFormat") => gmsh::read(text.as_bytes()),
        _ if text.contains('\0') => Err(refuse(msg!("import.unknown"))),
        _ => read_numbers(text),
    }
}

/// Whether [`open`] takes the file for a whole scene.
pub fn is_scene(bytes: &[u8]) -> bool {
    !gmsh::is_binary(bytes) && Text::decode(bytes).text.trim_start().starts_with('{')
}

/// Reads a file that can only be a scene.
#[cfg(feature = "cli")]
pub fn open_scene(bytes: &[u8]) -> Result<Scene, Refusal> {
    check_size("scene", bytes)?;
    scene_from(&Text::decode(bytes))
}

/// Reads the formats that are bare numbers.
/// A first line may suit more than one, so the first to fit the whole file wins.
fn read_numbers(text: &str) -> Result<Scene, Refusal> {
    type Reader = fn(&str) -> Result<Scene, Refusal>;
    let readers: [(bool, Reader); 3] =
        [(freefem::may_be(text), freefem::read), (poly::may_be(text), poly::read), (true, vertex_list::read)];
    let mut refusals = Vec::new();
    for (_, read) in readers.into_iter().filter(|(suits, _)| *suits) {
        match read(text) {
            Ok(scene) => return Ok(scene),
            Err(refusal) => refusals.push(refusal),
        }
    }
    Err(refusals.swap_remove(0))
}

/// A wrong guess at a code page would turn π into ¹, so a scene has to be Unicode.
fn scene_from(decoded: &Text) -> Result<Scene, Refusal> {
    match decoded.first_guessed_line {
        Some(line) => Err(Refusal::new("scene", msg!("import.encoding", line = line))),
        None => Scene::from_json(&decoded.text),
    }
}

fn outline_scene(domain: Domain) -> Result<Scene, Refusal> {
    domain.checked(&Default::default())?;
    Ok(Scene::Plane(PlaneScene { domain: Some(domain), ..PlaneScene::default() }))
}

fn check_size(field: &str, bytes: &[u8]) -> Result<(), Refusal> {
    if bytes.len() > limits::FILE_BYTES {
        return Err(Refusal::new(field, msg!("import.too-large", megabytes = limits::FILE_BYTES / 1_000_000)));
    }
    Ok(())
}

fn refuse(message: Message) -> Refusal {
    Refusal::new("mesh", message)
}

fn too_many_vertices() -> Refusal {
    Refusal::new("domain", msg!("domain.too-many-vertices", limit = limits::OUTLINE_VERTICES))
}

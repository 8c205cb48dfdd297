//! Opening files: a scene, an outline, or meshes, each of which may come in several files.

mod cursor;
mod drawing;
mod file;
mod foreign;
mod freefem;
mod geojson;
mod gmsh;
mod groups;
mod kind;
mod listing;
mod loops;
mod medit;
mod numbering;
mod outcome;
mod piece;
mod series;
mod subdivision;
mod svg;
mod table;
mod tables;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod text;
mod triangle;
mod units;
mod vertex_list;

use common::message::{Message, Refusal, msg};
use common::scene::{PlaneScene, Scene, limits};

use file::File;
use kind::Kind;
use outcome::{Geometry, Notes, refuse};
use text::Text;

/// What some files hold.
#[derive(Debug)]
pub struct Import {
    pub scene: Scene,
    /// Whether the file was a scene, rather than a mesh or an outline.
    pub is_whole_scene: bool,
    /// What the scene leaves out of the files, or holds in another form.
    pub notes: Vec<Message>,
}

/// Reads a scene, or makes a `plane` scene of an outline, a mesh or a series of meshes.
/// Each file is a name, which may be empty, and its bytes.
pub fn open(files: &[(&str, &[u8])]) -> Result<Import, Refusal> {
    let has_company = files.len() > 1;
    let (mut known, mut notes, mut passed_over) = (Vec::new(), Notes::new(), None);
    for &(name, bytes) in files {
        let text = if bytes.len() > limits::FILE_BYTES || gmsh::is_binary(bytes) { &[] } else { bytes };
        let file = File { name, bytes, decoded: Text::decode(text), has_company };
        check_size("mesh", bytes).map_err(|refusal| file.blame(refusal))?;
        match Kind::of(&file) {
            Ok(kind) => known.push((file, kind)),
            // A mesh often comes with the script that made it, or with a copy in another format.
            Err(refusal) => {
                notes.push(file.about(msg!("import.passed-over")));
                passed_over = passed_over.or(Some(file.blame(refusal)));
            }
        }
    }
    if let [(file, Kind::Scene)] = &known[..] {
        return Ok(Import { scene: scene_from(&file.decoded)?, is_whole_scene: true, notes });
    }
    // So the order in which they were given makes no difference.
    known.sort_by_key(|(file, _)| file.name);
    // If something is lacking, it is likely to be in the file that was passed over.
    let found = match (geometries(&known, &mut notes), passed_over) {
        (Ok(found), Some(refusal)) if found.is_empty() => return Err(refusal),
        (Err(lack), Some(refusal)) if lack.message.key.starts_with("import.needs-") => return Err(refusal),
        (found, _) => found?,
    };
    let scene = match &found[..] {
        [(_, Geometry::Outline(domain))] => PlaneScene { domain: Some(domain.clone()), ..PlaneScene::default() },
        _ => series::scene(found, &mut notes)?,
    };
    Ok(Import { scene: Scene::Plane(scene), is_whole_scene: false, notes })
}

/// Reads a file that can only be a scene.
#[cfg(feature = "cli")]
pub fn open_scene(bytes: &[u8]) -> Result<Scene, Refusal> {
    check_size("scene", bytes)?;
    scene_from(&Text::decode(bytes))
}

/// Every outline and mesh in the files, each with the file that has its points.
fn geometries<'a>(files: &'a [(File, Kind)], notes: &mut Notes) -> Result<Vec<(&'a File<'a>, Geometry)>, Refusal> {
    let (mut found, mut parts, mut tables) = (Vec::new(), Vec::new(), Vec::new());
    for (file, kind) in files {
        let read: fn(&File, &mut Notes) -> Result<Geometry, Refusal> = match kind {
            Kind::Scene => return Err(refuse(msg!("import.not-a-mesh", file = file.title()))),
            Kind::Gmsh => gmsh::read,
            Kind::FreeFem => freefem::read,
            Kind::Medit => medit::read,
            Kind::GeoJson => geojson::read,
            Kind::Svg => svg::read,
            Kind::Table if !file.has_company => tables::read_alone,
            Kind::Table => {
                tables.push(file);
                continue;
            }
            Kind::Triangle(part) => {
                parts.push((file, *part));
                continue;
            }
        };
        found.push((file, file.read(notes, |notes| read(file, notes))?));
    }
    found.extend(triangle::read(&parts, notes)?);
    let has_mesh = found.iter().any(|(_, geometry)| matches!(geometry, Geometry::Mesh(_)));
    found.extend(tables::read(&tables, has_mesh, notes)?);
    Ok(found)
}

/// A wrong guess at a code page would turn π into ¹, so a scene has to be Unicode.
fn scene_from(decoded: &Text) -> Result<Scene, Refusal> {
    match decoded.first_guessed_line {
        Some(line) => Err(Refusal::new("scene", msg!("import.encoding", line = line))),
        None => Scene::from_json(&decoded.text),
    }
}

fn check_size(field: &str, bytes: &[u8]) -> Result<(), Refusal> {
    if bytes.len() > limits::FILE_BYTES {
        return Err(Refusal::new(field, msg!("import.too-large", megabytes = limits::FILE_BYTES / 1_000_000)));
    }
    Ok(())
}

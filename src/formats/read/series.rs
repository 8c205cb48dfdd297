//! Several meshes of one domain, as the levels of a convergence study.

use std::collections::BTreeSet;

use common::geometry::{Bounds, distance, triangle};
use common::message::{Refusal, msg};
use common::scene::{ListedMesh, PlaneMesh, PlaneScene, limits};

use super::file::File;
use super::outcome::{Geometry, Notes, note_list, refuse};

/// The scene of one mesh, or of several from the coarsest to the finest.
pub fn scene(found: Vec<(&File, Geometry)>, notes: &mut Notes) -> Result<PlaneScene, Refusal> {
    let as_mesh = |(file, geometry): (_, Geometry)| match geometry {
        Geometry::Mesh(mesh) => Ok((file, mesh)),
        Geometry::Outline(_) => Err(refuse(msg!("import.not-a-mesh", file = File::title(file)))),
    };
    let mut series: Vec<(&File, ListedMesh)> = found.into_iter().map(as_mesh).collect::<Result<_, _>>()?;
    let levels = series.len();
    if levels > limits::LEVELS as usize {
        return Err(refuse(msg!("import.series-long", count = levels, limit = limits::LEVELS as usize)));
    }
    series.sort_by_key(|(_, mesh)| mesh.triangles.len());
    for ((first, coarse), (second, fine)) in series.iter().zip(series.iter().skip(1)) {
        let key = match coarse.triangles.len() == fine.triangles.len() {
            _ if !is_same_domain(coarse, fine) => "import.series-domains",
            true => "import.series-same-size",
            false => continue,
        };
        return Err(refuse(msg!(key, first = first.title(), second = second.title())));
    }
    let mut meshes: Vec<ListedMesh> = series.into_iter().map(|(_, mesh)| mesh).collect();
    keep_shared_names(&mut meshes, notes);

    let mut meshes = meshes.into_iter();
    let first = meshes.next().ok_or_else(|| refuse(msg!("import.empty")))?;
    let mesh = PlaneMesh { finer: meshes.collect::<Vec<_>>().into(), ..first.into() };
    let mut scene = PlaneScene { mesh, ..PlaneScene::default() };
    scene.study.levels = (levels > 1).then_some(levels as u32);
    Ok(scene)
}

/// Loosely, since the coarsest mesh of a disc may be a square inside it.
fn is_same_domain(coarse: &ListedMesh, fine: &ListedMesh) -> bool {
    let area = |mesh: &ListedMesh| -> f64 {
        mesh.triangles.iter().map(|corners| triangle::area(corners.map(|node| mesh.points[node as usize]))).sum()
    };
    let [a, b] = [coarse, fine].map(|mesh| Bounds::of(mesh.points.iter()));
    distance(a.min, b.min).max(distance(a.max, b.max)) <= 0.15 * b.diameter()
        && (0.6..=1.6).contains(&(area(coarse) / area(fine)))
}

/// A condition or a material must mean something on every level.
fn keep_shared_names(meshes: &mut [ListedMesh], notes: &mut Notes) {
    let unshared = |names: fn(&ListedMesh) -> BTreeSet<String>| -> BTreeSet<String> {
        let sets: Vec<_> = meshes.iter().map(names).collect();
        sets.iter().flatten().filter(|name| !sets.iter().all(|set| set.contains(*name))).cloned().collect()
    };
    let curves = unshared(|mesh| mesh.names.keys().cloned().collect());
    let regions = unshared(|mesh| mesh.regions.keys().cloned().collect());
    for mesh in meshes.iter_mut().filter(|_| !(curves.is_empty() && regions.is_empty())) {
        let (mut own_curves, mut own_regions) = ((*mesh.names).clone(), (*mesh.regions).clone());
        own_curves.retain(|name, _| !curves.contains(name));
        own_regions.retain(|name, _| !regions.contains(name));
        (mesh.names, mesh.regions) = (own_curves.into(), own_regions.into());
    }
    note_list(notes, "import.series-names", curves.into_iter().chain(regions));
}

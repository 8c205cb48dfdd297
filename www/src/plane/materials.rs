//! The material of a region: the coefficients that replace the equation's there.

use common::contour::ShapeId;
use common::scene::PlaneScene;

use super::coefficients::Coefficients;
use super::state::Plane;
use crate::prelude::*;
use crate::subject::{describe, material_region};
use crate::widgets::*;

/// The drawn regions, those that a listed mesh names, and any other that has a material.
fn regions(scene: &PlaneScene) -> Vec<String> {
    let drawn = 0..scene.domain.as_ref().map_or(0, |domain| domain.regions.len());
    let mut names: Vec<_> =
        drawn.map(|index| ShapeId::Region(index).name()).chain(scene.mesh.regions.keys().cloned()).collect();
    for material in &scene.materials {
        if !names.contains(&material.region) {
            names.push(material.region.clone());
        }
    }
    names
}

/// The section exists only while the scene has a region.
pub fn materials(plane: Plane) -> View {
    let regions = create_selector(|| PlaneScene::read(regions));
    let open = fold_state::<PlaneScene>(|scene| !scene.materials.is_empty());
    plane.opens_for("material.editor", open);
    // The region on show stays when the selection is dropped.
    let mut last = None;
    let chosen = create_selector(move || {
        let names = regions.get_clone();
        last = plane.region.get_clone().or(last.take()).filter(|name| names.contains(name));
        last.clone().or(names.first().cloned()).unwrap_or_default()
    });
    let choose = move |name: String| {
        plane.selection.set(None);
        plane.region.set(Some(name));
    };
    on_show_fault(move || {
        let field = plane.refusal.get_clone().map(|refusal| refusal.field).unwrap_or_default();
        scene(|scene| material_region(scene, &field)).into_iter().for_each(choose);
    });
    let content = move || {
        let entries = move || regions.get_clone().iter().map(|name| Entry::new(name, describe(name))).collect();
        let picker = menu("material.region", entries, move || chosen.get_clone(), choose);
        let editor = keyed(
            move || chosen.get_clone(),
            move |name| {
                let coefficients = Coefficients::of_region(name);
                (coefficients.operator(plane), coefficients.source(plane)).into()
            },
        );
        let editor = div().class("stack").attr("data-control", "material.editor").children((picker, editor));
        (editor, note("material.hint")).into()
    };
    let fold = move || problem_fold("material.title", open, &["materials"], plane.refusal, content);
    when(move || regions.with(|regions| !regions.is_empty()), fold)
}

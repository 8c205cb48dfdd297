//! The boundary conditions: which part has which, and boxes for the data of the part that is selected.

use common::scene::PlaneScene;
use common::scene::edit::{names_of, part_name};

use super::state::Plane;
use crate::prelude::*;
use crate::scroll;
use crate::subject::{boundary_part, describe};
use crate::widgets::*;

/// The most parts that a list shows. On a longer outline, a side is chosen by clicking on it.
const LISTED: usize = 60;

pub fn boundary(plane: Plane) -> View {
    let open = fold_state::<PlaneScene>(|scene| !scene.boundary.is_empty());
    let part = create_selector(move || plane.part.get_clone().unwrap_or("all".to_owned()));
    create_effect(move || {
        if plane.part_clicks.get() > 0 {
            dom::soon(move || _ = open.is_alive().then(|| open.set(true)));
            dom::after(0.0, || {
                app().show_panels(true);
                dom::control("boundary.editor").iter().for_each(|editor| scroll::reveal(editor));
            });
        }
    });
    let choose = move |name: String| {
        plane.selection.set(None);
        plane.part.set(Some(name).filter(|name| name != "all"));
    };
    on_show_fault(move || faulty_part(plane).into_iter().for_each(choose));
    problem_fold("boundary.title", open, &["boundary"], plane.refusal, move || {
        let entries =
            move || parts(plane, part.get_clone()).into_iter().map(|name| Entry::new(&name, describe(&name))).collect();
        let picker = menu("boundary.part", entries, move || part.get_clone(), choose);
        let editor = keyed(move || part.get_clone(), move |part| editor(plane, part));
        let editor = div().class("stack").attr("data-control", "boundary.editor").children((picker, editor));
        (editor, exceptions(plane), note("boundary.hint")).into()
    })
}

/// The part whose condition the solver has refused.
fn faulty_part(plane: Plane) -> Option<String> {
    let field = plane.refusal.get_clone()?.field;
    scene(|scene| boundary_part(scene, &field))
}

fn parts(plane: Plane, selected: String) -> Vec<String> {
    let mut names = vec!["all".to_owned()];
    PlaneScene::read(|scene| {
        for shape in 0..scene.domain.as_ref().map_or(0, |domain| (domain.holes.len() + 1).min(LISTED)) {
            let sides = Some(scene.vertex_count(shape)).filter(|&count| count <= LISTED).unwrap_or(0);
            names.extend([None].into_iter().chain((0..sides).map(Some)).map(|side| part_name(shape, side)));
        }
    });
    let of_mesh = plane
        .solved
        .read(|solved| solved.outline.iter().flat_map(|part| part.names.clone()).take(LISTED).collect::<Vec<_>>());
    for name in of_mesh.into_iter().flatten().chain([selected]) {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    names
}

fn editor(plane: Plane, part: String) -> View {
    let part = create_signal(part);
    let find = move |scene: &PlaneScene| {
        let (index, condition) = part.with(|part| scene.condition_on(&names_of(part)));
        (format!("boundary.{}", index.unwrap_or(usize::MAX)), condition)
    };
    let form =
        |kind: ConditionKind| group("row centred", (swatch(kind), say(msg!(format!("boundary.{}.form", kind.name())))));
    condition_editor(
        find,
        move |scene, condition| scene.set_condition(&part.get_clone(), condition),
        form,
        plane.refusal,
    )
}

fn swatch(kind: ConditionKind) -> View {
    span().class(format!("swatch {}", kind.name())).into()
}

/// The parts that have a condition of their own.
fn exceptions(plane: Plane) -> View {
    let listed = || {
        PlaneScene::read(|scene| {
            let entries = scene.entries_in_force().into_iter().map(|index| &scene.boundary[index]);
            let mut own = entries.filter(|entry| entry.on != "all");
            let shown = own.by_ref().take(LISTED).map(|entry| (entry.on.clone(), ConditionKind::of(&entry.condition)));
            (shown.collect::<Vec<_>>(), own.count())
        })
    };
    let row = move |(name, kind): (String, ConditionKind)| {
        let content =
            (swatch(kind), span().children(say(describe(&name))), span().class("note").children(say(kind.label())));
        let (removed, own) = (name.clone(), Some(name.clone()));
        let select = bare_button("boundary.select", move || plane.pick_part(name.clone()))
            .attr("data-faulty", move || (faulty_part(plane) == own).to_string());
        let remove = icon_button(Icon::CLOSE, "boundary.remove", move || {
            PlaneScene::edit(|scene| scene.boundary.retain(|entry| entry.on != removed))
        });
        group("row spread", (select.class("entry").children(content), remove))
    };
    keyed(listed, move |(entries, more)| {
        let more =
            (more > 0).then(|| View::from(html::p().class("note").children(say(msg!("boundary.more", count = more)))));
        (entries.into_iter().map(row).collect::<Vec<_>>(), more).into()
    })
}

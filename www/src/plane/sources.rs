//! The point sources: where each is, and how strong.

use common::scene::PlaneScene;

use super::editor::remove;
use super::state::Plane;
use super::tools::Target;
use crate::prelude::*;
use crate::widgets::*;

/// The section exists only while the scene has a source.
pub fn sources(plane: Plane) -> View {
    let count = create_selector(|| PlaneScene::read(|scene| scene.sources.len()));
    let (open, asked) = (fold_state::<PlaneScene>(|_| true), create_signal(0));
    plane.opens_for("source.editor", open);
    create_effect(move || {
        if let Some(Target::Source(index)) = plane.selection.get() {
            dom::soon(move || _ = asked.is_alive().then(|| asked.set(index)));
        }
    });
    on_show_fault(move || {
        let field = plane.refusal.get_clone().map(|refusal| refusal.field).unwrap_or_default();
        field
            .strip_prefix("sources.")
            .and_then(|rest| rest.split('.').next()?.parse().ok())
            .into_iter()
            .for_each(|index| asked.set(index));
    });
    let chosen = create_selector(move || asked.get().min(count.get().max(1) - 1));
    let content = move || {
        let entries = move || {
            (0..count.get()).map(|k| Entry::new(k.to_string(), msg!("source.numbered", number = k + 1))).collect()
        };
        let choose = move |index: String| plane.selection.set(index.parse().ok().map(Target::Source));
        let picker = when(
            move || count.get() > 1,
            move || menu("source.which", entries, move || chosen.get().to_string(), choose),
        );
        let editor = keyed(move || chosen.get(), move |index| editor(plane, index));
        div().class("stack").attr("data-control", "source.editor").children((picker, editor)).into()
    };
    when(move || count.get() > 0, move || problem_fold("source.title", open, &["sources"], plane.refusal, content))
}

fn editor(plane: Plane, index: usize) -> View {
    let strength = FormulaField::<PlaneScene> {
        label: "symbol.q",
        path: Box::new(move |_| format!("sources.{index}.strength")),
        get: Box::new(move |scene| Some(scene.sources.get(index)?.strength.clone())),
        set: Box::new(move |scene, text| {
            _ = scene.sources.get_mut(index).zip(text).map(|(own, text)| own.strength = text)
        }),
        blank: Blank::Unfinished("1"),
    };
    let remove = icon_button(Icon::DELETE, "source.remove", move || remove(plane, Target::Source(index)));
    let place = group("row spread", (span().class("label").children(say("source.place")), place(index), remove));
    (strength.show(plane.refusal), place).into()
}

/// Boxes for a source's coordinates.
pub fn place(index: usize) -> View {
    point_field(
        move || PlaneScene::read(|scene| scene.sources.get(index).map(|source| source.at)).unwrap_or_default(),
        move |step, to| {
            PlaneScene::edit_live(step, |scene| _ = scene.sources.get_mut(index).map(|source| source.at = to))
        },
    )
}

/// A remark that is shown only while the scene has a point source.
pub fn caution(key: &'static str) -> View {
    when(|| PlaneScene::read(|scene| !scene.sources.is_empty()), move || group("caution", say(key)))
}

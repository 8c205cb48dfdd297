//! The layout that every lab uses, and its menu of questions (the topics that the results panel can show).

use super::buttons::{Entry, bare_button, button, menu};
use super::icons::{Icon, icon};
use super::layout::{group, keyed, when};
use crate::prelude::*;

/// Lays out a lab: three panels for the controls, the picture and the results, above a status bar.
pub fn lab_layout(
    controls: impl Into<View>,
    picture: impl Into<View>,
    results: impl Into<View>,
    status: impl Into<View>,
) -> View {
    let panel = |class, key: &'static str, content: View| {
        html::section().class(class).attr("aria-label", move || t(key)).children(content)
    };
    let panels = (
        panel("panel controls", "page.controls", controls.into()),
        panel("picture", "page.picture", picture.into()),
        panel("panel results", "page.results", results.into()).attr("tabindex", "0"),
    );
    let status = html::footer().class("status").children((status.into(), progress()));
    (html::main().class("workbench").children(panels), status).into()
}

fn progress() -> View {
    let shown = create_selector(|| workers().all().into_iter().find_map(|queue| queue.progress.get_clone()));
    when(
        move || shown.with(Option::is_some),
        move || {
            let done = move || shown.with(|shown| shown.as_ref().map_or(0.0, |(_, done)| *done)).to_string();
            let bar = html::progress().attr("max", "1").attr("value", done).attr("aria-label", || t("work.working"));
            let stage = span().children(say_live(move || Some(shown.get_clone()?.0)));
            group("progress", (stage, bar, button("work.cancel", || workers().cancel())))
        },
    )
}

/// A topic that the results panel can show, such as convergence. The message key of its title is `question.<id>`.
pub struct Question<Lab> {
    pub id: &'static str,
    pub group: &'static str,
    pub show: fn(Lab) -> View,
}

/// The selected question: the one that the view names, or else the first.
pub fn question_on_show<Lab>(list: &'static [Question<Lab>]) -> &'static Question<Lab> {
    view(|view| list.iter().find(|question| view.question.as_deref() == Some(question.id))).unwrap_or(&list[0])
}

/// A menu of questions, and the content of the selected one.
pub fn questions<Lab: Copy>(list: &'static [Question<Lab>], lab: Lab) -> View {
    let entry = |question: &Question<Lab>| Entry {
        group: Some(question.group),
        ..Entry::new(question.id, Message::new(format!("question.{}", question.id)))
    };
    let asked = create_selector(move || question_on_show(list).id);
    let ask = move |id: String| app().ask(Some(id).filter(|id| id != list[0].id));
    let picker = menu("page.question", move || list.iter().map(entry).collect(), move || asked.get().into(), ask);
    let shown = keyed(move || asked.get(), move |_| group("stack question", (question_on_show(list).show)(lab)));
    group("questions", (way_back(), picker, shown))
}

/// While an experiment's own scene is open, a button that returns to the user's.
fn way_back() -> View {
    when(
        || app().parent().is_some(),
        || {
            // Lessons know it by this name, from the first experiment that had it.
            let back = bare_button("patch.restore", || app().parent().into_iter().for_each(|own| app().visit(own)));
            back.class("button way-back").children((icon(Icon::PREVIOUS), say("patch.restore"))).into()
        },
    )
}

//! The layout that every lab uses, and its menu of questions (the topics that the results panel can show).

use super::buttons::{ButtonState, Entry, bare_button, icon_button, menu};
use super::escape::on_escape;
use super::icons::{Icon, icon};
use super::layout::{group, keyed, when};
use super::problem_line::problem_line;
use super::progress::progress;
use crate::prelude::*;

const WHOLE_SCREEN: Icon = Icon("M2 4h16v12H2zM5 10h10M7 8l-2 2 2 2M13 8l2 2-2 2");

/// The parts of a lab.
pub struct LabLayout {
    /// The problem in a few pieces of MathML.
    pub problem: fn() -> Vec<String>,
    pub controls: View,
    pub picture: View,
    pub results: View,
    pub status: View,
}

/// Lays out a lab: three panels for the controls, the picture and the results, above a status bar.
pub fn lab_layout(LabLayout { problem, controls, picture, results, status }: LabLayout) -> View {
    let panel = |class, key: &'static str, content: View| {
        html::section().class(class).attr("aria-label", move || t(key)).children(content)
    };
    let panels = (
        panel("panel controls", "page.controls", controls),
        panel("picture", "page.picture", picture),
        panel("panel results", "page.results", results).attr("tabindex", "0"),
    );
    let is_whole = create_selector(has_whole_screen);
    create_effect(move || dom::set_root_attribute("data-whole-screen", &is_whole.get().to_string()));
    let toggle = move || app().set_whole_screen(!is_whole.get());
    on_escape(|| dom::find("[data-enlarged]").map(|_| app().edit_view(|view| view.enlarged = None)).is_some());
    on_escape(move || is_whole.get().then(toggle).is_some());
    let whole =
        icon_button(WHOLE_SCREEN, "page.whole-screen", toggle).class("tool small").pressed(move || is_whole.get());

    let is_captioned = move || app().presenting.get() || is_whole.get() || view(|view| view.enlarged.is_some());
    let working = when(|| app().dialogs.get() == 0, || progress(workers().all().into()));
    let status = html::footer().class("status").children((status, whole));
    (
        when(is_captioned, move || problem_line(problem)),
        html::main().class("workbench").children(panels),
        status,
        working,
    )
        .into()
}

/// Whether the side panels are put away. On a narrow screen they are not at the sides.
fn has_whole_screen() -> bool {
    app().appearance.track();
    let width = dom::window().inner_width().ok().and_then(|width| width.as_f64()).unwrap_or_default();
    let is_crowded = app().presenting.get() && app().lesson.with(Option::is_none) && width < 1300.0;
    let is_due =
        app().prefers_whole_screen.get() || (is_crowded && view(|view| view.compare && view.enlarged.is_none()));
    width >= 900.0 && view(|view| view.whole_screen).unwrap_or(is_due)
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

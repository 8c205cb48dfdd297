//! What the pages of the three one-dimensional labs share.

mod figures;
mod mesh;
mod problem;

use super::prelude::*;
use crate::labs::Report;
use crate::labs::interval::Sheet;
use crate::message::Refusal;
use crate::scene::{self, Scene};
pub use mesh::cells;

/// The answers that a lab shows: the pictures first, and the slower studies beside them.
#[derive(Clone, Copy)]
pub struct Bench {
    stage: Query<(Report, Sheet)>,
    aside: Query<Sheet>,
    pub report: ReadSignal<Option<Rc<Report>>>,
    pub refusal: ReadSignal<Option<Refusal>>,
}

impl Bench {
    pub fn new() -> Self {
        let shown = create_memo(|| {
            let view = view(|view| scene::View {
                question: view.question.clone(),
                line: view.line.clone(),
                ..Default::default()
            });
            Rc::new(Scene { view, ..scene(Scene::clone) })
        });
        let stage = query::<(Report, Sheet)>(app().lanes.picture, move || Some(Job::Stage(shown.get_clone())));
        Self {
            stage,
            aside: query(app().lanes.errors, move || Some(Job::Aside(shown.get_clone()))),
            report: create_memo(move || stage.read(|(report, _)| Rc::new(report.clone()))),
            refusal: create_selector(move || stage.refusal()),
        }
    }

    pub fn sheet<T>(self, read: impl FnOnce(&Sheet) -> T) -> Option<T> {
        self.stage.read(|(_, sheet)| read(sheet))
    }

    /// The whole lab, with its own controls below the equation.
    pub fn lab(self, controls: impl Into<View>, list: &'static [Question<Self>]) -> View {
        let controls = (
            problem::equation(self),
            parameters(),
            controls.into(),
            problem::operator(self),
            problem::ends(self),
            problem::exact_solution(self),
        );
        let hint = html::p().class("hint").children(say_live(move || self.sheet(|sheet| sheet.hint.clone())?));
        let picture = (group("sheet-trouble", trouble(self.stage)), figures::stage(self), hint);
        let menu = list.iter().map(|question| [question.id, question.group]).collect();
        workbench(controls, picture, questions(menu, move |index| (list[index].show)(self)), self.status())
    }

    /// What answers the question on show, after any warnings.
    pub fn answer(self) -> View {
        // The formula boxes say these where they apply.
        let listed = move || {
            let mut all = self.report.get_clone().map(|report| report.warnings.clone()).unwrap_or_default();
            all.retain(|warning| warning.code != "ambiguous-formula");
            all
        };
        let own_trouble = when(move || self.stage.trouble.with(Option::is_none), move || trouble(self.aside));
        (warnings(listed), own_trouble, fading(self.aside, figures::aside(self.aside))).into()
    }

    fn status(self) -> View {
        let item = |key: &'static str, fill: fn(Message, &Report) -> Option<Message>| {
            let words = say_live(move || fill(Message::new(key), &*self.report.get_clone()?));
            View::from(span().attr("data-control", key).children(words))
        };
        let facts = vec![
            item("line.status.cells", |m, report| Some(m.with("count", report.mesh.as_ref()?.cells))),
            item("line.status.unknowns", |m, report| Some(m.with("count", report.unknowns))),
            item("status.h", |m, report| Some(m.with("h", number::significant(report.h()?, 3)))),
        ];
        let stale = move || self.stage.stale.get().to_string();
        div().class("row facts-line fading").attr("data-stale", stale).children(facts).into()
    }
}

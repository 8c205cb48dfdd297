//! The interface shared by the three one-dimensional labs: line, residuals and mixed.

mod answers;
mod figures;
mod mesh;
mod problem;

use common::report::Report;

use crate::prelude::*;
use crate::widgets::*;

pub use answers::Answers;
pub use figures::sheet_as_svg;
pub use mesh::cells;

impl Answers {
    /// Lays out a one-dimensional lab, with the lab's own `controls` below the equation.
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
        let picture = (group("sheet-trouble", failure_of(self.main)), figures::main(self), hint);

        lab_layout(LabLayout {
            problem: problem::in_one_line,
            controls: controls.into(),
            picture: picture.into(),
            results: questions(list, self),
            status: self.status(),
        })
    }

    /// The figures of the selected question, below any warnings.
    pub fn answer(self) -> View {
        // Warnings about an ambiguous formula are left out, because the formula's own box shows them.
        let listed = create_selector(move || {
            let mut all = self.warnings();
            all.retain(|warning| warning.code != "ambiguous-formula" && !problem::is_about_preset(warning));
            all
        });
        let is_doubted = move || listed.with(|all| all.iter().any(|warning| warning.code == "exact-mismatch"));
        let cautions = when(
            move || listed.with(|all| !all.is_empty()),
            move || fading(self.main, (warnings(move || listed.get_clone()), when(is_doubted, forget_exact_button))),
        );
        let own_failure = when(move || self.main.failure.with(Option::is_none), move || failure_of(self.side));
        let side = when(self.has_matching_side(), move || fading(self.side, sheet(self.side, |sheet| sheet)));
        (cautions, own_failure, side).into()
    }

    /// False while a fault keeps old figures on show, if those at the side are of another problem than the main ones.
    fn has_matching_side(self) -> impl Fn() -> bool {
        let were_fresh_together = std::cell::Cell::new(true);
        move || {
            let (is_main_stale, is_side_stale) = (self.main.stale.get(), self.side.stale.get());
            if !is_main_stale || !is_side_stale {
                were_fresh_together.set(is_main_stale == is_side_stale);
            }
            were_fresh_together.get() || self.refusal.with(Option::is_none)
        }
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
        let stale = move || self.main.stale.get().to_string();
        div().class("row facts-line fading").attr("data-stale", stale).children(facts).into()
    }
}

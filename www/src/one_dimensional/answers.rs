//! What the solver has answered for the open one-dimensional scene.

use common::figure::Sheet;
use common::message::Refusal;
use common::report::{Report, Warning};
use common::scene;
use common::scene::Scene;

use crate::prelude::*;
use crate::widgets::errors_come_from;

/// The solver's results for a one-dimensional lab: `main` has the report and the main figures, and `side` the slower
/// studies shown beside them.
#[derive(Clone, Copy)]
pub struct Answers {
    pub main: Query<(Report, Sheet)>,
    pub side: Query<Sheet>,
    pub report: ReadSignal<Option<Rc<Report>>>,
    pub refusal: ReadSignal<Option<Refusal>>,
}

impl Answers {
    pub fn new() -> Self {
        let shown = create_memo(|| {
            let view = view(|view| scene::View {
                question: view.question.clone(),
                line: scene::LineView { spare: Default::default(), ..view.line.clone() },
                ..Default::default()
            });
            let mut scene = scene(Scene::clone);
            *scene.view_mut() = view;
            Rc::new(scene)
        });
        let main = query::<(Report, Sheet)>(workers().picture, move || Some(Job::MainFigures(shown.get_clone())));
        let report = create_memo(move || main.read(|(report, _)| Rc::new(report.clone())));
        errors_come_from(report);
        Self {
            main,
            side: query(workers().errors, move || Some(Job::SideFigures(shown.get_clone()))),
            report,
            refusal: create_selector(move || main.refusal()),
        }
    }

    pub fn warnings(self) -> Vec<Warning> {
        self.main.read(|(report, _)| report.warnings.clone()).unwrap_or_default()
    }

    /// Reads the main figures, if the solver has answered.
    pub fn sheet<T>(self, read: impl FnOnce(&Sheet) -> T) -> Option<T> {
        self.main.read(|(_, sheet)| read(sheet))
    }
}

//! The slips in a lesson that can be read: TeX that cannot be set, links that lead nowhere, numbers that are not the
//! solver's, tasks that cannot be met and answers that the solver contradicts.

use pulldown_cmark::Event;

use super::markdown::{self, Link};
use super::numbers::{Request, Solve};
use super::values::{evaluate, is_rounding_of, paths};
use super::{Block, Lesson, Source, Step, Task};
use crate::message::{Message, msg};
use crate::scene::Scene;

/// The most sets of data that are tried for one exercise.
const TRIED: u64 = 48;

impl Step {
    pub fn sources(&self) -> impl Iterator<Item = &str> {
        self.blocks.iter().flat_map(Block::sources).chain([self.title.as_str()])
    }

    pub fn links(&self) -> Vec<(Link, String)> {
        self.sources().flat_map(markdown::links).collect()
    }

    /// Each quoted number, after the formula of paths that it quotes.
    fn quotes(&self) -> Vec<(String, String)> {
        let quote = |(link, shown)| match link {
            Link::Quote(source) if source.contains('{') => Some((source, shown)),
            Link::Quote(path) => Some((format!("{{{path}}}"), shown)),
            _ => None,
        };
        self.links().into_iter().filter_map(quote).collect()
    }

    /// The slips that need no solver. `is_tex` and `is_lesson` say whether a formula can be set and a lesson exists.
    pub fn slips_in_text(&self, is_tex: &dyn Fn(&str) -> bool, is_lesson: &dyn Fn(&str) -> bool) -> Vec<Message> {
        let in_text = self.sources().flat_map(markdown::events).filter_map(|event| match event {
            Event::InlineMath(tex) | Event::DisplayMath(tex) if !is_tex(&tex) => {
                Some(msg!("lesson.slip.tex", tex = &*tex))
            }
            Event::Text(words) if words.contains(['$', '\\']) || words.contains("@{") => {
                Some(msg!("lesson.slip.markup", words = &*words))
            }
            _ => None,
        });
        let dead = self.links().into_iter().filter_map(|(link, _)| match link {
            Link::Lesson(name) if !is_lesson(&name) => Some(msg!("lesson.slip.link", link = name + ".md")),
            Link::Unknown(link) => Some(msg!("lesson.slip.link", link = link)),
            _ => None,
        });
        in_text.chain(dead).collect()
    }

    /// All that [`Self::slips_in_numbers`] asks the solver.
    pub fn requests(&self) -> Vec<Request> {
        let (setting, quotes) = (&self.setting, self.quotes());
        let mut all = setting.requests(quotes.iter().flat_map(|quote| paths(&quote.0)));
        all.extend(
            [&setting.asking, &setting.scene].map(|scene| Request { scene: scene.clone(), is_inspector: false }),
        );
        all.extend(setting.requests_of_exercise());
        if let Some(task) = &setting.task {
            let attempts = [Ok(setting.scene.clone()), task.solution(&setting.scene)];
            all.extend(attempts.into_iter().flatten().flat_map(|attempt| task.request(&attempt)));
        }
        all.dedup();
        all
    }

    pub fn slips_in_numbers(&self, solve: Solve) -> Vec<Message> {
        let setting = &self.setting;
        let refusal = |scene: &Scene| solve(&Request { scene: scene.clone(), is_inspector: false }).err();
        let misquoted = self.quotes().into_iter().filter_map(|(source, shown)| {
            match evaluate(&source, &|path| setting.number(path, solve)) {
                Ok(value) if is_rounding_of(&shown, value) => None,
                Ok(value) => {
                    Some(msg!("lesson.slip.quote", shown = shown, source = source, value = format!("{value:e}")))
                }
                Err(fault) => Some(fault),
            }
        });
        let mut slips: Vec<_> =
            refusal(&setting.asking).or_else(|| refusal(&setting.scene)).into_iter().chain(misquoted).collect();
        slips.extend(setting.keys(solve).err());
        if let Some(task) = &setting.task {
            let by_solution = task.solution(&setting.scene).and_then(|solution| self.attempt(task, &solution, solve));
            slips.extend(by_solution.err().map(|why| msg!("lesson.slip.solution", cause = why)));
            slips.extend(self.attempt(task, &setting.scene, solve).ok().map(|()| msg!("lesson.slip.already-met")));
        }
        slips.dedup();
        slips
    }

    /// Why a scene does not meet the step's task, if it does not.
    pub fn attempt(&self, task: &Task, scene: &Scene, solve: Solve) -> Result<(), Message> {
        if let Some(path) = task.forbidden_change(&self.setting.scene, scene) {
            return Err(msg!("lesson.slip.not-free", path = path));
        }
        let states = task.goal_states(scene, &solve(&task.request(scene)?)?);
        let Some((goal, state)) = task.goals.iter().zip(states).find(|(_, state)| !state.met) else { return Ok(()) };
        Err(msg!(
            "lesson.slip.goal",
            goal = goal.as_str(),
            value = state.value.map_or("?".to_owned(), |value| value.to_string())
        ))
    }
}

impl Source {
    /// The step at `position` for each set of its data, or for a sample of them if they are many.
    pub fn variants(&self, lesson: &Lesson, position: usize) -> impl Iterator<Item = Result<Step, Message>> {
        let step = &lesson.steps[position];
        let count = step.setting.exercise.as_ref().map_or(1, |exercise| exercise.count());
        let (id, stride) = (step.id.clone(), if count > TRIED { 1_000_003 } else { 1 });
        (0..count.min(TRIED))
            .map(move |k| Ok(self.posed(&|step| if step == id { k * stride } else { 0 })?.steps.swap_remove(position)))
    }

    /// Every slip, with its step's line in the text. An exercise is tried with each set of data, until one has a slip.
    pub fn slips(&self, check: &dyn Fn(&Step) -> Vec<Message>) -> Result<Vec<(usize, Message)>, Message> {
        let (lesson, mut all) = (self.posed(&|_| 0)?, Vec::new());
        for (position, step) in lesson.steps.iter().enumerate() {
            let slips = |variant: Result<Step, Message>| match variant {
                Ok(step) => {
                    check(&step).into_iter().map(|slip| super::in_step(&step.id, with_data(&step, slip))).collect()
                }
                Err(fault) => vec![fault],
            };
            let found = self.variants(&lesson, position).map(slips).find(|slips| !slips.is_empty());
            all.extend(found.into_iter().flatten().map(|slip| (step.line, slip)));
        }
        Ok(all)
    }
}

fn with_data(step: &Step, slip: Message) -> Message {
    let data = step.setting.exercise.iter().flat_map(|exercise| &exercise.data.0);
    match data.map(|(name, value)| format!("{name} = {value}")).collect::<Vec<_>>().join(", ") {
        data if data.is_empty() => slip,
        data => msg!("lesson.slip.with-data", data = data, slip = slip),
    }
}

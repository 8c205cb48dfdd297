//! The lessons in `www/lessons`, against the solver. They are read as the tests run, so an edit needs no rebuild.
//! `LESSON=name` checks one alone.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};
use std::{env, fs};

use common::lesson::markdown::{
    Link, {self},
};
use common::lesson::{Block, Kind, Lesson, Step, index, patch, values};
use common::message::Language;
use common::scene::Scene;
use math_core::{LatexToMathML, MathCoreConfig, MathDisplay};
use pulldown_cmark::Event;
use serde_json::Value;

use crate::labs::Unobserved;
use crate::labs::plane::Session;

fn file(path: &str) -> String {
    fs::read_to_string(format!("www/lessons/{path}")).unwrap_or_else(|error| panic!("{path}: {error}"))
}

fn names_in(folder: &str) -> BTreeSet<String> {
    let paths = fs::read_dir(format!("www/lessons/{folder}")).unwrap().map(|entry| entry.unwrap().path());
    paths.map(|path| path.file_stem().unwrap().to_string_lossy().into_owned()).filter(|name| name != "index").collect()
}

fn lesson(name: &str, language: Language) -> Lesson {
    let text = file(&format!("{}/{name}.md", language.code()));
    Lesson::read(&text, &file(&format!("scripts/{name}.json")), language)
        .unwrap_or_else(|fault| panic!("{}/{name}: {}", language.code(), fault.text(Language::English)))
}

fn chosen_names() -> Vec<String> {
    env::var("LESSON").map_or_else(|_| names_in("scripts").into_iter().collect(), |name| vec![name])
}

/// Gathers the faults of every step before failing, so that an author sees them all at once.
fn check_steps(languages: &[Language], faults_of: impl Fn(&Step) -> Vec<String>) {
    let mut faults = String::new();
    for name in chosen_names() {
        for &language in languages {
            for step in lesson(&name, language).steps {
                let place = format!("{}/{name}#{}", language.code(), step.id);
                faults.extend(faults_of(&step).iter().map(|fault| format!("\n{place}: {fault}")));
            }
        }
    }
    assert!(faults.is_empty(), "{faults}");
}

fn links(step: &Step) -> Vec<(Link, String)> {
    step.blocks.iter().flat_map(Block::sources).flat_map(markdown::links).collect()
}

fn inspection(scene: &Scene) -> Result<Value, String> {
    let scene = scene.as_plane().ok_or("only the plane has inspectors")?;
    let name = scene.view.question.as_deref().unwrap_or_default();
    Session::default().answer(name, scene, &mut Unobserved).map_err(|refusal| refusal.to_string())
}

/// Solves each scene once.
#[derive(Default)]
struct Reports(RefCell<HashMap<String, Result<Value, String>>>);

impl Reports {
    fn of(&self, scene: &Scene) -> Result<Value, String> {
        let solve = || {
            let report = crate::api::solve_in(scene, Language::English)
                .map_err(|refusal| format!("{}: {refusal}", refusal.field))?;
            Ok(serde_json::to_value(report).unwrap())
        };
        self.0.borrow_mut().entry(scene.to_json()).or_insert_with(solve).clone()
    }

    /// The number at `path`, at `variant:path`, or at `solution:path` for the task's stored solution.
    fn quoted(&self, step: &Step, path: &str) -> Option<f64> {
        let setting = &step.setting;
        let (variant, path) = path.split_once(':').unwrap_or(("", path));
        let scene = match (variant, &setting.task) {
            ("", _) => setting.scene.clone(),
            ("solution", Some(task)) => task.measured(&task.solution(&setting.scene).ok()?).ok()?,
            _ => patch::patched(&setting.scene, setting.variants.get(variant)?).ok()?,
        };
        match path.strip_prefix(values::INSPECTOR) {
            Some(path) => values::at(&inspection(&scene).ok()?, path)?.as_f64(),
            None => values::at(&self.of(&scene).ok()?, path)?.as_f64(),
        }
    }

    fn meets_task(&self, step: &Step, attempt: &Scene) -> Result<(), String> {
        let task = step.setting.task.as_ref().unwrap();
        if let Some(path) = task.forbidden_change(&step.setting.scene, attempt) {
            return Err(format!("it changes {path}"));
        }
        let measured = task.measured(attempt).unwrap();
        let numbers = if task.reads_inspector() { inspection(&measured) } else { self.of(&measured) };
        let goal_states = task.goal_states(attempt, &numbers?);
        if goal_states.iter().all(|goal| goal.met) { Ok(()) } else { Err(format!("{goal_states:?}")) }
    }
}

/// Whether `shown` is `value` rounded to the digits that it has. A fraction must be exact.
pub fn is_rounding_of(shown: &str, value: f64) -> bool {
    let number = |text: &str| text.parse().unwrap_or(f64::NAN);
    if let Some((above, below)) = shown.split_once('/') {
        return (number(above) / number(below) / value - 1.0).abs() < 1e-9;
    }
    let (digits, power) = shown.split_once('e').unwrap_or((shown, "0"));
    let decimals = digits.split_once('.').map_or(0, |(_, decimals)| decimals.len());
    (number(shown) - value).abs() <= 0.500_001 * 10_f64.powf(number(power) - decimals as f64)
}

#[test]
fn each_index_lists_every_lesson_under_its_title() {
    let orders = Language::ALL.map(|language| {
        let listings = index::read(&file(&format!("{}/index.md", language.code())));
        for listing in &listings {
            assert_eq!(listing.title, lesson(&listing.name, language).title);
            assert!(!listing.part.is_empty() && !listing.about.is_empty(), "{}", listing.name);
        }
        let order: Vec<_> = listings.into_iter().map(|listing| listing.name).collect();
        assert_eq!(order.len(), names_in("scripts").len());
        assert_eq!(BTreeSet::from_iter(order.clone()), names_in("scripts"));
        assert_eq!(names_in(language.code()), names_in("scripts"));
        order
    });
    assert_eq!(orders[0], orders[1]);
}

#[test]
fn both_languages_have_the_same_steps_answers_pointers_and_numbers() {
    let skeleton = |step: &Step| {
        let blocks: Vec<_> = step.blocks.iter().map(|block| (block.kind, block.items.len(), &block.right)).collect();
        let with_number = |(link, text)| (matches!(link, Link::Quote(_)).then_some(text), link);
        let links: BTreeSet<_> = links(step).into_iter().map(with_number).collect();
        format!("{} {blocks:?} {links:?}", step.id)
    };
    for name in chosen_names() {
        let [english, italian] = Language::ALL.map(|language| lesson(&name, language).steps);
        assert_eq!(english.len(), italian.len(), "{name}");
        english.iter().zip(&italian).for_each(|(en, it)| assert_eq!(skeleton(en), skeleton(it), "{name}"));
    }
}

#[test]
fn every_lesson_asks_for_a_prediction_states_a_theorem_and_sets_a_task() {
    for name in chosen_names() {
        let steps = lesson(&name, Language::English).steps;
        for kind in [Kind::Predict, Kind::Theorem, Kind::Proof, Kind::Task] {
            assert!(steps.iter().any(|step| step.block(kind).is_some()), "{name} has no {kind:?}");
        }
        for step in steps.iter().filter(|step| step.setting.task.is_some()) {
            assert!(step.block(Kind::Hint).is_some(), "{name}#{} has no hint", step.id);
        }
    }
}

#[test]
fn all_tex_converts_every_link_leads_somewhere_and_no_result_goes_unchecked() {
    let converter = LatexToMathML::new(MathCoreConfig::default()).unwrap();
    let fails = |tex: &str| converter.convert_with_local_state(tex, MathDisplay::Inline).is_err();
    // Data are given in TeX or as code, so a decimal among the words is a result.
    let has_decimal = |words: &str| {
        words.as_bytes().windows(3).any(|w| w[0].is_ascii_digit() && b".,".contains(&w[1]) && w[2].is_ascii_digit())
    };
    check_steps(&Language::ALL, |step| {
        let links = links(step);
        let is_quoted = |words: &str| links.iter().any(|(link, text)| matches!(link, Link::Quote(_)) && text == words);
        let sources = step.blocks.iter().flat_map(Block::sources).chain([step.title.as_str()]);
        let in_text = sources.flat_map(markdown::events).filter_map(|event| match event {
            Event::InlineMath(tex) | Event::DisplayMath(tex) if fails(&tex) => Some(format!("bad TeX: {tex}")),
            Event::Text(words) if words.contains(['$', '\\', '[']) => Some(format!("stray markup: {words}")),
            Event::Text(words) if has_decimal(&words) && !is_quoted(&words) => Some(format!("unchecked: {words}")),
            _ => None,
        });
        let dead = links.iter().filter(|(link, _)| match link {
            Link::Lesson(name) => !names_in("scripts").contains(name),
            link => matches!(link, Link::Unknown(_)),
        });
        in_text.chain(dead.map(|(link, _)| format!("{link:?} leads nowhere"))).collect()
    });
}

#[test]
fn every_scene_solves_and_every_quoted_number_is_the_solvers() {
    let reports = Reports::default();
    check_steps(&Language::ALL, |step| {
        let refusals = [&step.setting.asking, &step.setting.scene].map(|scene| reports.of(scene).err());
        let wrong = links(step).into_iter().filter_map(|(link, shown)| {
            let Link::Quote(source) = link else { return None };
            let expression = if source.contains('{') { source.clone() } else { format!("{{{source}}}") };
            match values::evaluate(&expression, &|path| reports.quoted(step, path)) {
                Some(value) if is_rounding_of(&shown, value) => None,
                Some(value) => Some(format!("[{shown}](={source}), but the solver gives {value:e}")),
                None => Some(format!("[{shown}](={source}), but the solver gives no such number")),
            }
        });
        refusals.into_iter().flatten().chain(wrong).collect()
    });
}

#[test]
fn every_task_is_met_by_its_solution_but_not_at_the_start_nor_by_removing_the_load() {
    let reports = Reports::default();
    check_steps(&[Language::English], |step| {
        let (start, Some(task)) = (&step.setting.scene, &step.setting.task) else { return Vec::new() };
        let solution = match task.solution(start) {
            Ok(solution) => solution,
            Err(fault) => return vec![fault.text(Language::English)],
        };
        let unloaded = patch::patched(start, &serde_json::json!({"equation": {"f": "0"}, "exact": "0"})).unwrap();
        let faults = [
            reports.meets_task(step, &solution).err().map(|why| format!("the solution fails: {why}")),
            reports.meets_task(step, start).ok().map(|()| "the task is met at the start".to_owned()),
            reports.meets_task(step, &unloaded).ok().map(|()| "the task is met by u = 0".to_owned()),
        ];
        faults.into_iter().flatten().collect()
    });
}

#[test]
fn a_quote_is_held_to_its_last_digit() {
    assert!(is_rounding_of("0.0250", 0.025_04) && !is_rounding_of("0.0250", 0.025_06));
    assert!(is_rounding_of("1.3e-5", 1.34e-5) && !is_rounding_of("1.3e-5", 1.36e-5));
    assert!(is_rounding_of("1/3", 1.0 / 3.0) && !is_rounding_of("1/3", 0.3333) && !is_rounding_of("many", 1.0));
}

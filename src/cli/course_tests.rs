//! The lessons in `www/lessons`, against the solver and the rules of the course. They are read as the tests run, so an
//! edit needs no rebuild. `LESSON=name` checks one alone.

use std::collections::BTreeSet;
use std::{env, fs};

use common::lesson::markdown::{self, Link};
use common::lesson::{Kind, Lesson, Source, Step, index, patch};
use common::message::Language;
use pulldown_cmark::Event;

use super::lessons::{OTHER_PAGES, Solver, check};

fn file(path: &str) -> String {
    fs::read_to_string(format!("www/lessons/{path}")).unwrap_or_else(|error| panic!("{path}: {error}"))
}

fn names_in(folder: &str) -> BTreeSet<String> {
    let paths = fs::read_dir(format!("www/lessons/{folder}")).unwrap().map(|entry| entry.unwrap().path());
    let names = paths.map(|path| path.file_stem().unwrap().to_string_lossy().into_owned());
    names.filter(|name| !OTHER_PAGES.contains(&name.as_str())).collect()
}

fn source(name: &str, language: Language) -> Source {
    Source {
        text: file(&format!("{}/{name}.md", language.code())),
        script: file(&format!("scripts/{name}.json")),
        language,
    }
}

fn lesson(name: &str, language: Language) -> Lesson {
    let lesson = source(name, language).posed(&|_| 0);
    lesson.unwrap_or_else(|fault| panic!("{}/{name}: {}", language.code(), fault.text(Language::English)))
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

#[test]
fn no_lesson_has_a_slip() {
    let texts =
        |name: &String| Language::ALL.map(|language| format!("www/lessons/{}/{name}.md", language.code()).into());
    let (lines, is_clean) =
        check(&chosen_names().iter().flat_map(texts).collect::<Vec<_>>(), Language::English).unwrap();
    assert!(is_clean, "\n{lines}");
}

#[test]
fn each_index_lists_every_lesson_under_its_title_and_after_what_it_needs() {
    let orders = Language::ALL.map(|language| {
        let listings = index::read(&file(&format!("{}/index.md", language.code())));
        for (place, listing) in listings.iter().enumerate() {
            assert_eq!(listing.title, lesson(&listing.name, language).title);
            assert!(!listing.part.is_empty() && !listing.about.is_empty(), "{}", listing.name);
            let is_earlier = |name: &String| listings[..place].iter().any(|earlier| earlier.name == *name);
            assert!(
                listing.needs.iter().all(is_earlier) && listing.needs.is_empty() == (place == 0),
                "{}",
                listing.name
            );
        }
        assert_eq!(listings.len(), names_in("scripts").len());
        assert_eq!(listings.iter().map(|listing| listing.name.clone()).collect::<BTreeSet<_>>(), names_in("scripts"));
        assert_eq!(names_in(language.code()), names_in("scripts"));
        listings.into_iter().map(|listing| (listing.name, listing.needs)).collect::<Vec<_>>()
    });
    assert_eq!(orders[0], orders[1]);
}

#[test]
fn both_languages_have_the_same_steps_answers_pointers_and_numbers() {
    let skeleton = |step: &Step| {
        let blocks: Vec<_> = step.blocks.iter().map(|block| (block.kind, block.items.len(), &block.right)).collect();
        let with_number = |(link, text)| (matches!(link, Link::Quote(_)).then_some(text), link);
        let links: BTreeSet<_> = step.links().into_iter().map(with_number).collect();
        format!("{} {blocks:?} {links:?}", step.id)
    };
    let data = |text: &str| {
        text.split("@{").skip(1).map(|rest| rest.split('}').next().unwrap().to_owned()).collect::<BTreeSet<_>>()
    };
    for name in chosen_names() {
        let [english, italian] = Language::ALL.map(|language| lesson(&name, language).steps);
        assert_eq!(english.len(), italian.len(), "{name}");
        english.iter().zip(&italian).for_each(|(en, it)| assert_eq!(skeleton(en), skeleton(it), "{name}"));
        let [english, italian] = Language::ALL.map(|language| data(&source(&name, language).text));
        assert_eq!(english, italian, "{name}");
    }
}

#[test]
fn every_lesson_has_a_prediction_a_theorem_a_worked_example_a_task_and_a_figure_and_ends_with_exercises() {
    for name in chosen_names() {
        let steps = lesson(&name, Language::English).steps;
        for kind in [Kind::Predict, Kind::Theorem, Kind::Proof, Kind::Example, Kind::Task, Kind::Answer] {
            assert!(steps.iter().any(|step| step.block(kind).is_some()), "{name} has no {kind:?}");
        }
        assert!(steps.iter().any(|step| step.setting.figure), "{name} has no figure");
        let exercises = steps.iter().skip_while(|step| step.setting.exercise.is_none());
        assert!((2..=4).contains(&exercises.clone().count()), "{name} must end with two to four exercises");
        assert!(exercises.clone().all(|step| step.setting.exercise.is_some()), "{name} goes on after an exercise");
    }
}

#[test]
fn theorems_have_names_arguments_have_reasons_and_whatever_is_asked_has_help() {
    check_steps(&Language::ALL, |step| {
        let has = |kind| step.block(kind).is_some();
        let of_block = step.blocks.iter().filter_map(|block| match block.kind {
            Kind::Theorem | Kind::Definition if block.title.is_empty() => Some("a statement has no name"),
            Kind::Proof | Kind::Example | Kind::Solution if block.items.len() < 2 => {
                Some("an argument is not in steps")
            }
            Kind::Proof if block.items.iter().any(|item| !item.contains("\n> ")) => {
                Some("a step of a proof has no reason")
            }
            Kind::Task | Kind::Exercise if !has(Kind::Hint) => Some("there is no hint"),
            Kind::Exercise if !has(Kind::Solution) => Some("there is no worked solution"),
            Kind::Exercise if block.slips.iter().all(Vec::is_empty) => Some("no slip is foreseen"),
            _ => None,
        });
        of_block.map(str::to_owned).collect()
    });
}

#[test]
fn every_exercise_is_checked_by_the_solver_and_its_answers_vary() {
    let solver = Solver::default();
    for name in chosen_names() {
        let (source, lesson) = (source(&name, Language::English), lesson(&name, Language::English));
        for (position, step) in lesson.steps.iter().enumerate() {
            let Some(exercise) = &step.setting.exercise else { continue };
            assert!(!exercise.paths().is_empty(), "{name}#{}: no answer is the solver's", step.id);
            let answers = |variant: Result<Step, _>| {
                let setting = variant.unwrap().setting;
                let keys = setting.keys(&|request| solver.solve(request));
                keys.unwrap_or_default().iter().map(|key| key.by_hand()).collect::<Vec<_>>()
            };
            let different = source.variants(&lesson, position).map(answers).collect::<BTreeSet<_>>().len();
            assert!(different >= 6, "{name}#{}: only {different} different sets of answers", step.id);
        }
    }
}

#[test]
fn no_result_goes_unchecked() {
    // Data are given in TeX or as code, so a decimal among the words is a result.
    let has_decimal = |words: &str| {
        words.as_bytes().windows(3).any(|w| w[0].is_ascii_digit() && b".,".contains(&w[1]) && w[2].is_ascii_digit())
    };
    check_steps(&Language::ALL, |step| {
        let links = step.links();
        let is_quoted = |words: &str| links.iter().any(|(link, text)| matches!(link, Link::Quote(_)) && text == words);
        let fault = |event| match event {
            Event::Text(words) if words.contains('[') => Some(format!("stray markup: {words}")),
            Event::Text(words) if has_decimal(&words) && !is_quoted(&words) => Some(format!("unchecked: {words}")),
            _ => None,
        };
        step.sources().flat_map(markdown::events).filter_map(fault).collect()
    });
}

#[test]
fn no_task_is_met_by_removing_the_load() {
    let solver = Solver::default();
    check_steps(&[Language::English], |step| {
        let Some(task) = &step.setting.task else { return Vec::new() };
        let unloaded =
            patch::patched(&step.setting.scene, &serde_json::json!({"equation": {"f": "0"}, "exact": "0"})).unwrap();
        let is_met = step.attempt(task, &unloaded, &|request| solver.solve(request)).is_ok();
        is_met.then(|| "the task is met by u = 0".to_owned()).into_iter().collect()
    });
}

//! Finding lessons, and `galerkin lesson check`.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use common::lesson::{Lesson, Numbers, Request, Source, Step, is_name};
use common::message::{Language, Message, Refusal, msg};
use include_dir::{Dir, include_dir};
use math_core::{LatexToMathML, MathCoreConfig, MathDisplay};

use crate::labs::{self, Unobserved, plane};

static COURSE: Dir = include_dir!("$CARGO_MANIFEST_DIR/www/lessons");

/// The pages in a folder of lessons that are no lessons.
pub const OTHER_PAGES: [&str; 2] = ["index", "glossary"];

/// Solves each scene once.
#[derive(Default)]
pub struct Solver(RefCell<HashMap<(String, bool), Numbers>>);

impl Solver {
    pub fn solve(&self, request: &Request) -> Numbers {
        let solve = || labs::numbers(request, &mut plane::Session::default(), &mut Unobserved);
        self.0.borrow_mut().entry((request.scene.to_json(), request.is_inspector)).or_insert_with(solve).clone()
    }
}

/// The lesson of this name in a folder that is laid out as the site's `lessons`, or else the course's own.
pub fn find(name: &str, folder: Option<&Path>) -> Option<Source> {
    let own = |file: &str| fs::read_to_string(folder?.join(file)).ok();
    let built_in = |file: &str| Some(COURSE.get_file(file)?.contents_utf8()?.to_owned());
    let read = |file: &dyn Fn(&str) -> Option<String>| {
        let text = |language: Language| Some((file(&format!("{}/{name}.md", language.code()))?, language));
        let (text, language) = Language::ALL.into_iter().find_map(text)?;
        Some(Source { text, script: file(&format!("scripts/{name}.json")).unwrap_or_default(), language })
    };
    is_name(name).then(|| read(&built_in).or_else(|| read(&own)))?
}

/// The texts that a path names: itself, or those in it and in its folders for each language.
fn texts_in(path: &Path) -> Vec<PathBuf> {
    if !path.is_dir() {
        return vec![path.to_owned()];
    }
    let folders = [path.to_owned()].into_iter().chain(Language::ALL.map(|language| path.join(language.code())));
    let files = folders.filter_map(|folder| fs::read_dir(folder).ok()).flatten().flatten().map(|entry| entry.path());
    let is_text =
        |file: &PathBuf| file.extension().is_some_and(|ending| ending == "md") && !OTHER_PAGES.contains(&name_of(file));
    let mut texts: Vec<_> = files.filter(is_text).collect();
    texts.sort();
    texts
}

/// `sag` for `sag.md` and for `sag.it.md`.
fn name_of(text: &Path) -> &str {
    text.file_name().and_then(|name| name.to_str()?.split('.').next()).unwrap_or_default()
}

/// A text with its script, which is beside it or in `../scripts`.
fn read(path: &Path) -> Result<Source, Refusal> {
    let text = |path: &Path| Ok(String::from_utf8_lossy(&super::read(path, "lesson")?).into_owned());
    let scripts = ["", "../scripts/"].map(|folder| path.with_file_name(format!("{folder}{}.json", name_of(path))));
    let script = scripts.iter().find(|script| script.is_file()).map(|script| text(script)).transpose()?;
    Ok(Source { text: text(path)?, script: script.unwrap_or_default(), language: Language::English })
}

/// What the languages of a step must share, since progress and answers do not depend on the language.
fn skeleton(step: &Step) -> String {
    let asking = step.blocks.iter().filter(|block| !block.right.is_empty() || !block.slips.is_empty());
    format!("{} {:?}", step.id, asking.map(|block| (block.items.len(), &block.right)).collect::<Vec<_>>())
}

/// A line for each slip or for each text that has none, and whether all have none.
pub fn check(paths: &[PathBuf], language: Language) -> Result<(String, bool), Refusal> {
    let (solver, converter) = (Solver::default(), LatexToMathML::new(MathCoreConfig::default()).ok());
    let is_tex = |tex: &str| {
        common::lesson::tex::is_modest(tex)
            && converter
                .as_ref()
                .is_some_and(|converter| converter.convert_with_local_state(tex, MathDisplay::Inline).is_ok())
    };
    let (mut lines, mut is_clean, mut firsts) = (Vec::new(), true, HashMap::<String, Lesson>::new());
    for path in paths {
        let texts = Some(texts_in(path)).filter(|texts| !texts.is_empty());
        for text in
            texts.ok_or_else(|| Refusal::new("", msg!("lesson.check.none", path = path.display().to_string())))?
        {
            let is_lesson = |name: &str| {
                let is_beside = ["", ".en", ".it"]
                    .iter()
                    .any(|language| text.with_file_name(format!("{name}{language}.md")).is_file());
                is_beside || OTHER_PAGES.contains(&name) || find(name, None).is_some()
            };
            let source = read(&text)?;
            let of_step = |step: &Step| {
                [step.slips_in_text(&is_tex, &is_lesson), step.slips_in_numbers(&|request| solver.solve(request))]
                    .concat()
            };
            let mut slips: Vec<(Option<usize>, Message)> = match source.slips(&of_step) {
                Ok(slips) => slips.into_iter().map(|(line, slip)| (Some(line), slip)).collect(),
                Err(fault) => vec![(None, fault)],
            };
            let (place, mut steps) = (text.display().to_string(), 0);
            if let Ok(lesson) = source.posed(&|_| 0) {
                steps = lesson.steps.len();
                let differing = firsts.get(name_of(&text)).and_then(|first| {
                    let differs = |&k: &usize| first.steps.get(k).map(skeleton) != lesson.steps.get(k).map(skeleton);
                    Some(&lesson.steps[(0..=steps).find(differs)?.min(steps - 1)])
                });
                slips.extend(
                    differing.map(|step| (Some(step.line), msg!("lesson.slip.skeleton", step = step.id.as_str()))),
                );
                firsts.entry(name_of(&text).to_owned()).or_insert(lesson);
            }
            is_clean &= slips.is_empty();
            lines.extend(
                slips
                    .is_empty()
                    .then(|| msg!("lesson.check.clean", path = place.as_str(), steps = steps).text(language)),
            );
            let line = |(line, slip): (Option<usize>, Message)| {
                format!("{place}:{} {}", line.map(|line| format!("{line}:")).unwrap_or_default(), slip.text(language))
            };
            lines.extend(slips.into_iter().map(line));
        }
    }
    Ok((lines.iter().map(|line| super::table::printable(line) + "\n").collect(), is_clean))
}

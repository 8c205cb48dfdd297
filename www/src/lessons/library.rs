//! Where a lesson's files come from: the site, a folder beside it, or files that the user has dropped on the page.

use std::cell::RefCell;
use std::collections::BTreeMap;

use common::lesson::index::{self, Listing};
use common::lesson::{LARGEST_FILE, Source, is_name};
use common::message::Language;

use crate::prelude::*;
use crate::storage::address_with;

/// Begins the name of a lesson from dropped files, so that it cannot take the place of one of the course's.
const OWN: &str = "own-";

thread_local! {
    /// The dropped lessons of this tab, in case the browser stores nothing.
    static DROPPED: RefCell<BTreeMap<String, Vec<Source>>> = RefCell::default();
}

pub async fn index(language: Language) -> Result<Vec<Listing>, Message> {
    Ok(index::read(&page("index", language).await?))
}

/// One of the course's pages that is no lesson.
pub async fn page(name: &str, language: Language) -> Result<String, Message> {
    let file = format!("lessons/{}/{name}.md", language.code());
    dom::fetch(&file).await.ok_or_else(|| msg!("lesson.unavailable", file = file))
}

/// A lesson, and whether it is one of the course's. One that exists in only one language comes in that language.
pub async fn source(name: &str, language: Language) -> Result<(Source, bool), Message> {
    if !is_name(name) {
        return Err(msg!("lesson.bad-name"));
    }
    if let Some(own) = dropped(name).into_iter().min_by_key(|own| own.language != language) {
        return Ok((own, false));
    }
    if name.starts_with(OWN) {
        return Err(msg!("lesson.not-here"));
    }
    let is_of_course = index(language).await.is_ok_and(|listings| listings.iter().any(|listing| listing.name == name));
    let beside = address_with(&[]).filter(|_| !is_of_course).map(|site| site.href() + "lessons/");
    for folder in beside.into_iter().chain(["lessons/".to_owned()]) {
        if let Some(source) = from_folder(&folder, name, language, is_of_course).await {
            return Ok((source, is_of_course));
        }
    }
    Err(msg!("lesson.unavailable", file = format!("lessons/{}/{name}.md", language.code())))
}

pub async fn from_folder(folder: &str, name: &str, language: Language, needs_script: bool) -> Option<Source> {
    // Some hosts answer with their front page for a file that they do not have.
    let fetch = async |file: String| {
        dom::fetch(&format!("{folder}{file}")).await.filter(|text| !text.trim_start().starts_with('<'))
    };
    for language in [language].into_iter().chain(Language::ALL.into_iter().filter(|&other| other != language)) {
        if let Some(text) = fetch(format!("{}/{name}.md", language.code())).await {
            let script = fetch(format!("scripts/{name}.json")).await.or((!needs_script).then(String::new))?;
            return Some(Source { text, script, language });
        }
    }
    None
}

fn dropped(name: &str) -> Vec<Source> {
    let stored = || serde_json::from_str(&dom::preference(&format!("source.{name}"))?).ok();
    stored().or_else(|| DROPPED.with_borrow(|all| all.get(name).cloned())).unwrap_or_default()
}

/// The name that a link from the lesson `from` means: a dropped lesson links first to other dropped ones.
pub fn linked(from: &str, name: String) -> String {
    Some(format!("{OWN}{name}")).filter(|own| from.starts_with(OWN) && !dropped(own).is_empty()).unwrap_or(name)
}

/// The names and titles of the lessons that this browser has opened, other than the course's.
pub fn others() -> BTreeMap<String, String> {
    dom::preference("other-lessons").and_then(|text| serde_json::from_str(&text).ok()).unwrap_or_default()
}

/// With no title, the lesson is forgotten.
pub fn note_other(name: &str, title: Option<&str>) {
    let mut all = others();
    match title {
        Some(title) => _ = all.insert(name.to_owned(), title.to_owned()),
        None => {
            all.remove(name);
            dom::remove_preference(&format!("source.{name}"));
            DROPPED.with_borrow_mut(|all| all.remove(name));
        }
    }
    dom::set_preference("other-lessons", &serde_json::to_string(&all).unwrap_or_default());
}

/// Whether files that include this one are meant as lessons.
pub fn is_lesson_file(file: &str) -> bool {
    file.to_lowercase().ends_with(".md")
}

/// Keeps the lessons in some files, each a name and a text, and returns the name of the first. `sag.md`, `sag.it.md` and
/// `sag.json` are one lesson. What is not dropped again stays as it was.
pub fn keep(files: &[(String, String)], language: Language) -> Result<String, Message> {
    let name_of = |file: &str| {
        let stem = file.split('.').next().unwrap_or_default().chars().take(60);
        OWN.chars()
            .chain(stem.map(|char| if char.is_ascii_alphanumeric() || char == '_' { char } else { '-' }))
            .collect::<String>()
    };
    let (texts, scripts): (Vec<_>, Vec<_>) = files.iter().partition(|(file, _)| is_lesson_file(file));
    let is_script = |file: &str| {
        file.to_lowercase().ends_with(".json") && texts.iter().any(|text| name_of(&text.0) == name_of(file))
    };
    if let Some((file, _)) = scripts.iter().find(|(file, _)| !is_script(file)) {
        return Err(msg!("lesson.stray-file", file = file.as_str()));
    }
    if files.iter().any(|(_, text)| text.len() > LARGEST_FILE) {
        return Err(msg!("lesson.fault.large", limit = LARGEST_FILE));
    }
    for (file, text) in &texts {
        let (name, tag) = (name_of(file), file.rsplit('.').nth(1).filter(|_| file.matches('.').count() > 1));
        let mut sources = dropped(&name);
        let language = tag.and_then(Language::from_tag).or(sources.first().map(|own| own.language)).unwrap_or(language);
        let new_script = scripts.iter().find(|script| name_of(&script.0) == name).map(|script| script.1.clone());
        let script = new_script.or(sources.first().map(|own| own.script.clone())).unwrap_or_default();
        match sources.iter_mut().find(|own| own.language == language) {
            Some(own) => own.text.clone_from(text),
            None => sources.push(Source { text: text.clone(), script: String::new(), language }),
        }
        sources.iter_mut().for_each(|own| own.script.clone_from(&script));
        // If there is no room for the new files, the old ones must not come back.
        dom::remove_preference(&format!("source.{name}"));
        dom::set_preference(&format!("source.{name}"), &serde_json::to_string(&sources).unwrap_or_default());
        note_other(
            &name,
            Some(text.lines().find_map(|line| line.trim_start_matches('\u{feff}').strip_prefix("# ")).unwrap_or(file)),
        );
        DROPPED.with_borrow_mut(|all| all.insert(name, sources));
    }
    texts.first().map(|(file, _)| name_of(file)).ok_or(msg!("lesson.bad-name"))
}

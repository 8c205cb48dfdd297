//! A lecture: a sequence of prepared scenes, each with a caption. `docs/files.md` gives the format.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::message::{Language, Message, msg};
use crate::scene::Scene;
use crate::scene::examples::Example;

const VERSION: u32 = 1;
pub const MOST_SLIDES: usize = 200;
/// The largest file that is read as a lecture, in bytes.
pub const MOST_BYTES: usize = 20_000_000;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Lecture {
    pub title: Words,
    pub slides: Vec<Slide>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Slide {
    /// Addresses name a slide by this, so that a bookmark outlasts a change of order.
    pub id: u32,
    pub caption: Words,
    pub scene: Scene,
}

/// Plain text: the same for every reader, or by language code.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Words {
    Plain(String),
    Translated(BTreeMap<String, String>),
}

impl Default for Words {
    fn default() -> Self {
        Self::Plain(String::new())
    }
}

impl Words {
    /// The text in this language, or else in any.
    pub fn get(&self, language: Language) -> &str {
        match self {
            Self::Plain(text) => text,
            Self::Translated(all) => all.get(language.code()).or(all.values().next()).map_or("", String::as_str),
        }
    }

    /// Changes the text that a reader of this language sees. Other translations stay.
    pub fn set(&mut self, language: Language, text: String) {
        match self {
            Self::Plain(old) => *old = text,
            Self::Translated(all) => _ = all.insert(language.code().to_owned(), text),
        }
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(rename = "lecture")]
    _version: u32,
    #[serde(default)]
    title: Words,
    slides: Vec<Entry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    id: Option<u32>,
    #[serde(default)]
    caption: Words,
    /// A scene, or the name of an example.
    scene: Value,
}

impl Lecture {
    /// Whether a text is meant as a lecture, even a damaged one. No scene has the key that begins it.
    pub fn is_meant(text: &str) -> bool {
        let is_key = |key: &str| text.split(key).skip(1).any(|rest| rest.trim_start().starts_with(':'));
        text.trim_start_matches('\u{feff}').trim_start().starts_with('{')
            && is_key("\"lecture\"")
            && (is_key("\"slides\"") || !is_key("\"lab\""))
    }

    pub fn from_json(text: &str) -> Result<Self, Message> {
        if text.len() > MOST_BYTES {
            return Err(msg!("lecture.too-large", megabytes = MOST_BYTES / 1_000_000));
        }
        let text = text.trim_start_matches('\u{feff}');
        let malformed = |error: serde_json::Error| msg!("lecture.malformed", line = error.line().to_string());
        let whole: Value = serde_json::from_str(text).map_err(malformed)?;
        if whole["lecture"].as_f64().is_some_and(|version| version > f64::from(VERSION)) {
            return Err(msg!("lecture.later-version"));
        }
        let file: File = serde_json::from_str(text).map_err(malformed)?;
        if file.slides.len() > MOST_SLIDES {
            return Err(msg!("lecture.too-many", count = MOST_SLIDES));
        }
        let mut lecture = Self { title: file.title, slides: Vec::new() };
        for (index, Entry { id, caption, scene }) in file.slides.into_iter().enumerate() {
            let scene = read_scene(&scene).map_err(|why| msg!("lecture.bad-slide", slide = index + 1, why = why))?;
            let id = id.filter(|&id| lecture.position(id).is_none()).unwrap_or_else(|| lecture.unused_id());
            lecture.slides.push(Slide { id, caption, scene });
        }
        Ok(lecture)
    }

    pub fn to_json(&self) -> String {
        let quoted = |words: &Words| serde_json::to_string(words).unwrap_or_default();
        let entry = |Slide { id, caption, scene }: &Slide| {
            format!("\n{{\"id\":{id},\"caption\":{},\"scene\":{}}}", quoted(caption), scene.to_json())
        };
        let slides: Vec<_> = self.slides.iter().map(entry).collect();
        format!("{{\"lecture\":{VERSION},\"title\":{},\"slides\":[{}\n]}}\n", quoted(&self.title), slides.join(","))
    }

    pub fn position(&self, id: u32) -> Option<usize> {
        self.slides.iter().position(|slide| slide.id == id)
    }

    pub fn slide_mut(&mut self, id: u32) -> Option<&mut Slide> {
        self.slides.iter_mut().find(|slide| slide.id == id)
    }

    /// Adds a slide with no caption after the one named, or else at the end. Returns its id.
    pub fn insert(&mut self, after: Option<u32>, scene: Scene) -> u32 {
        let position = after.and_then(|id| self.position(id)).map_or(self.slides.len(), |position| position + 1);
        let id = self.unused_id();
        self.slides.insert(position, Slide { id, caption: Words::default(), scene });
        id
    }

    /// Puts back a slide that was removed from `position`. It gets another id if its own has been taken since.
    pub fn restore(&mut self, position: usize, slide: Slide) {
        let id = self.position(slide.id).map_or(slide.id, |_| self.unused_id());
        self.slides.insert(position.min(self.slides.len()), Slide { id, ..slide });
    }

    /// Moves a slide one place towards the end, or towards the start.
    pub fn shift(&mut self, id: u32, is_later: bool) {
        let Some(from) = self.position(id) else { return };
        let to = if is_later { from + 1 } else { from.wrapping_sub(1) };
        if to < self.slides.len() {
            self.slides.swap(from, to);
        }
    }

    fn unused_id(&self) -> u32 {
        let after_all = self.slides.iter().map(|slide| slide.id).max().unwrap_or(0).checked_add(1);
        after_all.or_else(|| (1..).find(|&id| self.position(id).is_none())).unwrap_or_default()
    }
}

fn read_scene(scene: &Value) -> Result<Scene, Message> {
    match scene.as_str() {
        Some(name) => Example::find(name).and_then(Example::scene).ok_or(msg!("lecture.no-example", name = name)),
        None => Scene::from_json(&scene.to_string()).map_err(|refusal| refusal.message),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::link::{pack_lecture, unpack_lecture};

    const STORED: &str = include_str!("../../tests/fixtures/lecture-v1.json");

    #[test]
    fn a_lecture_of_version_1_opens_and_outlasts_a_file_and_a_link() {
        let lecture = Lecture::from_json(STORED).unwrap();
        assert_eq!(lecture.slides.iter().map(|slide| slide.id).collect::<Vec<_>>(), [2, 1, 3]);
        assert_eq!(lecture.slides[1].caption.get(Language::Italian), "Il grafico degli errori");
        assert_eq!(lecture.slides[1].scene.view().enlarged.as_deref(), Some("errors.chart"));
        assert_eq!(Lecture::from_json(&lecture.to_json()).as_ref(), Ok(&lecture));
        assert_eq!(unpack_lecture(&pack_lecture(&lecture).unwrap()), Some(Ok(lecture)));
    }

    #[test]
    fn the_shipped_lecture_has_every_worked_example_in_both_languages() {
        let lecture = Lecture::from_json(include_str!("../../www/lectures/worked-examples.json")).unwrap();
        for example in Example::all().filter(|example| example.group == "worked" && !example.id.contains('.')) {
            let scene = example.scene().unwrap();
            assert!(
                example.id == "l-shape" || lecture.slides.iter().any(|slide| slide.scene == scene),
                "{}",
                example.id
            );
        }
        for slide in &lecture.slides {
            assert_ne!(slide.caption.get(Language::English), slide.caption.get(Language::Italian));
        }
    }

    #[test]
    fn a_damaged_lecture_is_refused_with_its_cause() {
        let key = |text: &str| Lecture::from_json(text).unwrap_err().key;
        for end in (20..STORED.trim_end().len()).filter(|&end| STORED.is_char_boundary(end)) {
            assert_eq!(key(&STORED[..end]), "lecture.malformed");
        }
        assert_eq!(key(r#"{"lecture": 2, "pages": []}"#), "lecture.later-version");
        assert_eq!(key(r#"{"lecture": 1, "slides": [{"scene": "nowhere"}]}"#), "lecture.bad-slide");
        assert_eq!(key(&STORED.replace("\"plane\"", "\"plain\"")), "lecture.bad-slide");
        assert!(Lecture::is_meant(STORED) && Lecture::is_meant(&STORED[..30]));
        assert!(!Lecture::is_meant(r#"{"version": 1, "lab": "line", "parameters": {"lecture": 1}}"#));
    }

    #[test]
    fn ids_stay_distinct() {
        let text =
            r#"{"lecture": 1, "slides": [{"id": 4294967295, "scene": "disc"}, {"id": 4294967295, "scene": "bar"}]}"#;
        let mut lecture = Lecture::from_json(text).unwrap();
        let id = lecture.insert(Some(u32::MAX), lecture.slides[0].scene.clone());
        lecture.shift(id, true);
        lecture.shift(id, true);
        assert_eq!(lecture.slides.iter().map(|slide| slide.id).collect::<Vec<_>>(), [u32::MAX, 1, 2]);
    }
}

//! The catalogues in `common/messages` and `www/messages`, against each other and against the source.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::read_to_string;

use common::scene::examples::Example;

use super::files_in;

/// Each key in these crates' catalogues, with the names of its placeholders.
fn placeholders(crates: &[&str], language: &str) -> BTreeMap<String, BTreeSet<String>> {
    let mut found = BTreeMap::new();
    for file in crates.iter().flat_map(|name| files_in(format!("{name}/messages/{language}"))) {
        let text = read_to_string(file).unwrap();
        for (key, text) in text.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once(" = "))
        {
            assert_eq!(text.matches('$').count() % 2, 0, "{key} leaves TeX open");
            let names = text.split('$').step_by(2).flat_map(|words| words.split(['{', '}']).skip(1).step_by(2));
            assert!(
                found.insert(key.to_owned(), names.map(str::to_owned).collect()).is_none(),
                "{key} is defined twice"
            );
        }
    }
    found
}

#[test]
fn both_languages_have_the_same_keys_and_placeholders() {
    for crates in [&["common"][..], &["common", "www"]] {
        let [english, italian] = ["en", "it"].map(|language| placeholders(crates, language));
        for key in english.keys().chain(italian.keys()) {
            assert_eq!(english.get(key), italian.get(key), "{key}");
        }
    }
}

/// The solver has no access to the page's messages.
#[test]
fn every_key_in_the_source_is_in_a_catalogue_that_its_crate_has() {
    let all = placeholders(&["common", "www"], "en");
    let areas: BTreeSet<_> = all.keys().filter_map(|key| key.split('.').next()).collect();
    let shared = placeholders(&["common"], "en");
    for (folder, keys) in [("src", &shared), ("common/src", &shared), ("www/src", &all)] {
        let source: String = files_in(folder).into_iter().map(|file| read_to_string(file).unwrap()).collect();
        for opening in ["msg!(", " t(", "(t(", " say(", "(say(", " note(", "(note("] {
            for call in source.split(opening).skip(1) {
                let Some(key) = call.trim_start().strip_prefix('"').and_then(|rest| rest.split('"').next()) else {
                    continue;
                };
                let is_key = key.split_once('.').is_some_and(|(area, _)| areas.contains(area));
                assert!(!is_key || keys.contains_key(key), "{key}, in {folder}, has no text");
            }
        }
    }
}

#[test]
fn every_example_is_described() {
    let keys = placeholders(&["www"], "en");
    for example in Example::all() {
        let (name, group) = (example.name(), example.group);
        for key in [format!("example.{name}"), format!("example.{name}.about"), format!("gallery.group.{group}")] {
            assert!(keys.contains_key(&key), "{key}");
        }
    }
}

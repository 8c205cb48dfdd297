//! The course notes: a map, an index of theorems, the glossary, and the whole course as one page to print.

use common::export::Format;
use common::lesson::index::Listing;
use common::lesson::{Block, Kind, Lesson, Step};
use common::message::Language;
use js_sys::Uint8Array;
use wasm_bindgen::JsCast;
use web_sys::{Element, MouseEvent};

use super::course::Course;
use super::library;
use super::map::map;
use super::prose::{label, prose_in};
use crate::app::OpenLesson;
use crate::prelude::*;
use crate::storage::{address_with, forget_parameter};
use crate::widgets::*;

const PAGES: [(&str, &str); 4] =
    [("map", "notes.map"), ("theorems", "notes.theorems"), ("glossary", "notes.glossary"), ("course", "notes.course")];

/// A lesson of the course, with the first data of each exercise.
pub struct Chapter {
    pub listing: Listing,
    pub lesson: Lesson,
}

async fn chapters(language: Language) -> Result<Rc<[Chapter]>, Message> {
    let mut all = Vec::new();
    for listing in library::index(language).await? {
        let source = library::from_folder("lessons/", &listing.name, language, true).await;
        let source = source.ok_or_else(|| {
            msg!("lesson.unavailable", file = format!("lessons/{}/{}.md", language.code(), listing.name))
        })?;
        all.push(Chapter { lesson: source.posed(&|_| 0)?, listing });
    }
    Ok(all.into())
}

/// Shows `content` once its files have come, and again in another language.
fn fetched<T: 'static, F: Future<Output = Result<T, Message>> + 'static>(
    fetch: fn(Language) -> F,
    content: impl Fn(T) -> View + 'static,
) -> View {
    let (attempts, content) = (create_signal(0), Rc::new(content));
    let show = move |(language, _)| {
        let content = content.clone();
        let shown = awaited(fetch(language), move |found| {
            found.map_or_else(|why| failure(why, move || attempts.set(attempts.get() + 1)), &*content)
        });
        View::from((span().class("note awaiting").children(say("lesson.loading")), shown))
    };
    group("fetched", keyed(move || (app().language.get(), attempts.get()), show))
}

pub fn with_course(content: impl Fn(Rc<[Chapter]>) -> View + 'static) -> View {
    fetched(chapters, content)
}

pub fn dialog(course: Course) -> View {
    let open = create_signal(false);
    create_effect(move || _ = course.notes.with(Option::is_some).then(|| dom::soon(move || open.set(true))));
    crate::widgets::dialog("notes.title", open, move || {
        on_cleanup(move || {
            forget_parameter("notes");
            dom::soon(move || course.notes.set(None));
        });
        let page = create_selector(move || {
            let asked = course.notes.get_clone().unwrap_or_default();
            PAGES.iter().find(|page| page.0 == asked).unwrap_or(&PAGES[0]).0
        });
        let tabs =
            choice("notes.page", &PAGES, move || page.get(), move |page| course.notes.set(Some(page.to_owned())));
        let is_ready = create_signal(true);
        let print = button("notes.print", || _ = dom::window().print()).enabled(move || is_ready.get());
        let content = keyed(
            move || page.get(),
            move |page| match page {
                "map" => map_page(),
                "theorems" => with_course(|chapters| theorems(&chapters)),
                "glossary" => glossary(),
                _ => with_course(move |chapters| whole(chapters, is_ready)),
            },
        );
        let notes = html::article()
            .class("notes")
            .on(on::click, move |event| follow_link(open, course, &event))
            .children(content);
        (group("row spread wrap notes-bar", (tabs, print)), notes).into()
    })
}

/// A link to a lesson or to one of its steps opens it here, unless the reader asks for a new tab.
fn follow_link(open: Signal<bool>, course: Course, event: &MouseEvent) {
    let clicked = event.target().and_then(|target| target.dyn_into::<Element>().ok());
    let link = clicked.and_then(|element| element.closest("a[data-lesson], a[data-point]").ok()?);
    let url = link.and_then(|link| web_sys::Url::new(&link.get_attribute("href")?).ok());
    let Some(url) = url.filter(|_| !(event.ctrl_key() || event.meta_key() || event.shift_key())) else { return };
    event.prevent_default();
    let [name, step, notes] = ["lesson", "step", "notes"].map(|parameter| url.search_params().get(parameter));
    dom::soon(move || match name {
        Some(name) => {
            open.set(false);
            app().navigate(app().document(), Some(OpenLesson { name, step, has_scene: false }), true);
        }
        None => course.notes.set(notes),
    });
}

fn map_page() -> View {
    fetched(library::index, |listings| {
        (html::h2().children(say("notes.map-title")), note("notes.map-about"), map(&listings)).into()
    })
}

fn glossary() -> View {
    fetched(
        |language| library::page("glossary", language),
        |text| group("glossary", prose_in(&text.replace("\n## ", "\n### ").replacen("# ", "## ", 1), None)),
    )
}

fn place(chapter: &Chapter, step: &Step) -> OpenLesson {
    OpenLesson { name: chapter.listing.name.clone(), step: Some(step.id.clone()), has_scene: false }
}

/// Every theorem and definition by name, in the order of the course.
fn theorems(chapters: &[Chapter]) -> View {
    let of_chapter = |(chapter, number): (&Chapter, usize)| {
        let blocks =
            chapter.lesson.steps.iter().zip(1..).flat_map(|step| step.0.blocks.iter().map(move |block| (step, block)));
        let entry = |((step, position), block): ((&Step, usize), &Block)| {
            let address = address_with(&[("lesson", &chapter.listing.name), ("step", &step.id)])
                .map(|url| url.href())
                .unwrap_or_default();
            let link = html::a()
                .attr("href", address)
                .attr("data-lesson", chapter.listing.name.clone())
                .attr("data-control", "notes.statement");
            let place = span().class("note").children(format!("{number}.{position}"));
            View::from(link.children((
                label(block, if block.kind == Kind::Theorem { "lesson.theorem" } else { "lesson.definition" }),
                place,
            )))
        };
        let entries: Vec<_> =
            blocks.filter(|(_, block)| matches!(block.kind, Kind::Theorem | Kind::Definition)).map(entry).collect();
        View::from(
            html::section().children((html::h4().children(format!("{number}. {}", chapter.listing.title)), entries)),
        )
    };
    (
        html::h2().children(say("notes.theorems-title")),
        group("statements", chapters.iter().zip(1..).map(of_chapter).collect::<Vec<_>>()),
    )
        .into()
}

/// The lessons are set one at a time, so that the page stays alive.
fn whole(chapters: Rc<[Chapter]>, is_ready: Signal<bool>) -> View {
    let (set, count, awaited_figures) = (create_signal(1), chapters.len(), create_signal(0));
    create_effect(move || {
        _ = (set.get() < count).then(|| dom::after(30.0, move || _ = set.is_alive().then(|| set.set(set.get() + 1))))
    });
    let is_whole = create_selector(move || set.get() >= count && awaited_figures.get() == 0);
    create_effect(move || {
        let is_whole = is_whole.get();
        dom::soon(move || _ = is_ready.is_alive().then(|| is_ready.set(is_whole)));
    });
    on_cleanup(move || dom::soon(move || _ = is_ready.is_alive().then(|| is_ready.set(true))));
    let lesson = |index: usize| {
        let chapters = chapters.clone();
        when(move || index < set.get(), move || chapter(&chapters[index], index + 1, awaited_figures))
    };
    let waiting = when(move || !is_whole.get(), || group("caution preparing", say("notes.preparing")));
    let front = (waiting, html::h1().children(say("notes.course-title")), note("notes.credit"), map_page());
    (
        front,
        (0..count).map(lesson).collect::<Vec<_>>(),
        group("chapter", theorems(&chapters)),
        group("chapter", glossary()),
    )
        .into()
}

fn chapter(chapter: &Chapter, number: usize, awaited_figures: Signal<i32>) -> View {
    let heading = |position: usize, step: &Step| {
        let title = (span().class("ordinal").children(format!("{number}.{position}")), prose_in(&step.title, None));
        View::from(div().class("lesson-title").attr("role", "heading").attr("aria-level", "3").children(title))
    };
    let is_solution = |block: &&Block| matches!(block.kind, Kind::Solution);
    let section = |(step, position): (&Step, usize)| {
        let is_shown =
            |block: &&Block| !is_solution(block) && (block.kind != Kind::Hint || step.setting.task.is_some());
        let blocks: Vec<_> =
            step.blocks.iter().filter(is_shown).map(|block| printed(block, &place(chapter, step))).collect();
        View::from((
            heading(position, step),
            blocks,
            step.setting.figure.then(|| figure(step, format!("{number}.{position}"), awaited_figures)),
        ))
    };
    let solution = |(step, position): (&Step, usize)| {
        let block = step.blocks.iter().find(is_solution)?;
        Some(printed(
            &Block { title: format!("{number}\\.{position} {}", step.title), ..block.clone() },
            &place(chapter, step),
        ))
    };
    let steps = || chapter.lesson.steps.iter().zip(1..);
    let solutions = (html::h3().children(say("notes.solutions")), steps().filter_map(solution).collect::<Vec<_>>());
    let title = html::h2().children(format!("{number}. {}", chapter.lesson.title));
    html::section().class("chapter").children((title, steps().map(section).collect::<Vec<_>>(), solutions)).into()
}

/// A block with nothing folded away.
fn printed(block: &Block, place: &OpenLesson) -> View {
    let (class, key) = match block.kind {
        Kind::Prose | Kind::Success => return prose_in(&block.body, Some(place)),
        Kind::Definition => ("lesson-box definition", "lesson.definition"),
        Kind::Theorem => ("lesson-box theorem", "lesson.theorem"),
        Kind::Proof => ("aside", "lesson.proof"),
        Kind::Example => ("aside", "lesson.example"),
        Kind::Predict => ("lesson-box predict", "lesson.predict"),
        Kind::Task => ("lesson-box task", "notes.task"),
        Kind::Hint => ("aside", "lesson.hint"),
        Kind::Answer => ("aside", "lesson.answer"),
        Kind::Exercise => ("lesson-box task", "exercise.title"),
        Kind::Solution => ("aside", "exercise.solution"),
    };
    let item = |(index, text): (usize, &String)| {
        View::from(
            html::li()
                .attr("data-right", block.right.contains(&index).then_some("true"))
                .children(prose_in(text, Some(place))),
        )
    };
    let items = html::ol()
        .class(if class == "aside" { "argument" } else { "options" })
        .children(block.items.iter().enumerate().map(item).collect::<Vec<_>>());
    group(
        class,
        (label(block, key), prose_in(&block.body, Some(place)), (!block.items.is_empty()).then(|| View::from(items))),
    )
}

/// The picture of a step's scene, as the lab exports it.
fn figure(step: &Step, number: String, awaited: Signal<i32>) -> View {
    let (scene, language) = (Rc::new(step.setting.scene.clone()), app().language.get_untracked());
    let export = query::<Option<Message>>(workers().study, move || {
        Some(Job::Export { scene: scene.clone(), format: Format::Svg, language })
    });
    let mut was_busy = false;
    create_effect(move || {
        let change = i32::from(export.busy.get()) - i32::from(std::mem::replace(&mut was_busy, export.busy.get()));
        dom::soon(move || _ = awaited.is_alive().then(|| awaited.set(awaited.get() + change)));
    });
    let address = move || {
        let bytes = export.arrays.get_clone().get(0).dyn_into::<Uint8Array>().ok()?.to_vec();
        Some(format!("data:image/svg+xml,{}", js_sys::encode_uri_component(&String::from_utf8_lossy(&bytes))))
    };
    let name = msg!("notes.figure", number = number);
    let alternative = t(name.clone());
    let image = keyed(address, move |address| {
        address.map(|address| View::from(html::img().attr("src", address).attr("alt", alternative.clone()))).into()
    });
    let caption = html::figcaption().children((html::strong().children(say(name)), prose_in(&step.title, None)));
    html::figure().attr("data-control", "notes.figure").children((image, failure_of(export), caption)).into()
}

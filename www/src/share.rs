//! Sharing the scene: a link, an HTML snippet to embed in a course page, and a QR code that can fill the screen.

use common::scene::examples::Example;
use qrcodegen::{QrCode, QrCodeEcc};

use crate::lessons::Course;
use crate::prelude::*;
use crate::storage::{address_with, lectures, link, link_with_lecture};
use crate::widgets::*;

const SHARE: Icon = Icon("M10 13V3M6 6l4-3 4 3M4 11v6h12v-6");
/// A code with more modules (its small squares) to a side is hard to scan from across a room.
const MOST_MODULES: i32 = 89;
/// A longer address is not worth reading out or typing.
const LONGEST_TO_TYPE: usize = 120;

/// The header's button and its dialogs. `code` is whether the QR code fills the screen.
pub fn share(course: Course, code: Signal<bool>) -> View {
    let open = create_signal(false);
    let enlarge = move || {
        open.set(false);
        code.set(true);
    };
    (
        header_button(SHARE, "share.title", move || open.set(true)),
        dialog("share.title", open, move || content(course, enlarge)),
        dialog("share.code", code, move || large_code(course)),
    )
        .into()
}

fn content(course: Course, enlarge: impl Fn() + 'static) -> View {
    let embedding = [("embed", "1"), ("lang", app().language.get().code())];
    let Some((plain, embedded)) = link_with_lecture(&[]).zip(link_with_lecture(&embedding)) else {
        return note("share.too-large");
    };
    let source = embedded.replace('&', "&amp;");
    let snippet = format!(
        r#"<iframe src="{source}" title="{}" width="100%" height="560" style="border: 0" allowfullscreen></iframe>"#,
        t("page.name")
    );
    let code = match qr_code(&shortest_link(course).unwrap_or_default()) {
        Some(code) => group("stack", (code, button("share.enlarge", enlarge))),
        None => note("share.no-code"),
    };
    let about = note(if Some(&plain) == link(&[]).as_ref() { "share.link-about" } else { "share.lecture-about" });
    let texts = (link_box("share.link", plain), about, copyable("share.embed", snippet));
    group("share", (group("stack", texts), code))
}

fn large_code(course: Course) -> View {
    let Some(link) = shortest_link(course) else { return note("share.too-large") };
    let address =
        (link.len() <= LONGEST_TO_TYPE).then(|| View::from(html::p().class("address").children(link.clone())));
    qr_code(&link).map_or_else(|| note("share.no-code"), |code| (code, address).into())
}

/// An example, a lesson's step or a slide on the site has a name. Any other scene must be in the address itself.
fn shortest_link(course: Course) -> Option<String> {
    let (scene, lesson) = (app().whole_scene(), app().lesson.get_clone());
    let slide = app().lecture.get_clone().filter(|open| !lectures::is_own(&open.name));
    let slide = slide.filter(|open| open.slide().is_some_and(|slide| slide.scene == scene)).and_then(|open| open.tag());
    let example = Example::all().find(|example| example.scene().as_ref() == Some(&scene));
    let named = match (lesson, example, slide) {
        (Some(lesson), ..) => match lesson.step.clone().filter(|_| course.shows_own_scene()) {
            Some(step) => address_with(&[lesson.parameter(), ("step", &step)]),
            None => None,
        },
        (_, Some(example), _) => address_with(&[("example", example.id)]),
        (.., Some((name, id))) => address_with(&[("lecture", &name), ("slide", &id.to_string())]),
        _ => None,
    };
    named.map(|url| url.href()).or_else(|| link(&[]))
}

/// The code, with a warning if it is very fine. `None` if the link is too long for one.
fn qr_code(link: &str) -> Option<View> {
    /// The blank border that scanners need, in modules.
    const MARGIN: i32 = 4;
    let code = QrCode::encode_text(link, QrCodeEcc::Low).ok()?;
    let modules =
        (0..code.size()).flat_map(|y| (0..code.size()).map(move |x| (x, y))).filter(|&(x, y)| code.get_module(x, y));
    let path: String = modules.map(|(x, y)| format!("M{} {}h1v1h-1z", x + MARGIN, y + MARGIN)).collect();
    let side = code.size() + 2 * MARGIN;
    let picture = html::svg()
        .attr("class", "qr")
        .attr("viewBox", format!("0 0 {side} {side}"))
        .attr("role", "img")
        .attr("aria-label", || t("share.code"))
        .attr("data-control", "share.code")
        .children(html::path().attr("d", path));
    let warning = html::p().class("caution").attr("data-control", "share.dense-code").children(say("share.dense-code"));
    Some((picture, (code.size() > MOST_MODULES).then(|| View::from(warning))).into())
}

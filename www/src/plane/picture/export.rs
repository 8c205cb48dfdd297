//! The pictures on show as SVG, from the same arrays, camera and marks that the canvases draw.

use std::cell::RefCell;

use common::figure::{Remark, Svg};
use common::picture::{FieldView, Stage};
use common::protocol::Slot;
use js_sys::Uint8Array;
use web_sys::Element;

use super::Picture;
use super::drawing::Drawing;
use crate::plane::marks::Mark;
use crate::prelude::*;
use crate::query::ask_once;
use crate::widgets::errors_are_estimated;

thread_local!(static ON_SHOW: RefCell<Vec<(Picture, Element)>> = const { RefCell::new(Vec::new()) });

/// Makes a picture part of the export, for as long as the calling view exists.
pub(super) fn register(picture: Picture, stage: Element) {
    ON_SHOW.with_borrow_mut(|shown| shown.push((picture, stage.clone())));
    on_cleanup(move || ON_SHOW.with_borrow_mut(|shown| shown.retain(|other| other.1 != stage)));
}

/// A picture at the moment of the export. The page may move on while the worker writes the field.
struct Snapshot {
    stage: Stage,
    marks: Vec<Mark>,
    drawing: Option<Drawing>,
    heading: Option<String>,
    id_prefix: &'static str,
}

/// Calls `done` with the pictures as they are laid out on the page, and with the name of their field.
pub fn pictures_as_svg(done: impl Fn(Svg, Message) + 'static) {
    let mut shown = ON_SHOW.with_borrow(Vec::clone);
    shown.sort_by_key(|(picture, _)| picture.slot == Slot::Main);
    let Some((main, last)) = shown.last() else { return };
    let title = Message::new(main.solved.read(|solved| solved.field.key()).unwrap_or("page.picture"));
    let columns =
        if shown[0].1.get_bounding_client_rect().top() < last.get_bounding_client_rect().top() { 1 } else { 2 };
    let remarks = remarks(&shown);
    let snapshots: Vec<_> = shown.iter().map(|(picture, stage)| Snapshot::of(*picture, stage)).collect();

    let drawn = || snapshots.iter().filter_map(|snapshot| Some((snapshot.stage, snapshot.drawing.as_ref()?)));
    let fields = drawn().map(|(stage, drawing)| {
        let shading = view(|view| drawing.solved.shading(view, stage.layout.zoom));
        let lengths = [drawing.points.length(), drawing.triangles.length()].map(|length| length as usize);
        (FieldView::new(&drawing.solved, stage.camera, shading), lengths)
    });
    let (job, arrays) =
        (Job::FieldsAsSvg(fields.collect()), joined(drawn().flat_map(|drawn| drawn.1.bytes()).collect()));
    ask_once(&job, arrays.into(), move |fields, _| {
        let mut fields = js_sys::Array::from(&fields).into_iter().filter_map(|field| field.as_string());
        let panels: Vec<_> = snapshots.iter().map(|snapshot| snapshot.to_svg(&mut fields)).collect();
        done(Svg::grid(&panels, columns).with_remarks(&remarks, app().language.get()), title.clone());
    });
}

fn remarks(shown: &[(Picture, Element)]) -> Vec<Remark> {
    let stale = shown.iter().any(|(picture, _)| picture.solved.stale.get()).then_some(Remark::Stale);
    let own =
        shown.iter().filter_map(|(picture, _)| picture.solved.read(|solved| solved.remark(errors_are_estimated()))?);
    let mut remarks: Vec<_> = stale.into_iter().chain(own).collect();
    remarks.dedup();
    remarks
}

impl Snapshot {
    fn of(picture: Picture, stage: &Element) -> Self {
        Self {
            stage: picture.stage(),
            marks: picture.marks(),
            drawing: Drawing::of(picture.solved),
            heading: dom::all(stage, ".heading").next().map(|heading| equation_as_text(&heading)),
            id_prefix: if picture.slot == Slot::Main { "" } else { "comparison-" },
        }
    }

    /// Takes the next of `fields`, if this picture has a field.
    fn to_svg(&self, fields: &mut impl Iterator<Item = String>) -> Svg {
        let drawn = self.drawing.as_ref().and_then(|drawing| Some((fields.next()?, t(drawing.solved.field.key()))));
        let (field, caption) = drawn.unwrap_or_default();
        self.stage.to_svg(&field, &self.marks, &caption, self.heading.as_deref(), self.id_prefix)
    }
}

/// MathML as a line such as `−(u_xx − u_yy) = f`.
fn equation_as_text(heading: &Element) -> String {
    let token = |symbol: Element| {
        let is = |selector| symbol.matches(selector).unwrap_or(false);
        let text = symbol.text_content().unwrap_or_default().replace(['\u{2061}', '\u{2062}'], "");
        if is("msub > :last-child:not(mrow), msub > :last-child > :first-child") {
            format!("_{text}")
        } else if ["+", "−", "="].contains(&text.as_str()) && !is("[form=prefix], :first-child") {
            format!(" {text} ")
        } else {
            text
        }
    };
    dom::all(heading, "mi, mn, mo, mtext").map(token).collect::<String>().replace("( − ", "(−")
}

fn joined(parts: Vec<Uint8Array>) -> Uint8Array {
    let whole = Uint8Array::new_with_length(parts.iter().map(Uint8Array::length).sum());
    parts.iter().fold(0, |start, part| {
        whole.set(part, start);
        start + part.length()
    });
    whole
}

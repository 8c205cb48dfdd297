//! The picture as a PNG file, drawn afresh at print resolution.

use wasm_bindgen::JsCast;
use web_sys::{CanvasRenderingContext2d, Element, HtmlCanvasElement};

use crate::prelude::*;
use crate::save::{PRINT_RATIO, save_png};

pub fn save_picture() {
    let Ok(Some(stages)) = dom::document().query_selector(".stages") else { return };
    app().force_pixel_ratio(Some(PRINT_RATIO));
    // The canvases are drawn on the next frame, and copied once it is over.
    dom::on_next_frame(move || {
        let whole = stages.get_bounding_client_rect();
        save_png("picture.png".to_owned(), [whole.width(), whole.height()], |context| copy(&stages, context));
        app().force_pixel_ratio(None);
    });
}

fn copy(stages: &Element, context: &CanvasRenderingContext2d) {
    let whole = stages.get_bounding_client_rect();
    _ = context.scale(PRINT_RATIO, PRINT_RATIO);
    context.set_fill_style_str(&dom::root_style("--paper"));
    context.fill_rect(0.0, 0.0, whole.width(), whole.height());
    _ = context.translate(-whole.left(), -whole.top());
    for canvas in dom::all(stages, "canvas:not([hidden])") {
        let place = canvas.get_bounding_client_rect();
        let canvas: HtmlCanvasElement = canvas.unchecked_into();
        _ = context.draw_image_with_html_canvas_element_and_dw_and_dh(
            &canvas,
            place.left(),
            place.top(),
            place.width(),
            place.height(),
        );
    }
    // The captions are MathML, which a canvas cannot draw, so each of their symbols is copied to where it stands.
    context.set_fill_style_str(&dom::root_style("--ink"));
    context.set_text_align("center");
    context.set_text_baseline("middle");
    for symbol in dom::all(stages, ":is(.caption, .heading) :is(mi, mn, mo, mtext)") {
        let (place, text) = (symbol.get_bounding_client_rect(), symbol.text_content().unwrap_or_default());
        let size = dom::style_of(&symbol, "font-size");
        let is_variable = symbol.tag_name() == "mi" && text.len() == 1;
        context.set_font(&format!("{} {size} 'Lab Math'", if is_variable { "italic" } else { "" }));
        let ink = context
            .measure_text(&text)
            .map_or(0.0, |ink| ink.actual_bounding_box_ascent() - ink.actual_bounding_box_descent());
        _ = context.fill_text(&text, place.left() + place.width() / 2.0, place.top() + (place.height() + ink) / 2.0);
    }
}

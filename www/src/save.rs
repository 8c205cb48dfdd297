//! Handing a file to the browser's downloads.

use common::figure::Svg;
use js_sys::Array;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, BlobPropertyBag, HtmlAnchorElement, HtmlCanvasElement, HtmlElement, Url};

use crate::prelude::*;

/// How many pixels a saved figure has for each CSS pixel, which makes it sharp in print.
const PRINT_RATIO: f64 = 3.0;
/// Some browsers have no larger canvas, so a figure from a large screen gets a smaller ratio.
const MOST_PIXELS: f64 = 16e6;

/// Downloads a file made of `parts`, which are strings, blobs or typed arrays.
pub fn save(name: &str, parts: &Array) {
    let Some(url) = address_of(parts, "application/octet-stream") else { return };
    if let Ok(anchor) = dom::document().create_element("a").map(JsCast::unchecked_into::<HtmlAnchorElement>) {
        anchor.set_href(&url);
        anchor.set_download(name);
        anchor.click();
    }
}

pub fn save_text(name: &str, text: &str) {
    save(name, &Array::of1(&text.into()));
}

/// Saves a figure as SVG or, if `name` ends in `.png`, as that same SVG painted in pixels.
pub fn save_figure(name: String, figure: &Svg, title: &Message) {
    let file = figure.file(title, app().language.get());
    if !name.ends_with(".png") {
        return save_text(&name, &file);
    }
    let Some(url) = address_of(&Array::of1(&file.into()), "image/svg+xml") else { return };
    let image: HtmlElement = dom::element(&mut html::img().attr("src", url));
    // JavaScript has one `drawImage` for images and canvases alike.
    let (loaded, size) = (image.clone().unchecked_into(), figure.size.map(f64::ceil));
    let paint = move || _ = save_png(name, &loaded, size).or_else(png_failed);
    image.set_onload(Some(Closure::once_into_js(paint).unchecked_ref()));
    image.set_onerror(Some(Closure::once_into_js(|| _ = png_failed()).unchecked_ref()));
}

fn save_png(name: String, image: &HtmlCanvasElement, size: [f64; 2]) -> Option<()> {
    let canvas: HtmlCanvasElement = dom::document().create_element("canvas").ok()?.unchecked_into();
    dom::fit_canvas(&canvas, size, PRINT_RATIO.min((MOST_PIXELS / (size[0] * size[1])).sqrt()));
    let [width, height] = [canvas.width(), canvas.height()].map(f64::from);
    dom::context_of(&canvas)?.draw_image_with_html_canvas_element_and_dw_and_dh(image, 0.0, 0.0, width, height).ok()?;
    let done = move |png: JsValue| if png.is_null() { _ = png_failed() } else { save(&name, &Array::of1(&png)) };
    canvas.to_blob(Closure::once_into_js(done).unchecked_ref()).ok()
}

fn png_failed() -> Option<()> {
    dom::run(|| app().announce(msg!("files.png-failed")));
    None
}

fn address_of(parts: &Array, kind: &str) -> Option<String> {
    let options = BlobPropertyBag::new();
    options.set_type(kind);
    let url = Url::create_object_url_with_blob(&Blob::new_with_str_sequence_and_options(parts, &options).ok()?).ok()?;
    let expired = url.clone();
    dom::after(60_000.0, move || _ = Url::revoke_object_url(&expired));
    Some(url)
}

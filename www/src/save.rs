//! Handing a file to the browser's downloads.

use js_sys::Array;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, BlobPropertyBag, HtmlAnchorElement, HtmlCanvasElement, HtmlElement, Url};

use crate::prelude::*;

/// How many pixels a saved figure has for each CSS pixel, which makes it sharp in print.
pub const PRINT_RATIO: f64 = 3.0;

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

/// Saves a PNG of `size` CSS pixels, which `paint` draws in pixels of the file.
pub fn save_png(name: String, size: [f64; 2], paint: impl FnOnce(&web_sys::CanvasRenderingContext2d)) {
    let Ok(canvas) = dom::document().create_element("canvas").map(JsCast::unchecked_into::<HtmlCanvasElement>) else {
        return;
    };
    dom::fit_canvas(&canvas, size, PRINT_RATIO);
    let Some(context) = dom::context_of(&canvas) else { return };
    paint(&context);
    let done = Closure::once_into_js(move |png: JsValue| save(&name, &Array::of1(&png)));
    _ = canvas.to_blob(done.unchecked_ref());
}

pub fn save_svg_as_png(name: String, svg: &str, size: [f64; 2]) {
    let Some(url) = address_of(&Array::of1(&svg.into()), "image/svg+xml") else { return };
    let image: HtmlElement = dom::element(&mut html::img().attr("src", url));
    // JavaScript has one `drawImage` for images and canvases alike.
    let loaded: HtmlCanvasElement = image.clone().unchecked_into();
    let [width, height] = size.map(|length| length * PRINT_RATIO);
    let draw = move || {
        save_png(name, size, |context| {
            _ = context.draw_image_with_html_canvas_element_and_dw_and_dh(&loaded, 0.0, 0.0, width, height)
        })
    };
    image.set_onload(Some(Closure::once_into_js(draw).unchecked_ref()));
}

fn address_of(parts: &Array, kind: &str) -> Option<String> {
    let options = BlobPropertyBag::new();
    options.set_type(kind);
    let url = Url::create_object_url_with_blob(&Blob::new_with_str_sequence_and_options(parts, &options).ok()?).ok()?;
    let expired = url.clone();
    dom::after(60_000.0, move || _ = Url::revoke_object_url(&expired));
    Some(url)
}

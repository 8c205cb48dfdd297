//! Content that cannot wrap, such as a table or a formula, fitted to the width that it has.

use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};

use crate::prelude::*;

/// Any smaller and it could not be read.
const LEAST_ZOOM: f64 = 0.7;

/// Content that shrinks to fit its panel, and scrolls only if that is not enough.
pub fn scrolling(class: &'static str, content: impl Into<View>) -> View {
    let mut outer = div().class(format!("scrolling {class}")).children(content);
    keep_fitted(dom::element(&mut outer));
    outer.into()
}

/// Fits an element's content now, and whenever its size or the type changes, for as long as the calling view exists.
pub fn keep_fitted(element: Element) {
    let (size, first) = (dom::size_of(&element), element.clone());
    // Before the first frame, since many tables are built anew for every answer.
    dom::soon(move || fit(&first));
    dom::on_frame(
        move || {
            app().appearance.track();
            app().language.track();
            size.get()
        },
        move |_| fit(&element),
    );
}

fn fit(element: &Element) {
    let style = element.unchecked_ref::<HtmlElement>().style();
    let excess = || f64::from(element.scroll_width()) / f64::from(element.client_width().max(1));
    _ = element.remove_attribute("data-overflows");
    _ = style.remove_property("--fit");
    let mut zoom = 1.0;
    // Borders and rounding do not shrink in proportion, so the first guess may fall short.
    while excess() > 1.0 && zoom > LEAST_ZOOM && element.client_width() > 0 {
        zoom = (0.99 * zoom / excess()).max(LEAST_ZOOM);
        _ = style.set_property("--fit", &zoom.to_string());
    }
    let overflows = excess() > 1.0;
    _ = element.toggle_attribute_with_force("data-overflows", overflows);
    // The Tab key stops on it only if there is something to scroll.
    match overflows || element.scroll_height() > element.client_height() + 4 {
        true => _ = element.set_attribute("tabindex", "0"),
        false => _ = element.remove_attribute("tabindex"),
    }
}

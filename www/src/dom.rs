//! Helpers for the browser's DOM: events, timers, sizes, styles and preferences. Callbacks run inside Sycamore's
//! reactive system, so they can use signals.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use common::geometry::Point;
use sycamore::prelude::*;
pub use sycamore::web::{document, window};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    CanvasRenderingContext2d, Element, Event, EventTarget, HtmlCanvasElement, HtmlElement, ResizeObserver, Response,
};

thread_local!(static ROOT: Cell<Option<NodeHandle>> = const { Cell::new(None) });

/// Remembers the current reactive scope as the one in which [`run`] runs callbacks.
pub fn set_root_scope() {
    ROOT.set(Some(use_current_scope()));
}

/// Runs a browser callback inside the reactive system.
pub fn run<T>(action: impl FnOnce() -> T) -> T {
    ROOT.get().expect("the root scope is set before any part of the page is made").run_in(|| untrack(action))
}

/// Calls `handler` for each event of this name, until the current reactive scope ends.
pub fn listen<E: JsCast>(target: &EventTarget, name: &'static str, handler: impl Fn(E) + 'static) {
    add_listener(target, name, false, Box::new(move |event| handler(event.unchecked_into())));
}

/// Like [`listen`] on the window, but before any element has had the event.
pub fn intercept<E: JsCast>(name: &'static str, handler: impl Fn(E) + 'static) {
    add_listener(&window(), name, true, Box::new(move |event| handler(event.unchecked_into())));
}

fn add_listener(target: &EventTarget, name: &'static str, captures: bool, handler: Box<dyn Fn(Event)>) {
    let closure = Closure::<dyn Fn(Event)>::new(move |event: Event| run(|| handler(event)));
    _ = target.add_event_listener_with_callback_and_bool(name, closure.as_ref().unchecked_ref(), captures);
    let target = target.clone();
    on_cleanup(move || {
        _ = target.remove_event_listener_with_callback_and_bool(name, closure.as_ref().unchecked_ref(), captures);
    });
}

/// Whether an event's target matches a CSS selector.
pub fn is_on(event: &Event, selector: &str) -> bool {
    let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
    target.is_some_and(|target| target.matches(selector) == Ok(true))
}

/// Runs `action` after a delay, even if the current scope has ended by then: check any signal with `is_alive`.
pub fn after(milliseconds: f64, action: impl FnOnce() + 'static) {
    let callback = Closure::once_into_js(move || run(action));
    _ = window().set_timeout_with_callback_and_timeout_and_arguments_0(callback.unchecked_ref(), milliseconds as i32);
}

/// Calls `draw` on the next frame whenever a signal that `inputs` reads has changed, with the newest inputs only.
pub fn on_frame<T: 'static>(inputs: impl Fn() -> T + 'static, draw: impl Fn(T) + 'static) {
    let (newest, draw) = (Rc::new(RefCell::new(None)), Rc::new(draw));
    let pending = newest.clone();
    on_cleanup(move || drop(pending.take()));
    create_effect(move || {
        if newest.replace(Some(inputs())).is_some() {
            return;
        }
        let (newest, draw) = (newest.clone(), draw.clone());
        on_next_frame(move || _ = newest.take().map(|inputs| draw(inputs)));
    });
}

/// Runs `action` on the next animation frame. Actions run in the order in which they were requested.
pub fn on_next_frame(action: impl FnOnce() + 'static) {
    _ = window().request_animation_frame(Closure::once_into_js(move || run(action)).unchecked_ref());
}

pub fn pixel_ratio() -> f64 {
    window().device_pixel_ratio()
}

/// The descendants of `within` that match a CSS selector.
pub fn all(within: &Element, selector: &str) -> impl Iterator<Item = Element> + use<> {
    let found = within.query_selector_all(selector).ok();
    found.into_iter().flat_map(|list| (0..list.length()).filter_map(move |index| list.item(index)?.dyn_into().ok()))
}

/// The element whose `data-control` attribute is `key`, if it is on the page.
pub fn control(key: &str) -> Option<HtmlElement> {
    find(&format!("[data-control=\"{key}\"]"))
}

/// The first element on the page that matches a CSS selector.
pub fn find(selector: &str) -> Option<HtmlElement> {
    document().query_selector(selector).ok()??.dyn_into().ok()
}

/// The DOM element behind a Sycamore builder, for use after the builder has become a view.
pub fn element<T: JsCast>(builder: &mut impl sycamore::web::AsHtmlNode) -> T {
    use sycamore::web::ViewHtmlNode;
    builder.as_html_node().as_web_sys().clone().unchecked_into()
}

/// An element's size in CSS pixels, which is zero until it has been laid out.
pub fn size_of(element: &Element) -> ReadSignal<[f64; 2]> {
    let size = create_signal([0.0; 2]);
    let observed = element.clone();
    let closure = Closure::<dyn Fn()>::new(move || {
        run(|| size.set([observed.client_width(), observed.client_height()].map(f64::from)));
    });
    if let Ok(observer) = ResizeObserver::new(closure.as_ref().unchecked_ref()) {
        observer.observe(element);
        on_cleanup(move || {
            observer.disconnect();
            drop(closure);
        });
    }
    *size
}

/// Gives a canvas this many pixels for each CSS pixel of `size`. Resizing clears it, so that happens only on a change.
pub fn fit_canvas(canvas: &HtmlCanvasElement, size: [f64; 2], ratio: f64) {
    let [width, height] = size.map(|length| (length * ratio).round().max(1.0) as u32);
    if [canvas.width(), canvas.height()] != [width, height] {
        canvas.set_width(width);
        canvas.set_height(height);
    }
}

/// Where a mouse, pen or touch event is, in CSS pixels from an element's top left corner.
pub fn position_in(element: &Element, event: &web_sys::MouseEvent) -> Point {
    // Read by name, as web-sys rounds these to whole pixels.
    let read = |name: &str| js_sys::Reflect::get(event, &name.into()).ok().and_then(|value| value.as_f64());
    let corner = element.get_bounding_client_rect();
    [read("clientX").unwrap_or(0.0) - corner.left(), read("clientY").unwrap_or(0.0) - corner.top()]
}

/// The page's font size divided by the usual 16 px. Text and lines on canvases are scaled by this factor.
pub fn type_scale() -> f64 {
    pixels(&root_style("font-size")).map_or(1.0, |size| size / 16.0)
}

/// The same for one element, whose text is usually 14 px.
pub fn type_scale_of(element: &Element) -> f64 {
    pixels(&style_of(element, "font-size")).map_or(1.0, |size| size / 14.0)
}

fn pixels(length: &str) -> Option<f64> {
    length.trim_end_matches("px").parse().ok()
}

/// A computed property of the root element, such as a colour of the theme.
pub fn root_style(property: &str) -> String {
    document().document_element().map(|root| style_of(&root, property)).unwrap_or_default()
}

/// The computed value of a CSS property of an element.
pub fn style_of(element: &Element, property: &str) -> String {
    let style = window().get_computed_style(element).ok().flatten();
    style.and_then(|style| style.get_property_value(property).ok()).unwrap_or_default()
}

pub fn set_root_attribute(name: &str, value: &str) {
    _ = document().document_element().map(|root| root.set_attribute(name, value));
}

/// Whether the lab is in a frame of another page. It then stores nothing.
pub fn is_embedded() -> bool {
    url_parameter("embed").is_some_and(|value| value != "0")
}

/// The browser's local storage, unless it is blocked or the lab is embedded.
pub fn local_storage() -> Option<web_sys::Storage> {
    window().local_storage().ok()?.filter(|_| !is_embedded())
}

/// Reads a preference from the browser's local storage.
pub fn preference(name: &str) -> Option<String> {
    local_storage()?.get_item(&format!("galerkin-lab.{name}")).ok()?
}

pub fn set_preference(name: &str, value: &str) {
    _ = local_storage().map(|storage| storage.set_item(&format!("galerkin-lab.{name}"), value));
}

pub fn remove_preference(name: &str) {
    _ = local_storage().map(|storage| storage.remove_item(&format!("galerkin-lab.{name}")));
}

/// The text of one of the site's files.
pub async fn fetch(path: &str) -> Option<String> {
    let response: Response = JsFuture::from(window().fetch_with_str(path)).await.ok()?.unchecked_into();
    JsFuture::from(response.ok().then(|| response.text().ok())??).await.ok()?.as_string()
}

pub fn url_parameter(name: &str) -> Option<String> {
    web_sys::UrlSearchParams::new_with_str(&window().location().search().ok()?).ok()?.get(name)
}

pub fn random_number() -> u32 {
    (js_sys::Math::random() * f64::from(u32::MAX)) as u32
}

/// A new value for an `id` attribute, unique on the page.
pub fn fresh_id() -> String {
    thread_local!(static NEXT: Cell<u32> = const { Cell::new(0) });
    format!("id-{}", NEXT.replace(NEXT.get() + 1))
}

/// Runs `action` once the current event has been handled, before the next frame. Effects must set signals through this
/// function, because Sycamore does not allow an update inside an update.
pub fn soon(action: impl FnOnce() + 'static) {
    wasm_bindgen_futures::spawn_local(async move { run(action) });
}

pub fn context_of(canvas: &HtmlCanvasElement) -> Option<CanvasRenderingContext2d> {
    canvas.get_context("2d").ok()??.dyn_into().ok()
}

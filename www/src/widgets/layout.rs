//! Arranging controls, and showing them conditionally.

use crate::prelude::*;

/// Builds its content again only when `key` changes, so that typing and dragging inside it are not interrupted.
pub fn keyed<K: Clone + PartialEq + 'static>(
    key: impl Fn() -> K + 'static,
    content: impl Fn(K) -> View + 'static,
) -> View {
    let key = create_selector(key);
    rebuilt(Box::new(move || {
        let key = key.get_clone();
        untrack(|| content(key))
    }))
}

fn rebuilt(content: Box<dyn Fn() -> View>) -> View {
    View::from_dynamic(content)
}

/// Shows `content` only while `condition` holds.
pub fn when(condition: impl Fn() -> bool + 'static, content: impl Fn() -> View + 'static) -> View {
    keyed(condition, move |holds| if holds { content() } else { View::new() })
}

/// Shows nothing until `value` is ready, and then its `content`.
pub fn awaited<T: 'static>(value: impl Future<Output = T> + 'static, content: impl Fn(T) -> View + 'static) -> View {
    let ready = create_signal(None);
    wasm_bindgen_futures::spawn_local(async move {
        let value = value.await;
        dom::run(|| ready.is_alive().then(|| ready.set(Some(value))));
    });
    rebuilt(Box::new(move || {
        ready.track();
        untrack(|| ready.take_silent().map_or_else(View::new, &content))
    }))
}

/// A `div` of a class from the style sheets, such as `row`, `stack` or `row spread`.
pub fn group(class: &'static str, content: impl Into<View>) -> View {
    div().class(class).children(content).into()
}

/// A control with its name beside it.
pub fn labelled(key: &'static str, control: View) -> View {
    group("labelled", (span().class("label").children(say(key)), control))
}

/// A paragraph of explanation.
pub fn note(message: impl Into<Message>) -> View {
    html::p().class("note").children(say(message)).into()
}

/// A part of a panel that is always open.
pub fn block(key: &'static str, content: impl Into<View>) -> View {
    html::section()
        .class("block")
        .attr("data-control", key)
        .children((html::h2().children(say(key)), content.into()))
        .into()
}

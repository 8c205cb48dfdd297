//! Blocks that are folded away, and the proofs and worked examples in them, which unfold one step at a time.

use common::lesson::Block;
use web_sys::Element;

use super::prose::{label, prose};
use crate::prelude::*;
use crate::scroll;
use crate::widgets::*;

/// A block under its label. `more` follows its text.
pub fn unfolding(block: &Block, key: &'static str, more: View) -> html::HtmlDetails {
    let summary = html::summary().attr("data-control", key).children((icon(Icon::NEXT), label(block, key)));
    let mut details = html::details().children((summary, stepwise(block), more));
    let element: Element = dom::element(&mut details);
    dom::listen(&element.clone(), "toggle", move |_: web_sys::Event| scroll::reveal(&element));
    details
}

pub fn stepwise(block: &Block) -> View {
    let (shown, count) = (create_signal(1), block.items.len());
    if count == 0 {
        return prose(&block.body);
    }
    let step = |(index, text): (usize, &String)| {
        let text = text.clone();
        when(move || index < shown.get(), move || html::li().children(prose(&text)).into())
    };
    let mut list = html::ol()
        .class("argument")
        .attr("aria-live", "polite")
        .children(block.items.iter().enumerate().map(step).collect::<Vec<_>>());
    let element: Element = dom::element(&mut list);
    let show = move |count: usize| {
        let (first_new, element) = (shown.replace(count), element.clone());
        dom::after(0.0, move || {
            let onward = element.next_element_sibling().filter(|_| count == first_new + 1);
            onward
                .into_iter()
                .chain(dom::all(&element, ":scope > li").nth(first_new))
                .for_each(|part| scroll::reveal(&part));
        });
    };
    let onward = when(
        move || shown.get() < count,
        move || {
            let (next, all) = (show.clone(), show.clone());
            let place = say_live(move || Some(msg!("lesson.step", step = shown.get(), steps = count)));
            let buttons = (
                button("lesson.next-step", move || next(shown.get() + 1)),
                button("lesson.all-steps", move || all(count)).class("link"),
            );
            group("row spread wrap", (buttons, span().class("note").children(place)))
        },
    );
    (prose(&block.body), list, onward).into()
}

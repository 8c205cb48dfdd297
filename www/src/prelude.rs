//! The imports that nearly every module of the page uses.

pub use std::rc::Rc;

pub use common::message::{Message, msg, number};
pub use common::protocol::Job;
pub use sycamore::prelude::{
    ReadSignal, Signal, View, batch, create_effect, create_memo, create_selector, create_signal, on_cleanup, untrack,
};
pub use sycamore::web::tags::{
    div, span, {self as html},
};
pub use sycamore::web::{GlobalAttributes, GlobalProps, HtmlGlobalAttributes, events as on};

pub use super::app::{app, scene, view};
pub(super) use super::dom;
pub use super::open_scene::OpenScene;
pub use super::query::{Query, query};
pub use super::text::{math, math_in_lines, say, say_live, t, tex_row};
pub use super::worker_queue::workers;

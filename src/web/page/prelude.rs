//! What nearly every part of the page uses.

pub use std::rc::Rc;

pub use sycamore::prelude::{
    ReadSignal, Signal, View, batch, create_effect, create_memo, create_selector, create_signal, on_cleanup, untrack,
};
pub use sycamore::web::events as on;
pub use sycamore::web::tags::{self as html, div, span};
pub use sycamore::web::{GlobalAttributes, GlobalProps, HtmlGlobalAttributes};

pub use super::app::{app, scene, view};
pub(super) use super::dom;
pub use super::later::later;
pub use super::query::{Query, query};
pub use super::text::{math, say, say_live, t, tex_row};
pub use super::widgets::*;
pub(crate) use crate::message::msg;
pub use crate::message::{Message, number};
pub use crate::web::protocol::Job;

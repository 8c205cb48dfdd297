//! Warnings: what a report says in words.

use serde::{Deserialize, Serialize};

use crate::message::Message;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct Warning {
    pub code: String,
    pub message: Message,
}

impl Warning {
    pub fn new(code: &str, message: Message) -> Self {
        Self { code: code.to_owned(), message }
    }
}

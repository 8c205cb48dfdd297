//! The scene of the line lab.

use serde::{Deserialize, Serialize};

use super::IntervalScene;
use crate::scene::{LineMethod, LineView, is_default};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default)]
pub struct LineScene {
    #[serde(flatten, skip_deserializing)]
    pub base: IntervalScene,
    /// P1 if absent.
    #[serde(skip_serializing_if = "is_default")]
    pub method: Option<LineMethod>,
}

impl LineScene {
    pub fn method(&self) -> LineMethod {
        self.method.unwrap_or(LineMethod::P1)
    }

    /// The methods that the page draws for the experiment named `question`, the main one first.
    pub fn methods_shown(&self, view: &LineView, question: &str) -> Vec<LineMethod> {
        let own = self.method();
        let others = LineMethod::ALL.into_iter().filter(|other| *other != own && view.overlay.contains(other));
        let chosen: Vec<LineMethod> = [own].into_iter().chain(others).collect();
        let element =
            chosen.iter().copied().find(|&method| method != LineMethod::Differences).unwrap_or(LineMethod::P1);
        match question {
            "errors" | "quotients" => chosen,
            "lax" | "norms" => vec![LineMethod::Differences],
            "two-matrices" => vec![element, LineMethod::Differences],
            _ => vec![element],
        }
    }
}

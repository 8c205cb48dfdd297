//! What every lab's equation is written with: formulas as the user typed them, and a sign.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, de};

/// The sign before the second-order term.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub enum Sign {
    #[default]
    #[serde(rename = "-", alias = "−")]
    Minus,
    #[serde(rename = "+")]
    Plus,
}

/// A formula before it is parsed. In JSON it is a string or a number.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Text(pub String);

impl Text {
    /// Whether the value is to be derived from the exact solution.
    pub fn is_auto(&self) -> bool {
        self.0.trim().eq_ignore_ascii_case("auto")
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        Self(text.to_owned())
    }
}

impl<'de> Deserialize<'de> for Text {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct StringOrNumber;

        impl de::Visitor<'_> for StringOrNumber {
            type Value = Text;

            fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
                formatter.write_str("a formula")
            }

            fn visit_str<E>(self, text: &str) -> Result<Text, E> {
                Ok(text.into())
            }

            fn visit_i64<E>(self, number: i64) -> Result<Text, E> {
                Ok(Text(number.to_string()))
            }

            fn visit_u64<E>(self, number: u64) -> Result<Text, E> {
                Ok(Text(number.to_string()))
            }

            fn visit_f64<E>(self, number: f64) -> Result<Text, E> {
                Ok(Text(format!("{number:?}")))
            }
        }

        deserializer.deserialize_any(StringOrNumber)
    }
}

//! The coefficients of the equation, as the user typed them.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, de};

use super::is_default;

/// ∓div(A∇u) + b·∇u + c u = f in the plane, and ∓(k u′)′ + b u′ + c u = f on the line.
/// An absent coefficient is 1 for A, k and f, and 0 for b and c.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Equation {
    #[serde(skip_serializing_if = "is_default")]
    pub sign: Sign,
    #[serde(rename = "A", skip_serializing_if = "is_default")]
    pub a: Option<Diffusion>,
    #[serde(skip_serializing_if = "is_default")]
    pub k: Option<Text>,
    #[serde(skip_serializing_if = "is_default")]
    pub b: Option<Convection>,
    #[serde(skip_serializing_if = "is_default")]
    pub c: Option<Text>,
    #[serde(skip_serializing_if = "is_default")]
    pub f: Option<Text>,
}

/// The sign before the second-order term.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Sign {
    #[default]
    #[serde(rename = "-", alias = "−")]
    Minus,
    #[serde(rename = "+")]
    Plus,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Diffusion {
    Scalar(Text),
    Matrix([[Text; 2]; 2]),
}

/// One formula on the line, two in the plane.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Convection {
    Scalar(Text),
    Vector([Text; 2]),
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

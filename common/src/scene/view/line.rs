//! How the page shows the one-dimensional labs.

use serde::{Deserialize, Serialize};

use crate::message::Message;
use crate::scene::{LineMethod, ResidualsMethod, Text, is_default};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct LineView {
    /// Methods drawn beside the scene's own.
    #[serde(skip_serializing_if = "is_default", deserialize_with = "line_methods")]
    pub overlay: Vec<LineMethod>,
    #[serde(skip_serializing_if = "is_default")]
    pub model: Option<Model>,
    #[serde(skip_serializing_if = "is_default")]
    pub flux: bool,
    /// How much of the sawtooth (the spurious mode of P1–P1) is added to the least-norm solution, as a fraction of that
    /// solution's height.
    #[serde(skip_serializing_if = "is_default")]
    pub sawtooth: f64,
    #[serde(skip_serializing_if = "is_default")]
    pub spare: Spare,
}

/// The functions that were typed and the points that were placed in the residuals lab, with those that are now out of use.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct Spare {
    #[serde(skip_serializing_if = "is_default")]
    pub basis: Vec<Text>,
    #[serde(skip_serializing_if = "is_default")]
    pub points: Vec<f64>,
}

/// The physical model from which u, its flux and the coefficients take their names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum Model {
    Bar,
    String,
    Heat,
    Electrostatics,
}

impl Model {
    pub const ALL: [Self; 4] = [Self::Bar, Self::String, Self::Heat, Self::Electrostatics];

    pub fn name(self) -> &'static str {
        ["bar", "string", "heat", "electrostatics"][self as usize]
    }

    /// The sign of the flux relative to k u′. Heat and electric displacement point down the gradient.
    pub fn flux_sign(self) -> f64 {
        if matches!(self, Self::Heat | Self::Electrostatics) { -1.0 } else { 1.0 }
    }
}

/// What a physical model calls something, such as `u` or `flux`.
pub fn physical_name(model: Option<Model>, what: &str) -> Message {
    Message::new(format!("line.{}.{what}", model.map_or("abstract", Model::name)))
}

/// Version 1 also allows the methods of the residuals lab in this list, where they have no effect.
fn line_methods<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<Vec<LineMethod>, D::Error> {
    let names = Vec::<String>::deserialize(deserializer)?;
    let is_ignored = |name: &&String| ResidualsMethod::ALL.iter().any(|method| method.name() == *name);
    let method = |name: &String| LineMethod::deserialize(serde::de::value::StrDeserializer::new(name));
    names.iter().filter(|name| !is_ignored(name)).map(method).collect()
}

//! The coefficients of a region, and point sources, as the user typed them.

use serde::{Deserialize, Serialize};

use super::{Diffusion, PlaneScene};
use crate::geometry::Point;
use crate::scene::{Text, is_default};

/// The keys that are given replace the equation's in one region.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Material {
    /// `region1`…, or a name in `mesh.regions`.
    #[serde(rename = "in")]
    pub region: String,
    #[serde(rename = "A", default, skip_serializing_if = "is_default")]
    pub a: Option<Diffusion>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub b: Option<[Text; 2]>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub c: Option<Text>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub f: Option<Text>,
}

/// Adds `strength` × δ to f.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct PointSource {
    pub at: Point,
    /// A constant formula.
    #[serde(default = "one")]
    pub strength: Text,
}

fn one() -> Text {
    "1".into()
}

impl PlaneScene {
    /// What all the entries for a region give together, the later overriding the earlier.
    pub fn material(&self, region: &str) -> Material {
        let entries = self.materials.iter().filter(|material| material.region == region).cloned();
        entries.fold(Material { region: region.to_owned(), ..Material::default() }, |old, new| Material {
            a: new.a.or(old.a),
            b: new.b.or(old.b),
            c: new.c.or(old.c),
            f: new.f.or(old.f),
            ..old
        })
    }

    /// Leaves the region one entry, or none if it no longer gives any key.
    pub fn change_material(&mut self, region: &str, change: impl FnOnce(&mut Material)) {
        let mut material = self.material(region);
        change(&mut material);
        let later = self.materials.iter().rev().take_while(|material| material.region != region).count();
        let later = if later == self.materials.len() { 0 } else { later };
        self.materials.retain(|material| material.region != region);
        if material != (Material { region: region.to_owned(), ..Material::default() }) {
            self.materials.insert(self.materials.len() - later, material);
        }
    }
}

//! The scene: one problem as JSON, with a type for each lab. `docs/scene.md` describes every key.

mod boundary;
mod canonical;
mod check;
mod element;
mod equation;
pub mod examples;
pub mod limits;
mod losses;
mod method;
mod one_dimensional;
mod plane;
mod read;
mod rounding;
mod shared;
#[cfg(test)]
mod tests;
mod view;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize, Serializer};

use crate::formula::{Scope, Variables};
use crate::message::Refusal;

pub use boundary::*;
pub use element::*;
pub use equation::*;
pub use losses::*;
pub use method::*;
pub use one_dimensional::*;
pub use plane::*;
pub use read::without_comments;
pub use rounding::*;
pub use shared::*;
pub use view::*;

pub const VERSION: u32 = 1;

/// One problem: what the page edits, a link carries and a file stores. Read one with [`Scene::from_json`].
#[derive(Clone, Debug, PartialEq)]
#[allow(clippy::large_enum_variant, reason = "scenes are few, and all the variants are large")]
pub enum Scene {
    Plane(PlaneScene),
    Line(LineScene),
    Residuals(ResidualsScene),
    Mixed(MixedScene),
}

/// The kind of problem that a scene holds. Each lab has a solver and a page of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Lab {
    Plane,
    Line,
    Residuals,
    Mixed,
}

impl Lab {
    pub const ALL: [Self; 4] = [Self::Plane, Self::Line, Self::Residuals, Self::Mixed];

    /// The lab's name in a scene's JSON.
    pub fn name(self) -> &'static str {
        ["plane", "line", "residuals", "mixed"][self as usize]
    }

    /// The catalogue key of its title.
    pub fn key(self) -> &'static str {
        ["lab.plane", "lab.line", "lab.residuals", "lab.mixed"][self as usize]
    }
}

/// A reference to a key that every lab has.
macro_rules! in_any_lab {
    ($scene:expr, $keys:ident => $reference:expr) => {
        match $scene {
            Scene::Plane($keys) => $reference,
            Scene::Line(LineScene { base: $keys, .. })
            | Scene::Residuals(ResidualsScene { base: $keys, .. })
            | Scene::Mixed(MixedScene { base: $keys, .. }) => $reference,
        }
    };
}

impl Scene {
    /// A scene with everything at its default, which for the plane leaves the domain to be given.
    pub fn blank(lab: Lab) -> Self {
        match lab {
            Lab::Plane => Self::Plane(PlaneScene::default()),
            Lab::Line => Self::Line(LineScene::default()),
            Lab::Residuals => Self::Residuals(ResidualsScene::default()),
            Lab::Mixed => Self::Mixed(MixedScene::default()),
        }
    }

    /// The scene to start a new problem from: everything at its default, and for the plane the unit square.
    pub fn simplest(lab: Lab) -> Self {
        let mut scene = Self::blank(lab);
        if let Self::Plane(scene) = &mut scene {
            scene.set_outline(Shape::Polygon(vec![[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]));
        }
        scene
    }

    pub fn lab(&self) -> Lab {
        match self {
            Self::Plane(_) => Lab::Plane,
            Self::Line(_) => Lab::Line,
            Self::Residuals(_) => Lab::Residuals,
            Self::Mixed(_) => Lab::Mixed,
        }
    }

    /// The scene as JSON, without the keys that are at their default.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }

    /// Checks the ranges of its numbers and the names of its parameters.
    pub fn check(&self) -> Result<(), Refusal> {
        match self {
            Self::Residuals(scene) => scene.check(),
            _ => in_any_lab!(self, keys => keys.check()),
        }
    }

    pub fn as_plane(&self) -> Option<&PlaneScene> {
        if let Self::Plane(scene) = self { Some(scene) } else { None }
    }

    /// The keys that the one-dimensional labs share, if the scene is of one of them.
    pub fn as_interval(&self) -> Option<&IntervalScene> {
        match self {
            Self::Plane(_) => None,
            Self::Line(LineScene { base, .. })
            | Self::Residuals(ResidualsScene { base, .. })
            | Self::Mixed(MixedScene { base, .. }) => Some(base),
        }
    }

    pub fn as_interval_mut(&mut self) -> Option<&mut IntervalScene> {
        match self {
            Self::Plane(_) => None,
            Self::Line(LineScene { base, .. })
            | Self::Residuals(ResidualsScene { base, .. })
            | Self::Mixed(MixedScene { base, .. }) => Some(base),
        }
    }

    /// Moves the ends of a one-dimensional scene's interval, and stretches everything that lies on it.
    pub fn set_interval(&mut self, ends: [f64; 2]) {
        match self {
            Self::Residuals(ResidualsScene { base, points, .. }) => base.stretch(ends, points),
            _ => self.as_interval_mut().into_iter().for_each(|base| base.stretch(ends, &mut [])),
        }
    }

    /// The names that the scene's formulas may use.
    pub fn scope(&self) -> Scope<'_> {
        let variables = if self.lab() == Lab::Plane { Variables::Plane } else { Variables::Line };
        Scope { variables, parameters: self.parameters() }
    }

    pub fn parameters(&self) -> &BTreeMap<String, f64> {
        in_any_lab!(self, keys => &keys.parameters)
    }

    /// Sets a parameter. Sides that end on a typed curve follow it.
    pub fn set_parameter(&mut self, name: &str, value: f64) {
        self.parameters_mut().insert(name.to_owned(), value);
        if let Self::Plane(scene) = self {
            scene.follow_curves();
        }
    }

    pub fn parameters_mut(&mut self) -> &mut BTreeMap<String, f64> {
        in_any_lab!(self, keys => &mut keys.parameters)
    }

    pub fn view(&self) -> &View {
        in_any_lab!(self, keys => &keys.view)
    }

    pub fn view_mut(&mut self) -> &mut View {
        in_any_lab!(self, keys => &mut keys.view)
    }

    pub fn exact(&self) -> &Option<Text> {
        in_any_lab!(self, keys => &keys.exact)
    }

    pub fn exact_mut(&mut self) -> &mut Option<Text> {
        in_any_lab!(self, keys => &mut keys.exact)
    }

    pub fn derive_from(&self) -> &Option<Text> {
        in_any_lab!(self, keys => &keys.derive_from)
    }

    pub fn derive_from_mut(&mut self) -> &mut Option<Text> {
        in_any_lab!(self, keys => &mut keys.derive_from)
    }

    /// Removes the exact solution and leaves the problem as it is: data that were derived from it still are.
    pub fn forget_exact(&mut self) {
        let is_auto = |condition: &Condition| condition.data().is_auto();
        let has_derived_data = match &*self {
            Self::Plane(scene) => {
                let mut sources = scene.materials.iter().flat_map(|material| &material.f);
                scene.boundary.iter().filter_map(Boundary::given).any(is_auto) || sources.any(Text::is_auto)
            }
            _ => self.as_interval().is_some_and(|base| base.left.iter().chain(&base.right).any(is_auto)),
        };
        let is_needed = has_derived_data || self.source().as_ref().is_some_and(Text::is_auto);
        let exact = self.exact_mut().take();
        *self.derive_from_mut() = self.derive_from_mut().take().or(exact).filter(|_| is_needed);
    }

    /// The source term, `equation.f`.
    pub fn source(&self) -> &Option<Text> {
        in_any_lab!(self, keys => &keys.equation.f)
    }

    pub fn source_mut(&mut self) -> &mut Option<Text> {
        in_any_lab!(self, keys => &mut keys.equation.f)
    }

    /// The reaction coefficient, `equation.c`.
    pub fn reaction(&self) -> &Option<Text> {
        in_any_lab!(self, keys => &keys.equation.c)
    }

    pub fn reaction_mut(&mut self) -> &mut Option<Text> {
        in_any_lab!(self, keys => &mut keys.equation.c)
    }

    pub fn sign(&self) -> Sign {
        in_any_lab!(self, keys => keys.equation.sign)
    }

    pub fn set_sign(&mut self, sign: Sign) {
        in_any_lab!(self, keys => keys.equation.sign = sign);
    }
}

impl Serialize for Scene {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Document<'a, Keys> {
            version: u32,
            lab: Lab,
            #[serde(flatten)]
            keys: &'a Keys,
        }
        let (version, lab) = (VERSION, self.lab());
        match self {
            Self::Plane(keys) => Document { version, lab, keys }.serialize(serializer),
            Self::Line(keys) => Document { version, lab, keys }.serialize(serializer),
            Self::Residuals(keys) => Document { version, lab, keys }.serialize(serializer),
            Self::Mixed(keys) => Document { version, lab, keys }.serialize(serializer),
        }
    }
}

/// Keys at their default are left out when a scene or a report is written, which keeps files and links short.
pub(crate) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

//! The scene of the residuals lab, and the changes that the page makes to it.

use serde::{Deserialize, Serialize};

use super::IntervalScene;
use crate::geometry::Grid;
use crate::scene::check::{Checked, finite};
use crate::scene::{ResidualsMethod, Spare, Text, is_default};

pub const MAX_BASIS_FUNCTIONS: usize = 12;
/// The page offers, and writes out the equations of, at most this many collocation points.
pub const MAX_POINTS_SHOWN: usize = 24;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default)]
pub struct ResidualsScene {
    #[serde(flatten, skip_deserializing)]
    pub base: IntervalScene,
    /// Galerkin's if absent.
    #[serde(skip_serializing_if = "is_default")]
    pub method: Option<ResidualsMethod>,
    /// The basis functions, as formulas.
    #[serde(skip_serializing_if = "is_default")]
    pub basis: Vec<Text>,
    /// A ready-made basis in place of `basis`; two polynomials if both are absent.
    #[serde(skip_serializing_if = "is_default")]
    pub family: Option<StandardBasis>,
    /// The collocation points; equally spaced if absent.
    #[serde(skip_serializing_if = "is_default")]
    pub points: Vec<f64>,
    /// The weight in least squares; 1 if absent.
    #[serde(skip_serializing_if = "is_default")]
    pub weight: Option<Text>,
}

/// A ready-made basis of this many functions, which follows the interval and the conditions at its ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum StandardBasis {
    Polynomial(usize),
    Sine(usize),
}

impl StandardBasis {
    pub fn size(self) -> usize {
        let (Self::Polynomial(size) | Self::Sine(size)) = self;
        size
    }
}

impl ResidualsScene {
    pub fn check(&self) -> Checked {
        self.base.check()?;
        finite("points", &self.points)
    }

    pub fn method(&self) -> ResidualsMethod {
        self.method.unwrap_or(ResidualsMethod::Galerkin)
    }

    pub fn family(&self) -> StandardBasis {
        self.family.unwrap_or(StandardBasis::Polynomial(2))
    }

    pub fn basis_size(&self) -> usize {
        if self.basis.is_empty() { self.family().size() } else { self.basis.len() }
    }

    /// Changes the number of basis functions, and with it that of the collocation points if the two were equal.
    /// Typed functions and placed points that go out of use wait in `spare`, and are the first to come back.
    pub fn set_basis_size(&mut self, size: usize, spare: &mut Spare) {
        let (before, size) = (self.basis_size(), size.clamp(1, MAX_BASIS_FUNCTIONS));
        spare.remember(self);
        match self.family {
            _ if !self.basis.is_empty() => self.basis = spare.basis_of(size),
            Some(StandardBasis::Sine(_)) => self.family = Some(StandardBasis::Sine(size)),
            _ => self.family = Some(StandardBasis::Polynomial(size)),
        }
        if self.points.is_empty() {
            return;
        }
        let count = if self.points.len() == before { size } else { self.points.len().max(size) };
        let [a, b] = self.base.ends();
        let waiting = spare.points.iter().skip(self.points.len()).copied().filter(|x| (a..=b).contains(x));
        let waiting: Vec<f64> = waiting.filter(|x| !self.points.contains(x)).collect();
        self.points.extend(waiting);
        self.points.truncate(count);
        (self.points.len()..count).for_each(|_| self.add_point_in_widest_gap());
    }

    /// Changes to a ready-made basis. A typed one waits in `spare`.
    pub fn set_family(&mut self, family: StandardBasis, spare: &mut Spare) {
        spare.remember(self);
        (self.family, self.basis) = (Some(family), Vec::new());
    }

    /// Changes to a typed basis: the one in `spare`, or else the functions that are `in_use`.
    pub fn type_basis(&mut self, in_use: Vec<Text>, spare: &Spare) {
        if self.basis.is_empty() {
            self.basis = if spare.basis.is_empty() { in_use } else { spare.basis_of(self.basis_size()) };
            self.family = None;
        }
    }

    /// The scene's collocation points, or one equally spaced point for each function.
    pub fn collocation_points(&self) -> Vec<f64> {
        let size = self.basis_size().min(MAX_BASIS_FUNCTIONS);
        let spaced = Grid::uniform(self.base.ends(), size + 1).vertices;
        if self.points.is_empty() { spaced[1..=size].to_vec() } else { self.points.clone() }
    }

    pub fn set_point(&mut self, index: usize, x: f64) {
        self.points = self.collocation_points();
        self.points.get_mut(index).into_iter().for_each(|point| *point = x);
    }

    pub fn move_point(&mut self, index: usize, x: f64) {
        self.set_point(index, self.base.snap(x));
    }

    pub fn add_point(&mut self, x: f64) {
        if self.collocation_points().len() < MAX_POINTS_SHOWN {
            self.points = [self.collocation_points(), vec![self.base.snap(x)]].concat();
        }
    }

    pub fn add_point_in_widest_gap(&mut self) {
        let mut cuts = [self.collocation_points(), self.base.ends().to_vec()].concat();
        cuts.sort_by(f64::total_cmp);
        if let Some(gap) = cuts.windows(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0]))) {
            self.add_point(f64::midpoint(gap[0], gap[1]));
        }
    }

    /// Removes a collocation point, unless that would leave fewer points than basis functions.
    pub fn remove_point(&mut self, index: usize) {
        if self.points.len() > self.basis_size().max(index) {
            self.points.remove(index);
        }
    }
}

impl Spare {
    /// Puts the scene's functions and points at the head of the lists.
    fn remember(&mut self, scene: &ResidualsScene) {
        self.basis.splice(..scene.basis.len().min(self.basis.len()), scene.basis.clone());
        self.points.splice(..scene.points.len().min(self.points.len()), scene.points.clone());
    }

    /// The first `size` functions. If there are too few, the last is multiplied by powers of x.
    fn basis_of(&self, size: usize) -> Vec<Text> {
        let last = self.basis.last().map_or("1", |text| &text.0);
        let times_x = |power| if power == 1 { format!("x*({last})") } else { format!("x^{power}*({last})") };
        self.basis.iter().cloned().chain((1..).map(times_x).map(Text)).take(size.min(MAX_BASIS_FUNCTIONS)).collect()
    }
}

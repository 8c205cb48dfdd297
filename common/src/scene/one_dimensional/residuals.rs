//! The scene of the residuals lab, and the changes that the page makes to it.

use serde::{Deserialize, Serialize};

use super::IntervalScene;
use crate::geometry::Grid;
use crate::scene::check::{Checked, finite};
use crate::scene::{ResidualsMethod, Text, is_default};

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

    /// Changes the number of basis functions.
    /// A typed basis grows by x times its last function. The collocation points are spaced equally again.
    pub fn set_basis_size(&mut self, size: usize) {
        let size = size.clamp(1, MAX_BASIS_FUNCTIONS);
        if size != self.basis_size() {
            self.points.clear();
        }
        match (self.basis.last().cloned(), self.family) {
            (Some(Text(last)), _) => {
                let times_x = |power| if power == 1 { format!("x*({last})") } else { format!("x^{power}*({last})") };
                let more = (1..).map(times_x).map(Text);
                self.basis = std::mem::take(&mut self.basis).into_iter().chain(more).take(size).collect();
            }
            (None, Some(StandardBasis::Sine(_))) => self.family = Some(StandardBasis::Sine(size)),
            (None, _) => self.family = Some(StandardBasis::Polynomial(size)),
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

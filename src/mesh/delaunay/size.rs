//! How long the edges of a mesh may be.

use common::formula::Formula;
use common::geometry::{Point, lerp, scale, squared_distance};
use common::message::{Refusal, msg};

use super::FIELD;

#[derive(Clone, Debug, PartialEq)]
pub enum Size {
    Uniform(f64),
    /// It counts at each edge's midpoint.
    Graded(Formula),
}

impl Size {
    /// The size at a point, which must be a positive number.
    pub(super) fn at(&self, p: Point) -> Result<f64, Refusal> {
        match self {
            Self::Uniform(size) => Ok(*size),
            Self::Graded(formula) => match formula.at(p) {
                size if size > 0.0 => Ok(size),
                size if size.is_nan() => formula.try_at(p),
                size => Err(Refusal::new(FIELD, msg!("mesh.size-not-positive", size = size, point = p)).at_point(p)),
            },
        }
    }

    /// Whether an edge is too long. Its ends are in multiples of `unit`.
    #[inline]
    pub(super) fn is_exceeded_by(&self, [a, b]: [Point; 2], unit: f64) -> Result<bool, Refusal> {
        // Round-off in measuring an edge must not take it over the size.
        let longest = self.at(scale(lerp(a, b, 0.5), unit))? / unit * (1.0 - 1e-12);
        Ok(squared_distance(a, b) > longest * longest)
    }
}

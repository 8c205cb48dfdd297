//! The error estimate on one mesh, and how fast adaptive and uniform refinement bring the error down.

use serde::{Deserialize, Serialize};

use crate::fem::element::BARYCENTRE;
use crate::fem::estimator::Estimate;
use crate::figure::{Axis, Chart, Ink, Series, Stroke};
use crate::geometry::Point;
use crate::labs::Report;
use crate::labs::plane::Solved;
use crate::labs::report::{AdaptStep, Norm};
use crate::message::{Refusal, msg};
use crate::scene::{Study, is_default};

pub const USUAL_BULK: f64 = 0.5;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct EstimateFacts {
    /// η
    pub total: f64,
    /// The greatest η_K.
    pub max: f64,
    /// The barycentre of its triangle.
    pub at: Point,
    /// How many triangles the next step would mark.
    pub marked: usize,
}

/// The slope of the H¹ error against the unknowns, on logarithmic axes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Rates {
    #[serde(skip_serializing_if = "is_default")]
    pub adaptive: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub uniform: Option<f64>,
}

impl Study {
    pub fn bulk(&self) -> f64 {
        self.adapt.as_ref().and_then(|adapt| adapt.bulk).unwrap_or(USUAL_BULK)
    }
}

impl Solved {
    /// `None` if the problem is singular, which leaves nothing to estimate.
    pub fn estimate(&self) -> Result<Option<&Estimate>, Refusal> {
        let Some(u) = &self.u else { return Ok(None) };
        self.estimate.get_or_init(|| Estimate::new(u, &self.problem)).as_ref().map(Some).map_err(Refusal::clone)
    }

    /// The triangles to refine next, the worst first.
    pub fn marked(&self, bulk: f64) -> Result<Vec<u32>, Refusal> {
        // An estimate that is all round-off would refine at random.
        let estimate = self.estimate()?.filter(|estimate| !estimate.is_round_off());
        Ok(estimate.map_or_else(Vec::new, |estimate| estimate.mark(&self.space.mesh, bulk)))
    }
}

impl EstimateFacts {
    pub fn of(solved: &Solved, bulk: f64) -> Result<Option<Self>, Refusal> {
        let Some(estimate) = solved.estimate()? else { return Ok(None) };
        let worst = solved.space.triangles().max_by(|&a, &b| estimate.on(a).total_cmp(&estimate.on(b))).unwrap_or(0);
        let (at, marked) = (solved.space.point(worst, BARYCENTRE), solved.marked(bulk)?.len());
        Ok(Some(Self { total: estimate.total(), max: estimate.on(worst), at, marked }))
    }
}

impl Rates {
    /// `None` unless the report is of an adaptive study, and long enough to show a slope.
    pub fn of(report: &Report) -> Option<Self> {
        let rates = Self { adaptive: slope(&report.adaptive_errors()), uniform: slope(&report.uniform_errors()) };
        Some(rates).filter(|rates| !report.adapt.is_empty() && !is_default(rates))
    }
}

/// From the last point back to the nearest with at most a third of its unknowns, as single steps are uneven.
fn slope(curve: &[Point]) -> Option<f64> {
    let &[unknowns, error] = curve.last()?;
    let &[fewer, greater] = curve.iter().rfind(|point| 3.0 * point[0] <= unknowns)?;
    Some((error / greater).log(unknowns / fewer)).filter(|slope| slope.is_finite())
}

fn error_point(step: &AdaptStep) -> Option<Point> {
    on_log_axes(step.unknowns, step.errors.as_ref()?.norms.get(Norm::H1Seminorm)?)
}

fn on_log_axes(unknowns: usize, error: f64) -> Option<Point> {
    (unknowns > 0 && error > 0.0).then_some([unknowns as f64, error])
}

impl Report {
    fn adaptive_errors(&self) -> Vec<Point> {
        self.adapt.iter().filter_map(error_point).collect()
    }

    fn uniform_errors(&self) -> Vec<Point> {
        self.curve(|level| on_log_axes(level.unknowns, level.error(Norm::H1Seminorm)?))
    }

    /// Adaptive beside uniform refinement, with one step ringed. Elements of `degree` k can reach the slope −k/2 at
    /// best. Uniform refinement gets the slope of a right-angled re-entrant corner only if it follows that.
    pub fn adaptivity_chart(&self, degree: usize, step: usize) -> Chart {
        let estimate_point = |step: &AdaptStep| on_log_axes(step.unknowns, step.estimate);
        let estimates = self.adapt.iter().filter_map(estimate_point).collect();
        let here = self.adapt.get(step).and_then(|step| error_point(step).or_else(|| estimate_point(step)));
        let (unknowns, error) = (Axis::log(msg!("adapt.unknowns")), Axis::log(msg!("norm.h1")));
        let mut chart = Chart::new(msg!("adapt.chart"), unknowns, error)
            .with(Series::new(msg!("adapt.estimate"), estimates, Stroke::Dashed, Ink::Muted))
            .with(Series::new(msg!("adapt.adaptive"), self.adaptive_errors(), Stroke::LineAndDots, Ink::Colour(0)))
            .with_slope(-(degree as f64) / 2.0)
            .with(Series::new(msg!("adapt.uniform"), self.uniform_errors(), Stroke::LineAndDots, Ink::Colour(1)));
        if slope(&self.uniform_errors()).is_some_and(|slope| (slope + 1.0 / 3.0).abs() < 0.025) {
            chart = chart.with_slope(-1.0 / 3.0);
        }
        chart.with(Series::new(None, here.into_iter().collect(), Stroke::Rings, Ink::Colour(0)))
    }
}

//! How fast adaptive and uniform refinement bring the error down.

use crate::figure::{Axis, Chart, Ink, Series, Stroke};
use crate::geometry::Point;
use crate::message::msg;
use crate::report::{AdaptStep, Norm, Rates, Report};
use crate::scene::is_default;

impl Rates {
    /// The rates of convergence. `None` unless the report is of an adaptive study, and long enough to show a slope.
    pub fn of(report: &Report) -> Option<Self> {
        let rates = Self {
            adaptive: slope(&report.adaptive_errors(Norm::H1Seminorm)),
            uniform: slope(&report.uniform_errors(Norm::H1Seminorm)),
        };
        Some(rates).filter(|rates| !report.adapt.is_empty() && !is_default(rates))
    }
}

/// The slope from the last point back to the nearest with at most a third of its unknowns, as single steps are uneven.
fn slope(curve: &[Point]) -> Option<f64> {
    let &[unknowns, error] = curve.last()?;
    let &[fewer, greater] = curve.iter().rfind(|point| 3.0 * point[0] <= unknowns)?;
    Some((error / greater).log(unknowns / fewer)).filter(|slope| slope.is_finite())
}

fn error_point(step: &AdaptStep, norm: Norm) -> Option<Point> {
    on_log_axes(step.unknowns, step.errors.as_ref()?.significant(norm)?)
}

fn on_log_axes(unknowns: usize, error: f64) -> Option<Point> {
    (unknowns > 0 && error > 0.0).then_some([unknowns as f64, error])
}

impl Report {
    fn adaptive_errors(&self, norm: Norm) -> Vec<Point> {
        self.adapt.iter().filter_map(|step| error_point(step, norm)).collect()
    }

    fn uniform_errors(&self, norm: Norm) -> Vec<Point> {
        self.curve(|level| on_log_axes(level.unknowns, level.significant_error(norm)?))
    }

    /// The errors of adaptive and of uniform refinement, with a ring round `step`. Elements of `degree` k can reach the
    /// slope −k/2 at best. The slope for a right-angled re-entrant corner is drawn only if uniform refinement follows
    /// it.
    pub fn adaptivity_chart(&self, degree: usize, step: usize) -> Chart {
        // With a point source, only the L² error is finite.
        let (norm, name, order) = if self.has_point_source() {
            (Norm::L2, "norm.l2", degree + 1)
        } else {
            (Norm::H1Seminorm, "norm.h1", degree)
        };
        let estimate_point = |step: &AdaptStep| on_log_axes(step.unknowns, step.estimate);
        let estimates = self.adapt.iter().filter_map(estimate_point).collect();
        let here = self.adapt.get(step).and_then(|step| error_point(step, norm).or_else(|| estimate_point(step)));
        let (unknowns, error) = (Axis::log(msg!("adapt.unknowns")), Axis::log(msg!(name)));
        let mut chart = Chart::new(msg!("adapt.chart"), unknowns, error)
            .with(Series::new(msg!("adapt.estimate"), estimates, Stroke::Dashed, Ink::Muted))
            .with(Series::new(msg!("adapt.adaptive"), self.adaptive_errors(norm), Stroke::LineAndDots, Ink::Colour(0)))
            .with_slope(-(order as f64) / 2.0)
            .with(Series::new(msg!("adapt.uniform"), self.uniform_errors(norm), Stroke::LineAndDots, Ink::Colour(1)));
        if slope(&self.uniform_errors(norm)).is_some_and(|slope| (slope + 1.0 / 3.0).abs() < 0.025) {
            chart = chart.with_slope(-1.0 / 3.0);
        }
        chart.with(Series::new(None, here.into_iter().collect(), Stroke::Rings, Ink::Colour(0)))
    }
}

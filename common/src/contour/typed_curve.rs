//! A curve whose coordinates are typed as formulas in t.

use crate::formula::{Features, Formula, Region};
use crate::geometry::{Point, add, scale};
use crate::message::Refusal;

/// The formulas are sampled between at least this many, and at most this many, values of t.
const SAMPLES: [usize; 2] = [16, 20_000];

#[derive(Clone, Debug, PartialEq)]
pub struct TypedCurve {
    pub coordinates: [Formula; 2],
    /// The first and the last t.
    pub range: [f64; 2],
    /// How far its end is moved, to meet the next side exactly. The move grows evenly along the curve.
    pub correction: Point,
}

impl TypedCurve {
    pub fn at(&self, t: f64) -> Point {
        let share = (t - self.range[0]) / (self.range[1] - self.range[0]);
        add(self.coordinates.each_ref().map(|formula| formula.at([t, 0.0])), scale(self.correction, share))
    }

    /// The point, or the refusal of the formula that is not finite there.
    pub fn try_at(&self, t: f64) -> Result<Point, Refusal> {
        self.coordinates.iter().try_for_each(|formula| formula.try_at([t, 0.0]).map(drop))?;
        Ok(self.at(t))
    }

    /// Values of t, in order from `from` to `to`, between which the formulas have no kink, wave or peak.
    pub(super) fn samples(&self, [from, to]: [f64; 2]) -> Vec<f64> {
        let features = Features::of(&self.coordinates);
        let mut pending: Vec<f64> = (1..SAMPLES[0]).map(|k| to + (from - to) * k as f64 / SAMPLES[0] as f64).collect();
        pending.insert(0, to);
        let mut samples = vec![from];
        while let (Some(&start), Some(&end)) = (samples.last(), pending.last()) {
            let region = Region { corners: &[[start, 0.0], [end, 0.0]], map: None, size: (to - from).abs() };
            let is_between = |&t: &f64| (t - start) * (end - t) > 0.0 && samples.len() + pending.len() < SAMPLES[1];
            match features.cut(&region).map(|cut| cut.point[0]).filter(is_between) {
                Some(t) => pending.push(t),
                None => samples.extend(pending.pop()),
            }
        }
        samples
    }
}

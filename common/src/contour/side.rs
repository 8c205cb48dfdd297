//! A smooth side of a shape, with the short arcs that it is made of.

use std::f64::consts::TAU;
use std::rc::Rc;

use super::arc::{Arc, Curve};
use super::meeting::least_of;
use super::typed_curve::TypedCurve;
use crate::geometry::{Bounds, Point, angle_between, distance, sub};
use crate::message::{Place, Refusal, msg};

/// The most that a short arc turns: 15°. It then leaves its chord at 7.5°, which any triangle has room for.
pub const MOST_TURN: f64 = TAU / 24.0;

/// The most short arcs on one typed curve.
const MOST_PIECES: usize = 20_000;

#[derive(Clone, Debug, PartialEq)]
pub struct Side {
    /// Its place among the sides as the user listed them, from 0. A whole circle has none.
    /// A typed curve with corners is several sides of one number.
    pub number: Option<usize>,
    pub arc: Arc,
    /// The shares of the span between which the arc is short, from 0 to 1.
    shares: Vec<f64>,
}

impl Side {
    /// A side that is straight, or is an arc of a circle.
    pub fn new(number: Option<usize>, arc: Arc) -> Self {
        let turn = if let Curve::Circle(_) = arc.curve { (arc.span[1] - arc.span[0]).abs() } else { 0.0 };
        let count = (turn / MOST_TURN - 1e-9).ceil().max(1.0);
        Self { number, arc, shares: (0..=count as u32).map(|k| f64::from(k) / count).collect() }
    }

    /// The sides that a typed curve makes: one, or several if it has corners or cusps. A refusal names `field`.
    pub fn of_curve(number: usize, curve: TypedCurve, field: &str) -> Result<Vec<Self>, Refusal> {
        let whole = flatten(&curve, curve.range, field)?;
        let mut corners = vec![whole[0]];
        corners.extend(find_corners(&curve, &whole));
        corners.push(whole[whole.len() - 1]);
        let (curve, is_smooth) = (Rc::new(curve), corners.len() == 2);
        let side = |pair: &[(f64, Point)]| {
            let (span, ends) = ([pair[0].0, pair[1].0], [pair[0].1, pair[1].1]);
            let samples = if is_smooth { whole.clone() } else { flatten(&curve, span, field)? };
            let mut shares: Vec<f64> = thinned(&samples).map(|t| (t - span[0]) / (span[1] - span[0])).collect();
            shares.dedup();
            Ok(Self { number: Some(number), arc: Arc { curve: Curve::Typed(curve.clone()), span, ends }, shares })
        };
        corners.windows(2).map(side).collect()
    }

    pub fn reversed(&self) -> Self {
        let shares = self.shares.iter().rev().map(|share| 1.0 - share).collect();
        Self { number: self.number, arc: self.arc.reversed(), shares }
    }

    /// The stretch between two shares of the span, with these ends.
    pub fn part(&self, [from, to]: [f64; 2], ends: [Point; 2]) -> Self {
        let within = self.shares.iter().map(|share| (share - from) / (to - from));
        let shares = [0.0].into_iter().chain(within.filter(|share| (1e-3..0.999).contains(share))).chain([1.0]);
        Self { number: self.number, arc: Arc { ends, ..self.arc.part([from, to]) }, shares: shares.collect() }
    }

    /// The short arcs, each with the shares of the span at its ends.
    pub fn pieces(&self) -> impl Iterator<Item = ([f64; 2], Arc)> + use<'_> {
        self.shares.windows(2).map(|pair| ([pair[0], pair[1]], self.arc.part([pair[0], pair[1]])))
    }

    /// The share of the span at about the nearest point to `p`, and that point.
    pub fn nearest(&self, p: Point) -> (f64, Point) {
        let on_piece = |([from, to], arc): ([f64; 2], Arc)| (from + (to - from) * arc.share_of(p), arc.project(p));
        let nearest = self.pieces().map(on_piece).min_by(|a, b| distance(a.1, p).total_cmp(&distance(b.1, p)));
        nearest.unwrap_or((0.0, self.arc.ends[0]))
    }

    pub fn distance_to(&self, p: Point) -> f64 {
        distance(p, self.nearest(p).1)
    }

    pub fn length(&self) -> f64 {
        match self.arc.curve {
            Curve::Circle(circle) => circle.radius * (self.arc.span[1] - self.arc.span[0]).abs(),
            _ => self.pieces().map(|(_, arc)| arc.chord()).sum(),
        }
    }

    /// A polyline that looks like it.
    pub fn path(&self) -> Vec<Point> {
        let mut path = vec![self.arc.ends[0]];
        self.pieces().for_each(|(_, arc)| path.extend(arc.points(8).skip(1)));
        path
    }
}

/// Values of t with their points, so close that the curve turns by 2° or so from one to the next, except at a corner.
fn flatten(curve: &TypedCurve, span: [f64; 2], field: &str) -> Result<Vec<(f64, Point)>, Refusal> {
    let sample = |t: f64| curve.try_at(t).map(|p| (t, p));
    let mut pending = curve.samples(span).into_iter().rev().map(sample).collect::<Result<Vec<_>, _>>()?;
    let bounds = Bounds::of(pending.iter().map(|sample| sample.1));
    let least = (1e-7 * bounds.diameter()).max(100.0 * bounds.round_off());
    let mut samples: Vec<(f64, Point)> = pending.pop().into_iter().collect();
    while let (Some(&(from, a)), Some(&(to, b))) = (samples.last(), pending.last()) {
        // Off centre, since a curve that bends both ways may cross its chord in the middle.
        let between @ (t, p) = sample(from + 0.45 * (to - from))?;
        let [first, second] = [distance(a, p), distance(p, b)];
        let is_even = first.min(second) > 0.1 * first.max(second);
        if first + second <= least || (is_even && angle_between(sub(p, a), sub(b, p)).abs() < MOST_TURN / 16.0) {
            samples.extend(pending.pop());
        } else if (t - from).abs() <= 1e-30 * (span[1] - span[0]).abs() || t == from || t == to {
            if distance(a, b) > 1e-4 * bounds.diameter() {
                let path = Place::Plane { points: vec![a, b], paths: Vec::new() };
                return Err(Refusal::new(field, msg!("domain.curve-jumps", t = t)).at(path));
            }
            samples.extend(pending.pop());
        } else if samples.len() > MOST_PIECES {
            return Err(Refusal::new(field, msg!("domain.curve-winds")));
        } else {
            pending.push(between);
        }
    }
    // Where the curve stands still, or closes in on a corner, one sample is enough.
    let last = samples[samples.len() - 1];
    samples.dedup_by(|later, earlier| distance(later.1, earlier.1) <= least / 2.0);
    samples.truncate((samples.len() - 1).max(1));
    samples.push(last);
    Ok(samples)
}

/// The samples at which the curve turns at once.
fn find_corners(curve: &TypedCurve, samples: &[(f64, Point)]) -> Vec<(f64, Point)> {
    let diameter = Bounds::of(samples.iter().map(|sample| sample.1)).diameter();
    let may_kink = curve.coordinates.iter().any(|formula| formula.is_piecewise());
    let turn = |[a, p, b]: [Point; 3]| angle_between(sub(p, a), sub(b, p)).abs();
    let ends = [samples[0].1, samples[samples.len() - 1].1];
    let is_corner = |three: &&[(f64, Point)]| {
        let [(before, a), (t, p), (after, b)] = [three[0], three[1], three[2]];
        let [near_a, near_b] = [before, after].map(|other| curve.at(t + 1e-3 * (other - t)));
        let is_kink = may_kink && turn([near_a, p, near_b]) > (0.5 * turn([a, p, b])).max(1e-3);
        (is_kink || turn([a, p, b]) > MOST_TURN) && ends.iter().all(|&end| distance(end, p) > 1e-5 * diameter)
    };
    let mut corners: Vec<_> = samples.windows(3).filter(is_corner).map(|three| three[1]).collect();
    corners.dedup_by(|later, earlier| distance(later.1, earlier.1) <= 1e-5 * diameter);
    corners.into_iter().map(|corner| sharpened(curve, corner, samples)).collect()
}

/// A cusp is the point that is furthest from the sample before it. A kink is a sample already.
fn sharpened(curve: &TypedCurve, corner: (f64, Point), samples: &[(f64, Point)]) -> (f64, Point) {
    let place = samples.iter().position(|&sample| sample == corner).unwrap_or(1);
    let [(before, a), (after, b)] = [samples[place - 1], samples[place + 1]];
    if angle_between(sub(corner.1, a), sub(b, corner.1)).abs() < 3.0 {
        return corner;
    }
    let t = least_of(|t| -distance(curve.at(t), a), [before, after]);
    (t, curve.at(t))
}

/// Enough of the samples' parameters for the arcs between them to be short.
fn thinned(samples: &[(f64, Point)]) -> impl Iterator<Item = f64> {
    let diameter = Bounds::of(samples.iter().map(|sample| sample.1)).diameter();
    let ends = [samples[0].1, samples[samples.len() - 1].1];
    let mut turned = 0.0;
    let inner = samples.windows(3).filter_map(move |three| {
        // Next to an end, the turn between samples may be all round-off.
        if ends.iter().all(|&end| distance(end, three[1].1) > 1e-5 * diameter) {
            turned += angle_between(sub(three[1].1, three[0].1), sub(three[2].1, three[1].1)).abs();
        }
        let is_kept = turned > 0.7 * MOST_TURN;
        turned = if is_kept { 0.0 } else { turned };
        is_kept.then_some(three[1].0)
    });
    [samples[0].0].into_iter().chain(inner).chain([samples[samples.len() - 1].0])
}

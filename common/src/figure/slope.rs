//! The triangles that show reference slopes on a log–log chart. Each goes beside its series, where it hides the least.

use plotters::prelude::DrawingBackend;

use super::label::{Label, width};
use super::path::{clipped, polylines};
use super::pen::{Anchor, Drawn, Pen};
use super::{Chart, Frame};
use crate::geometry::{Point, distance, lerp};
use crate::message::number;

/// A right triangle, in pixels. The order is written beside its upright side.
struct Triangle {
    /// The sharp end of the level side, the right angle, and the other end of the upright side.
    corners: [Point; 3],
    /// 1 if the triangle is under its hypotenuse, and −1 if it is over it.
    side: f64,
    /// The box round the triangle and its label.
    room: [Point; 2],
}

impl<B: DrawingBackend> Pen<'_, B> {
    pub fn slopes(&self, chart: &Chart, frame: Frame) -> Drawn<B> {
        if chart.slopes.is_empty() || !(chart.x.log && chart.y.log) {
            return Ok(());
        }
        let trace = |series| {
            let parts = polylines(series, frame).into_iter().flat_map(|line| clipped(&line, frame));
            parts.flat_map(|part| sampled(&part)).collect()
        };
        let traces: Vec<Vec<Point>> = chart.series.iter().map(trace).collect();
        let mut obstacles = traces.concat();
        let size = 0.92 * self.look.font_size;
        for slope in chart.slopes.iter().filter(|slope| slope.order.is_normal()) {
            let Some(trace) = traces.get(slope.series) else { continue };
            let text = fraction(slope.order);
            let gradient = slope.order * frame.y.unit() / frame.x.unit();
            let label = [size * (width(&text) + 0.6), size];
            let places =
                [1.0, -1.0].into_iter().flat_map(|side| [0.25, 0.5, 0.05, 0.75, 0.95].map(|share| (side, share)));
            let candidates =
                places.filter_map(|(side, share)| Triangle::beside(trace, share, side, gradient, label, frame));
            let Some(triangle) = candidates.min_by_key(|triangle| triangle.covers(&obstacles)) else { continue };

            let ([tip, corner, top], ink) = (triangle.corners, chart.series[slope.series].ink);
            let outline = [tip, corner, top, tip];
            self.fill(&outline, self.colour(ink, 0.1))?;
            self.line(&outline, self.colour(ink, 0.9), 0.5 * self.look.line_width)?;
            let (anchor, gap) = if corner[0] > tip[0] { (Anchor::Start, 0.35) } else { (Anchor::End, -0.35) };
            let middle = lerp(corner, top, 0.5);
            self.text(&Label::plain(&text), [middle[0] + gap * size, middle[1]], anchor, size, ink)?;
            obstacles.extend(sampled(&outline).into_iter().chain(sampled(&triangle.room)));
        }
        Ok(())
    }
}

impl Triangle {
    /// The triangle a `share` of the way along a trace, just clear of it, if that is inside the frame.
    fn beside(trace: &[Point], share: f64, side: f64, gradient: f64, label: Point, frame: Frame) -> Option<Self> {
        let first = trace.iter().map(|point| point[0]).reduce(f64::min)?;
        let last = trace.iter().map(|point| point[0]).reduce(f64::max)?;
        let run = (0.17 * frame.x.length()).min(0.22 * frame.y.length() / gradient.abs());
        let left = first + share * (last - first - run);
        let near = trace.iter().filter(|point| (left - 4.0..=left + run + 4.0).contains(&point[0]));
        let reach = near.map(|point| side * (point[1] - gradient * (point[0] - left))).reduce(f64::max)?;
        let start = side * (reach + 0.75 * label[1] * gradient.hypot(1.0));
        let (a, b) = ([left, start], [left + run, start + gradient * run]);
        let (tip, top) = if side * gradient < 0.0 { (a, b) } else { (b, a) };
        let (corner, middle) = ([top[0], tip[1]], (tip[1] + top[1]) / 2.0);
        let far = corner[0] + label[0].copysign(corner[0] - tip[0]);
        let reach = (tip[1] - top[1]).abs().max(label[1]) / 2.0 + 2.0;
        let room = [[far.min(tip[0]), middle - reach], [far.max(tip[0]), middle + reach]];
        room.iter().all(|&corner| frame.contains(corner)).then_some(Self { corners: [tip, corner, top], side, room })
    }

    fn covers(&self, obstacles: &[Point]) -> usize {
        let ([tip, _, top], [min, max]) = (self.corners, self.room);
        let is_in_room = |point: &&Point| (0..2).all(|axis| (min[axis] - 3.0..=max[axis] + 3.0).contains(&point[axis]));
        let hypotenuse = |x: f64| tip[1] + (top[1] - tip[1]) * (x - tip[0]) / (top[0] - tip[0]);
        obstacles.iter().filter(is_in_room).filter(|point| self.side * (point[1] - hypotenuse(point[0])) > -4.0).count()
    }
}

/// Points along a polyline, a few pixels apart.
fn sampled(line: &[Point]) -> Vec<Point> {
    let along = |ends: &[Point]| {
        let (a, b) = (ends[0], ends[1]);
        let steps = (distance(a, b) / 3.0).ceil().max(1.0);
        (0..=steps as usize).map(move |step| lerp(a, b, step as f64 / steps))
    };
    line.windows(2).flat_map(along).collect()
}

/// `2`, `2/3` or `−1/2`; in decimals if the order is no simple fraction.
pub fn fraction(order: f64) -> String {
    let is_whole = |value: f64| (value - value.round()).abs() < 1e-6;
    match (1..=9).map(f64::from).find(|denominator| is_whole(order * denominator)) {
        Some(denominator) if denominator > 1.0 => format!("{}/{denominator}", number::brief(order * denominator, 3)),
        _ => number::brief(order, 3),
    }
}

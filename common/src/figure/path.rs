//! A series as polylines in pixels: broken where it has no value, thinned to what can be seen, and clipped.

use super::{Frame, Series};
use crate::geometry::{Point, lerp};

/// The width within which only the extremes of a curve can be seen.
const COLUMN: f64 = 0.5;

pub fn polylines(series: &Series, frame: Frame) -> Vec<Vec<Point>> {
    let mut lines: Vec<Vec<Point>> = Vec::new();
    let mut follows_speck = false;
    for piece in &series.pieces {
        let pixels: Vec<Point> = piece.iter().map(|&point| frame.to_pixel(point)).collect();
        for run in pixels.split(|pixel| pixel[0].is_nan() || pixel[1].is_nan()).filter(|run| !run.is_empty()) {
            // A jump between pieces narrower than a column cannot be seen, and there may be 100,000 of them.
            let is_near = |point: &Point| (point[0] - run[0][0]).abs() < COLUMN;
            let is_speck = run.iter().all(is_near);
            match lines.last_mut() {
                Some(line) if is_speck && follows_speck && line.last().is_some_and(is_near) => line.extend(run),
                _ => lines.push(run.to_vec()),
            }
            follows_speck = is_speck;
        }
    }
    lines.iter().map(|line| thinned(line)).collect()
}

/// Of consecutive points in one column, keeps the first, the highest, the lowest and the last.
fn thinned(line: &[Point]) -> Vec<Point> {
    let mut kept = Vec::new();
    for column in line.chunk_by(|a, b| (a[0] / COLUMN).floor() == (b[0] / COLUMN).floor()) {
        let by_height = |a: &usize, b: &usize| column[*a][1].total_cmp(&column[*b][1]);
        let indices = 0..column.len();
        let extremes = [indices.clone().min_by(by_height), indices.max_by(by_height)].map(Option::unwrap_or_default);
        let mut chosen = [0, extremes[0], extremes[1], column.len() - 1];
        chosen.sort_unstable();
        kept.extend(chosen.map(|index| column[index]));
    }
    kept.dedup();
    kept
}

/// The parts of a polyline inside the frame.
pub fn clipped(line: &[Point], frame: Frame) -> Vec<Vec<Point>> {
    let mut parts: Vec<Vec<Point>> = Vec::new();
    for [from, to] in line.windows(2).filter_map(|ends| clip(ends[0], ends[1], frame)) {
        match parts.last_mut() {
            Some(part) if part.last() == Some(&from) => part.push(to),
            _ => parts.push(vec![from, to]),
        }
    }
    parts
}

/// Liang and Barsky's clipping of a segment.
fn clip(a: Point, b: Point, frame: Frame) -> Option<[Point; 2]> {
    if frame.contains(a) && frame.contains(b) {
        return Some([a, b]);
    }
    let [min, max] = frame.corners();
    let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
    for axis in 0..2 {
        // A segment parallel to these sides gets infinite times: of both signs if it runs between them.
        let [s, t] = [min[axis] - 1e-3, max[axis] + 1e-3].map(|side| (side - a[axis]) / (b[axis] - a[axis]));
        (enter, leave) = (enter.max(s.min(t)), leave.min(s.max(t)));
    }
    let end = |point, time| if frame.contains(point) { point } else { lerp(a, b, time) };
    (enter < leave).then(|| [end(a, enter), end(b, leave)])
}

/// A polyline with its points outside the frame moved onto the frame's edge, so that the area under it can be filled.
pub fn clamped(line: &[Point], frame: Frame) -> Vec<Point> {
    let mut outline = Vec::new();
    for ends in line.windows(2) {
        outline.push(ends[0]);
        outline.extend(clip(ends[0], ends[1], frame).into_iter().flatten());
    }
    outline.extend(line.last());
    outline.into_iter().map(|pixel| nearest_inside(pixel, frame)).collect()
}

pub fn nearest_inside(pixel: Point, frame: Frame) -> Point {
    let [min, max] = frame.corners();
    [0, 1].map(|axis| pixel[axis].max(min[axis]).min(max[axis]))
}

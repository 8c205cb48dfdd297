//! How each kind of series is drawn.

use std::collections::HashSet;

use plotters::prelude::DrawingBackend;

use super::frame::bar_width;
use super::path::{clamped, clipped, nearest_inside, polylines};
use super::pen::{Drawn, Pen};
use super::{Frame, Ink, Series, Stroke};
use crate::geometry::{Point, distance};

const BAR_OPACITY: f64 = 0.8;

impl<B: DrawingBackend> Pen<'_, B> {
    pub fn series(&self, series: &Series, frame: Frame) -> Drawn<B> {
        let Series { stroke, ink, .. } = *series;
        let lines = polylines(series, frame);
        // A logarithmic axis has no zero, so bars, stems and areas start from the bottom edge.
        let ground =
            if frame.y.is_log() { frame.y.pixels[0] } else { nearest_inside(frame.to_pixel([0.0; 2]), frame)[1] };
        match stroke {
            Stroke::Dots | Stroke::Rings => self.marks(&visible_points(series, frame), stroke, ink),
            Stroke::Bars => self.bars(series, &lines.concat(), frame, ground),
            Stroke::Stems => {
                let mut tips = lines.iter().flatten().filter(|tip| frame.contains([tip[0], ground]));
                tips.try_for_each(|&tip| self.stem(nearest_inside(tip, frame), ground, ink))
            }
            Stroke::Line | Stroke::Thin | Stroke::Dashed | Stroke::Area | Stroke::LineAndDots => {
                for line in &lines {
                    if stroke == Stroke::Area {
                        self.shade(clamped(line, frame), ground, ink)?;
                    }
                    // A point with no neighbour would otherwise not show.
                    if line.len() == 1 && frame.contains(line[0]) {
                        self.dot(line[0], self.look.line_width, self.colour(ink, 1.0))?;
                    }
                    clipped(line, frame).iter().try_for_each(|part| self.curve(part, stroke, ink))?;
                }
                let points = if stroke == Stroke::LineAndDots { visible_points(series, frame) } else { Vec::new() };
                // Dots that would run together only thicken the line.
                let has_room = points.len() as f64 * 3.0 * self.look.line_width <= frame.x.length();
                if has_room { self.marks(&points, stroke, ink) } else { Ok(()) }
            }
        }
    }

    /// A series in miniature, for a legend, between two points at one height.
    pub fn sample(&self, stroke: Stroke, ink: Ink, from: Point, to: Point) -> Drawn<B> {
        let ([x, y], reach) = ([(from[0] + to[0]) / 2.0, from[1]], 0.45 * self.look.font_size);
        match stroke {
            Stroke::Dots | Stroke::Rings => self.marks(&[[x, y]], stroke, ink),
            Stroke::Stems => self.stem([x, y - 1.3 * reach], y + 1.3 * reach, ink),
            Stroke::Bars => self.block([[x - reach, y - reach], [x + reach, y + reach]], self.colour(ink, BAR_OPACITY)),
            Stroke::Area => {
                let top = [from, to].map(|[x, y]| [x, y - reach]);
                self.shade(top.to_vec(), y + reach, ink)?;
                self.curve(&top, stroke, ink)
            }
            Stroke::LineAndDots => self.curve(&[from, to], stroke, ink).and(self.marks(&[[x, y]], stroke, ink)),
            Stroke::Line | Stroke::Thin | Stroke::Dashed => self.curve(&[from, to], stroke, ink),
        }
    }

    fn curve(&self, path: &[Point], stroke: Stroke, ink: Ink) -> Drawn<B> {
        let (colour, width) = (self.colour(ink, 1.0), self.look.line_width);
        // Dashes along dense noise would be countless, and look solid anyway.
        let is_calm = || path.windows(2).map(|ends| distance(ends[0], ends[1])).sum::<f64>() < 20.0 * self.size()[0];
        match stroke {
            Stroke::Thin => self.line(path, colour, 0.5 * width),
            Stroke::Dashed if is_calm() => self.dashes(path, colour, 0.75 * width),
            _ => self.line(path, colour, width),
        }
    }

    fn marks(&self, points: &[Point], stroke: Stroke, ink: Ink) -> Drawn<B> {
        let (colour, width) = (self.colour(ink, 1.0), self.look.line_width);
        let radius = if points.len() > 100 { width } else { 1.25 * width + 1.0 };
        points.iter().try_for_each(|&point| match stroke {
            Stroke::Rings => self.ring(point, 2.0 * width + 3.0, colour, 0.75 * width),
            _ => self.dot(point, radius, colour),
        })
    }

    fn shade(&self, mut outline: Vec<Point>, ground: f64, ink: Ink) -> Drawn<B> {
        outline.extend([outline[outline.len() - 1], outline[0]].map(|[x, _]| [x, ground]));
        self.fill(&outline, self.colour(ink, 0.16))
    }

    fn bars(&self, series: &Series, tops: &[Point], frame: Frame, ground: f64) -> Drawn<B> {
        let spacing = if frame.x.is_log() {
            tops.windows(2).map(|pair| (pair[1][0] - pair[0][0]).abs()).fold(frame.x.length() / 4.0, f64::min)
        } else {
            bar_width(series) * frame.x.unit()
        };
        let reach = if spacing > 4.0 { spacing / 2.0 - 0.5 } else { spacing.max(1.0) / 2.0 };
        tops.iter().try_for_each(|&[x, y]| {
            let corners = [[x - reach, y.min(ground)], [x + reach, y.max(ground)]];
            self.block(corners.map(|corner| nearest_inside(corner, frame)), self.colour(series.ink, BAR_OPACITY))
        })
    }

    fn stem(&self, [x, tip]: Point, ground: f64, ink: Ink) -> Drawn<B> {
        let (colour, width) = (self.colour(ink, 1.0), self.look.line_width);
        let length = 3.0 * width + 3.0;
        let head = (ground - tip).max(-length).min(length);
        self.line(&[[x, ground], [x, tip + 0.9 * head]], colour, width)?;
        self.fill(&[[x, tip], [x - 0.45 * head, tip + head], [x + 0.45 * head, tip + head]], colour)
    }
}

/// The points in the frame, without those that an earlier one hides.
fn visible_points(series: &Series, frame: Frame) -> Vec<Point> {
    let mut taken = HashSet::new();
    let pixels = series.pieces.iter().flatten().map(|&point| frame.to_pixel(point));
    pixels.filter(|&pixel| frame.contains(pixel) && taken.insert(pixel.map(|at| (at / 2.0) as i32))).collect()
}

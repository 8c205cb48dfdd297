//! What is drawn over the picture. Positions are in the plane; widths and radii are in pixels.

use std::f64::consts::TAU;

use common::figure::Ink;
use common::geometry::{Bounds, Point, add, distance, scale, sub};
use js_sys::Array;
use wasm_bindgen::JsValue;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

use super::camera::Camera;
use crate::prelude::*;

/// A shape or a label drawn over the picture.
#[derive(Clone, PartialEq)]
pub enum Mark {
    Lines(Vec<Vec<Point>>, Pen),
    Fill(Vec<Vec<Point>>, Pen),
    /// Polygons shaded with slanting lines.
    Hatch(Vec<Vec<Point>>, Tone),
    Dot(Point, f64, Tone),
    /// A hollow dot, for what can be dragged.
    Handle(Point, f64, Tone),
    Ring(Point, f64, Tone),
    /// Arrows, each from its first point to its second.
    Arrows(Vec<[Point; 2]>, Tone),
    /// Text centred on a point, moved by some pixels.
    Label(Point, [f64; 2], String, Tone),
    /// Like `Label`, but larger and on a background, for the few numbers that matter most.
    Tag(Point, [f64; 2], String, Tone),
}

impl Mark {
    /// Lines with a border in the background colour, so that they show on any field.
    pub fn outlined(paths: Vec<Vec<Point>>, tone: Tone, width: f64) -> [Self; 2] {
        [Self::Lines(paths.clone(), Pen::new(Tone::Paper, 2.0 * width)), Self::Lines(paths, Pen::new(tone, width))]
    }
}

/// A colour of the theme.
#[derive(Clone, Copy, PartialEq)]
pub enum Tone {
    Ink,
    Muted,
    Rule,
    Paper,
    Accent,
    Warm,
    Danger,
    /// The colour of a chart's nth series.
    Series(usize),
    /// A fixed colour, the same in every theme.
    Rgb([u8; 3]),
}

/// How a line or a fill is drawn: colour, width, dashes and opacity.
#[derive(Clone, Copy, PartialEq)]
pub struct Pen {
    tone: Tone,
    width: f64,
    dash: Option<[f64; 2]>,
    opacity: f64,
}

impl Pen {
    pub fn new(tone: Tone, width: f64) -> Self {
        Self { tone, width, dash: None, opacity: 1.0 }
    }

    pub fn dashed(self, dash: [f64; 2]) -> Self {
        Self { dash: Some(dash), ..self }
    }

    pub fn faint(self) -> Self {
        Self { opacity: 0.3, ..self }
    }
}

/// A cleared 2D canvas that draws in CSS pixels and in the theme's colours.
pub struct Canvas2d {
    pub context: CanvasRenderingContext2d,
    /// The page's font size relative to the usual one.
    pub zoom: f64,
    theme: [String; 7],
}

impl Canvas2d {
    pub fn new(canvas: &HtmlCanvasElement, size: [f64; 2]) -> Option<Self> {
        let (ratio, zoom) = (dom::pixel_ratio(), dom::type_scale());
        dom::fit_canvas(canvas, size, ratio);
        let context = dom::context_of(canvas)?;
        context.set_transform(ratio, 0.0, 0.0, ratio, 0.0, 0.0).ok()?;
        context.clear_rect(0.0, 0.0, size[0] + 1.0, size[1] + 1.0);
        context.set_line_cap("round");
        context.set_line_join("round");
        context.set_text_baseline("middle");
        context.set_font(&format!("{}px Inter, sans-serif", 12.0 * zoom));
        let theme = ["--ink", "--muted", "--rule", "--paper", "--accent", "--warm", "--danger"].map(dom::root_style);
        Some(Self { context, zoom, theme })
    }

    fn take(&self, pen: Pen) {
        let tones = [Tone::Ink, Tone::Muted, Tone::Rule, Tone::Paper, Tone::Accent, Tone::Warm, Tone::Danger];
        let colour = match pen.tone {
            Tone::Series(index) => Ink::Colour(index).css(app().dark.get()),
            Tone::Rgb([red, green, blue]) => format!("rgb({red} {green} {blue})"),
            tone => self.theme[tones.iter().position(|&other| other == tone).unwrap_or(0)].clone(),
        };
        self.context.set_stroke_style_str(&colour);
        self.context.set_fill_style_str(&colour);
        self.context.set_global_alpha(pen.opacity);
        self.context.set_line_width(pen.width * self.zoom);
        _ = self.context.set_line_dash(
            &pen.dash.iter().flatten().map(|length| JsValue::from(length * self.zoom)).collect::<Array>(),
        );
    }

    fn trace(&self, paths: &[Vec<Point>], to_pixel: &dyn Fn(Point) -> Point) {
        self.context.begin_path();
        for path in paths {
            for (index, [x, y]) in path.iter().map(|&point| to_pixel(point)).enumerate() {
                if index == 0 { self.context.move_to(x, y) } else { self.context.line_to(x, y) }
            }
        }
    }

    /// Draws polylines given in pixels.
    pub fn lines(&self, paths: &[Vec<Point>], pen: Pen) {
        self.trace(paths, &|pixel| pixel);
        self.take(pen);
        self.context.stroke();
    }

    /// Draws text at a pixel. `align` is `left`, `center` or `right`.
    pub fn text(&self, text: &str, [x, y]: Point, align: &str, tone: Tone) {
        self.context.set_text_align(align);
        self.take(Pen::new(tone, 1.0));
        _ = self.context.fill_text(text, x, y);
    }

    /// Runs `draw` with all drawing clipped to `frame`.
    pub fn clipped(&self, frame: Bounds, draw: impl FnOnce()) {
        self.context.save();
        self.context.begin_path();
        self.context.rect(frame.min[0], frame.min[1], frame.size()[0], frame.size()[1]);
        self.context.clip();
        draw();
        self.context.restore();
    }

    fn disc(&self, [x, y]: Point, radius: f64, inside: Option<Tone>, edge: Pen) {
        self.context.begin_path();
        _ = self.context.arc(x, y, radius * self.zoom, 0.0, TAU);
        if let Some(inside) = inside {
            self.take(Pen::new(inside, 0.0));
            self.context.fill();
        }
        self.take(edge);
        self.context.stroke();
    }

    pub fn mark(&self, mark: &Mark, camera: &Camera) {
        let to_pixel = |point| camera.to_pixel(point);
        match mark {
            Mark::Lines(paths, pen) => {
                self.trace(paths, &to_pixel);
                self.take(*pen);
                self.context.stroke();
            }
            Mark::Fill(polygons, pen) => {
                self.trace(polygons, &to_pixel);
                self.take(*pen);
                self.context.fill();
            }
            Mark::Hatch(polygons, tone) => {
                self.context.save();
                self.trace(polygons, &to_pixel);
                self.context.clip();
                let [width, height] = camera.size;
                let offsets = (0..).map(|line| f64::from(line) * 16.0 * self.zoom).take_while(|&x| x < width + height);
                let lines: Vec<_> = offsets.map(|x| vec![[x, 0.0], [x - 0.5 * height, height]]).collect();
                self.lines(&lines, Pen { opacity: 0.35, ..Pen::new(Tone::Paper, 3.6) });
                self.lines(&lines, Pen { opacity: 0.45, ..Pen::new(*tone, 1.2) });
                self.context.restore();
            }
            Mark::Dot(at, radius, tone) => self.disc(to_pixel(*at), *radius, Some(*tone), Pen::new(Tone::Paper, 1.5)),
            Mark::Handle(at, radius, tone) => {
                self.disc(to_pixel(*at), *radius, Some(Tone::Paper), Pen::new(*tone, 2.0))
            }
            Mark::Ring(at, radius, tone) => self.disc(to_pixel(*at), *radius, None, Pen::new(*tone, 2.5)),
            Mark::Arrows(arrows, tone) => {
                let paths: Vec<_> =
                    arrows.iter().flat_map(|arrow| arrow_paths(arrow.map(to_pixel), 7.0 * self.zoom)).collect();
                self.lines(&paths, Pen::new(Tone::Paper, 3.4));
                self.lines(&paths, Pen::new(*tone, 1.5));
            }
            Mark::Tag(at, offset, text, tone) => {
                let [x, y] = add(to_pixel(*at), scale(*offset, self.zoom));
                let reach = 3.6 * self.zoom * (text.chars().count() as f64 - 0.9);
                self.lines(&[vec![[x - reach, y], [x + reach, y]]], Pen::new(Tone::Paper, 22.0));
                self.context.save();
                self.context.set_font(&format!("600 {}px Inter, sans-serif", 14.0 * self.zoom));
                self.text(text, [x, y], "center", *tone);
                self.context.restore();
            }
            Mark::Label(at, offset, text, tone) => {
                let [x, y] = add(to_pixel(*at), scale(*offset, self.zoom));
                self.context.set_text_align("center");
                self.take(Pen::new(Tone::Paper, 4.0));
                _ = self.context.stroke_text(text, x, y);
                self.text(text, [x, y], "center", *tone);
            }
        }
    }
}

fn arrow_paths([tail, tip]: [Point; 2], head: f64) -> [Vec<Point>; 2] {
    let [x, y] = scale(sub(tail, tip), (head / distance(tail, tip)).min(0.4));
    [vec![tail, tip], vec![add(tip, [x - 0.5 * y, y + 0.5 * x]), tip, add(tip, [x + 0.5 * y, y - 0.5 * x])]]
}

//! The canvas back end for the picture's marks and axes. `common::picture` defines them, and writes them as SVG.

use std::f64::consts::TAU;

use common::figure::Ink;
use common::geometry::{Bounds, Point};
use common::picture::{Primitive, Text};
use js_sys::Array;
use wasm_bindgen::JsValue;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

use crate::prelude::*;

pub use common::picture::{Mark, Pen, Tone};

/// A cleared 2D canvas that draws in CSS pixels and in the theme's colours.
pub struct Canvas2d {
    pub context: CanvasRenderingContext2d,
    theme: [String; 7],
}

impl Canvas2d {
    pub fn new(canvas: &HtmlCanvasElement, size: [f64; 2]) -> Option<Self> {
        let ratio = dom::pixel_ratio();
        dom::fit_canvas(canvas, size, ratio);
        let context = dom::context_of(canvas)?;
        context.set_transform(ratio, 0.0, 0.0, ratio, 0.0, 0.0).ok()?;
        context.clear_rect(0.0, 0.0, size[0] + 1.0, size[1] + 1.0);
        context.set_line_cap("round");
        context.set_line_join("round");
        context.set_text_baseline("middle");
        let theme = ["--ink", "--muted", "--rule", "--paper", "--accent", "--warm", "--danger"].map(dom::root_style);
        Some(Self { context, theme })
    }

    pub fn draw(&self, primitive: &Primitive) {
        let context = &self.context;
        match primitive {
            Primitive::Lines(paths, pen) => {
                self.trace(paths);
                self.take(*pen);
                context.stroke();
            }
            Primitive::Fill(polygons, pen) => {
                self.trace(polygons);
                self.take(*pen);
                context.fill();
            }
            &Primitive::Circle { center: [x, y], radius, inside, edge } => {
                context.begin_path();
                _ = context.arc(x, y, radius, 0.0, TAU);
                if let Some(inside) = inside {
                    self.take(Pen::new(inside, 0.0));
                    context.fill();
                }
                self.take(edge);
                context.stroke();
            }
            Primitive::Text(text) => self.text(text),
            Primitive::Gradient(bounds, colours) => self.gradient(*bounds, colours),
            Primitive::Clipped(polygons, inner) => {
                context.save();
                self.trace(polygons);
                context.clip();
                inner.iter().for_each(|primitive| self.draw(primitive));
                context.restore();
            }
        }
    }

    fn take(&self, pen: Pen) {
        let tones = [Tone::Ink, Tone::Muted, Tone::Rule, Tone::Paper, Tone::Accent, Tone::Warm, Tone::Danger];
        let colour = match (pen.tone, tones.iter().position(|&tone| tone == pen.tone)) {
            (_, Some(index)) => self.theme[index].clone(),
            (Tone::Series(index), _) => Ink::Colour(index).css(app().dark.get()),
            (fixed, _) => fixed.on_white(),
        };
        self.context.set_stroke_style_str(&colour);
        self.context.set_fill_style_str(&colour);
        self.context.set_global_alpha(pen.opacity);
        self.context.set_line_width(pen.width);
        _ = self.context.set_line_dash(&pen.dash.into_iter().flatten().map(JsValue::from).collect::<Array>());
    }

    fn trace(&self, paths: &[Vec<Point>]) {
        self.context.begin_path();
        for path in paths {
            for (index, &[x, y]) in path.iter().enumerate() {
                if index == 0 { self.context.move_to(x, y) } else { self.context.line_to(x, y) }
            }
        }
    }

    fn text(&self, Text { text, at: [x, y], align, size, tone, bold, border }: &Text) {
        self.context.set_font(&format!("{} {size}px Inter, sans-serif", if *bold { 600 } else { 400 }));
        self.context.set_text_align(["left", "center", "right"][*align as usize]);
        if let Some(border) = *border {
            self.take(border);
            _ = self.context.stroke_text(text, *x, *y);
        }
        self.take(Pen::new(*tone, 1.0));
        _ = self.context.fill_text(text, *x, *y);
    }

    fn gradient(&self, bounds: Bounds, colours: &[[u8; 3]]) {
        let ([left, top], [right, bottom], [width, height]) = (bounds.min, bounds.max, bounds.size());
        let [x, y] = if height > width { [left, top] } else { [right, bottom] };
        let gradient = self.context.create_linear_gradient(left, bottom, x, y);
        for (index, &colour) in colours.iter().enumerate() {
            _ = gradient.add_color_stop(index as f32 / (colours.len() - 1) as f32, &Tone::Rgb(colour).on_white());
        }
        self.context.set_global_alpha(1.0);
        self.context.set_fill_style_canvas_gradient(&gradient);
        self.context.fill_rect(left, top, width, height);
    }
}

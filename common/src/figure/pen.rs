//! Lines, shapes and text on a plotters back end, in CSS pixels.

use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::label::{
    Label, {self},
};
use super::look::FONT_FAMILY;
use super::{ChartStyle, Ink, spans};
use crate::geometry::Point;

/// The result of a drawing operation on back end `B`.
pub type Drawn<B, T = ()> = Result<T, DrawingAreaErrorKind<<B as DrawingBackend>::ErrorType>>;

/// Draws on a plotters drawing area, and converts CSS pixels to the back end's pixels.
pub struct Pen<'a, B: DrawingBackend> {
    pub area: &'a DrawingArea<B, Shift>,
    pub look: &'a ChartStyle,
    /// SVG lays out a line's subscripts by itself, in whatever font its reader has.
    pub is_svg: bool,
}

/// Which point of a line of text is put at the given place. It is always at half the text's height.
#[derive(Clone, Copy, PartialEq)]
pub enum Anchor {
    Start,
    Middle,
    End,
    /// The middle of a line that reads upwards.
    Upright,
}

impl<B: DrawingBackend> Pen<'_, B> {
    pub fn size(&self) -> Point {
        let (width, height) = self.area.dim_in_pixel();
        [width, height].map(|pixels| f64::from(pixels) / self.look.scale)
    }

    pub fn colour(&self, ink: Ink, opacity: f64) -> RGBAColor {
        ink.rgb(self.look.dark).mix(opacity)
    }

    fn device(&self, point: Point) -> (i32, i32) {
        point.map(|pixel| (pixel * self.look.scale).round() as i32).into()
    }

    fn length(&self, pixels: f64) -> u32 {
        (pixels * self.look.scale).round().max(1.0) as u32
    }

    fn devices(&self, path: &[Point]) -> Vec<(i32, i32)> {
        let mut points: Vec<_> = path.iter().map(|&point| self.device(point)).collect();
        points.dedup();
        points
    }

    pub fn line(&self, path: &[Point], colour: RGBAColor, width: f64) -> Drawn<B> {
        self.area.draw(&PathElement::new(self.devices(path), colour.stroke_width(self.length(width))))
    }

    pub fn dashes(&self, path: &[Point], colour: RGBAColor, width: f64) -> Drawn<B> {
        let (dash, gap) = (self.length(3.0 + 2.0 * width), self.length(2.0 + 1.5 * width));
        self.area.draw(&DashedPathElement::new(self.devices(path), dash, gap, colour.stroke_width(self.length(width))))
    }

    pub fn fill(&self, outline: &[Point], colour: RGBAColor) -> Drawn<B> {
        self.area.draw(&Polygon::new(self.devices(outline), colour.filled()))
    }

    pub fn block(&self, [min, max]: [Point; 2], colour: RGBAColor) -> Drawn<B> {
        self.area.draw(&Rectangle::new([self.device(min), self.device(max)], colour.filled()))
    }

    /// A sharp horizontal or vertical line, one pixel wide.
    pub fn rule(&self, from: Point, to: Point, colour: RGBAColor) -> Drawn<B> {
        let min = [0, 1].map(|axis| from[axis].min(to[axis]).floor());
        let max = [0, 1].map(|axis| from[axis].max(to[axis]).floor() + 1.0);
        self.block([min, max], colour)
    }

    pub fn dot(&self, centre: Point, radius: f64, colour: RGBAColor) -> Drawn<B> {
        self.area.draw(&Circle::new(self.device(centre), self.length(radius), colour.filled()))
    }

    pub fn ring(&self, centre: Point, radius: f64, colour: RGBAColor, width: f64) -> Drawn<B> {
        self.area.draw(&Circle::new(self.device(centre), self.length(radius), colour.stroke_width(self.length(width))))
    }

    pub fn text(&self, label: &Label, at: Point, anchor: Anchor, size: f64, ink: Ink) -> Drawn<B> {
        let (side, share) = match anchor {
            Anchor::Start => (HPos::Left, 0.0),
            Anchor::Middle | Anchor::Upright => (HPos::Center, 0.5),
            Anchor::End => (HPos::Right, 1.0),
        };
        let write = |text: &str, [along, down]: Point, side, size: f64| {
            let style = font(size * self.look.scale).color(&self.colour(ink, 1.0)).pos(Pos::new(side, VPos::Center));
            if anchor == Anchor::Upright {
                let style = style.transform(FontTransform::Rotate270);
                self.area.draw_text(text, &style, self.device([at[0] + down, at[1] - along]))
            } else {
                self.area.draw_text(text, &style, self.device([at[0] + along, at[1] + down]))
            }
        };
        if self.is_svg {
            return write(&spans::marked(label), [0.0; 2], side, size * spans::FONT_CORRECTION);
        }
        if let [(label::Level::Base, text)] = &label.0[..] {
            return write(text, [0.0; 2], side, size);
        }
        // Two pieces of text can both be aligned at the point where they meet.
        // Only a longer label needs measuring, which is slow in a browser.
        let measure = |text: &str| if label.0.len() > 2 { self.measure(text) } else { label::width(text) };
        let widths: Vec<f64> = label.0.iter().map(|(level, text)| size * level.size() * measure(text)).collect();
        let mut along = -share * widths.iter().sum::<f64>();
        for (index, ((level, text), width)) in label.0.iter().zip(widths).enumerate() {
            let (start, side) = if index == 0 { (along + width, HPos::Right) } else { (along, HPos::Left) };
            write(text, [start, size * level.drop()], side, size * level.size())?;
            along += width;
        }
        Ok(())
    }

    /// The width relative to the font size.
    fn measure(&self, text: &str) -> f64 {
        const SIZE: f64 = 100.0;
        // A browser would drop ordinary spaces at the ends.
        let measured = self.area.estimate_text_size(&text.replace(' ', "\u{a0}"), &font(SIZE).into());
        measured.map_or_else(|_| label::width(text), |(width, _)| f64::from(width) / SIZE)
    }
}

fn font(size: f64) -> FontDesc<'static> {
    FontDesc::new(FontFamily::Name(FONT_FAMILY), size, FontStyle::Normal)
}

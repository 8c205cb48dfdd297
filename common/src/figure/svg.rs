//! A chart as SVG, with its title and legend.

use plotters::prelude::{DrawingBackend, IntoDrawingArea, RGBColor, SVGBackend, WHITE};

use super::document::Svg;
use super::label::Label;
use super::pen::{Anchor, Drawn, Pen};
use super::spans::with_spans;
use super::{Chart, ChartStyle, Ink, Series};
use crate::geometry::Point;

/// Plotters has whole coordinates only, so the drawing is made this much larger than it is shown.
const FINENESS: u32 = 20;

const MARGIN: f64 = 10.0;
const DARK_PAPER: RGBColor = RGBColor(0x14, 0x18, 0x20);

impl Chart {
    /// `size` is the width and height of the whole picture in CSS pixels; the look's scale plays no part.
    pub fn to_svg(&self, look: &ChartStyle, size: [u32; 2]) -> Svg {
        let [width, height] = size.map(|side| side.clamp(100, 10_000));
        let look = ChartStyle { scale: FINENESS.into(), ..*look };
        let mut drawing = String::new();
        let area = SVGBackend::with_string(&mut drawing, (width * FINENESS, height * FINENESS)).into_drawing_area();
        Pen { area: &area, look: &look, is_svg: true }.figure(self).expect("writing to a string cannot fail");
        drop(area);

        let body = drawing.split_once('\n').unwrap_or_default().1.replace(">\n\u{e000}", ">\u{e000}");
        let body = with_spans(body.trim_end().trim_end_matches("</svg>"));
        let scale = 1.0 / f64::from(FINENESS);
        let content = format!("<g transform=\"scale({scale})\" stroke-linejoin=\"round\">\n{body}</g>\n");
        Svg { size: [width, height].map(f64::from), content }
    }
}

impl<B: DrawingBackend> Pen<'_, B> {
    fn figure(&self, chart: &Chart) -> Drawn<B> {
        let ([width, height], em) = (self.size(), self.look.font_size);
        self.area.fill(if self.look.dark { &DARK_PAPER } else { &WHITE })?;
        let title = Label::of(&chart.title, self.look.language);
        let size = ((width - 2.0 * MARGIN) / title.width()).min(1.17 * em).max(0.9 * em);
        let title = title.within((width - MARGIN) / size);
        self.text(&title, [width / 2.0, MARGIN + 0.6 * em], Anchor::Middle, size, Ink::Plain)?;

        let mut top = MARGIN + 1.6 * em;
        for row in self.legend_rows(chart, width - 2.0 * MARGIN) {
            if top > height / 2.0 {
                break;
            }
            self.legend_row(&row, [width / 2.0, top + 0.75 * em])?;
            top += 1.5 * em;
        }
        let [top, side] = [top, MARGIN / 2.0].map(|margin| (margin.round() * self.look.scale) as i32);
        Pen { area: &self.area.margin(top, side, side, side), ..*self }.chart(chart).map(drop)
    }

    fn legend_rows<'c>(&self, chart: &'c Chart, room: f64) -> Vec<Vec<(&'c Series, Label)>> {
        let room = room / self.look.font_size;
        let mut rows: Vec<Vec<_>> = Vec::new();
        for series in &chart.series {
            let Some(label) = &series.label else { continue };
            let entry = (series, Label::of(label, self.look.language).within(room - SAMPLE - GAP));
            match rows.last_mut() {
                Some(row) if row.iter().chain([&entry]).map(entry_width).sum::<f64>() - GAP <= room => row.push(entry),
                _ => rows.push(vec![entry]),
            }
        }
        rows
    }

    fn legend_row(&self, row: &[(&Series, Label)], [middle, y]: Point) -> Drawn<B> {
        let em = self.look.font_size;
        let mut x = middle - em * (row.iter().map(entry_width).sum::<f64>() - GAP) / 2.0;
        for entry @ (series, label) in row {
            self.sample(series.stroke, series.ink, [x, y], [x + (SAMPLE - 0.5) * em, y])?;
            self.text(label, [x + SAMPLE * em, y], Anchor::Start, em, Ink::Plain)?;
            x += em * entry_width(entry);
        }
        Ok(())
    }
}

/// The room for a legend entry's sample, and the gap after its label, in font sizes.
const SAMPLE: f64 = 2.2;
const GAP: f64 = 1.4;

fn entry_width((_, label): &(&Series, Label)) -> f64 {
    SAMPLE + label.width() + GAP
}

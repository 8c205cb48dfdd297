//! A chart on any plotters back end: its axes, then its series, then its slope triangles.

use plotters::coord::Shift;
use plotters::prelude::{DrawingArea, DrawingAreaErrorKind, DrawingBackend};

use super::frame::Scale;
use super::label::Label;
use super::pen::{Anchor, Drawn, Pen};
use super::ticks::Ticks;
use super::{Chart, ChartStyle, Frame, Ink};

/// Draws a chart over the whole area, with no background, title or legend.
pub fn draw<B: DrawingBackend>(
    chart: &Chart,
    area: &DrawingArea<B, Shift>,
    look: &ChartStyle,
) -> Result<Frame, DrawingAreaErrorKind<B::ErrorType>> {
    Pen { area, look, is_svg: false }.chart(chart)
}

const TICK_LENGTH: f64 = 4.0;

/// The frame, with room round it for its ticks.
struct Layout {
    frame: Frame,
    x: Ticks,
    y: Ticks,
}

impl Layout {
    fn new(chart: &Chart, [width, height]: [f64; 2], em: f64) -> Self {
        let mut frame = Frame::fitting(chart);
        // Half pixels are the middles of the rules that the axes are drawn with.
        let snap = |pixel: f64| pixel.floor() + 0.5;
        let top = snap(0.9 * em);
        frame.y.pixels = [snap(height - 3.1 * em - TICK_LENGTH).max(top + 1.0), top];
        let y = ticks(frame.y, (frame.y.length() / (3.2 * em)).clamp(3.0, 8.0) as usize);
        let left = snap(2.1 * em + em * widest(&y) + TICK_LENGTH);
        frame.x.pixels = [left, snap(width - 1.2 * em).max(left + 1.0)];

        let mut about = (frame.x.length() / (4.0 * em)).clamp(3.0, 8.0) as usize;
        while about > 2 && is_crowded(&ticks(frame.x, about), frame.x, em) {
            about -= 1;
        }
        Self { frame, x: ticks(frame.x, about), y }
    }
}

fn ticks(scale: Scale, about: usize) -> Ticks {
    if scale.is_log() { Ticks::log(scale.range(), about) } else { Ticks::linear(scale.range(), about) }
}

fn widest(ticks: &Ticks) -> f64 {
    ticks.labelled.iter().map(|(_, text)| Label::plain(text).width()).fold(0.0, f64::max)
}

fn is_crowded(ticks: &Ticks, scale: Scale, em: f64) -> bool {
    let room = em * (widest(ticks) + 0.8);
    ticks.labelled.windows(2).any(|pair| scale.to_pixel(pair[1].0) - scale.to_pixel(pair[0].0) < room)
}

impl<B: DrawingBackend> Pen<'_, B> {
    pub fn chart(&self, chart: &Chart) -> Drawn<B, Frame> {
        let layout = Layout::new(chart, self.size(), self.look.font_size);
        self.grid(&layout)?;
        self.tick_labels(&layout)?;
        self.axis_labels(chart, layout.frame)?;
        chart.series.iter().try_for_each(|series| self.series(series, layout.frame))?;
        self.slopes(chart, layout.frame)?;
        Ok(layout.frame)
    }

    fn grid(&self, Layout { frame, x, y }: &Layout) -> Drawn<B> {
        let [[left, top], [right, bottom]] = frame.corners();
        let axis = self.colour(Ink::Muted, 1.0);
        // Zero stands out from the rest of the grid.
        let grid = |value: f64| self.colour(Ink::Muted, if value == 0.0 { 0.45 } else { 0.16 });
        for &(value, _) in &x.labelled {
            let at = frame.x.to_pixel(value);
            self.rule([at, top], [at, bottom], grid(value))?;
            self.rule([at, bottom], [at, bottom + TICK_LENGTH], axis)?;
        }
        for &(value, _) in &y.labelled {
            let at = frame.y.to_pixel(value);
            self.rule([left, at], [right, at], grid(value))?;
            self.rule([left - TICK_LENGTH, at], [left, at], axis)?;
        }
        for at in x.minor.iter().map(|&value| frame.x.to_pixel(value)) {
            self.rule([at, bottom], [at, bottom + TICK_LENGTH / 2.0], axis)?;
        }
        for at in y.minor.iter().map(|&value| frame.y.to_pixel(value)) {
            self.rule([left - TICK_LENGTH / 2.0, at], [left, at], axis)?;
        }
        self.rule([left, top], [left, bottom], axis)?;
        self.rule([left, bottom], [right, bottom], axis)
    }

    fn tick_labels(&self, Layout { frame, x, y }: &Layout) -> Drawn<B> {
        let ([[left, _], [_, bottom]], em) = (frame.corners(), self.look.font_size);
        let size = 0.92 * em;
        for (value, text) in &x.labelled {
            let label = Label::plain(text);
            let middle = frame.x.to_pixel(*value).min(self.size()[0] - size * label.width() / 2.0 - 1.0);
            self.text(&label, [middle, bottom + TICK_LENGTH + 0.9 * em], Anchor::Middle, size, Ink::Muted)?;
        }
        for (value, text) in &y.labelled {
            let end = [left - TICK_LENGTH - 0.35 * em, frame.y.to_pixel(*value)];
            self.text(&Label::plain(text), end, Anchor::End, size, Ink::Muted)?;
        }
        Ok(())
    }

    fn axis_labels(&self, chart: &Chart, frame: Frame) -> Drawn<B> {
        let ([width, height], em) = (self.size(), self.look.font_size);
        let [across, down] = [frame.x, frame.y].map(|scale| (scale.pixels[0] + scale.pixels[1]) / 2.0);
        let x = (&chart.x.label, [across, height - 0.85 * em], Anchor::Middle, 2.0 * (width - across));
        let y = (&chart.y.label, [0.75 * em, down], Anchor::Upright, 2.0 * down);
        [x, y].into_iter().try_for_each(|(message, at, anchor, room)| {
            // A long label shrinks a little before it is cut.
            let label = Label::of(message, self.look.language);
            let size = (0.95 * room / label.width()).min(em).max(0.8 * em);
            self.text(&label.within(room / size), at, anchor, size, Ink::Plain)
        })
    }
}

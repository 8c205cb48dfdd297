//! A field on a mesh as an SVG figure, with axes and a colour scale.

mod bitmap;
mod layers;
mod paths;

use common::figure::raster::Corner;
use common::figure::{ColourScale, FONT_FAMILY, Ink, svg_text, ticks};
use common::geometry::{Bounds, Point, add, scale, sub};
use common::message::{Language, Message, number};

use super::put;

/// Lengths are in CSS pixels. The domain's longer side takes this many.
const SIZE: f64 = 480.0;
const LEAST_SIDE: f64 = 150.0;
const PADDING: f64 = 10.0;
const FONT_SIZE: f64 = 13.0;
const TICK: f64 = 4.0;
const BAR_GAP: f64 = 18.0;
const BAR_WIDTH: f64 = 16.0;

/// A field to be drawn, with its outline, its colour scale and the lines that go over it.
pub struct Plot<'a> {
    pub bounds: Bounds,
    /// The number of flat pieces that the field is drawn as.
    pub count: usize,
    /// A piece's corners, with their points measured from the centre of `bounds`.
    pub piece: &'a dyn Fn(usize) -> [Corner; 3],
    pub outline: Vec<Vec<Point>>,
    /// Absent when there is only the mesh to draw.
    pub scale: Option<ColourScale>,
    /// The name of the field, or else the reason why there is no field.
    pub name: Message,
    pub mesh: bool,
    pub level_lines: bool,
}

/// The box that the axes enclose. Pixels are counted from its top left corner.
#[derive(Clone, Copy)]
struct Frame {
    size: Point,
    /// Pixels to a unit of length.
    zoom: f64,
}

/// A place along an axis or the colour bar, in pixels, with its label.
type Tick = (f64, String);

impl Frame {
    fn fitting(bounds: Bounds) -> Self {
        let [width, height] = bounds.size();
        let zoom = SIZE / width.max(height);
        Self { size: [width, height].map(|side| (zoom * side + 2.0 * PADDING).max(LEAST_SIDE).round()), zoom }
    }

    fn pixel(self, [x, y]: Point) -> Point {
        add(scale(self.size, 0.5), scale([x, -y], self.zoom))
    }

    fn ticks(self, centre: Point, axis: usize) -> Vec<Tick> {
        let (length, reach) = (self.size[axis], self.size[axis] / self.zoom / 2.0);
        let place = |value: f64| self.pixel([value - centre[axis]; 2])[axis];
        let about = |room: f64| labelled([centre[axis] - reach, centre[axis] + reach], (length / room) as usize, place);
        let first = about(80.0);
        // Far from the origin labels are long, and fewer fit side by side.
        if axis == 0 && widest(&first) > 40.0 { about(2.0 * widest(&first)) } else { first }
    }
}

impl Plot<'_> {
    pub fn to_svg(&self, language: Language) -> String {
        let frame = Frame::fitting(self.bounds);
        let [along, up] = [0, 1].map(|axis| frame.ticks(self.bounds.center(), axis));
        let marks = self.scale.map(|scale| scale_ticks(scale, frame.size[1])).unwrap_or_default();
        let (left, top) = ((widest(&up) + 38.0).round(), 34.0);
        let right = BAR_GAP + BAR_WIDTH + widest(&marks).max(widest(&along) / 2.0 - BAR_GAP) + 22.0;
        let (width, height) = ((left + frame.size[0] + right).round(), top + frame.size[1] + 48.0);
        let (name, ink) = (svg_text(&self.name, language), Ink::Plain.css(false));

        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" width=\"{width}\" \
             height=\"{height}\" viewBox=\"0 0 {width} {height}\" font-family=\"{FONT_FAMILY}\" \
             font-size=\"{FONT_SIZE}\" fill=\"{ink}\" role=\"img\">\n"
        );
        put!(svg, "<title>{}</title>", self.name.text(language));
        put!(svg, "<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n<g transform=\"translate({left} {top})\">");
        svg += &layers::draw(self, frame);
        axes(&mut svg, frame, [&along, &up], left);
        match self.scale {
            Some(scale) => colour_bar(&mut svg, frame, scale, &marks, &name),
            None => text(&mut svg, [frame.size[0] / 2.0, -16.0], "middle", &name),
        }
        svg + "</g>\n</svg>\n"
    }

    fn pieces(&self, frame: Frame) -> impl Iterator<Item = [Corner; 3]> {
        (0..self.count).map(move |index| (self.piece)(index).map(|(p, share, lambda)| (frame.pixel(p), share, lambda)))
    }

    fn outline(&self, frame: Frame) -> impl Iterator<Item = Vec<Point>> {
        let centre = self.bounds.center();
        self.outline.iter().map(move |path| path.iter().map(|&p| frame.pixel(sub(p, centre))).collect())
    }
}

fn labelled(range: [f64; 2], about: usize, place: impl Fn(f64) -> f64) -> Vec<Tick> {
    let values = ticks::linear(range, about);
    let step = if let [first, second, ..] = values[..] { second - first } else { 0.0 };
    values.into_iter().map(|value| (place(value), ticks::label(value, step))).collect()
}

fn scale_ticks(scale: ColourScale, height: f64) -> Vec<Tick> {
    let [min, max] = scale.range;
    if scale.is_constant() {
        return vec![(height / 2.0, number::brief(min, 4))];
    }
    labelled(scale.range, ((height / 60.0) as usize).max(4), |value| height * (max - value) / (max - min))
}

fn widest(ticks: &[Tick]) -> f64 {
    0.6 * FONT_SIZE * ticks.iter().map(|tick| tick.1.chars().count()).max().unwrap_or(0) as f64
}

fn axes(svg: &mut String, Frame { size: [width, height], .. }: Frame, [along, up]: [&[Tick]; 2], margin: f64) {
    let mut lines = format!("M0 0H{width}V{height}H0z");
    for (x, label) in along {
        lines += &format!("M{x:.2} {height}v{TICK}");
        text(svg, [*x, height + TICK + 11.0], "middle", label);
    }
    for (y, label) in up {
        lines += &format!("M0 {y:.2}h-{TICK}");
        text(svg, [-TICK - 4.0, *y], "end", label);
    }
    rules(svg, &lines);
    put!(*svg, "<g font-style=\"italic\">");
    text(svg, [width / 2.0, height + 34.0], "middle", "x");
    text(svg, [14.0 - margin, height / 2.0], "middle", "y");
    put!(*svg, "</g>");
}

fn colour_bar(
    svg: &mut String,
    Frame { size: [width, height], .. }: Frame,
    scale: ColourScale,
    marks: &[Tick],
    name: &str,
) {
    let (left, right) = (width + BAR_GAP, width + BAR_GAP + BAR_WIDTH);
    put!(*svg, "<linearGradient id=\"scale\" x1=\"0\" y1=\"1\" x2=\"0\" y2=\"0\">");
    for share in (0..=32).map(|stop| f64::from(stop) / 32.0) {
        put!(*svg, "<stop offset=\"{share}\" stop-color=\"{}\"/>", css(scale.colour(share)));
    }
    put!(
        *svg,
        "</linearGradient>\n<rect x=\"{left}\" width=\"{BAR_WIDTH}\" height=\"{height}\" fill=\"url(#scale)\"/>"
    );
    let mut lines = format!("M{left} 0H{right}V{height}H{left}z");
    for (y, label) in marks {
        lines += &format!("M{right} {y:.2}h{TICK}");
        text(svg, [right + TICK + 4.0, *y], "start", label);
    }
    rules(svg, &lines);
    text(svg, [left.midpoint(right), -18.0], "middle", name);
}

fn rules(svg: &mut String, lines: &str) {
    put!(*svg, "<path d=\"{lines}\" fill=\"none\" stroke=\"{}\" stroke-width=\"0.8\"/>", Ink::Muted.css(false));
}

/// `y` is the middle of the line.
fn text(svg: &mut String, [x, y]: Point, anchor: &str, markup: &str) {
    put!(*svg, "<text x=\"{x:.2}\" y=\"{:.2}\" text-anchor=\"{anchor}\">{markup}</text>", y + 0.35 * FONT_SIZE);
}

fn css([red, green, blue]: [u8; 3]) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

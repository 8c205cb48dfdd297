//! The few things that a back end must be able to draw. All lengths are in CSS pixels.

use crate::figure::{Ink, text_width};
use crate::geometry::{Bounds, Point};

/// The size of ordinary text on the picture, before the page's type scale.
pub(super) const FONT_SIZE: f64 = 12.0;

/// Something to draw. Lines have round ends and joins.
#[derive(Clone, PartialEq)]
pub enum Primitive {
    Lines(Vec<Vec<Point>>, Pen),
    Fill(Vec<Vec<Point>>, Pen),
    Circle {
        center: Point,
        radius: f64,
        inside: Option<Tone>,
        edge: Pen,
    },
    Text(Text),
    /// A box filled with evenly spaced colours: from the bottom up if it is taller than wide, or else from the left.
    Gradient(Bounds, Vec<[u8; 3]>),
    /// Primitives that show only inside these polygons.
    Clipped(Vec<Vec<Point>>, Vec<Primitive>),
}

/// One line of text. `at` is at half its height.
#[derive(Clone, PartialEq)]
pub struct Text {
    pub text: String,
    pub at: Point,
    pub align: Align,
    pub size: f64,
    pub tone: Tone,
    pub bold: bool,
    /// A border round the letters, so that they show on any field.
    pub border: Option<Pen>,
}

/// Which point of a line of text is put at its position.
#[derive(Clone, Copy, PartialEq)]
pub enum Align {
    Left,
    Center,
    Right,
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

impl Tone {
    /// The colour in the light theme of `www/style/theme.css`, which exported figures use.
    pub fn on_white(self) -> String {
        match self {
            Self::Ink => "#171c26".into(),
            Self::Muted => "#555f70".into(),
            Self::Rule => "#d3d8e0".into(),
            Self::Paper => "#fff".into(),
            Self::Accent => "#1560bd".into(),
            Self::Warm => "#b95700".into(),
            Self::Danger => "#c01c32".into(),
            Self::Series(index) => Ink::Colour(index).css(false),
            Self::Rgb([red, green, blue]) => format!("#{red:02x}{green:02x}{blue:02x}"),
        }
    }
}

/// How a line or a fill is drawn: colour, width, dashes and opacity.
#[derive(Clone, Copy, PartialEq)]
pub struct Pen {
    pub tone: Tone,
    pub width: f64,
    pub dash: Option<[f64; 2]>,
    pub opacity: f64,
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

/// Primitives in the order in which they are drawn. Its methods scale widths, radii and text by `zoom`.
pub struct Layer {
    /// The page's font size relative to the usual one.
    pub zoom: f64,
    /// How far labels may reach beyond the camera's frame.
    pub margin: f64,
    pub primitives: Vec<Primitive>,
}

impl Layer {
    pub fn new(zoom: f64) -> Self {
        Self { zoom, margin: 0.0, primitives: Vec::new() }
    }

    pub(super) fn scaled(&self, pen: Pen) -> Pen {
        Pen { width: pen.width * self.zoom, dash: pen.dash.map(|dash| dash.map(|length| length * self.zoom)), ..pen }
    }

    pub(super) fn lines(&mut self, paths: Vec<Vec<Point>>, pen: Pen) {
        if paths.iter().any(|path| !path.is_empty()) {
            self.primitives.push(Primitive::Lines(paths, self.scaled(pen)));
        }
    }

    pub(super) fn circle(&mut self, center: Point, radius: f64, inside: Option<Tone>, edge: Pen) {
        self.primitives.push(Primitive::Circle { center, radius: radius * self.zoom, inside, edge: self.scaled(edge) });
    }

    pub(super) fn text(&mut self, text: &str, at: Point, align: Align, tone: Tone) {
        self.styled_text(Text::new(text, at, align, tone));
    }

    pub(super) fn styled_text(&mut self, text: Text) {
        let (size, border) = (text.size * self.zoom, text.border.map(|pen| self.scaled(pen)));
        self.primitives.push(Primitive::Text(Text { size, border, ..text }));
    }

    /// Moves each line of text just enough to lie whole within `room`. A number that has lost its start is another number.
    pub(super) fn keep_text_within(&mut self, room: Bounds) {
        for primitive in &mut self.primitives {
            if let Primitive::Text(text) = primitive {
                text.move_within(room);
            }
        }
    }

    /// Removes each label that a later one overlaps, since two numbers run together read as a third.
    pub(super) fn drop_covered_labels(&mut self) {
        let mut taken: Vec<Bounds> = Vec::new();
        self.primitives.reverse();
        self.primitives.retain(|primitive| {
            let Primitive::Text(text) = primitive else { return true };
            let own = text.bounds().grown(-0.05 * text.size);
            let is_kept = text.bold || !taken.iter().any(|other| other.meets(&own));
            taken.extend(is_kept.then_some(own));
            is_kept
        });
        self.primitives.reverse();
    }

    /// Adds what `draw` draws, clipped to `polygons`.
    pub(super) fn clipped(&mut self, polygons: Vec<Vec<Point>>, draw: impl FnOnce(&mut Self)) {
        let mut inner = Self::new(self.zoom);
        draw(&mut inner);
        self.primitives.push(Primitive::Clipped(polygons, inner.primitives));
    }
}

impl Text {
    /// The box that it takes in the page's font.
    pub(super) fn bounds(&self) -> Bounds {
        let [width, height] = [1.03 * self.size * text_width(&self.text), self.size];
        let min = [self.at[0] - width * f64::from(self.align as u8) / 2.0, self.at[1] - height / 2.0];
        Bounds { min, max: [min[0] + width, min[1] + height] }
    }

    pub(super) fn move_within(&mut self, room: Bounds) {
        let own = self.bounds();
        for axis in 0..2 {
            self.at[axis] += (room.max[axis] - own.max[axis]).min(0.0).max(room.min[axis] - own.min[axis]);
        }
    }

    pub(super) fn new(text: &str, at: Point, align: Align, tone: Tone) -> Self {
        Self { text: text.to_owned(), at, align, size: FONT_SIZE, tone, bold: false, border: None }
    }
}

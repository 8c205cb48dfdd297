//! SVG files: pieces of markup put side by side, with remarks beneath them.

use super::Ink;
use super::label::Label;
use super::look::FONT_FAMILY;
use super::remark::Remark;
use super::spans::{marked, with_spans};
use crate::geometry::Point;
use crate::message::{Language, Message};

pub(super) const MARGIN: f64 = 10.0;
pub(super) const FONT_SIZE: f64 = 13.0;
const WARNING_COLOUR: &str = "#c01c32";

/// Markup that fills a box of `size` CSS pixels from the origin.
#[derive(Clone, Default)]
pub struct Svg {
    pub size: [f64; 2],
    pub content: String,
}

impl Svg {
    /// Panels in rows of `columns`. Each is centred in its cell.
    pub fn grid(panels: &[Self], columns: usize) -> Self {
        let (mut whole, cell) = (Self::default(), panels.iter().map(|panel| panel.size[0]).fold(0.0, f64::max));
        for row in panels.chunks(columns.max(1)) {
            let height = row.iter().map(|panel| panel.size[1]).fold(0.0, f64::max);
            for (column, Self { size, content }) in row.iter().enumerate() {
                let [x, y] = [column as f64 * cell + (cell - size[0]) / 2.0, whole.size[1] + (height - size[1]) / 2.0];
                whole.content += &format!("<g transform=\"translate({x:.0} {y:.0})\">\n{content}</g>\n");
            }
            whole.size = [whole.size[0].max(row.len() as f64 * cell), whole.size[1] + height];
        }
        whole
    }

    /// Adds the remarks at the bottom. Stale content also fades, as it does on the page.
    pub fn with_remarks(mut self, remarks: &[Remark], language: Language) -> Self {
        if remarks.contains(&Remark::Stale) {
            self.content = format!("<g opacity=\"0.5\">\n{}</g>\n", self.content);
        }
        for &remark in remarks {
            let colour = if remark == Remark::Stale { WARNING_COLOUR.into() } else { Ink::Plain.css(false) };
            self.paragraph(&remark.message().text(language), FONT_SIZE, &colour);
        }
        self
    }

    /// The text of a file, on white paper.
    pub fn file(&self, title: &Message, language: Language) -> String {
        let [width, height] = self.size.map(f64::ceil);
        let title: String = Label::of(title, language).0.into_iter().map(|run| run.1).collect();
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" width=\"{width}\" \
             height=\"{height}\" viewBox=\"0 0 {width} {height}\" font-family=\"{FONT_FAMILY}\" role=\"img\">\n\
             <title>{}</title>\n<rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n{}</svg>\n",
            escaped(&title),
            self.content,
        )
    }

    /// Adds centred text at the bottom, in as many lines as it needs.
    pub(super) fn paragraph(&mut self, text: &str, size: f64, colour: &str) {
        let mut lines: Vec<String> = Vec::new();
        for word in text.split(' ') {
            match lines.last_mut() {
                Some(line) if size * text_width(&format!("{line} {word}")) <= self.size[0] - 4.0 * MARGIN => {
                    line.extend([" ", word]);
                }
                _ => lines.push(word.to_owned()),
            }
        }
        for line in lines {
            self.label(&Label::plain(&line), [self.size[0] / 2.0, self.size[1] + 0.8 * size], size, colour);
            self.size[1] += (1.4 * size).round();
        }
        self.size[1] += MARGIN / 2.0;
    }

    /// Adds a line of text, centred on a point.
    pub(super) fn label(&mut self, label: &Label, [x, y]: Point, size: f64, colour: &str) {
        self.content += &format!(
            "<text x=\"{x:.1}\" y=\"{:.1}\" text-anchor=\"middle\" font-size=\"{size}\" fill=\"{colour}\">{}</text>\n",
            y + 0.35 * size,
            spans(label),
        );
    }
}

/// Text as the content of a `<text>`, in which `u_h` has a real subscript and `10⁻³` a real exponent.
pub fn svg_text(text: &str) -> String {
    spans(&Label::plain(text))
}

/// The width of [`svg_text`], relative to its font size.
pub fn text_width(text: &str) -> f64 {
    Label::plain(text).width()
}

fn spans(label: &Label) -> String {
    with_spans(&escaped(&marked(label)))
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

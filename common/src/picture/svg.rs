//! The SVG back end: a stage's primitives as markup, round a field that the solver has written.

use super::marks::Mark;
use super::primitive::{Align, Layer, Pen, Primitive, Text, Tone};
use super::stage::Stage;
use crate::figure::{Svg, svg_text, text_width};
use crate::geometry::{Point, add};

/// The height of the band that holds a heading, as on the page.
const HEADING: f64 = 38.0;

impl Stage {
    /// The whole picture. `field` is markup in the pixels of the camera's frame, and `caption` is the field's name.
    /// `prefix` begins each `id`, and tells apart the pictures in one file.
    pub fn to_svg(&self, field: &str, marks: &[Mark], caption: &str, heading: Option<&str>, prefix: &str) -> Svg {
        let (zoom, [width, height], frame) = (self.layout.zoom, self.camera.size, self.camera.frame);
        let mut beneath = Layer { primitives: self.beneath(), ..Layer::new(zoom) };
        if self.range.is_some() {
            let at = add(self.layout.caption(), [0.0, 10.0 * zoom]);
            beneath.styled_text(Text { size: 15.0, ..Text::new(caption, at, Align::Left, Tone::Ink) });
        }
        if let Some(heading) = heading {
            let at = [width / 2.0, -HEADING / 2.0 * zoom];
            beneath.styled_text(Text { size: 18.0, ..Text::new(heading, at, Align::Center, Tone::Ink) });
        }

        let mut writer = Writer { markup: String::new(), prefix, ids: 0 };
        writer.all(&beneath.primitives);
        writer.clip(&[frame.corners().into()]);
        let field = field.replace(" id=\"", &format!(" id=\"{prefix}"));
        writer.markup +=
            &format!("<g transform=\"translate({} {})\">\n{field}</g>\n</g>\n", frame.min[0], frame.min[1]);
        writer.all(&self.above(marks));

        // A long label may reach past the canvas, and the file makes room for it.
        let ends = beneath.primitives.iter().filter_map(text_ends);
        let [left, right] = ends.fold([0.0, width], |[left, right], [from, to]| [from.min(left), to.max(right)]);
        let (left, top) = (-left.floor(), heading.map_or(0.0, |_| (HEADING * zoom).round()));
        let content = format!(
            "<g transform=\"translate({left} {top})\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n{}</g>\n",
            writer.markup
        );
        Svg { size: [left + right.ceil(), top + height], content }
    }
}

fn text_ends(primitive: &Primitive) -> Option<[f64; 2]> {
    let Primitive::Text(Text { text, at, align, size, .. }) = primitive else { return None };
    // A reader without the page's font may use a wider one.
    let width = 1.18 * size * text_width(text);
    let start = at[0] - width * f64::from(*align as u8) / 2.0;
    Some([start, start + width]).filter(|ends| ends.iter().all(|end| end.abs() < 1e5))
}

struct Writer<'a> {
    markup: String,
    prefix: &'a str,
    ids: usize,
}

impl Writer<'_> {
    fn all(&mut self, primitives: &[Primitive]) {
        primitives.iter().for_each(|primitive| self.one(primitive));
    }

    fn one(&mut self, primitive: &Primitive) {
        let element = match primitive {
            Primitive::Lines(paths, pen) => format!("<path fill=\"none\" {} d=\"{}\"/>\n", stroke(*pen), path(paths)),
            Primitive::Fill(polygons, Pen { tone, opacity, .. }) => {
                format!("<path fill=\"{}\" fill-opacity=\"{opacity}\" d=\"{}\"/>\n", tone.on_white(), path(polygons))
            }
            Primitive::Circle { center, radius, inside, edge } => {
                let ([x, y], fill) = (center.map(rounded), inside.map_or("none".into(), Tone::on_white));
                format!(
                    "<circle cx=\"{x}\" cy=\"{y}\" r=\"{}\" fill=\"{fill}\" {}/>\n",
                    rounded(*radius),
                    stroke(*edge)
                )
            }
            Primitive::Text(text) => lettering(text),
            Primitive::Gradient(bounds, colours) => {
                let (id, [x, y], [width, height]) = (self.id("scale"), bounds.min, bounds.size());
                let direction = if height > width { " y1=\"1\" x2=\"0\" y2=\"0\"" } else { "" };
                let stop = |(index, &colour): (usize, &[u8; 3])| {
                    let offset = index as f64 / (colours.len() - 1) as f64;
                    format!("<stop offset=\"{offset}\" stop-color=\"{}\"/>", Tone::Rgb(colour).on_white())
                };
                format!(
                    "<linearGradient id=\"{id}\"{direction}>{}</linearGradient>\n\
                     <rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" fill=\"url(#{id})\"/>\n",
                    colours.iter().enumerate().map(stop).collect::<String>()
                )
            }
            Primitive::Clipped(polygons, inner) => {
                self.clip(polygons);
                self.all(inner);
                "</g>\n".to_owned()
            }
        };
        self.markup += &element;
    }

    /// Opens a group that is clipped to the polygons.
    fn clip(&mut self, polygons: &[Vec<Point>]) {
        let (id, path) = (self.id("clip"), path(polygons));
        self.markup +=
            &format!("<clipPath id=\"{id}\"><path d=\"{path}\"/></clipPath>\n<g clip-path=\"url(#{id})\">\n");
    }

    fn id(&mut self, kind: &str) -> String {
        self.ids += 1;
        format!("{}{kind}{}", self.prefix, self.ids)
    }
}

/// The border is an element of its own, since many programs do not know `paint-order`.
fn lettering(Text { text, at, align, size, tone, bold, border }: &Text) -> String {
    let anchor = ["start", "middle", "end"][*align as usize];
    let [x, y, size] = [at[0], at[1] + 0.35 * size, *size].map(rounded);
    let (weight, content) = (if *bold { " font-weight=\"600\"" } else { "" }, svg_text(text));
    let element = |paint: String| {
        format!(
            "<text x=\"{x}\" y=\"{y}\" text-anchor=\"{anchor}\" font-size=\"{size}\"{weight} {paint}>{content}</text>\n"
        )
    };
    let border = border.map(|pen| element(format!("fill=\"none\" {}", stroke(pen))));
    border.unwrap_or_default() + &element(format!("fill=\"{}\"", tone.on_white()))
}

fn stroke(Pen { tone, width, dash, opacity }: Pen) -> String {
    let dash = dash.map(|dash| dash.map(rounded)).map(|[on, off]| format!(" stroke-dasharray=\"{on} {off}\""));
    let opacity = (opacity < 1.0).then(|| format!(" stroke-opacity=\"{opacity}\""));
    let more: String = [dash, opacity].into_iter().flatten().collect();
    format!("stroke=\"{}\" stroke-width=\"{}\"{more}", tone.on_white(), rounded(width))
}

/// A canvas passes over points that are not finite, and so does this.
fn path(paths: &[Vec<Point>]) -> String {
    let mut data = String::new();
    for path in paths {
        let points = path.iter().filter(|point| point.iter().all(|at| at.is_finite()));
        for (index, [x, y]) in points.map(|point| point.map(rounded)).enumerate() {
            data += &format!("{}{x} {y}", if index == 0 { 'M' } else { 'L' });
        }
    }
    data
}

/// A length to a hundredth of a pixel. One that is huge or not a number goes far out of sight.
fn rounded(pixels: f64) -> f64 {
    if pixels.is_nan() { 1e9 } else { (100.0 * pixels.clamp(-1e9, 1e9)).round() / 100.0 }
}

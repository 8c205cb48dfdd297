//! The geometry of one SVG element: its shape and its transform.

use std::f64::consts::{SQRT_2, TAU};
use std::str::FromStr;

use common::message::{Refusal, msg};
use kurbo::Affine;
use roxmltree::Node;
use svgtypes::{Length, LengthUnit, NumberListParser, Transform, ViewBox};

use super::super::outcome::refuse;
use super::super::piece::{Course, Piece};
use super::super::text::excerpt;
use super::path;

/// The width and the height that percentages refer to.
pub struct Viewport([f64; 2]);

impl Viewport {
    pub fn of(root: Node) -> Self {
        let view_box = root.attribute("viewBox").and_then(|text| ViewBox::from_str(text).ok());
        let size = |name: &str| Self([100.0; 2]).length(root, name).ok().flatten().unwrap_or(100.0);
        Self(view_box.map_or_else(|| [size("width"), size("height")], |view| [view.w, view.h]))
    }

    /// An attribute in the drawing's own units, of which CSS puts 96 in an inch.
    fn length(&self, node: Node, name: &str) -> Result<Option<f64>, Refusal> {
        let Some(text) = node.attribute(name).map(str::trim).filter(|&text| text != "auto") else { return Ok(None) };
        let Length { number, unit } = Length::from_str(text).map_err(|_| damaged(node, name))?;
        let [width, height] = self.0;
        let factor = match unit {
            LengthUnit::None | LengthUnit::Px => 1.0,
            LengthUnit::In => 96.0,
            LengthUnit::Cm => 96.0 / 2.54,
            LengthUnit::Mm => 96.0 / 25.4,
            LengthUnit::Pt => 96.0 / 72.0,
            LengthUnit::Pc | LengthUnit::Em => 16.0,
            LengthUnit::Ex => 8.0,
            LengthUnit::Percent if name == "r" => width.hypot(height) / SQRT_2 / 100.0,
            LengthUnit::Percent if name.contains(['x', 'w']) => width / 100.0,
            LengthUnit::Percent => height / 100.0,
        };
        Ok(Some(number * factor))
    }

    /// Those that are missing are 0.
    fn lengths<const N: usize>(&self, node: Node, names: [&str; N]) -> Result<[f64; N], Refusal> {
        let mut lengths = [0.0; N];
        for (length, name) in lengths.iter_mut().zip(names) {
            *length = self.length(node, name)?.unwrap_or(0.0);
        }
        Ok(lengths)
    }

    /// `rx` and `ry`, of which either stands for both.
    fn radii(&self, node: Node) -> Result<[f64; 2], Refusal> {
        let (rx, ry) = (self.length(node, "rx")?, self.length(node, "ry")?);
        Ok([rx.or(ry), ry.or(rx)].map(|radius| radius.unwrap_or(0.0)))
    }
}

/// From an element's coordinates to its parent's. The root's `viewBox` is not applied: it only sizes the picture.
pub fn transform(node: Node, is_root: bool, viewport: &Viewport) -> Result<Affine, Refusal> {
    let written = node.attribute("transform").filter(|text| text.trim() != "none").unwrap_or_default();
    let Transform { a, b, c, d, e, f } = Transform::from_str(written).map_err(|_| damaged(node, "transform"))?;
    let mut transform = Affine::new([a, b, c, d, e, f]);
    if !is_root && ["use", "svg"].contains(&node.tag_name().name()) {
        let [x, y] = viewport.lengths(node, ["x", "y"])?;
        transform *= Affine::translate((x, y));
        if let Some(view) = node.attribute("viewBox").and_then(|text| ViewBox::from_str(text).ok()) {
            let width = viewport.length(node, "width")?.unwrap_or(viewport.0[0]);
            let height = viewport.length(node, "height")?.unwrap_or(viewport.0[1]);
            let (sx, sy) = (width / view.w, height / view.h);
            let is_stretched = node.attribute("preserveAspectRatio") == Some("none");
            let (sx, sy) = if is_stretched { (sx, sy) } else { (sx.min(sy), sx.min(sy)) };
            transform *= Affine::translate((width / 2.0, height / 2.0))
                * Affine::scale_non_uniform(sx, sy)
                * Affine::translate((-view.x - view.w / 2.0, -view.y - view.h / 2.0));
        }
    }
    Ok(transform)
}

/// The subpaths of a path or a basic shape, or `None` for any other element.
pub fn subpaths(node: Node, viewport: &Viewport) -> Result<Option<Vec<Vec<Piece>>>, Refusal> {
    let ellipse = |[rx, ry]: [f64; 2]| {
        let center @ [x, y] = viewport.lengths(node, ["cx", "cy"])?;
        let course = Course::Elliptical { center, axes: [[rx, 0.0], [0.0, ry]], angles: [0.0, TAU] };
        Ok(Some(Vec::from_iter((rx > 0.0 && ry > 0.0).then(|| vec![Piece { ends: [[x + rx, y]; 2], course }]))))
    };
    let (attribute, data) = match node.tag_name().name() {
        "circle" => return ellipse(viewport.lengths(node, ["r", "r"])?),
        "ellipse" => return ellipse(viewport.radii(node)?),
        "path" => ("d", node.attribute("d").unwrap_or_default().to_owned()),
        "rect" => ("width", rectangle(viewport.lengths(node, ["x", "y", "width", "height"])?, viewport.radii(node)?)),
        "line" => {
            let [x1, y1, x2, y2] = viewport.lengths(node, ["x1", "y1", "x2", "y2"])?;
            ("x1", format!("M{x1} {y1} {x2} {y2}"))
        }
        name @ ("polygon" | "polyline") => match node.attribute("points").unwrap_or_default().trim() {
            "" => return Ok(Some(Vec::new())),
            points if NumberListParser::from(points).any(|number| number.is_err()) => {
                return Err(damaged(node, "points"));
            }
            points => ("points", format!("M{points}{}", if name == "polygon" { "Z" } else { "" })),
        },
        _ => return Ok(None),
    };
    path::subpaths(&data).map(Some).ok_or_else(|| damaged(node, attribute))
}

/// The path that the SVG standard gives for a rectangle, whose corners may be rounded.
fn rectangle([x, y, width, height]: [f64; 4], [rx, ry]: [f64; 2]) -> String {
    if width <= 0.0 || height <= 0.0 {
        return String::new();
    }
    let [rx, ry] = if rx > 0.0 && ry > 0.0 { [rx.min(width / 2.0), ry.min(height / 2.0)] } else { [0.0; 2] };
    let (right, bottom, corner) = (x + width, y + height, format!("A{rx} {ry} 0 0 1"));
    let [x0, x1, y0, y1] = [x + rx, right - rx, y + ry, bottom - ry];
    format!(
        "M{x0} {y} H{x1} {corner} {right} {y0} V{y1} {corner} {x1} {bottom} H{x0} {corner} {x} {y1} V{y0} {corner} {x0} {y} Z"
    )
}

fn damaged(node: Node, attribute: &str) -> Refusal {
    let line = node.document().text_pos_at(node.range().start).row as usize;
    let found = excerpt(node.attribute(attribute).unwrap_or_default());
    refuse(msg!("import.svg-attribute", line = line, attribute = attribute, found = found))
}

//! From SVG's path data to pieces. Arcs stay arcs, where the simplifier of `svgtypes` would approximate them.

use common::geometry::{Point, add, distance, lerp, scale, sub};
use common::scene::limits;
use svgtypes::{PathParser, PathSegment};

use super::super::piece::{Course, Piece};

/// The subpaths, or `None` if the data are damaged. It stops once there are far too many pieces for an outline.
pub fn subpaths(data: &str) -> Option<Vec<Vec<Piece>>> {
    let (mut subpaths, mut pieces) = (Vec::new(), Vec::new());
    let (mut start, mut at) = ([0.0; 2], [0.0; 2]);
    // The last control point of the piece before, if it was a cubic curve, or a quadratic one.
    let (mut cubic, mut quadratic) = (None, None);
    for segment in PathParser::from(data).take(10 * limits::OUTLINE_VERTICES) {
        let (segment, from) = (segment.ok()?, at);
        let point = |x: f64, y: f64| if segment.is_abs() { [x, y] } else { add(from, [x, y]) };
        let mirrored = |control: Option<Point>| control.map_or(from, |control| sub(scale(from, 2.0), control));
        let (after_cubic, after_quadratic) = (mirrored(cubic.take()), mirrored(quadratic.take()));
        let mut cubic_to = |first: Point, second: Point, to: Point| {
            cubic = Some(second);
            Piece::bezier([from, first, second, to])
        };
        let mut quadratic_to = |control: Point, to: Point| {
            quadratic = Some(control);
            Piece::bezier([from, lerp(from, control, 2.0 / 3.0), lerp(to, control, 2.0 / 3.0), to])
        };
        let piece = match segment {
            PathSegment::MoveTo { x, y, .. } => {
                (start, at) = (point(x, y), point(x, y));
                subpaths.push(std::mem::take(&mut pieces));
                continue;
            }
            PathSegment::LineTo { x, y, .. } => Piece::line([from, point(x, y)]),
            PathSegment::HorizontalLineTo { x, .. } => Piece::line([from, [point(x, 0.0)[0], from[1]]]),
            PathSegment::VerticalLineTo { y, .. } => Piece::line([from, [from[0], point(0.0, y)[1]]]),
            PathSegment::CurveTo { x1, y1, x2, y2, x, y, .. } => cubic_to(point(x1, y1), point(x2, y2), point(x, y)),
            PathSegment::SmoothCurveTo { x2, y2, x, y, .. } => cubic_to(after_cubic, point(x2, y2), point(x, y)),
            PathSegment::Quadratic { x1, y1, x, y, .. } => quadratic_to(point(x1, y1), point(x, y)),
            PathSegment::SmoothQuadratic { x, y, .. } => quadratic_to(after_quadratic, point(x, y)),
            PathSegment::EllipticalArc { rx, ry, x_axis_rotation, large_arc, sweep, x, y, .. } => {
                arc([from, point(x, y)], [rx, ry], x_axis_rotation, [large_arc, sweep])
            }
            PathSegment::ClosePath { .. } => Piece::line([from, start]),
        };
        at = piece.ends[1];
        pieces.extend((at != from || !piece.is_straight()).then_some(piece));
        if matches!(segment, PathSegment::ClosePath { .. }) {
            subpaths.push(std::mem::take(&mut pieces));
        }
    }
    subpaths.push(pieces);
    subpaths.retain(|pieces| !pieces.is_empty());
    Some(subpaths)
}

fn arc(ends @ [from, to]: [Point; 2], [rx, ry]: [f64; 2], degrees: f64, [large_arc, sweep]: [bool; 2]) -> Piece {
    // The arc is found for a chord of length 1, since kurbo takes any small radius for 0.
    let (chord, x_rotation) = (distance(from, to), degrees.to_radians());
    let ([x, y], radii) = (scale(sub(to, from), 1.0 / chord), scale([rx.abs(), ry.abs()], 1.0 / chord));
    if !radii.iter().all(|radius| (1e-12..1e8).contains(radius)) {
        return Piece::line(ends);
    }
    let (to, radii) = ((x, y).into(), (radii[0], radii[1]).into());
    let unit = kurbo::SvgArc { from: kurbo::Point::ZERO, to, radii, x_rotation, large_arc, sweep };
    let Some(arc) = kurbo::Arc::from_svg_arc(&unit) else { return Piece::line(ends) };
    let (sin, cos) = x_rotation.sin_cos();
    let course = Course::Elliptical {
        center: add(from, scale([arc.center.x, arc.center.y], chord)),
        axes: [scale([cos, sin], chord * arc.radii.x), scale([-sin, cos], chord * arc.radii.y)],
        angles: [arc.start_angle, arc.start_angle + arc.sweep_angle],
    };
    Piece { ends, course }
}

//! The drawing tools, and the parts of the domain that they can pick.

use common::geometry::{Circle, Point, Shape, distance, nearest_on_segment};
use common::scene::PlaneScene;

/// A kind of shape that the user can draw.
#[derive(Clone, Copy, PartialEq)]
pub enum Figure {
    Polygon,
    Rectangle,
    Circle,
}

/// What the pointer does on the picture: select and drag, draw the outer boundary, or draw a hole.
#[derive(Clone, Copy, PartialEq)]
pub enum Tool {
    Select,
    Outline(Figure),
    Hole(Figure),
}

impl Tool {
    /// Whether it makes its shape by a drag.
    pub fn is_dragged_out(self) -> bool {
        matches!(self, Self::Outline(figure) | Self::Hole(figure) if figure != Figure::Polygon)
    }
}

/// What Delete and the arrow keys act on.
#[derive(Clone, Copy, PartialEq)]
pub enum Selection {
    /// A shape and its vertex, or a circle's centre.
    Vertex(usize, usize),
    Hole(usize),
}

/// What lies under the pointer.
#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    Vertex(usize, usize),
    Side(usize, usize),
    Rim(usize),
    Hole(usize),
}

/// The part of the domain at the point `at`, to within the distance `reach`.
pub fn target_at(scene: &PlaneScene, at: Point, reach: f64) -> Option<Target> {
    let shapes = || scene.domain.iter().flat_map(|domain| domain.shapes()).enumerate();
    let (mut vertices, mut edges) = (Vec::new(), Vec::new());
    for (index, shape) in shapes() {
        match shape {
            Shape::Polygon(points) => {
                for (i, &point) in points.iter().enumerate() {
                    vertices.push((distance(at, point), Target::Vertex(index, i)));
                    let on_side = nearest_on_segment(at, point, points[(i + 1) % points.len()]);
                    edges.push((distance(at, on_side), Target::Side(index, i)));
                }
            }
            Shape::Circle(circle) => {
                vertices.push((distance(at, circle.center), Target::Vertex(index, 0)));
                edges.push(((distance(at, circle.center) - circle.radius).abs(), Target::Rim(index)));
            }
        }
    }
    let nearest = |found: Vec<(f64, Target)>, reach| {
        found.into_iter().filter(|found| found.0 <= reach).min_by(|a, b| a.0.total_cmp(&b.0)).map(|found| found.1)
    };
    let hole = || shapes().skip(1).filter(|(_, shape)| shape.contains(at)).last().map(|(index, _)| Target::Hole(index));
    nearest(vertices, reach).or_else(|| nearest(edges, 0.7 * reach)).or_else(hole)
}

impl Figure {
    /// The rectangle between two corners, or the circle about the first point through the second.
    pub fn spanned(self, from: Point, to: Point, round: impl Fn(f64) -> f64) -> Option<Shape> {
        let ([x0, y0], [x1, y1]) = ([0, 1].map(|i| from[i].min(to[i])), [0, 1].map(|i| from[i].max(to[i])));
        let radius = round(distance(from, to));
        match self {
            Self::Rectangle if x0 < x1 && y0 < y1 => Some(Shape::Polygon(vec![[x0, y0], [x1, y0], [x1, y1], [x0, y1]])),
            Self::Circle if radius > 0.0 => Some(Shape::Circle(Circle { center: from, radius })),
            _ => None,
        }
    }
}

/// A polygon's vertex, or a circle's centre.
pub fn vertex_of(scene: &PlaneScene, shape: usize, vertex: usize) -> Option<Point> {
    match scene.shape(shape)? {
        Shape::Polygon(points) => points.get(vertex).copied(),
        Shape::Circle(circle) => Some(circle.center),
    }
}

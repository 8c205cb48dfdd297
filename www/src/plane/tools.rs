//! The drawing tools, and what on the picture can be selected or dragged.

use common::contour::{Contour, ShapeId};
use common::geometry::{Circle, Point, distance};
use common::scene::{Course, PlaneScene, Shape};

#[derive(Clone, Copy, PartialEq)]
pub enum Figure {
    Polygon,
    Rectangle,
    Circle,
}

/// What the pointer does on the picture: select and drag, or draw something.
#[derive(Clone, Copy, PartialEq)]
pub enum Tool {
    Select,
    Outline(Figure),
    Hole(Figure),
    Region(Figure),
    Slit,
    Source,
}

impl Tool {
    pub fn figure(self) -> Option<Figure> {
        if let Self::Outline(figure) | Self::Hole(figure) | Self::Region(figure) = self { Some(figure) } else { None }
    }

    /// Whether it adds something to the domain, and keeps the outline.
    pub fn adds(self) -> bool {
        !matches!(self, Self::Select | Self::Outline(_))
    }

    /// Whether it can make its shape by a drag.
    pub fn is_dragged_out(self) -> bool {
        self == Self::Slit || self.figure().is_some_and(|figure| figure != Figure::Polygon)
    }

    /// How many vertices its shape needs, if they are clicked one by one.
    pub fn least_vertices(self) -> usize {
        if self == Self::Slit { 2 } else { 3 }
    }
}

/// Something on the picture that can be selected or dragged.
#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    /// A vertex, or a circle's centre.
    Vertex(ShapeId, usize),
    /// A side, or with `None` the rim of a circle.
    Side(ShapeId, Option<usize>),
    /// A hole or a region, as a whole.
    Shape(ShapeId),
    Source(usize),
}

impl Target {
    pub fn shape(self) -> Option<ShapeId> {
        if let Self::Vertex(id, _) | Self::Side(id, _) | Self::Shape(id) = self { Some(id) } else { None }
    }
}

/// The points that can be dragged: sources, vertices, the centres of circles and the middles of arcs.
pub fn handles(scene: &PlaneScene) -> Vec<(Target, Point)> {
    let mut all: Vec<_> = scene.sources.iter().enumerate().map(|(k, source)| (Target::Source(k), source.at)).collect();
    for id in scene.domain.iter().flat_map(|domain| domain.ids()) {
        let Some(chain) = scene.chain(id) else {
            all.extend(vertex_of(scene, id, 0).map(|centre| (Target::Vertex(id, 0), centre)));
            continue;
        };
        let free = (0..chain.vertices.len()).filter(|&vertex| !chain.is_fixed(vertex));
        all.extend(free.map(|vertex| (Target::Vertex(id, vertex), chain.vertices[vertex])));
        let arcs = (0..chain.courses.len()).filter(|&side| matches!(chain.courses[side], Course::Through(_)));
        all.extend(arcs.map(|side| (Target::Side(id, Some(side)), chain.middle(side))));
    }
    all
}

/// The first of the candidates that are nearest to `at`, if it is within `reach`.
pub fn nearest<T>(candidates: impl IntoIterator<Item = (T, Point)>, at: Point, reach: f64) -> Option<(T, Point)> {
    let near = candidates.into_iter().filter(|(_, point)| distance(*point, at) <= reach);
    near.min_by(|a, b| distance(a.1, at).total_cmp(&distance(b.1, at)))
}

/// The point of each side that is nearest to `at`.
pub fn on_sides(shapes: &[(ShapeId, Contour)], at: Point) -> impl Iterator<Item = (Target, Point)> {
    shapes.iter().flat_map(move |(id, contour)| {
        contour.sides.iter().map(move |side| (Target::Side(*id, side.number), side.nearest(at).1))
    })
}

/// What is at the point `at`, to within the distance `reach`. Of handles at one point, that of the `chosen` shape wins.
pub fn target_at(
    scene: &PlaneScene,
    shapes: &[(ShapeId, Contour)],
    at: Point,
    reach: f64,
    chosen: Option<ShapeId>,
) -> Option<Target> {
    let (own, others): (Vec<_>, Vec<_>) = handles(scene).into_iter().partition(|handle| handle.0.shape() == chosen);
    let inside = |kind: ShapeId| {
        let found = shapes.iter().rfind(|(id, contour)| id.kind() == kind.kind() && contour.contains(at));
        found.map(|(id, _)| Target::Shape(*id))
    };
    let near = nearest([own, others].concat(), at, reach).or_else(|| nearest(on_sides(shapes, at), at, 0.7 * reach));
    near.map(|(target, _)| target).or_else(|| inside(ShapeId::Hole(0))).or_else(|| inside(ShapeId::Region(0)))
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

/// A vertex, or a circle's centre.
pub fn vertex_of(scene: &PlaneScene, id: ShapeId, vertex: usize) -> Option<Point> {
    match scene.shape(id)? {
        Shape::Circle(circle) => Some(circle.center),
        _ => scene.chain(id)?.vertices.get(vertex).copied(),
    }
}

/// A circle has none.
pub fn vertex_count(scene: &PlaneScene, id: ShapeId) -> usize {
    scene.chain(id).map_or(0, |chain| chain.vertices.len())
}

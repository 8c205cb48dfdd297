//! The 3D graph of a basis function over its support, which the pointer or the arrow keys rotate.

use common::geometry::lattice::lattice;
use common::geometry::{Bounds, Point, cross, sub};
use common::inspection::node::NodeFacts;
use common::scene::Orbit;
use web_sys::{KeyboardEvent, PointerEvent};

use super::sketch::Sketch;
use super::{select, selected, tone_of};
use crate::plane::marks::{Mark, Pen, Tone};
use crate::prelude::*;
use crate::widgets::*;

/// The height of φ = 1, as a share of the support's diameter.
const HEIGHT: f64 = 0.42;
/// The colours in shadow and in full light, above zero and below it.
const ABOVE: [[f64; 3]; 2] = [[18.0, 74.0, 156.0], [160.0, 205.0, 255.0]];
const BELOW: [[f64; 3]; 2] = [[170.0, 80.0, 10.0], [255.0, 205.0, 150.0]];

/// Shows the graph of the selected node's basis function.
pub fn basis_graph(facts: Query<NodeFacts>) -> View {
    let orbit =
        create_selector(|| selected(|inspect| inspect.orbit.unwrap_or(Orbit { azimuth: -20.0, elevation: 28.0 })));
    let bounds = move || {
        facts.read(|facts| {
            let eye = Eye::new(facts, orbit.get());
            let shown = Bounds::of(facts.graph.as_flattened().iter().map(|&corner| eye.place(corner)));
            shown.union(Bounds::of([[-0.5, -0.1], [0.5, 0.1]]))
        })
    };
    let Sketch { frame, element, .. } =
        Sketch::new("inspect.node.graph", bounds, move || facts.read(|facts| marks(facts, orbit.get())));
    let turn = move |[right, down]: Point| {
        let Orbit { azimuth, elevation } = orbit.get();
        let turned = Orbit { azimuth: (azimuth - right) % 360.0, elevation: (elevation + down).clamp(2.0, 89.0) };
        select(|inspect| inspect.orbit = Some(turned));
    };
    let (last, held, pressed) = (create_signal([0.0; 2]), element.clone(), element);
    frame
        .attr("tabindex", "0")
        .attr("title", || t("inspect.node.turn"))
        .on(on::pointerdown, move |event: PointerEvent| {
            _ = pressed.set_pointer_capture(event.pointer_id());
            last.set(dom::position_in(&pressed, &event));
        })
        .on(on::pointermove, move |event: PointerEvent| {
            if held.has_pointer_capture(event.pointer_id()) {
                let here = dom::position_in(&held, &event);
                turn(sub(here, last.replace(here)).map(|pixels| 0.6 * pixels));
            }
        })
        .on(on::keydown, move |event: KeyboardEvent| {
            if let Some([x, y]) = arrow(&event.key()) {
                event.prevent_default();
                turn([10.0 * x, -10.0 * y]);
            }
        })
        .into()
}

struct Eye {
    support: Bounds,
    orbit: Orbit,
}

impl Eye {
    fn new(facts: &NodeFacts, orbit: Orbit) -> Self {
        Self { support: Bounds::of(facts.support.iter().flatten()), orbit }
    }

    /// A point of the graph in the viewer's coordinates: to the right, up, and away from the eye.
    fn see(&self, [x, y, phi]: [f64; 3]) -> [f64; 3] {
        let [x, y] = sub([x, y], self.support.center()).map(|length| length / self.support.diameter());
        let (sin, cos) = self.orbit.azimuth.to_radians().sin_cos();
        let (rise, run) = self.orbit.elevation.to_radians().sin_cos();
        let (back, z) = (cos * y - sin * x, HEIGHT * phi);
        [cos * x + sin * y, rise * back + run * z, run * back - rise * z]
    }

    fn place(&self, point: [f64; 3]) -> Point {
        let [right, up, _] = self.see(point);
        [right, up]
    }
}

/// The floor, and then the pieces of the graph from the farthest to the nearest.
fn marks(facts: &NodeFacts, orbit: Orbit) -> Vec<Mark> {
    let eye = Eye::new(facts, orbit);
    let raised = |[x, y]: Point, phi| eye.place([x, y, phi]);
    let floor: Vec<Vec<Point>> =
        facts.support.iter().map(|outline| outline.iter().map(|&p| raised(p, 0.0)).collect()).collect();

    let mut pieces = Vec::new();
    for (corners, lambda) in facts.graph.iter().zip(lattice(facts.pieces).iter().cycle()) {
        let (seen, flat) = (corners.map(|corner| eye.see(corner)), corners.map(|corner| eye.place(corner)));
        let is_negative = corners.iter().map(|corner| corner[2]).sum::<f64>() < 0.0;
        let tone = lit(seen, if is_negative { BELOW } else { ABOVE });
        let on_side = |&[i, j]: &[usize; 2]| (0..3).any(|r| lambda[i][r] == 0.0 && lambda[j][r] == 0.0);
        let ribs = [[0, 1], [1, 2], [2, 0]].into_iter().filter(on_side).map(|[i, j]| vec![flat[i], flat[j]]);
        let polygon = vec![vec![flat[0], flat[1], flat[2], flat[0]]];
        // The stroke closes the hairline gaps between neighbouring fills.
        let marks = [
            Mark::Fill(polygon.clone(), Pen::new(tone, 0.0)),
            Mark::Lines(polygon, Pen::new(tone, 0.7)),
            Mark::Lines(ribs.collect(), Pen::new(Tone::Ink, 1.2)),
        ];
        pieces.push((seen.iter().map(|corner| corner[2]).sum::<f64>(), marks));
    }
    pieces.sort_by(|a, b| b.0.total_cmp(&a.0));

    let (foot, top) = (raised(facts.node.at, 0.0), raised(facts.node.at, 1.0));
    let mut marks = vec![Mark::Fill(floor.clone(), Pen::new(Tone::Rule, 0.0).faint())];
    marks.push(Mark::Lines(floor, Pen::new(Tone::Muted, 1.0)));
    marks.extend(pieces.into_iter().flat_map(|(_, marks)| marks));
    marks.extend([
        Mark::Lines(vec![vec![foot, top]], Pen::new(Tone::Ink, 1.0).dashed([2.0, 4.0])),
        Mark::Dot(foot, 2.5, Tone::Ink),
        Mark::Dot(top, 4.5, tone_of(&facts.node)),
        Mark::Label(top, [0.0, -13.0], "1".to_owned(), Tone::Ink),
    ]);
    marks
}

/// The shaded colour of a triangle of the graph, lit from above and to the left of the viewer.
fn lit([a, b, c]: [[f64; 3]; 3], [shadow, light]: [[f64; 3]; 2]) -> Tone {
    let minor = |i: usize, j: usize| cross([b[i] - a[i], b[j] - a[j]], [c[i] - a[i], c[j] - a[j]]);
    let [x, y, z] = [minor(1, 2), minor(2, 0), minor(0, 1)];
    let share = ((-0.55 * x + 0.6 * y - 0.58 * z) / x.hypot(y).hypot(z)).powi(2);
    Tone::Rgb([0, 1, 2].map(|k| (shadow[k] + share * (light[k] - shadow[k])) as u8))
}

//! A triangle whose corners can be dragged, in the panel and on the picture, and a formula to try on it.

use common::geometry::distance;
use common::inspection::reference::REFERENCE;
use common::scene::{Field, Text};

use super::sketch::Sketch;
use super::*;

/// The three draggable corners of the triangle that an inspector studies.
#[derive(Clone, Copy)]
pub struct Corners {
    pub points: ReadSignal<Option<[Point; 3]>>,
    /// The sketch's bounds, fixed during a drag so that it does not rescale under the pointer.
    frozen: Signal<Option<Bounds>>,
}

impl Corners {
    /// `answered` gives the corners of the mesh's triangle, which are used until the student sets others.
    pub fn new(plane: Plane, answered: impl Fn() -> Option<[Point; 3]> + 'static) -> Self {
        let points = create_selector(move || selected(|s| s.corners).or_else(&answered));
        let corners = Self { points, frozen: create_signal(None) };
        on_click(plane, |inspect, pick| (inspect.triangle, inspect.corners) = (Some(pick), None));
        plane.show_field(|| Some(Field::Mesh));
        plane.layer(move || {
            let handles = points.get().into_iter().flatten().map(|at| Mark::Handle(at, 4.5, Tone::Accent));
            corners.body().into_iter().chain(handles).collect()
        });
        let held = create_signal(None);
        plane.gesture(move |touch| {
            match (touch.phase, held.get()) {
                (Phase::Press, _) => {
                    let gaps = points.get().into_iter().flatten().map(|at| distance(at, touch.at)).enumerate();
                    held.set(
                        gaps.filter(|gap| gap.1 <= touch.reach).min_by(|a, b| a.1.total_cmp(&b.1)).map(|gap| gap.0),
                    );
                }
                (Phase::Drag, Some(index)) => corners.place(index, touch.snapped()),
                _ => held.set(None),
            }
            held.get().is_some()
        });
        corners
    }

    fn place(self, index: usize, at: Point) {
        if let Some(mut corners) = self.points.get() {
            corners[index] = at;
            select(|inspect| inspect.corners = Some(corners));
        }
    }

    fn body(self) -> Vec<Mark> {
        shaded(self.points.get().map(|[a, b, c]| vec![a, b, c, a]).into_iter().collect(), Tone::Accent).into()
    }

    fn bounds(self) -> Option<Bounds> {
        let fitted = self.points.get().map(Bounds::of).map(|bounds| bounds.grown(0.05 * bounds.diameter()));
        self.frozen.get().or(fitted).filter(|bounds| bounds.diameter().is_normal())
    }

    /// A small drawing of the triangle with `marks` on it and a drag handle at each corner.
    pub fn sketch(self, marks: impl Fn() -> Option<Vec<Mark>> + 'static) -> View {
        let marks = move || Some([self.body(), marks().unwrap_or_default()].concat());
        let sketch = Sketch::new("inspect.corners", move || self.bounds(), marks);
        let handle = |index: usize| {
            let hold = move |is_held: bool| self.frozen.set(self.bounds().filter(|_| is_held));
            let name = msg!("inspect.corner", index = index + 1);
            sketch.handle(name, move || Some(self.points.get()?[index]), move |at| self.place(index, at), hold)
        };
        let handles: Vec<_> = (0..3).map(handle).collect();
        titled("inspect.corners", sketch.frame.children(handles))
    }
}

/// A button that resets the corners to those of the reference triangle.
pub fn reset() -> View {
    let reset = button("inspect.corners.reference", || select(|inspect| inspect.corners = Some(REFERENCE)));
    group("row wrap", (reset.class("link"), note("inspect.corners.hint")))
}

/// A box for a formula that is stored in the inspector's view settings, not in the problem.
pub fn formula<T>(
    label: &'static str,
    path: &'static str,
    facts: Query<T>,
    get: fn(&PlaneScene, &InspectView) -> Text,
    set: fn(&mut InspectView, Option<Text>),
) -> View {
    let field = FormulaField::<PlaneScene> {
        label,
        path: Box::new(move |_| path.to_owned()),
        get: Box::new(move |scene| Some(selected(|inspect| get(scene, inspect)))),
        set: Box::new(move |_, text| select(|inspect| set(inspect, text))),
        blank: Blank::Unfinished(""),
    };
    field.show(create_selector(move || facts.refusal()))
}

/// Shows why the query failed, unless the error is in the formula at `path`, whose own box shows it.
pub fn failure_outside_formula<T>(facts: Query<T>, path: &'static str) -> View {
    when(move || facts.refusal().is_none_or(|refusal| refusal.field != path), move || failure_of(facts))
}

//! A triangle whose corners can be dragged, in the panel and on the picture, and a formula to try on it.

use common::geometry::distance;
use common::inspection::reference::REFERENCE;
use common::picture::Camera;
use common::scene::{Field, Text, tidy};
use web_sys::{Element, KeyboardEvent, PointerEvent};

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
        let Sketch { frame, element, camera } = Sketch::new("inspect.corners", move || self.bounds(), marks);
        let handles: Vec<_> = (0..3).map(|index| self.handle(index, element.clone(), camera)).collect();
        titled("inspect.corners", frame.children(handles))
    }

    fn handle(self, index: usize, sketch: Element, camera: ReadSignal<Camera>) -> View {
        let pixel = move || Some(camera.get().to_pixel(self.points.get()?[index]));
        let move_to = move |pixel: Point| {
            let camera = camera.get();
            let inside = [0, 1].map(|k| pixel[k].max(0.0).min(camera.size[k]));
            let step = 10_f64.powf(camera.scale.recip().log10().floor());
            self.place(index, camera.to_plane(inside).map(|x| tidy((x / step).round() * step)));
        };
        let freeze = move || self.frozen.set(self.bounds());
        let mut button = html::button()
            .class("handle")
            .attr("type", "button")
            .attr("data-control", "inspect.corner")
            .attr("aria-label", move || t(msg!("inspect.corner", index = index + 1)))
            .attr("style", move || {
                pixel().map_or("display: none".to_owned(), |[x, y]| format!("left: {x}px; top: {y}px"))
            });
        let pressed: Element = dom::element(&mut button);
        let held = pressed.clone();
        button
            .on(on::pointerdown, move |event: PointerEvent| {
                _ = pressed.set_pointer_capture(event.pointer_id());
                freeze();
            })
            .on(on::pointermove, move |event: PointerEvent| {
                if held.has_pointer_capture(event.pointer_id()) {
                    move_to(dom::position_in(&sketch, &event));
                }
            })
            .on(on::pointerup, move |_| self.frozen.set(None))
            .on(on::pointercancel, move |_| self.frozen.set(None))
            .on(on::keydown, move |event: KeyboardEvent| {
                let (Some([x, y]), Some(pixel)) = (arrow(&event.key()), pixel()) else { return };
                let step = if event.shift_key() { 20.0 } else { 4.0 };
                event.prevent_default();
                move_to(add(pixel, [step * x, -step * y]));
            })
            .into()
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

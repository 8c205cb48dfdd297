//! Mouse, pen, touch and keyboard input on the picture. Each event becomes a [`PictureEvent`] and is offered to the gestures
//! (handlers added by [`Plane::gesture`]). Input that no gesture claims moves the camera.

use std::cell::{Cell, RefCell};

use common::geometry::{Point, add, distance, lerp, scale, sub};
use common::picture::{Camera, SNAP_SPACING};
use common::scene::PlaneScene;
use web_sys::{FocusEvent, HtmlElement, KeyboardEvent, PointerEvent, WheelEvent};

use crate::plane::editor::{self};
use crate::plane::event::{Phase, PictureEvent};
use crate::plane::state::Plane;
use crate::plane::tools::{Target, Tool, target_at};
use crate::prelude::*;
use crate::widgets::*;

type Gesture = Rc<dyn Fn(PictureEvent) -> bool>;

struct Press {
    from: Point,
    owner: Option<Gesture>,
    tool: Tool,
    dragged: bool,
}

/// The state of the pointers and the keyboard on one picture.
pub struct Input {
    plane: Plane,
    camera: ReadSignal<Camera>,
    /// The pixel under the pointer or the keyboard's cursor.
    hover: Signal<Option<Point>>,
    /// Whether the keyboard's cursor is in use.
    typing: Signal<bool>,
    element: HtmlElement,
    fingers: RefCell<Vec<(i32, Point)>>,
    press: RefCell<Option<Press>>,
    last_click: Cell<(f64, Point)>,
    reach: Cell<f64>,
}

impl Input {
    pub fn attach(
        plane: Plane,
        element: &HtmlElement,
        camera: ReadSignal<Camera>,
        hover: Signal<Option<Point>>,
        typing: Signal<bool>,
    ) {
        let input = Rc::new(Self {
            plane,
            camera,
            hover,
            typing,
            element: element.clone(),
            fingers: RefCell::default(),
            press: RefCell::default(),
            last_click: Cell::default(),
            reach: Cell::new(10.0),
        });
        input.on("pointerdown", Self::pointer_down);
        input.on("pointermove", Self::pointer_move);
        input.on("pointerup", Self::pointer_up);
        input.on("pointercancel", Self::pointer_up);
        // Lifting a finger also fires this event, but the value shown for that point should stay.
        input.on("pointerleave", |input, event: PointerEvent| {
            _ = (event.pointer_type() != "touch").then(|| input.point_at(None))
        });
        input.on("wheel", Self::wheel);
        input.on("keydown", Self::key_down);
        input.on("keyup", |input, event: KeyboardEvent| _ = (event.key() == "Shift").then(|| input.end_typed_drag()));
        input.on("blur", |input, _: FocusEvent| {
            input.end_typed_drag();
            input.typing.set(false);
        });
    }

    fn on<E: wasm_bindgen::JsCast + 'static>(self: &Rc<Self>, name: &'static str, handler: fn(&Self, E)) {
        let input = self.clone();
        dom::listen(&self.element, name, move |event| handler(&input, event));
    }

    fn touch(&self, phase: Phase, pixel: Point) -> PictureEvent {
        let camera = self.camera.get();
        let fine = 10_f64.powf(camera.scale.recip().log10().floor());
        let step = if self.plane.snap.get() || self.typing.get() { camera.round_length(SNAP_SPACING) } else { fine };
        PictureEvent {
            phase,
            at: camera.to_plane(pixel),
            reach: self.reach.get() / camera.scale,
            step,
            window: camera.window(),
        }
    }

    /// Offers a touch to each gesture, and returns the one that claims it. While a drawing tool is selected, only the
    /// domain editor's gesture is asked.
    fn offer(&self, phase: Phase, pixel: Point) -> Option<Gesture> {
        let mut gestures = self.plane.gestures.all();
        let skipped = if self.plane.tool.get() == Tool::Select { 0 } else { gestures.len().saturating_sub(1) };
        let is_flat = self.camera.get().orbit.is_none();
        gestures.drain(skipped..).find(|gesture| is_flat && gesture(self.touch(phase, pixel)))
    }

    fn point_at(&self, pixel: Option<Point>) {
        let touch = pixel.filter(|_| self.camera.get().orbit.is_none()).map(|pixel| self.touch(Phase::Drag, pixel));
        let cursor = match (
            self.plane.tool.get(),
            touch.and_then(|touch| PlaneScene::read(|scene| target_at(scene, touch.at, touch.reach))),
        ) {
            (Tool::Select, Some(Target::Vertex(..) | Target::Hole(_))) => "move",
            (Tool::Select, Some(_)) => "pointer",
            (Tool::Select, None) if touch.is_none() => "grab",
            _ => "crosshair",
        };
        _ = self.element.style().set_property("cursor", cursor);
        batch(|| {
            self.hover.set(pixel);
            self.plane
                .pointer
                .set(touch.map(|touch| if self.plane.tool.get() == Tool::Select { touch.at } else { touch.snapped() }));
        });
    }

    fn begin(&self, from: Point) {
        let (tool, owner) = (self.plane.tool.get(), self.offer(Phase::Press, from));
        self.press.replace(Some(Press { from, owner, tool, dragged: false }));
    }

    fn drag(&self, from: Point, to: Point) {
        let Some(mut press) = self.press.take() else { return };
        let from = if press.dragged { from } else { press.from };
        press.dragged |= distance(press.from, to) > 0.4 * self.reach.get();
        match (&press.owner, press.dragged) {
            (_, false) => {}
            (Some(owner), _) => _ = owner(self.touch(Phase::Drag, to)),
            (None, _) => self.move_camera(from, to),
        }
        self.press.replace(Some(press));
    }

    fn move_camera(&self, from: Point, to: Point) {
        let (camera, [dx, dy]) = (self.camera.get(), sub(to, from));
        app().edit_view(|view| match view.surface.as_mut().filter(|_| camera.orbit.is_some()) {
            Some(orbit) => {
                orbit.azimuth = (orbit.azimuth - 0.4 * dx + 180.0).rem_euclid(360.0) - 180.0;
                orbit.elevation = (orbit.elevation + 0.4 * dy).clamp(2.0, 89.0);
            }
            None => view.window = Some(camera.moved(camera.to_plane(from), to, 1.0)),
        });
    }

    fn end(&self, pixel: Point, may_click: bool) {
        let Some(press) = self.press.take() else { return };
        if let Some(owner) = press.owner {
            owner(self.touch(Phase::Release, pixel));
        }
        if may_click && !press.dragged && press.tool == self.plane.tool.get() {
            let now = js_sys::Date::now();
            let (then, there) = self.last_click.get();
            let is_double = now - then < 400.0 && distance(there, pixel) < 0.5 * self.reach.get();
            if !is_double || self.offer(Phase::DoubleClick, pixel).is_none() {
                self.offer(Phase::Click, pixel);
            }
            // A click that ends a drawing must not pair with the next one, which would delete the new vertex.
            let may_pair = !is_double && press.tool == Tool::Select;
            self.last_click.set((if may_pair { now } else { 0.0 }, pixel));
        }
    }

    fn zoom(&self, from: Point, to: Point, factor: f64) {
        let camera = self.camera.get();
        let (from, to) =
            if camera.orbit.is_some() { (camera.frame.center(), camera.frame.center()) } else { (from, to) };
        app().edit_view(|view| view.window = Some(camera.moved(camera.to_plane(from), to, factor)));
    }

    fn pointer_down(&self, event: PointerEvent) {
        if event.button() > 1 {
            return;
        }
        let pixel = dom::position_in(&self.element, &event);
        _ = self.element.set_pointer_capture(event.pointer_id());
        self.typing.set(false);
        self.reach.set(dom::type_scale() * if event.pointer_type() == "touch" { 20.0 } else { 10.0 });
        self.fingers.borrow_mut().push((event.pointer_id(), pixel));
        self.point_at(Some(pixel));
        let first = self.fingers.borrow()[0].1;
        match (self.fingers.borrow().len(), event.button()) {
            (1, 0) => self.begin(pixel),
            (1, _) => drop(self.press.replace(Some(Press {
                from: pixel,
                owner: None,
                tool: self.plane.tool.get(),
                dragged: true,
            }))),
            _ => self.end(first, false),
        }
    }

    fn pointer_move(&self, event: PointerEvent) {
        let pixel = dom::position_in(&self.element, &event);
        let before = self.fingers.borrow().clone();
        self.fingers
            .borrow_mut()
            .iter_mut()
            .filter(|finger| finger.0 == event.pointer_id())
            .for_each(|finger| finger.1 = pixel);
        let after = self.fingers.borrow().clone();
        match (&before[..], &after[..]) {
            ([(_, from)], [(_, to)]) => self.drag(*from, *to),
            ([(_, a), (_, b)], [(_, c), (_, d)]) => {
                self.zoom(lerp(*a, *b, 0.5), lerp(*c, *d, 0.5), distance(*c, *d).max(1.0) / distance(*a, *b).max(1.0))
            }
            _ => {}
        }
        self.point_at(Some(pixel));
    }

    fn pointer_up(&self, event: PointerEvent) {
        let lifted = self.fingers.borrow_mut().extract_if(.., |finger| finger.0 == event.pointer_id()).last();
        if let Some((_, pixel)) = lifted {
            self.end(pixel, event.type_() == "pointerup");
        }
    }

    fn wheel(&self, event: WheelEvent) {
        event.prevent_default();
        let pixel = dom::position_in(&self.element, &event);
        let pixels = event.delta_y() * if event.delta_mode() == WheelEvent::DOM_DELTA_PIXEL { 1.0 } else { 30.0 };
        self.zoom(pixel, pixel, (-0.002 * pixels.clamp(-200.0, 200.0)).exp());
    }

    fn key_down(&self, event: KeyboardEvent) {
        if event.ctrl_key() || event.meta_key() || event.alt_key() {
            return;
        }
        let (plane, middle) = (self.plane, self.camera.get().frame.center());
        let cursor = self.hover.get().unwrap_or(middle);
        match (arrow(&event.key()), event.key().as_str()) {
            (Some(direction), _) => self.handle_arrow_key(cursor, direction, event.shift_key()),
            (_, "Enter") if plane.sketch.with(Vec::len) >= 3 && !self.typing.get() => editor::close_polygon(plane),
            (_, "Enter" | " ") => {
                self.typing.set(true);
                self.point_at(Some(cursor));
                self.begin(cursor);
                self.end(cursor, true);
            }
            (_, "Delete" | "Backspace") => editor::delete(plane),
            (_, "Escape") => editor::choose_tool(plane, Tool::Select),
            (_, key @ ("n" | "N")) => editor::select_next(plane, key == "n"),
            (_, "+" | "=") => self.zoom(cursor, cursor, 1.25),
            (_, "-") => self.zoom(cursor, cursor, 0.8),
            _ => return,
        }
        event.prevent_default();
    }

    /// An arrow key turns the surface, moves what is selected, or else moves the cursor, dragging if Shift is down.
    fn handle_arrow_key(&self, cursor: Point, direction: Point, dragging: bool) {
        let camera = self.camera.get();
        if camera.orbit.is_some() {
            return self.move_camera(cursor, add(cursor, [15.0 * direction[0], -15.0 * direction[1]]));
        }
        self.typing.set(true);
        let touch = self.touch(Phase::Drag, cursor);
        let by = scale(direction, touch.step);
        app().edit_view(|view| view.window = Some(touch.window));
        if editor::nudge(self.plane, by) {
            return;
        }
        let (from, target) = (camera.to_pixel(touch.snapped()), add(touch.snapped(), by));
        let to = camera.to_pixel(target);
        if dragging && self.press.borrow().is_none() {
            self.begin(from);
        }
        self.drag(from, to);
        if (0..2).any(|i| !(camera.frame.min[i]..=camera.frame.max[i]).contains(&to[i])) {
            self.move_camera(to, from);
        }
        self.point_at(Some(self.camera.get().to_pixel(target)));
    }

    fn end_typed_drag(&self) {
        if let Some(cursor) = self.hover.get().filter(|_| self.typing.get()) {
            self.end(cursor, false);
        }
    }
}

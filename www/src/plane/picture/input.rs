//! Mouse, pen and touch on the picture. Each event becomes a [`PictureEvent`] and is offered to the gestures (handlers
//! added by `Plane::gesture`). Input that no gesture claims moves the camera.
//!
//! Where the page scrolls, a finger scrolls it. It drags only a handle or a drawing tool, or after it has been held still.

use std::cell::{Cell, RefCell};

use common::geometry::{Point, distance, lerp, sub};
use common::picture::{Mark, SNAP_SPACING};
use web_sys::{Event, FocusEvent, HtmlElement, KeyboardEvent, PointerEvent, WheelEvent};

use super::Picture;
use crate::plane::editor::aim;
use crate::plane::event::{Phase, PictureEvent};
use crate::plane::tools::{Target, Tool};
use crate::prelude::*;
use crate::scroll;
use crate::widgets::SLIP;

/// A finger that rests for this long, in ms, takes hold of what is under it.
const HOLD: f64 = 350.0;

type Gesture = Rc<dyn Fn(PictureEvent) -> bool>;

/// What was last used on the picture.
#[derive(Clone, Copy, PartialEq)]
pub enum Device {
    Mouse,
    Finger,
    Keyboard,
}

pub(super) enum Ending {
    Lifted,
    /// A second finger has come, or the browser has taken the touch for scrolling.
    Cancelled,
}

/// Who gets the movements of a press.
enum Owner {
    Gesture(Gesture),
    Camera,
    /// The page, to scroll. `since` is when the finger came down.
    Page {
        since: f64,
    },
}

struct Press {
    from: Point,
    owner: Owner,
    tool: Tool,
    dragged: bool,
}

/// The state of the pointers and the keyboard on one picture.
pub struct Input {
    pub(super) picture: Picture,
    element: HtmlElement,
    fingers: RefCell<Vec<(i32, Point)>>,
    press: RefCell<Option<Press>>,
    last_click: Cell<(f64, Point)>,
}

impl Input {
    pub(super) fn attach(picture: Picture, element: &HtmlElement) {
        let (fingers, press, last_click) = Default::default();
        let input = Rc::new(Self { picture, element: element.clone(), fingers, press, last_click });
        input.on("pointerdown", Self::pointer_down);
        input.on("pointermove", |input, event| input.pointer_move(event));
        input.on("pointerup", |input, event| input.pointer_up(event, Ending::Lifted));
        input.on("pointercancel", |input, event| input.pointer_up(event, Ending::Cancelled));
        // Lifting a finger also fires this event, but the value shown for that point should stay.
        input.on("pointerleave", |input, event: PointerEvent| {
            _ = (event.pointer_type() != "touch").then(|| input.point_at(None))
        });
        for name in ["touchmove", "contextmenu"] {
            input.on(name, |input, event: Event| {
                _ = (event.cancelable() && input.keeps_touch()).then(|| event.prevent_default())
            });
        }
        input.on("wheel", |input, event| input.wheel(event));
        input.on("keydown", |input, event| input.key_down(event));
        input.on("keyup", |input, event: KeyboardEvent| _ = (event.key() == "Shift").then(|| input.end_typed_drag()));
        input.on("blur", |input, _: FocusEvent| {
            input.end_typed_drag();
            _ = input.is_by(Device::Keyboard).then(|| input.picture.device.set(Device::Mouse));
        });
    }

    fn on<E: wasm_bindgen::JsCast + 'static>(self: &Rc<Self>, name: &'static str, handler: fn(&Rc<Self>, E)) {
        let input = self.clone();
        dom::listen(&self.element, name, move |event| handler(&input, event));
    }

    pub(super) fn is_by(&self, device: Device) -> bool {
        self.picture.device.get() == device
    }

    pub(super) fn is_pressed(&self) -> bool {
        self.press.borrow().is_some()
    }

    /// Whether the fingers that are down belong to the picture, and not to the browser.
    fn keeps_touch(&self) -> bool {
        let is_owned = self.press.borrow().as_ref().is_some_and(|press| !matches!(press.owner, Owner::Page { .. }));
        self.is_by(Device::Finger) && (is_owned || self.fingers.borrow().len() > 1)
    }

    /// How near counts as touching, in pixels.
    fn reach(&self) -> f64 {
        dom::type_scale() * if self.is_by(Device::Finger) { 20.0 } else { 10.0 }
    }

    pub(super) fn touch(&self, phase: Phase, pixel: Point) -> PictureEvent {
        let camera = self.picture.camera.get();
        let fine = 10_f64.powf(camera.scale.recip().log10().floor());
        let snaps = self.picture.plane.snap.get() || self.is_by(Device::Keyboard);
        PictureEvent {
            phase,
            at: camera.to_plane(pixel),
            reach: self.reach() / camera.scale,
            is_finger: self.is_by(Device::Finger),
            step: if snaps { camera.round_length(SNAP_SPACING) } else { fine },
            window: camera.window(),
        }
    }

    /// Offers a touch to each gesture, and returns the one that claims it. While a drawing tool is selected, only the
    /// domain editor's gesture is asked.
    fn offer(&self, phase: Phase, pixel: Point) -> Option<Gesture> {
        let plane = self.picture.plane;
        let mut gestures = plane.gestures.all();
        let skipped = if plane.tool.get() == Tool::Select { 0 } else { gestures.len().saturating_sub(1) };
        gestures.drain(skipped..).find(|gesture| self.is_flat() && gesture(self.touch(phase, pixel)))
    }

    fn is_flat(&self) -> bool {
        self.picture.camera.get().orbit.is_none()
    }

    pub(super) fn point_at(&self, pixel: Option<Point>) {
        let (plane, touch) =
            (self.picture.plane, pixel.filter(|_| self.is_flat()).map(|pixel| self.touch(Phase::Drag, pixel)));
        let target = touch.and_then(|touch| plane.target_at(touch));
        let cursor = match (plane.tool.get(), target.filter(|_| !plane.is_locked.get())) {
            (Tool::Select, Some(target)) if !matches!(target, Target::Side(..)) && plane.can_drag(target) => "move",
            (Tool::Select, Some(_)) => "pointer",
            (Tool::Select, None) if touch.is_none() => "grab",
            _ => "crosshair",
        };
        _ = self.element.style().set_property("cursor", cursor);
        batch(|| {
            self.picture.hover.set(pixel);
            plane.pointer.set(touch.map(|touch| aim(plane, touch)));
        });
    }

    pub(super) fn begin(&self, from: Point) {
        app().end_undo_step();
        self.start(from, self.offer(Phase::Press, from).map_or(Owner::Camera, Owner::Gesture));
    }

    fn start(&self, from: Point, owner: Owner) {
        self.press.replace(Some(Press { from, owner, tool: self.picture.plane.tool.get(), dragged: false }));
    }

    /// Whether a finger that comes down here is surely not there to scroll.
    fn is_aimed(&self, pixel: Point) -> bool {
        let (plane, touch) = (self.picture.plane, self.touch(Phase::Press, pixel));
        let is_near = |grip: Point| distance(grip, touch.at) <= touch.reach;
        let is_on_grip = self.is_flat() && self.picture.marks().iter().filter_map(Mark::grip).any(is_near);
        is_on_grip || plane.brush.get() || plane.tool.get().is_dragged_out()
    }

    /// Leaves a finger to the page, unless it stays where it is.
    fn wait_for_hold(self: &Rc<Self>, from: Point) {
        let (input, now) = (self.clone(), js_sys::Date::now());
        self.start(from, Owner::Page { since: now });
        dom::after(HOLD, move || {
            let is_still =
                |press: &Press| matches!(press.owner, Owner::Page { since } if since == now) && !press.dragged;
            if input.picture.device.is_alive() && input.press.borrow().as_ref().is_some_and(is_still) {
                input.begin(from);
            }
        });
    }

    pub(super) fn drag(&self, from: Point, to: Point) {
        let Some(mut press) = self.press.take() else { return };
        let (from, [across, down]) = (if press.dragged { from } else { press.from }, sub(to, press.from));
        press.dragged |= self.is_by(Device::Keyboard) || distance(press.from, to) > SLIP.max(0.5 * self.reach());
        match (&press.owner, press.dragged) {
            (_, false) => {}
            (Owner::Gesture(gesture), _) => _ = gesture(self.touch(Phase::Drag, to)),
            (Owner::Camera, _) => self.move_camera(from, to),
            // The page does not scroll sideways, so such a swipe is free to turn the surface.
            (Owner::Page { .. }, _) if !self.is_flat() && across.abs() > down.abs() => press.owner = Owner::Camera,
            (Owner::Page { .. }, _) => {}
        }
        self.press.replace(Some(press));
    }

    pub(super) fn move_camera(&self, from: Point, to: Point) {
        let (camera, [dx, dy]) = (self.picture.camera.get(), sub(to, from));
        app().edit_view(|view| match view.surface.as_mut().filter(|_| camera.orbit.is_some()) {
            Some(orbit) => {
                orbit.azimuth = (orbit.azimuth - 0.4 * dx + 180.0).rem_euclid(360.0) - 180.0;
                orbit.elevation = (orbit.elevation + 0.4 * dy).clamp(2.0, 89.0);
            }
            None => view.window = Some(camera.moved(camera.to_plane(from), to, 1.0)),
        });
    }

    pub(super) fn end(&self, pixel: Point, ending: Ending) {
        let Some(press) = self.press.take() else { return };
        let pixel = if press.dragged { pixel } else { press.from };
        match (press.owner, &ending) {
            (Owner::Gesture(gesture), Ending::Lifted) => _ = gesture(self.touch(Phase::Release, pixel)),
            (Owner::Gesture(gesture), Ending::Cancelled) => {
                app().cancel_undo_step();
                gesture(self.touch(Phase::Cancel, pixel));
            }
            _ => {}
        }
        if matches!(ending, Ending::Lifted) && !press.dragged && press.tool == self.picture.plane.tool.get() {
            self.click(pixel, press.tool);
        }
    }

    fn click(&self, pixel: Point, tool: Tool) {
        let (now, (then, there)) = (js_sys::Date::now(), self.last_click.get());
        let is_double = now - then < 400.0 && distance(there, pixel) < 0.5 * self.reach();
        if !is_double || self.offer(Phase::DoubleClick, pixel).is_none() {
            self.offer(Phase::Click, pixel);
        }
        // A click that ends a drawing must not pair with the next one, which would delete the new vertex.
        let may_pair = !is_double && tool == Tool::Select;
        self.last_click.set((if may_pair { now } else { 0.0 }, pixel));
    }

    pub(super) fn zoom(&self, from: Point, to: Point, factor: f64) {
        let camera = self.picture.camera.get();
        let (from, to) = if self.is_flat() { (from, to) } else { (camera.frame.center(), camera.frame.center()) };
        app().edit_view(|view| view.window = Some(camera.moved(camera.to_plane(from), to, factor)));
    }

    fn pointer_down(self: &Rc<Self>, event: PointerEvent) {
        if event.button() > 1 {
            return;
        }
        let (pixel, is_finger) = (dom::position_in(&self.element, &event), event.pointer_type() == "touch");
        _ = self.element.set_pointer_capture(event.pointer_id());
        self.picture.device.set(if is_finger { Device::Finger } else { Device::Mouse });
        self.fingers.borrow_mut().push((event.pointer_id(), pixel));
        let may_scroll = is_finger && scroll::page_scrolls() && !self.is_aimed(pixel);
        self.point_at(Some(pixel));
        let count = self.fingers.borrow().len();
        match (count, event.button()) {
            (1, 0) if may_scroll => self.wait_for_hold(pixel),
            (1, 0) => self.begin(pixel),
            (1, _) => {
                self.start(pixel, Owner::Camera);
                self.press.borrow_mut().iter_mut().for_each(|press| press.dragged = true);
            }
            _ => self.end(pixel, Ending::Cancelled),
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
        self.point_at(Some(pixel).filter(|_| after.len() < 2));
    }

    fn pointer_up(&self, event: PointerEvent, ending: Ending) {
        let lifted = self.fingers.borrow_mut().extract_if(.., |finger| finger.0 == event.pointer_id()).last();
        let was_dragged = self.press.borrow().as_ref().is_some_and(|press| press.dragged);
        if matches!(ending, Ending::Cancelled) || (was_dragged && self.is_by(Device::Finger)) {
            self.point_at(None);
        }
        if let Some((_, pixel)) = lifted {
            self.end(pixel, ending);
        }
    }

    fn wheel(&self, event: WheelEvent) {
        if scroll::is_zoom(&event) {
            event.prevent_default();
            let pixel = dom::position_in(&self.element, &event);
            let pixels = event.delta_y() * if event.delta_mode() == WheelEvent::DOM_DELTA_PIXEL { 1.0 } else { 30.0 };
            self.zoom(pixel, pixel, (-0.002 * pixels.clamp(-200.0, 200.0)).exp());
        }
    }
}

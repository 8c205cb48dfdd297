//! The keyboard on the picture: a cursor that moves, clicks and drags as a pointer does.

use common::geometry::{Point, add, scale};
use web_sys::KeyboardEvent;

use super::input::{Device, Ending, Input};
use crate::plane::editor;
use crate::plane::event::Phase;
use crate::prelude::*;
use crate::widgets::*;

impl Input {
    pub(super) fn key_down(&self, event: KeyboardEvent) {
        if event.ctrl_key() || event.meta_key() || event.alt_key() {
            return;
        }
        let (plane, middle) = (self.picture.plane, self.picture.camera.get().frame.center());
        let cursor = self.picture.hover.get().unwrap_or(middle);
        match (arrow(&event.key()), event.key().as_str()) {
            (Some(direction), _) => self.handle_arrow_key(cursor, direction, event.shift_key()),
            (_, "Enter") if editor::is_sketch_enough(plane) && !self.is_by(Device::Keyboard) => {
                editor::finish_sketch(plane)
            }
            (_, "Enter" | " ") => {
                self.picture.device.set(Device::Keyboard);
                self.point_at(Some(cursor));
                self.begin(cursor);
                self.end(cursor, Ending::Lifted);
            }
            (_, "Delete" | "Backspace") => editor::delete(plane),
            (_, key @ ("n" | "N")) => editor::select_next(plane, key == "n"),
            (_, "+" | "=") => self.zoom(cursor, cursor, 1.25),
            (_, "-") => self.zoom(cursor, cursor, 0.8),
            _ => return,
        }
        event.prevent_default();
    }

    /// An arrow key turns the surface, moves what is selected, or else moves the cursor, dragging if Shift is down.
    fn handle_arrow_key(&self, cursor: Point, direction: Point, dragging: bool) {
        let camera = self.picture.camera.get();
        if camera.orbit.is_some() {
            return self.move_camera(cursor, add(cursor, [15.0 * direction[0], -15.0 * direction[1]]));
        }
        self.picture.device.set(Device::Keyboard);
        let touch = self.touch(Phase::Drag, cursor);
        let by = scale(direction, touch.step);
        app().edit_view(|view| view.window = Some(touch.window));
        if editor::nudge(self.picture.plane, by) {
            return;
        }
        let (from, target) = (camera.to_pixel(touch.snapped()), add(touch.snapped(), by));
        let to = camera.to_pixel(target);
        if dragging && !self.is_pressed() {
            self.begin(from);
        }
        self.drag(from, to);
        if (0..2).any(|i| !(camera.frame.min[i]..=camera.frame.max[i]).contains(&to[i])) {
            self.move_camera(to, from);
        }
        self.point_at(Some(self.picture.camera.get().to_pixel(target)));
    }

    pub(super) fn end_typed_drag(&self) {
        if let Some(cursor) = self.picture.hover.get().filter(|_| self.is_by(Device::Keyboard)) {
            self.end(cursor, Ending::Lifted);
        }
    }
}

//! What the mouse, a finger or the keyboard does on the picture.

use common::geometry::Point;
use common::scene::{PlaneScene, Window, tidy};

use super::tools::{handles, nearest};
use crate::prelude::*;

/// The kind of event that a [`PictureEvent`] is.
#[derive(Clone, Copy, PartialEq)]
pub enum Phase {
    Press,
    Drag,
    Release,
    /// In place of a release, if the press turns out to be part of a pinch. Its edits have been taken back.
    Cancel,
    /// Follows a release if nothing was dragged.
    Click,
    /// Stands for the second of two quick clicks.
    DoubleClick,
}

/// An event on the picture from any input device, in the plane's coordinates.
#[derive(Clone, Copy)]
pub struct PictureEvent {
    pub phase: Phase,
    pub at: Point,
    /// How near, in the plane's units, counts as touching.
    pub reach: f64,
    pub is_finger: bool,
    /// What coordinates are rounded to: the grid when snapping, or else a round length under a pixel.
    pub step: f64,
    /// The current pan and zoom. An edit that changes the domain's bounds stores it, so that the picture holds still.
    pub window: Window,
}

impl PictureEvent {
    /// Rounds a length to a multiple of `step`.
    pub fn round(self, length: f64) -> f64 {
        tidy((length / self.step).round() * self.step)
    }

    /// Whether the touch is on a handle of the domain, in which case other gestures should leave it to the editor.
    pub fn is_on_a_handle(self) -> bool {
        nearest(PlaneScene::read(handles), self.at, self.reach).is_some()
    }

    pub fn snapped(self) -> Point {
        self.at.map(|coordinate| self.round(coordinate))
    }
}

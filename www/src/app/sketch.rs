//! The points of a shape that is still being drawn. They are not in the scene yet, but Undo takes them back one by one.

use common::geometry::Point;
use sycamore::prelude::*;

#[derive(Clone, Copy)]
pub struct Sketch {
    points: Signal<Vec<Point>>,
    undone: Signal<Vec<Point>>,
}

impl Sketch {
    pub(super) fn new() -> Self {
        Self { points: create_signal(Vec::new()), undone: create_signal(Vec::new()) }
    }

    pub fn points(self) -> ReadSignal<Vec<Point>> {
        *self.points
    }

    pub fn push(self, point: Point) {
        self.undone.set(Vec::new());
        self.points.update(|points| points.push(point));
    }

    pub fn clear(self) {
        self.undone.set(Vec::new());
        self.points.set(Vec::new());
    }

    /// Removes the last point. Returns whether there was one.
    pub fn undo(self) -> bool {
        move_last(self.points, self.undone)
    }

    pub(super) fn redo(self) -> bool {
        move_last(self.undone, self.points)
    }

    pub(super) fn can_undo(self) -> bool {
        self.points.with(|points| !points.is_empty())
    }

    pub(super) fn can_redo(self) -> bool {
        self.undone.with(|points| !points.is_empty())
    }
}

fn move_last(from: Signal<Vec<Point>>, to: Signal<Vec<Point>>) -> bool {
    from.update(Vec::pop).map(|point| to.update(|points| points.push(point))).is_some()
}

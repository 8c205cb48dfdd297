//! Rings on the picture at the points where the Dirichlet data give two different values.

use common::geometry::{Point, sub};

use super::marks::{Mark, Tone};
use super::state::Plane;
use crate::prelude::*;

/// More labels than this would hide one another.
const LABELS: usize = 12;

/// Adds the rings, labelled with both values, to the picture.
pub fn attach(plane: Plane) {
    plane.layer(move || {
        let Some(solved) = plane.solved.value.get_clone() else { return Vec::new() };
        let (conflicts, mut marks) = (&solved.report.conflicts, Vec::new());
        for conflict in conflicts {
            marks.extend([Mark::Ring(conflict.at, 12.5, Tone::Paper), Mark::Ring(conflict.at, 11.0, Tone::Warm)]);
            if conflicts.len() <= LABELS {
                let text = conflict.values.map(|value| number::brief(value, 3)).join(" ≠ ");
                marks.push(Mark::Tag(conflict.at, towards(conflict.at, solved.bounds.center()), text, Tone::Warm));
            }
        }
        marks
    });
}

/// The offset in pixels that puts a label beside a point, on the side where the picture has room for it.
pub fn towards(from: Point, centre: Point) -> [f64; 2] {
    let [x, y] = sub(centre, from);
    [36_f64.copysign(x), -22_f64.copysign(y)]
}

//! Piecewise constants.

use super::{Definition, Setting};

pub fn define(on: Setting) -> Definition {
    Definition::new(0, on.at_centres(on.cell.dimension(), |_| 1.0.into()))
}

//! The sizes beyond which input is refused. Each is checked before memory is taken.

pub const TRIANGLES: usize = 2_000_000;
pub const UNKNOWNS: usize = 1_100_000;
pub const OUTLINE_VERTICES: usize = crate::geometry::MAX_VERTICES;
pub const FILE_BYTES: usize = 100_000_000;
pub const LINK_BYTES: usize = 10_000_000;

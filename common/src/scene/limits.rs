//! The sizes beyond which input is refused. Each is checked before memory is taken.

pub const TRIANGLES: usize = 2_000_000;
pub const UNKNOWNS: usize = 1_100_000;
pub const OUTLINE_VERTICES: usize = crate::contour::MAX_VERTICES;
pub const FILE_BYTES: usize = 100_000_000;
pub const LINK_BYTES: usize = 10_000_000;
/// For the factors of one matrix, and on the page for all its workers together. wasm allows no larger array.
pub const MEMORY_BYTES: f64 = 2e9;
/// Room for a condition on every side and on every hole.
pub const BOUNDARY_ENTRIES: usize = 2 * OUTLINE_VERTICES;
/// The meshes of a convergence study.
pub const LEVELS: u32 = 12;
pub const MATERIALS: usize = 200;
pub const SOURCES: usize = 1_000;
/// For `probes`, `mesh.moved`, `mesh.brush`, `mesh.names` and `mesh.regions`.
pub const LIST_ENTRIES: usize = 100_000;

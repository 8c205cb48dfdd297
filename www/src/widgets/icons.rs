//! Line icons: each is an SVG path on a 20 × 20 grid.

use crate::prelude::*;

#[derive(Clone, Copy)]
pub struct Icon(pub &'static str);

impl Icon {
    pub const SELECT: Self = Self("M5 3l11 6.5-5 1.5-2 5z");
    pub const POLYGON: Self = Self("M3 8l6-5 8 3-1 9-9 2z");
    pub const RECTANGLE: Self = Self("M3 5h14v10H3z");
    pub const CIRCLE: Self = Self("M3 10a7 7 0 1 0 14 0a7 7 0 1 0-14 0");
    pub const HOLE: Self = Self("M3 3h14v14H3zM7 10a3 3 0 1 0 6 0a3 3 0 1 0-6 0");
    pub const SNAP: Self = Self("M7 3v14M13 3v14M3 7h14M3 13h14");
    pub const FIT: Self = Self("M3 7V3h4M13 3h4v4M17 13v4h-4M7 17H3v-4");
    pub const MESH: Self = Self("M10 3l8 14H2zM6 10h8l-4 7z");
    pub const LEVELS: Self = Self("M3 17C3 9 9 3 17 3M8 17c0-5 4-9 9-9M13 17c0-2 2-4 4-4");
    pub const SURFACE: Self = Self("M10 2l7 4v8l-7 4-7-4V6zM3 6l7 4 7-4M10 10v8");
    pub const BRUSH: Self = Self("M17 3l-8 6 2 2zM8 11c-4 0-2 4-5 5 4 2 7 0 7-3z");
    pub const NEW: Self = Self("M5 2.5h6.5L15.5 6.5v11H5zM10.2 9v5M7.7 11.5h5");
    pub const UNDO: Self = Self("M7 4L3 8l4 4M3 8h9a4 4 0 0 1 0 8H9");
    pub const REDO: Self = Self("M13 4l4 4-4 4M17 8H8a4 4 0 0 0 0 8h3");
    pub const PLUS: Self = Self("M10 4v12M4 10h12");
    pub const MINUS: Self = Self("M4 10h12");
    pub const CLOSE: Self = Self("M5 5l10 10M15 5L5 15");
    pub const DELETE: Self = Self("M4 6h12M8 6V3h4v3M6 6l1 11h6l1-11");
    pub const THEME: Self = Self("M16 12A7 7 0 0 1 8 3a7 7 0 1 0 8 9z");
    pub const GALLERY: Self = Self("M3 3h6v6H3zM11 3h6v6h-6zM3 11h6v6H3zM11 11h6v6h-6z");
    pub const CHECK: Self = Self("M4 10l4 4 8-9");
    pub const WARNING: Self = Self("M10 3l8 14H2zM10 8v4M10 14v1");
    pub const PLAY: Self = Self("M6 4l10 6-10 6z");
    pub const PAUSE: Self = Self("M7 4v12M13 4v12");
    pub const NEXT: Self = Self("M8 4l6 6-6 6");
    pub const PREVIOUS: Self = Self("M12 4l-6 6 6 6");
    pub const RESET: Self = Self("M5 4v12M16 4l-8 6 8 6z");
}

pub fn icon(Icon(path): Icon) -> View {
    html::svg()
        .attr("viewBox", "0 0 20 20")
        .attr("class", "icon")
        .attr("aria-hidden", "true")
        .children(html::path().attr("d", path))
        .into()
}

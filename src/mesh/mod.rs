//! Meshes of intervals, triangles, quadrilaterals and tetrahedra.
//!
//! Those of triangles are also made, refined and measured here. `docs/method.md` states what they guarantee.

mod arcs;
mod bisect;
mod delaunay;
mod graph;
mod grid;
mod listed;
mod locator;
mod moves;
mod periodic;
mod quality;
mod reference_cell;
mod refine;
mod regions;
mod stagger;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tagged_tests;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod topology;
mod triangles;

use std::collections::BTreeMap;
use std::sync::OnceLock;

use common::contour::Arc;
use common::message::{Refusal, msg};

pub use delaunay::Size;
pub use grid::Grid;
pub use listed::region_names;
pub use locator::Locator;
pub use periodic::PeriodicSides;
pub use reference_cell::{Coordinates, ReferenceCell};
pub use regions::drawn_region_names;
use topology::Edges;
pub use topology::least_connected;

/// A point of space. The coordinates beyond the mesh's dimension are 0.
pub type Position = [f64; 3];

/// A conforming mesh: two cells share a whole face, a whole edge, a vertex or nothing.
#[derive(Clone, Debug)]
pub struct Mesh {
    pub reference: ReferenceCell,
    /// The coordinates of each vertex in turn.
    coordinates: Vec<f64>,
    /// The vertices of each cell in turn, in the order of the reference cell's.
    cells: Vec<u32>,
    pub boundary: Vec<Face>,
    /// The inner faces that belong to a part, each as one of its two cells sees it.
    pub interfaces: Vec<Face>,
    pub parts: Vec<Part>,
    /// The tag of each cell. Empty if all are 0.
    pub cell_tags: Vec<u32>,
    /// For each tag, the names of the regions that its cells are in. Empty if there are no regions.
    pub regions: Vec<Vec<String>>,
    /// Faces that are one another's translates on periodic sides, as places in `boundary`.
    pub twins: Vec<[u32; 2]>,
    /// The curve that each curved edge stands for, by its cell and side. It runs as that cell sees it.
    arcs: BTreeMap<(u32, u8), Arc>,
    /// How many curved edges refinement has left straight, because a triangle had no room for the curve.
    pub straightened: usize,
    /// For each cell, the one that it was cut from. Empty unless the mesh is a refinement of another.
    pub parents: Vec<u32>,
    edges: OnceLock<Edges>,
}

/// One face of one cell. In the plane, a face is an edge.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Face {
    cell: u32,
    side: u8,
    /// Its tag, which is a place in the mesh's `parts`.
    pub part: u32,
}

/// Faces that have the same names.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Part {
    /// Such as `outer` and `outer.2`. Unless the part is inner, it is also in `all`.
    pub names: Vec<String>,
    pub kind: PartKind,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum PartKind {
    #[default]
    Boundary,
    /// The two lips of a slit, which are on the boundary too.
    Slit,
    /// Faces between two cells.
    Inner,
}

impl Mesh {
    /// A mesh whose whole boundary is part 0. Its conformity is not checked.
    #[cfg(test)]
    pub fn from_cells(reference: ReferenceCell, coordinates: Vec<f64>, cells: Vec<u32>) -> Self {
        let mesh = Self::bare(reference, coordinates, cells);
        let neighbours = mesh.neighbours();
        let boundary = mesh.sides().filter(|face| neighbours[face.cell()][face.side()].is_none()).collect();
        Self { boundary, parts: vec![Part::default()], ..mesh }
    }

    fn bare(reference: ReferenceCell, coordinates: Vec<f64>, cells: Vec<u32>) -> Self {
        let (boundary, interfaces, parts, cell_tags, parents, edges) = Default::default();
        let (regions, twins, arcs, straightened) = Default::default();
        Self {
            reference,
            coordinates,
            cells,
            boundary,
            interfaces,
            parts,
            cell_tags,
            regions,
            twins,
            arcs,
            straightened,
            parents,
            edges,
        }
    }

    #[inline]
    pub fn dimension(&self) -> usize {
        self.reference.dimension()
    }

    pub fn vertex_count(&self) -> usize {
        self.coordinates.len() / self.dimension()
    }

    pub fn cell_count(&self) -> usize {
        self.cells.len() / self.reference.vertices().len()
    }

    /// The coordinates of each vertex in turn.
    #[inline]
    pub fn coordinates(&self) -> &[f64] {
        &self.coordinates
    }

    /// The vertices of each cell in turn.
    #[inline]
    pub fn connectivity(&self) -> &[u32] {
        &self.cells
    }

    #[inline]
    pub fn position(&self, vertex: u32) -> Position {
        match self.coordinates[self.dimension() * vertex as usize..][..self.dimension()] {
            [x, y, z] => [x, y, z],
            [x, y] => [x, y, 0.0],
            ref line => [line[0], 0.0, 0.0],
        }
    }

    #[inline]
    pub fn vertices(&self, cell: usize) -> &[u32] {
        let count = self.reference.vertices().len();
        &self.cells[count * cell..][..count]
    }

    pub fn face_vertices(&self, face: &Face) -> impl Iterator<Item = u32> + Clone + use<'_> {
        let vertices = self.vertices(face.cell());
        self.reference.faces()[face.side()].iter().map(|&v| vertices[v])
    }

    pub fn cell_tag(&self, cell: usize) -> u32 {
        self.cell_tags.get(cell).copied().unwrap_or(0)
    }

    pub fn is_on_slit(&self, face: &Face) -> bool {
        self.parts[face.part as usize].kind == PartKind::Slit
    }

    pub fn has_slits(&self) -> bool {
        self.parts.iter().any(|part| part.kind == PartKind::Slit)
    }
}

impl Face {
    pub fn new(cell: usize, side: usize, part: u32) -> Self {
        Self { cell: cell as u32, side: side as u8, part }
    }

    #[inline]
    pub fn cell(&self) -> usize {
        self.cell as usize
    }

    /// Its place among the faces of the reference cell.
    #[inline]
    pub fn side(&self) -> usize {
        self.side.into()
    }
}

impl Part {
    pub fn is_named(&self, name: &str) -> bool {
        self.names.iter().any(|own| own == name)
    }
}

fn check_budget(field: &str, triangles: f64, limit: usize) -> Result<(), Refusal> {
    if triangles <= limit as f64 {
        return Ok(());
    }
    let message = msg!("mesh.too-many", limit = limit);
    let message =
        if triangles < 1e9 { message.with("count", triangles as usize) } else { message.with("count", triangles) };
    Err(Refusal::new(field, message))
}

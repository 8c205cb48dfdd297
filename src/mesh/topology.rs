//! Connectivity: edges, faces, neighbours and connected components.

use std::borrow::Cow;
use std::collections::HashMap;

use super::{Face, Mesh, ReferenceCell};

const NONE: u32 = u32::MAX;

/// The edges of a mesh. They are numbered as the cells first meet them, so near edges have near numbers.
#[derive(Clone, Debug)]
pub struct Edges {
    /// The lower index comes first.
    pub ends: Vec<[u32; 2]>,
    /// The edges of each cell in turn, in the order of the reference cell's.
    pub of_cells: Vec<u32>,
}

/// A numbering of the vertices, the edges, the faces or the cells of a mesh.
pub struct Entities<'a> {
    pub count: usize,
    /// The numbers of those of each cell in turn, in the order of the reference cell's.
    pub of_cells: Cow<'a, [u32]>,
}

impl Edges {
    /// Each edge is kept in a list at its end of lower degree, so the lists are short even around the hub of a fan.
    #[inline(always)]
    fn new(mesh: &Mesh, reference: ReferenceCell) -> Self {
        let mut degree = vec![0u32; mesh.vertex_count()];
        mesh.cells.iter().for_each(|&v| degree[v as usize] += 1);

        // By Euler's formula, this is about right in the plane.
        let count = mesh.vertex_count() + mesh.cell_count() + mesh.parts.len();
        let mut ends: Vec<[u32; 2]> = Vec::with_capacity(count);
        let mut latest = vec![NONE; degree.len()];
        let mut earlier: Vec<u32> = Vec::with_capacity(count);
        let local = reference.entities(1);
        let mut of_cells = vec![0; local.len() * mesh.cell_count()];
        let cells = mesh.cells.chunks_exact(reference.vertices().len());
        for (numbers, vertices) in of_cells.chunks_exact_mut(local.len()).zip(cells) {
            for (number, local) in numbers.iter_mut().zip(local) {
                let (a, b) = (vertices[local[0]], vertices[local[1]]);
                let pair = [a.min(b), a.max(b)];
                let keeper = pair[usize::from(degree[pair[1] as usize] <= degree[pair[0] as usize])] as usize;
                let mut edge = latest[keeper];
                while edge != NONE && ends[edge as usize] != pair {
                    edge = earlier[edge as usize];
                }
                if edge == NONE {
                    edge = ends.len() as u32;
                    ends.push(pair);
                    earlier.push(std::mem::replace(&mut latest[keeper], edge));
                }
                *number = edge;
            }
        }
        Self { ends, of_cells }
    }
}

impl Mesh {
    /// The mesh's edges, which are found on first use, in linear time.
    pub fn edges(&self) -> &Edges {
        // Known when compiling, the commonest shape unrolls the loops.
        self.edges.get_or_init(|| match self.reference {
            ReferenceCell::Triangle => Edges::new(self, ReferenceCell::Triangle),
            other => Edges::new(self, other),
        })
    }

    pub fn entities(&self, dimension: usize) -> Entities<'_> {
        let (count, of_cells) = match dimension {
            0 => (self.vertex_count(), Cow::Borrowed(&self.cells[..])),
            _ if dimension == self.dimension() => (self.cell_count(), (0..self.cell_count() as u32).collect()),
            1 => (self.edges().ends.len(), Cow::Borrowed(&self.edges().of_cells[..])),
            _ => {
                let mut numbers = HashMap::new();
                let number = |face: Face| {
                    let (mut vertices, next) = (self.face_vertices(&face).collect::<Vec<_>>(), numbers.len() as u32);
                    vertices.sort_unstable();
                    *numbers.entry(vertices).or_insert(next)
                };
                let of_cells = self.sides().map(number).collect();
                (numbers.len(), of_cells)
            }
        };
        Entities { count, of_cells }
    }

    /// Bit e is set if edge e of a cell runs from its higher-numbered vertex to its lower.
    pub fn orientation(&self, cell: usize) -> usize {
        let (vertices, edges) = (self.vertices(cell), self.reference.entities(1).iter().enumerate());
        edges.map(|(e, ends)| usize::from(vertices[ends[0]] > vertices[ends[1]]) << e).sum()
    }

    /// Every face of every cell.
    pub(super) fn sides(&self) -> impl Iterator<Item = Face> + use<> {
        let count = self.reference.faces().len();
        (0..self.cell_count()).flat_map(move |cell| (0..count).map(move |side| Face::new(cell, side, 0)))
    }

    /// Each face between two cells, as each of them sees it. The lower-numbered cell comes first.
    pub fn inner_faces(&self) -> impl Iterator<Item = [Face; 2]> {
        let (faces, per_cell) = (self.entities(self.dimension() - 1), self.reference.faces().len());
        // Side r of an interval is its vertex 1 − r.
        let swap = usize::from(self.reference == ReferenceCell::Interval);
        let face = move |slot: usize| Face::new(slot / per_cell, (slot % per_cell) ^ swap, 0);
        let mut first_seen = vec![NONE; faces.count];
        (0..faces.of_cells.len()).filter_map(move |slot| {
            let first = std::mem::replace(&mut first_seen[faces.of_cells[slot] as usize], slot as u32);
            (first != NONE).then(|| [face(first as usize), face(slot)])
        })
    }

    /// For each cell, the one across each of its faces.
    pub fn neighbours(&self) -> Vec<[Option<u32>; 4]> {
        let mut neighbours = vec![[None; 4]; self.cell_count()];
        for [first, second] in self.inner_faces() {
            neighbours[first.cell()][first.side()] = Some(second.cell);
            neighbours[second.cell()][second.side()] = Some(first.cell);
        }
        neighbours
    }

    /// The connected component of each vertex, numbered from 0 in order of appearance. `twins` count as joined.
    pub fn components(&self, twins: impl Iterator<Item = [Face; 2]>) -> Vec<u32> {
        let cells = self.cells.chunks_exact(self.reference.vertices().len());
        let across = twins.map(|faces| faces.map(|face| self.vertices(face.cell())[0]));
        let mut classes =
            least_connected(self.vertex_count(), cells.flat_map(|v| v.windows(2).map(|v| [v[0], v[1]])).chain(across));
        // The least vertex comes before the others, so it already holds its component when they ask.
        let mut count = 0;
        for vertex in 0..classes.len() {
            let is_least = classes[vertex] as usize == vertex;
            classes[vertex] = if is_least { count } else { classes[classes[vertex] as usize] };
            count += u32::from(is_least);
        }
        classes
    }
}

/// For each of `count` things, the least that a chain of `pairs` joins it to.
pub fn least_connected(count: usize, pairs: impl Iterator<Item = [u32; 2]>) -> Vec<u32> {
    let mut parent: Vec<u32> = (0..count as u32).collect();
    for pair in pairs {
        let [a, b] = pair.map(|item| root(&mut parent, item));
        parent[a.max(b) as usize] = a.min(b);
    }
    for item in 0..count {
        parent[item] = parent[parent[item] as usize];
    }
    parent
}

fn root(parent: &mut [u32], mut item: u32) -> u32 {
    while parent[item as usize] != item {
        parent[item as usize] = parent[parent[item as usize] as usize];
        item = parent[item as usize];
    }
    item
}

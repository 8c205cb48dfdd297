//! Connectivity: edges, neighbours and connected components.

use super::{Mesh, side_ends};

const NONE: u32 = u32::MAX;

/// The edges of a mesh. They are numbered as the triangles first meet them, so near edges have near numbers.
#[derive(Clone, Debug)]
pub struct Edges {
    /// The lower index comes first.
    pub ends: Vec<[u32; 2]>,
    /// Edge r is opposite vertex r.
    pub of_triangle: Vec<[u32; 3]>,
}

impl Edges {
    /// Each edge is kept in a list at its end of lower degree, so the lists are short even around the hub of a fan.
    fn new(vertices: usize, triangles: &[[u32; 3]], boundary_edges: usize) -> Self {
        let mut degree = vec![0u32; vertices];
        triangles.as_flattened().iter().for_each(|&v| degree[v as usize] += 1);

        let count = (3 * triangles.len() + boundary_edges) / 2;
        let mut ends: Vec<[u32; 2]> = Vec::with_capacity(count);
        let mut latest = vec![NONE; vertices];
        let mut earlier: Vec<u32> = Vec::with_capacity(count);
        let mut number = |[a, b]: [u32; 2]| {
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
            edge
        };
        let of_triangle = triangles.iter().map(|&t| [0, 1, 2].map(|side| number(side_ends(t, side)))).collect();
        Self { ends, of_triangle }
    }
}

impl Mesh {
    /// The mesh's edges, which are found on first use, in linear time.
    pub fn edges(&self) -> &Edges {
        self.edges.get_or_init(|| Edges::new(self.points.len(), &self.triangles, self.boundary.len()))
    }

    /// For each triangle, the one across the edge opposite each vertex.
    pub fn neighbours(&self) -> Vec<[Option<u32>; 3]> {
        let edges = self.edges();
        let mut first_seen = vec![NONE; edges.ends.len()];
        let mut neighbours = vec![[None; 3]; self.triangles.len()];
        for (slot, &edge) in edges.of_triangle.as_flattened().iter().enumerate() {
            match first_seen[edge as usize] {
                NONE => first_seen[edge as usize] = slot as u32,
                other => {
                    neighbours[slot / 3][slot % 3] = Some(other / 3);
                    neighbours[other as usize / 3][other as usize % 3] = Some(slot as u32 / 3);
                }
            }
        }
        neighbours
    }

    /// The connected component of each vertex, numbered from 0 in order of appearance.
    pub fn components(&self) -> Vec<u32> {
        let mut parent: Vec<u32> = (0..self.points.len() as u32).collect();
        for triangle in &self.triangles {
            let roots = triangle.map(|vertex| root(&mut parent, vertex));
            let least = roots[0].min(roots[1]).min(roots[2]);
            roots.iter().for_each(|&root| parent[root as usize] = least);
        }
        // A parent comes before its children, so it already holds its component when they ask.
        let mut count = 0;
        for vertex in 0..parent.len() {
            if parent[vertex] as usize == vertex {
                parent[vertex] = count;
                count += 1;
            } else {
                parent[vertex] = parent[parent[vertex] as usize];
            }
        }
        parent
    }
}

fn root(parent: &mut [u32], mut vertex: u32) -> u32 {
    while parent[vertex as usize] != vertex {
        parent[vertex as usize] = parent[parent[vertex as usize] as usize];
        vertex = parent[vertex as usize];
    }
    vertex
}

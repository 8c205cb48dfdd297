//! A triangle cut into equal smaller ones, in barycentric coordinates.

/// The barycentric coordinates of the corners of each piece, when a side is cut into `pieces`.
pub fn lattice(pieces: u32) -> Vec<[[f64; 3]; 3]> {
    let nodes = lattice_nodes(pieces);
    lattice_triangles(pieces).into_iter().map(|piece| piece.map(|node| nodes[node as usize])).collect()
}

/// The barycentric coordinates of the lattice's nodes, row by row from side 2.
/// For one piece they are the three vertices in order.
pub fn lattice_nodes(pieces: u32) -> Vec<[f64; 3]> {
    let node = |i: u32, j: u32| [pieces - i - j, i, j].map(|steps| f64::from(steps) / f64::from(pieces));
    (0..=pieces).flat_map(|j| (0..=pieces - j).map(move |i| node(i, j))).collect()
}

/// The corners of each piece, as indices into [`lattice_nodes`].
pub fn lattice_triangles(pieces: u32) -> Vec<[u32; 3]> {
    let node = |i: u32, j: u32| j * (2 * pieces + 3 - j) / 2 + i;
    let mut triangles = Vec::new();
    for (i, j) in (0..pieces).flat_map(|j| (0..pieces - j).map(move |i| (i, j))) {
        triangles.push([node(i, j), node(i + 1, j), node(i, j + 1)]);
        if i + j + 1 < pieces {
            triangles.push([node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)]);
        }
    }
    triangles
}

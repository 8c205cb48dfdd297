//! Hand-made meshes.

use common::contour::Arc;
use common::geometry::Circle;
use common::scene::{Domain, Shape};

use crate::fem::space::Space;
use crate::mesh::{Mesh, Part, Position, ReferenceCell, Size};

/// The unit interval, square or cube, with `n` cells each way. Part 2a is the side where coordinate a is 0, and
/// part 2a + 1 that where it is 1.
///
/// The vertices are moved smoothly, so that no two cells are alike, and numbered out of order, so that neighbours see
/// their edges in every orientation. Opposite sides still match, and the middle stays where it is.
pub fn unit_box(reference: ReferenceCell, n: usize) -> Mesh {
    let d = reference.dimension();
    let digits = |index: usize, base: usize| [0, 1, 2].map(|axis| index / base.pow(axis) % base);
    let count = (n + 1).pow(d as u32);
    // 7919 is a prime, and larger than n + 1.
    let number = |[i, j, k]: [usize; 3]| (7919 * (i + (n + 1) * (j + (n + 1) * k)) % count) as u32;

    let mut coordinates = vec![0.0; d * count];
    for vertex in (0..count).map(|index| digits(index, n + 1)) {
        let x = vertex.map(|i| i as f64 / n as f64);
        let shift: f64 = x[..d].iter().map(|&x| 4.0 * x * (1.0 - x) * (1.0 - 2.0 * x)).product();
        (0..d).for_each(|axis| coordinates[d * number(vertex) as usize + axis] = x[axis] + 0.1 * shift);
    }

    // The corners of a box are numbered by their bits. Half of the tetrahedra are left-handed.
    let pattern: &[usize] = match reference {
        ReferenceCell::Interval => &[0, 1],
        ReferenceCell::Triangle => &[0, 1, 3, 3, 2, 0],
        ReferenceCell::Quadrilateral => &[0, 1, 3, 2],
        ReferenceCell::Tetrahedron => &[0, 1, 3, 7, 0, 1, 5, 7, 0, 2, 3, 7, 0, 2, 6, 7, 0, 4, 5, 7, 0, 4, 6, 7],
    };
    let of_box =
        |first: [usize; 3]| pattern.iter().map(move |bits| number([0, 1, 2].map(|a| first[a] + (bits >> a & 1))));
    let cells = (0..n.pow(d as u32)).flat_map(|index| of_box(digits(index, n))).collect();

    let mut mesh = Mesh::from_cells(reference, coordinates, cells);
    mesh.parts = vec![Part::default(); 2 * d];
    for index in 0..mesh.boundary.len() {
        let x = centre(&mesh, mesh.face_vertices(&mesh.boundary[index]));
        mesh.boundary[index].part = (0..2 * d).find(|part| x[part / 2] == (part % 2) as f64).unwrap() as u32;
    }
    mesh
}

pub fn centre(mesh: &Mesh, vertices: impl Iterator<Item = u32> + Clone) -> Position {
    [0, 1, 2]
        .map(|axis| vertices.clone().map(|v| mesh.position(v)[axis]).sum::<f64>() / vertices.clone().count() as f64)
}

/// The unit disc, whose boundary is part 0.
pub fn disc(refinements: usize) -> Mesh {
    let domain =
        Domain::within(Shape::Circle(Circle { center: [0.0; 2], radius: 1.0 })).checked(&Default::default()).unwrap();
    (0..refinements).fold(Mesh::delaunay(&domain, &Size::Uniform(0.6), &[], 1000).unwrap(), |mesh, _| mesh.refine())
}

/// A quarter of the ring 1 < r < 2, in quadrilaterals.
pub fn quarter_ring(n: usize) -> Mesh {
    let square = unit_box(ReferenceCell::Quadrilateral, n);
    let polar = |&[s, t]: &[f64; 2]| [f64::cos, f64::sin].map(|wave| (1.0 + s) * wave(t * std::f64::consts::FRAC_PI_2));
    let coordinates = square.points().iter().flat_map(polar).collect();
    let mut ring = Mesh::from_cells(square.reference, coordinates, square.connectivity().to_vec());
    (ring.boundary, ring.parts) = (square.boundary, square.parts);
    for edge in ring.boundary.clone().iter().filter(|edge| edge.part < 2) {
        let circle = Circle { center: [0.0; 2], radius: 1.0 + f64::from(edge.part) };
        ring.set_arc(edge, Arc::on_circle(circle, ring.segment(edge)));
    }
    ring
}

/// The degrees of freedom that are one if two parts are periodic.
pub fn periodic_pairs(space: &Space, [first, second]: [u32; 2]) -> Option<Vec<[u32; 2]>> {
    let twins = space.mesh.translates([&[first], &[second]])?;
    Some(space.periodic_pairs(twins.into_iter().map(|pair| pair.map(|place| space.mesh.boundary[place as usize]))))
}

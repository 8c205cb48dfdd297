//! What integrands may use of a block's geometry: dx or ds, the normal, the diameter, and points just inside a cell.

use super::map::MapValues;
use crate::fem::blocks::{Block, Points};
use crate::fem::boundary_data::{LEAST_INSET, MOST_INSET};
use crate::fem::pack::{Lanes, Pack};
use crate::form::Domain;
use crate::mesh::Face;

/// The length, area or volume that each point stands for.
pub fn weights(domain: &Domain, map: &MapValues, block: &Block, weights: &mut Vec<Pack>) {
    let reference = map.geometry.mesh.reference;
    weights.resize(block.weights.len(), Pack::ZERO);
    let mut whole = block.shares;
    for (q, (dx, &weight)) in weights.iter_mut().zip(&block.weights).enumerate() {
        if (q == 0 || !map.is_affine) && !matches!(domain, Domain::Point(_)) {
            whole = block.shares * map.jacobian(q).determinant.abs();
            if domain.is_faces() {
                // Nanson's formula.
                let volume = reference.face_cell().map_or(1.0, |face| face.volume());
                whole = whole * Pack::from(volume) * length(&inward(map, &block.sides[0], q));
            } else {
                whole = whole * Pack::from(reference.volume());
            }
        }
        *dx = Pack::from(weight) * whole;
    }
}

/// A component of the outward unit normal at each point.
pub fn normal(map: &MapValues, points: &Points, axis: usize, values: &mut [Lanes]) {
    for q in 0..values.len() {
        let at = |inward: [Pack; 3]| (-inward[axis] / length(&inward)).0;
        values[q] = if q > 0 && map.is_affine { values[0] } else { at(inward(map, points, q)) };
    }
}

/// That of each cell or face. A point has the mean length of the cells beside it.
pub fn diameter(domain: &Domain, map: &MapValues, block: &Block) -> Pack {
    let (geometry, mesh) = (map.geometry, &map.geometry.mesh);
    let of_cell =
        |side: usize, lane: usize| geometry.diameter_of(mesh.vertices(block.sides[side].cells[lane]).iter().copied());
    Pack(std::array::from_fn(|lane| match domain {
        Domain::InnerFaces if map.dimension == 1 => of_cell(0, lane).midpoint(of_cell(1, lane)),
        _ if domain.is_faces() && map.dimension > 1 => geometry.diameter_of(mesh.face_vertices(&Face::new(
            block.sides[0].cells[lane],
            block.sides[0].faces[lane],
            0,
        ))),
        _ => of_cell(0, lane),
    }))
}

/// A coordinate of each point, moved towards the centre of its cell by `factor` times the least step that round-off
/// cannot undo.
pub fn inside(map: &MapValues, points: &Points, axis: usize, factor: f64, values: &mut [Lanes]) {
    let [origin, offsets @ ..] = map.vertices[axis];
    let centre =
        origin + offsets.into_iter().sum::<Pack>() / Pack::from(map.geometry.mesh.reference.vertices().len() as f64);
    let reach: Pack = map.vertices.as_flattened().iter().map(|coordinate| coordinate.abs()).sum();
    // The length of ∇λ is 1 over the cell's height above the face.
    let least = Pack::from(32.0 * f64::EPSILON) * reach * length(&inward(map, points, 0));
    let step = Pack(least.0.map(|step| (factor * step.max(LEAST_INSET)).min(MOST_INSET)));
    for (value, &x) in values.iter_mut().zip(&map.x[axis]) {
        *value = (Pack(x) + step * (centre - Pack(x))).0;
    }
}

/// ∇λ for the λ that is 0 on each lane's face.
fn inward(map: &MapValues, points: &Points, q: usize) -> [Pack; 3] {
    let (reference, inverse, mut gradient) = (map.geometry.mesh.reference, &map.jacobian(q).inverse, [Pack::ZERO; 3]);
    for (k, row) in inverse[..map.dimension].iter().enumerate() {
        let slope = Pack::from_fn(|lane| reference.slope(points.faces[lane], k));
        gradient.iter_mut().zip(&row[..map.dimension]).for_each(|(sum, &entry)| *sum += slope * entry);
    }
    gradient
}

fn length(vector: &[Pack; 3]) -> Pack {
    Pack::dot(vector.iter().zip(vector)).sqrt()
}

//! Meshes that someone else made, given as points and triangles.

mod conformity;
mod loops;
mod names;

use std::collections::{BTreeSet, HashMap};

use common::contour::Arc;
use common::geometry::{Bounds, Point, triangle};
use common::message::{Message, Place, Refusal, msg};
use common::scene::{CurvedEdge, ListedMesh};

use super::Mesh;
use super::topology::least_connected;
pub use names::region_names;
use names::{EdgeNames, key};

/// The longest name of a curve or a region. It is limited because each part keeps a copy of its names.
const LONGEST_NAME: usize = 256;

/// The most points that a curved edge may pass through between its ends.
const MOST_EDGE_POINTS: usize = 9;

impl Mesh {
    /// A mesh from given points and triangles. Unused points are dropped, the others keep their order, and clockwise
    /// triangles are reversed. The boundary's loops are named `outer`, `hole1`… besides the names that are given.
    pub fn listed(listed: &ListedMesh) -> Result<Self, Refusal> {
        let (mut points, mut triangles, names) = (listed.points.to_vec(), listed.triangles.to_vec(), &listed.names);
        if triangles.is_empty() {
            return Err(Refusal::new("mesh.triangles", msg!("mesh.no-triangles")));
        }
        check_indices("mesh.triangles", triangles.as_flattened(), points.len())?;
        names.values().try_for_each(|edges| check_indices("mesh.names", edges.as_flattened(), points.len()))?;
        listed.curved.iter().try_for_each(|curved| check_indices("mesh.curved", &curved.edge, points.len()))?;
        if names.keys().chain(listed.regions.keys()).any(|name| name.chars().count() > LONGEST_NAME) {
            return Err(Refusal::new("mesh.names", msg!("mesh.long-name", limit = LONGEST_NAME)));
        }
        let renumbered = drop_unused(&mut points, &mut triangles);
        if !points.as_flattened().iter().all(|x| x.is_finite()) {
            return Err(Refusal::new("mesh.points", msg!("mesh.not-finite")));
        }
        let bounds = Bounds::of(&points);
        if bounds.size() != [0.0; 2] && !bounds.is_computable() {
            return Err(Refusal::new("mesh.points", msg!("domain.scale")));
        }

        let mut mesh = Self::of_triangles(points, triangles, Vec::new(), Vec::new());
        mesh.turn_anticlockwise()?;
        mesh.boundary = conformity::unshared_edges(&mesh)?;
        let (loops, given) = (loops::trace(&mut mesh), names::of_edges(listed, &renumbered));
        let lips = mesh.lips(&given);
        if lips.is_empty() {
            conformity::check_boundary(&mesh, &loops)?
        } else {
            mesh.check_with_slits_closed(&lips)?
        }
        (mesh.regions, mesh.cell_tags) = names::tags(listed)?;
        let lips = lips.as_flattened().iter().copied().collect::<BTreeSet<_>>();
        mesh.name_parts(&loops::names(&mesh, &loops), &given, &lips);
        mesh.curve_edges(&listed.curved, &renumbered)?;
        Ok(mesh)
    }

    /// The pairs of boundary edges that lie on one another and run opposite ways. Only named ones count as the lips of a
    /// slit: others are more likely to be a slip.
    fn lips(&self, given: &EdgeNames) -> Vec<[[u32; 2]; 2]> {
        let place = |ends: [u32; 2]| ends.map(|end| self.points()[end as usize].map(|x| (x + 0.0).to_bits()));
        let named = || self.boundary.iter().map(|edge| self.ends(edge)).filter(|&ends| given.contains_key(&key(ends)));
        let by_place: HashMap<_, _> = named().map(|ends| (place(ends), ends)).collect();
        named().filter_map(|ends @ [from, to]| Some([ends, *by_place.get(&place([to, from]))?])).collect()
    }

    fn check_with_slits_closed(&self, lips: &[[[u32; 2]; 2]]) -> Result<(), Refusal> {
        let joined = least_connected(self.vertex_count(), lips.iter().map(|&[[from, _], [_, to]]| [from, to]));
        let triangles: Vec<[u32; 3]> = self.triangles().iter().map(|t| t.map(|v| joined[v as usize])).collect();
        let closed =
            ListedMesh { points: self.points().to_vec().into(), triangles: triangles.into(), ..ListedMesh::default() };
        Self::listed(&closed).map(drop)
    }

    fn curve_edges(&mut self, curved: &[CurvedEdge], renumbered: &[Option<u32>]) -> Result<(), Refusal> {
        let ends = |edge: &CurvedEdge| edge.edge.map(|end| renumbered[end as usize].unwrap_or(0));
        let both_ways: Vec<[u32; 2]> =
            curved.iter().map(ends).flat_map(|[from, to]| [[from, to], [to, from]]).collect();
        let faces = self.faces_between(&both_ways);
        for (index, (edge, faces)) in curved.iter().zip(faces.chunks(2)).enumerate() {
            let (field, [from, to]) =
                (format!("mesh.curved.{index}"), ends(edge).map(|end| self.points()[end as usize]));
            if faces == [None; 2] || edge.edge.iter().any(|&end| renumbered[end as usize].is_none()) {
                let [from, to] = edge.edge.map(|end| end.to_string());
                return Err(Refusal::new(field, msg!("mesh.no-such-edge", from = from, to = to)));
            }
            let arc = Arc::polynomial(&[&[from], &edge.through[..], &[to]].concat());
            let is_graph = || {
                arc.points(16).map(|p| arc.fraction(p)).is_sorted()
                    && arc.points(16).all(|p| arc.height_over_chord(p).abs() < 0.51 * arc.chord())
            };
            if edge.through.len() > MOST_EDGE_POINTS || !is_graph() {
                return Err(Refusal::new(field, msg!("mesh.edge-too-curved", point = from)).at_point(from));
            }
            for (face, arc) in faces.iter().zip([arc.clone(), arc.reversed()]).filter(|_| !edge.through.is_empty()) {
                face.iter().for_each(|face| self.set_arc(face, arc.clone()));
            }
        }
        Ok(())
    }

    fn turn_anticlockwise(&mut self) -> Result<(), Refusal> {
        for t in 0..self.cell_count() {
            if triangle::area(self.corners(t)) < 0.0 {
                self.cells.swap(3 * t + 1, 3 * t + 2);
            }
            let corners @ [a, b, c] = self.corners(t);
            if triangle::is_flat(corners) {
                return Err(refuse("mesh.flat-triangle", a, vec![vec![a, b, c, a]]));
            }
        }
        Ok(())
    }
}

fn check_indices(field: &str, indices: &[u32], count: usize) -> Result<(), Refusal> {
    match indices.iter().find(|&&index| index as usize >= count) {
        Some(index) => Err(Refusal::new(field, msg!("mesh.bad-index", index = index.to_string(), count = count))),
        None => Ok(()),
    }
}

/// Returns the new number of each old point.
fn drop_unused(points: &mut Vec<Point>, triangles: &mut [[u32; 3]]) -> Vec<Option<u32>> {
    let mut renumbered = vec![None; points.len()];
    triangles.as_flattened().iter().for_each(|&v| renumbered[v as usize] = Some(0));
    renumbered.iter_mut().flatten().zip(0..).for_each(|(slot, number)| *slot = number);
    triangles.as_flattened_mut().iter_mut().for_each(|v| *v = renumbered[*v as usize].unwrap_or_default());
    let mut used = renumbered.iter();
    points.retain(|_| used.next().is_some_and(Option::is_some));
    renumbered
}

fn refuse(key: &'static str, point: Point, paths: Vec<Vec<Point>>) -> Refusal {
    Refusal::new("mesh.triangles", Message::new(key).with("point", point))
        .at(Place::Plane { points: vec![point], paths })
}

//! Meshes that someone else made, given as points and triangles.

mod conformity;
mod loops;

use std::collections::BTreeMap;

use common::geometry::{Bounds, Point, triangle};
use common::message::{Message, Place, Refusal, msg};

use super::{Mesh, Part};

/// The longest name of a boundary part. It is limited because each part keeps a copy of its names.
const LONGEST_NAME: usize = 256;

impl Mesh {
    /// A mesh from given points and triangles. Unused points are dropped, the others keep their order, and clockwise
    /// triangles are reversed. The boundary's loops are named `outer`, `hole1`… and `names` gives more names to
    /// boundary edges; named edges elsewhere are ignored.
    pub fn listed(
        mut points: Vec<Point>,
        mut triangles: Vec<[u32; 3]>,
        names: &BTreeMap<String, Vec<[u32; 2]>>,
    ) -> Result<Self, Refusal> {
        if triangles.is_empty() {
            return Err(Refusal::new("mesh.triangles", msg!("mesh.no-triangles")));
        }
        check_indices("mesh.triangles", triangles.as_flattened(), points.len())?;
        names.values().try_for_each(|edges| check_indices("mesh.names", edges.as_flattened(), points.len()))?;
        if names.keys().any(|name| name.chars().count() > LONGEST_NAME) {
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
        let loops = loops::trace(&mut mesh);
        conformity::check_boundary(&mesh, &loops)?;
        let loop_names = loops::names(&mesh, &loops);
        mesh.name_parts(&loop_names, names, &renumbered);
        Ok(mesh)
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

    /// Until now an edge's `part` is its loop. From now on, edges share a part if they share all their names.
    /// A given name such as `outer` wins over the same name made up for a loop.
    fn name_parts(&mut self, loops: &[String], names: &BTreeMap<String, Vec<[u32; 2]>>, renumbered: &[Option<u32>]) {
        let key = |[a, b]: [u32; 2]| [a.min(b), a.max(b)];
        let mut given: BTreeMap<[u32; 2], Vec<&str>> =
            self.boundary.iter().map(|e| (key(self.ends(e)), Vec::new())).collect();
        let mut taken = Vec::new();
        for (name, edges) in names {
            let kept = edges.iter().filter_map(|&[a, b]| Some([renumbered[a as usize]?, renumbered[b as usize]?]));
            for ends in kept {
                if let Some(list) = given.get_mut(&key(ends)).filter(|list| list.last() != Some(&name.as_str())) {
                    list.push(name);
                    taken.push(name);
                }
            }
        }
        let mut numbers = BTreeMap::new();
        let all_ends: Vec<[u32; 2]> = self.boundary.iter().map(|edge| self.ends(edge)).collect();
        for (edge, ends) in self.boundary.iter_mut().zip(all_ends) {
            let own = &loops[edge.part as usize];
            let mut all = given.remove(&key(ends)).unwrap_or_default();
            if taken.binary_search(&own).is_err() {
                all.insert(0, own);
            }
            edge.part = *numbers.entry(all).or_insert_with_key(|all| {
                self.parts.push(Part { names: all.iter().map(|&name| name.to_owned()).collect(), circle: None });
                self.parts.len() as u32 - 1
            });
        }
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

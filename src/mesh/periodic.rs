//! Periodic sides: which faces on two parts of the boundary are translates of one another.

use common::message::{Refusal, msg};
use nalgebra::Vector3;

use super::{Face, Mesh, PartKind};

/// Two named sides on which u takes the same values.
#[derive(Clone, Debug, PartialEq)]
pub struct PeriodicSides {
    pub names: [String; 2],
    /// The condition's path in the scene.
    pub field: String,
}

impl PeriodicSides {
    pub fn refusal(&self, key: &'static str) -> Refusal {
        Refusal::new(&self.field, msg!(key, first = self.names[0].as_str(), second = self.names[1].as_str()))
    }
}

impl Mesh {
    /// Makes twins of the faces on two sides. Sides that the mesh does not have are left for their names to be refused.
    pub fn pair_sides(&mut self, sides: &PeriodicSides) -> Result<(), Refusal> {
        let parts = sides.names.each_ref().map(|name| {
            (0..self.parts.len() as u32).filter(|&part| self.parts[part as usize].is_named(name)).collect::<Vec<_>>()
        });
        let is_side = |&part: &u32| self.parts[part as usize].kind == PartKind::Boundary;
        if !parts.iter().flatten().all(is_side)
            || sides.names.iter().any(|name| name == "all")
            || sides.names[0] == sides.names[1]
        {
            return Err(sides.refusal("mesh.periodic-not-sides"));
        }
        if parts.iter().all(|parts| !parts.is_empty()) {
            let twins =
                self.translates([&parts[0], &parts[1]]).ok_or_else(|| sides.refusal("mesh.periodic-mismatch"))?;
            self.twins.extend(twins);
        }
        Ok(())
    }

    pub fn twin_faces(&self) -> impl Iterator<Item = [Face; 2]> + use<'_> {
        self.twins.iter().map(|pair| pair.map(|place| self.boundary[place as usize]))
    }

    /// Pairs each face on some parts with its translate on some others, as places in `boundary`.
    /// `None` if the faces do not match, or if the domain is not on opposite sides of the two.
    pub fn translates(&self, parts: [&[u32]; 2]) -> Option<Vec<[u32; 2]>> {
        let [first, mut second] = parts.map(|parts| {
            let on_parts = (0..).zip(&self.boundary).filter(|(_, face)| parts.binary_search(&face.part).is_ok());
            let mut faces: Vec<_> =
                on_parts.map(|(place, face)| (place, self.centre_of(self.face_vertices(face)))).collect();
            let origin = faces.first().map_or_else(Vector3::zeros, |face| face.1);
            let mean = faces.iter().map(|face| face.1 - origin).sum::<Vector3<f64>>() / faces.len() as f64;
            faces.iter_mut().for_each(|face| face.1 = face.1 - origin - mean);
            faces
        });
        // Along a direction in which no mesh is likely to line up, matching faces are neighbours in order.
        let height = |centre: &Vector3<f64>| centre.dot(&Vector3::new(0.48, 0.6, 0.64));
        second.sort_by(|a, b| height(&a.1).total_cmp(&height(&b.1)));
        let twin = |&(place, centre): &(u32, Vector3<f64>)| {
            let face = &self.boundary[place as usize];
            let tolerance = 1e-3 * self.inwards(face).norm();
            let start = second.partition_point(|other| height(&other.1) < height(&centre) - tolerance);
            let mut near = second[start..].iter().take_while(|other| height(&other.1) <= height(&centre) + tolerance);
            let &(other, _) = near.find(|other| (other.1 - centre).norm() <= tolerance)?;
            self.face_each_other([face, &self.boundary[other as usize]], tolerance).then_some([place, other])
        };
        first.iter().map(twin).collect::<Option<Vec<_>>>().filter(|twins| twins.len() == second.len())
    }

    /// Whether two faces are alike, and in the plane run opposite ways.
    fn face_each_other(&self, faces: [&Face; 2], tolerance: f64) -> bool {
        let [first, second] = faces.map(|face| {
            let centre = self.centre_of(self.face_vertices(face));
            self.face_vertices(face).map(|v| Vector3::from(self.position(v)) - centre).collect::<Vec<_>>()
        });
        let is_on_second = |vertex: &Vector3<f64>| second.iter().any(|other| (other - vertex).norm() <= tolerance);
        first.iter().all(is_on_second) && (self.dimension() != 2 || first[0].dot(&second[0]) < 0.0)
    }

    /// From the centre of a face to that of its cell.
    fn inwards(&self, face: &Face) -> Vector3<f64> {
        self.centre_of(self.vertices(face.cell()).iter().copied()) - self.centre_of(self.face_vertices(face))
    }

    pub fn centre_of(&self, vertices: impl Iterator<Item = u32> + Clone) -> Vector3<f64> {
        vertices.clone().map(|v| Vector3::from(self.position(v))).sum::<Vector3<f64>>() / vertices.count() as f64
    }
}

//! What a plane scene must satisfy beyond its types.

use super::{MeshSize, PlaneMesh, PlaneScene, Shape};
use crate::geometry::Circle;
use crate::message::msg;
use crate::scene::check::{
    Checked, are_finite, each_finite, finite, require, {self},
};
use crate::scene::limits;

impl PlaneScene {
    pub fn check(&self) -> Checked {
        check::parameters(&self.parameters)?;
        if let Some(domain) = &self.domain {
            require(shape_is_finite(&domain.outer), "domain.outer", || msg!("scene.not-finite"))?;
            each_finite("domain.holes", &domain.holes, shape_is_finite)?;
            each_finite("domain.regions", &domain.regions, shape_is_finite)?;
            each_finite("domain.slits", &domain.slits, |slit| are_finite(slit.as_flattened()))?;
        }
        each_finite("sources", &self.sources, |source| are_finite(&source.at))?;
        each_finite("mesh.curved", &self.mesh.curved, |edge| are_finite(edge.through.as_flattened()))?;
        finite("edge_node", self.edge_node.as_slice())?;
        finite("study.cut", self.study.cut.as_slice().as_flattened().as_flattened())?;
        finite("mesh.size", self.mesh.size.as_ref().and_then(MeshSize::as_number).as_slice())?;
        each_finite("probes", &self.probes, |point| are_finite(point))?;
        each_finite("mesh.points", &self.mesh.points, |point| are_finite(point))?;
        each_finite("mesh.moved", &self.mesh.moved, |moved| are_finite(&moved.to))?;
        each_finite("mesh.brush", &self.mesh.brush, circle_is_finite)?;
        check::levels(self.study.levels)?;
        self.view.check()
    }

    /// Refuses lists that are too long to solve with. Such a scene still opens, so that it can be shortened.
    pub fn check_lengths(&self) -> Checked {
        check::length("boundary", self.boundary.len(), limits::BOUNDARY_ENTRIES)?;
        check::length("materials", self.materials.len(), limits::MATERIALS)?;
        check::length("sources", self.sources.len(), limits::SOURCES)?;
        let PlaneMesh { moved, brush, names, regions, .. } = &self.mesh;
        let lists = [
            ("probes", self.probes.len()),
            ("mesh.moved", moved.len()),
            ("mesh.brush", brush.len()),
            ("mesh.names", names.len()),
            ("mesh.regions", regions.len()),
        ];
        lists.into_iter().try_for_each(|(field, count)| check::length(field, count, limits::LIST_ENTRIES))
    }
}

fn shape_is_finite(shape: &Shape) -> bool {
    shape.numbers().all(f64::is_finite)
}

fn circle_is_finite(circle: &Circle) -> bool {
    are_finite(&circle.center) && circle.radius.is_finite()
}

//! Point sources. A δ is not in the dual of H¹, so u grows as ln r towards it, and has infinite energy.

use common::geometry::{Point, distance};
use common::message::{Refusal, msg};

use super::problem::{PointSource, Problem};
use crate::fem::geometry::Geometry;

impl Problem {
    /// Refuses a source that is outside the domain, or on a slit, where it would be on one lip by chance.
    pub fn check_sources(&self, geometry: &Geometry) -> Result<(), Refusal> {
        for &PointSource { at, index, .. } in &self.sources {
            let is_on_slit = || {
                geometry.mesh.has_slits()
                    && geometry.edges_at(at, &geometry.mesh.boundary).any(|edge| geometry.mesh.is_on_slit(edge))
            };
            let message = match geometry.is_in_domain(at) {
                false => msg!("plane.source-outside", point = at),
                true if is_on_slit() => msg!("plane.source-on-slit", point = at),
                true => continue,
            };
            return Err(Refusal::new(format!("sources.{index}.at"), message).at_point(at));
        }
        Ok(())
    }

    /// The sources that act, and those that do not because Dirichlet data fix u there.
    pub fn sources_by_effect(&self, geometry: &Geometry) -> (Vec<&PointSource>, Vec<&PointSource>) {
        let edges = if self.sources.is_empty() { Vec::new() } else { self.dirichlet_edges(&geometry.mesh) };
        let edges: Vec<_> = edges.into_iter().map(|(edge, _)| *edge).collect();
        self.sources.iter().partition(|source| geometry.edges_at(source.at, &edges).next().is_none())
    }

    /// Infinite if there is no source.
    pub fn distance_to_source(&self, p: Point) -> f64 {
        self.sources.iter().map(|source| distance(source.at, p)).fold(f64::INFINITY, f64::min)
    }
}

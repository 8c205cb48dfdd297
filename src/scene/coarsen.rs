//! The same problem on a finer or a coarser mesh.

use super::MeshSpec;

impl MeshSpec {
    /// Undoes one refinement, or else doubles h. A listed mesh cannot be coarsened.
    pub fn coarsened(&self) -> Option<Self> {
        match self.refine {
            0 => self.scaled(2.0),
            refine => Some(Self { refine: refine - 1, ..self.clone() }),
        }
    }

    /// The first mesh made again with edges about `factor` times as long, if that gives another mesh.
    pub fn scaled(&self, factor: f64) -> Option<Self> {
        let cells = |count: u32| (f64::from(count) / factor).round().max(1.0) as u32;
        let (size, grid) = (self.size.map(|size| size * factor), self.grid.map(|grid| grid.map(cells)));
        ((size, grid) != (self.size, self.grid)).then(|| Self { size, grid, moved: Vec::new(), ..self.clone() })
    }

    /// A mesh with about this share of the triangles: a stand-in where the real one would be too slow.
    pub fn thinned(&self, mut share: f64) -> Self {
        let mut mesh = self.clone();
        while mesh.refine > 0 && share < 0.5 {
            mesh.refine -= 1;
            share *= 4.0;
        }
        if share < 0.5 { mesh.scaled(share.powf(-0.5)).unwrap_or(mesh) } else { mesh }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn refinements_are_undone_before_the_first_mesh_changes() {
        let mesh = MeshSpec { grid: Some([20, 1]), refine: 1, ..MeshSpec::default() };
        assert_eq!(mesh.coarsened().unwrap().grid, Some([20, 1]));
        assert_eq!(mesh.thinned(1.0 / 16.0), MeshSpec { grid: Some([10, 1]), ..MeshSpec::default() });
        assert_eq!(MeshSpec { grid: Some([1, 1]), ..MeshSpec::default() }.coarsened(), None);
    }
}

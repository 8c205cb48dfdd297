//! The mesh of a scene, and its refinements.

use std::collections::BTreeSet;
use std::rc::Rc;

use common::contour::ShapeId;
use common::message::{Refusal, msg};
use common::report::Warning;
use common::scene::PlaneMesh;

use super::recipe::{MeshRecipe, SizeCheck};
use crate::fem::plane::triangle::lagrange;
use crate::mesh::Mesh;

/// The limit on brush circles times triangles, since refining inside each circle takes a pass over the whole mesh.
const BRUSH_WORK: f64 = 1e8;

/// The mesh before any uniform refinement, with what it was made from.
pub struct FirstMesh {
    pub recipe: Rc<MeshRecipe>,
    pub mesh: Rc<Mesh>,
    /// The listed meshes that stand for its first refinements.
    pub finer: Vec<Rc<Mesh>>,
}

/// A first mesh and the refinements of it that have been asked for.
pub struct Hierarchy {
    pub first_mesh: Rc<FirstMesh>,
    levels: Vec<Rc<Mesh>>,
}

impl Hierarchy {
    /// The hierarchy for a recipe: the one in `known` if it was made by that recipe, or else a new one.
    pub fn reusing<'a>(
        known: &'a mut Option<Self>,
        recipe: &Rc<MeshRecipe>,
        size_check: SizeCheck,
    ) -> Result<&'a mut Self, Refusal> {
        let size_check =
            SizeCheck { refine: size_check.refine.saturating_sub(recipe.spec.finer.len() as u32), ..size_check };
        let meshes = match known.take().filter(|meshes| meshes.first_mesh.recipe == *recipe) {
            Some(meshes) => meshes,
            None => Self::new(recipe.clone(), size_check)?,
        };
        let meshes = known.insert(meshes);
        size_check.check(meshes.first_mesh.mesh.cell_count() as f64)?;
        Ok(meshes)
    }

    fn new(recipe: Rc<MeshRecipe>, size_check: SizeCheck) -> Result<Self, Refusal> {
        let spec = &recipe.spec;
        let mut mesh = recipe.generate(size_check)?;
        if recipe.is_default {
            mesh = mesh.with_inner_vertices();
            size_check.check(mesh.cell_count() as f64)?;
        }
        if !spec.moved.is_empty() {
            mesh = mesh.move_vertices(&spec.moved.iter().map(|moved| (moved.vertex, moved.to)).collect::<Vec<_>>())?;
        }
        for &circle in &spec.brush {
            if !(circle.radius >= 0.0 && circle.bounds().diameter().is_finite()) {
                return Err(Refusal::new("mesh.brush", msg!("plane.bad-dab")));
            }
            if spec.brush.len() as f64 * mesh.cell_count() as f64 > BRUSH_WORK {
                return Err(Refusal::new("mesh.brush", msg!("plane.too-many-dabs")));
            }
            mesh = mesh.brush(circle);
            size_check.check(mesh.cell_count() as f64)?;
        }
        let finer: Vec<Rc<Mesh>> = recipe.finer_meshes(&mesh, size_check)?.into_iter().map(Rc::new).collect();
        let mesh = Rc::new(mesh);
        let levels = [mesh.clone()].into_iter().chain(finer.iter().cloned()).collect();
        Ok(Self { levels, first_mesh: Rc::new(FirstMesh { recipe, mesh, finer }) })
    }

    /// The mesh at the level `refine`, after those that it was cut from.
    pub fn up_to(&mut self, refine: u32) -> Vec<Rc<Mesh>> {
        for level in self.levels.len()..=refine as usize {
            self.levels.push(Rc::new(self.levels[level - 1].refine()));
        }
        self.levels[self.first_mesh.finer.len().min(refine as usize)..=refine as usize].to_vec()
    }

    pub fn holds(&self, mesh: &Rc<Mesh>) -> bool {
        self.levels.iter().any(|level| Rc::ptr_eq(level, mesh))
    }
}

impl FirstMesh {
    /// Another first mesh of the same domain.
    pub fn remeshed(&self, spec: &PlaneMesh) -> Option<Rc<Mesh>> {
        let mut recipe = self.recipe.with_spec(spec).ok()?;
        recipe.is_default = self.recipe.is_default;
        Hierarchy::new(Rc::new(recipe), SizeCheck { element: &lagrange(1), refine: 0 })
            .ok()
            .map(|meshes| meshes.first_mesh.mesh.clone())
    }

    /// The last mesh that is given and not cut from another, up to the level `refine`, and how often it is then refined.
    pub fn base(&self, refine: u32) -> (&Rc<Mesh>, u32) {
        let given = self.finer.len().min(refine as usize);
        (self.finer[..given].last().unwrap_or(&self.mesh), refine - given as u32)
    }

    /// Says which regions and slits leave no trace in the mesh.
    pub fn warnings(&self) -> Vec<Warning> {
        let tags: BTreeSet<u32> = self.mesh.cell_tags.iter().copied().collect();
        let names: BTreeSet<&String> =
            self.mesh.parts.iter().filter(|_| self.mesh.has_slits()).flat_map(|part| &part.names).collect();
        let message = |id: ShapeId| match id {
            ShapeId::Region(index) if !tags.contains(&(index as u32 + 1)) => {
                Some(msg!("plane.empty-region", number = index + 1))
            }
            ShapeId::Slit(index) if !names.contains(&id.name()) => Some(msg!("plane.empty-slit", number = index + 1)),
            _ => None,
        };
        let shapes = self.recipe.domain.iter().flat_map(|domain| domain.all());
        shapes.filter_map(|(id, _)| message(id)).take(5).map(|message| Warning::new("ignored-key", message)).collect()
    }

    /// A mesh whose triangles are enough places to try a formula at, and not too many.
    pub fn for_verification(&self) -> Rc<Mesh> {
        let mut mesh = self.at_most(20_000);
        while mesh.cell_count() < 200 {
            mesh = Rc::new(mesh.refine());
        }
        mesh
    }

    /// A mesh of the domain with at most about this many triangles, if it allows one; the first mesh if it will do.
    pub fn at_most(&self, triangles: usize) -> Rc<Mesh> {
        let excess = self.mesh.cell_count() as f64 / triangles as f64;
        // A power of two keeps the lines of a grid where they were, if anything does.
        let factor = excess.sqrt().log2().ceil().exp2();
        let spec = self.recipe.spec.scaled(factor).filter(|_| excess > 1.0);
        let coarser = spec.and_then(|spec| self.remeshed(&PlaneMesh { brush: Vec::new(), ..spec }));
        // Of a series, the finest follows a curved boundary best.
        coarser.unwrap_or_else(|| self.base(u32::MAX).0.clone())
    }
}

//! The mesh of a scene, and its refinements.

use std::rc::Rc;

use common::geometry::Domain;
use common::message::{Refusal, msg};
use common::scene::{PlaneMesh, limits};

use crate::fem::element::Element;
use crate::fem::plane::problem::Problem;
use crate::fem::plane::triangle::lagrange;
use crate::mesh::Mesh;

/// About how many triangles a scene gets when it does not say.
const USUAL_TRIANGLES: f64 = 1000.0;

/// The limit on brush circles times triangles, since refining inside each circle takes a pass over the whole mesh.
const BRUSH_WORK: f64 = 1e8;

/// How to make the first mesh, before any uniform refinement.
#[derive(PartialEq)]
pub struct MeshRecipe {
    pub domain: Option<Domain>,
    /// The scene's mesh keys without `refine`.
    /// If there is a domain, exactly one of `size`, `grid` and `points` is given.
    pub spec: PlaneMesh,
    /// Whether the scene left the size to the solver.
    is_default: bool,
}

/// The mesh before any uniform refinement, with what it was made from.
pub struct FirstMesh {
    pub recipe: Rc<MeshRecipe>,
    pub mesh: Rc<Mesh>,
}

/// A first mesh and the refinements of it that have been asked for.
pub struct Hierarchy {
    pub first_mesh: Rc<FirstMesh>,
    levels: Vec<Rc<Mesh>>,
}

/// Checks a mesh and its planned refinements against the size limits, before any of them is made.
#[derive(Clone, Copy)]
pub struct SizeCheck<'a> {
    pub element: &'a Element,
    pub refine: u32,
}

impl MeshRecipe {
    pub fn new(domain: Option<&Domain>, spec: &PlaneMesh) -> Result<Self, Refusal> {
        let listed = !spec.points.is_empty() || !spec.triangles.is_empty();
        let keys = [("size", spec.size.is_some()), ("grid", spec.grid.is_some()), ("points", listed)];
        let given: Vec<&str> = keys.into_iter().filter_map(|(key, given)| given.then_some(key)).collect();
        if let [first, second, ..] = given[..] {
            return Err(Refusal::new("mesh", msg!("plane.mesh-keys", first = first, second = second)));
        }
        if !listed && !spec.names.is_empty() {
            return Err(Refusal::new("mesh.names", msg!("plane.names-need-points")));
        }
        if spec.stagger && spec.grid.is_none() {
            return Err(Refusal::new("mesh.stagger", msg!("quality.stagger-needs-grid")));
        }
        let mut spec = PlaneMesh { refine: 0, ..spec.clone() };
        if let Some(domain) = domain.filter(|_| given.is_empty()) {
            domain.check()?;
            spec.size = Some(usual_size(domain));
        }
        Ok(Self { domain: domain.cloned(), spec, is_default: given.is_empty() })
    }
}

impl Hierarchy {
    /// The hierarchy for a recipe: the one in `known` if it was made by that recipe, or else a new one.
    pub fn reusing<'a>(
        known: &'a mut Option<Self>,
        recipe: &Rc<MeshRecipe>,
        size_check: SizeCheck,
    ) -> Result<&'a mut Self, Refusal> {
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
        let mut mesh = generate(recipe.domain.as_ref(), spec, size_check)?;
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
        let mesh = Rc::new(mesh);
        Ok(Self { levels: vec![mesh.clone()], first_mesh: Rc::new(FirstMesh { recipe, mesh }) })
    }

    /// The first mesh and each refinement of it, up to the one refined `refine` times.
    pub fn up_to(&mut self, refine: u32) -> Vec<Rc<Mesh>> {
        for level in self.levels.len()..=refine as usize {
            self.levels.push(Rc::new(self.levels[level - 1].refine()));
        }
        self.levels[..=refine as usize].to_vec()
    }

    pub fn holds(&self, mesh: &Rc<Mesh>) -> bool {
        self.levels.iter().any(|level| Rc::ptr_eq(level, mesh))
    }
}

impl FirstMesh {
    /// Another first mesh of the same domain.
    pub fn remeshed(&self, spec: &PlaneMesh) -> Option<Rc<Mesh>> {
        let size_check = SizeCheck { element: &lagrange(1), refine: 0 };
        Hierarchy::new(
            Rc::new(MeshRecipe {
                domain: self.recipe.domain.clone(),
                spec: spec.clone(),
                is_default: self.recipe.is_default,
            }),
            size_check,
        )
        .ok()
        .map(|meshes| meshes.first_mesh.mesh.clone())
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
        coarser.unwrap_or_else(|| self.mesh.clone())
    }
}

impl SizeCheck<'_> {
    /// Refuses a first mesh of this many triangles if its last refinement would be beyond the limits.
    fn check(self, first: f64) -> Result<(), Refusal> {
        self.check_with_boundary(first, 0.0)
    }

    /// As [`Self::check`], allowing for the nodes that the problem's Dirichlet data fix.
    pub fn check_with_data(self, first: &Mesh, bvp: &Problem) -> Result<(), Refusal> {
        let free_edges = first.boundary.len() as f64 - 2.0 * bvp.dirichlet_edges(first).len() as f64;
        self.check_with_boundary(first.cell_count() as f64, free_edges)
    }

    /// The count for each triangle includes half of the nodes on the boundary. `free_edges` is by how many the edges
    /// without Dirichlet data outnumber those with, which matters on a long thin mesh.
    fn check_with_boundary(self, first: f64, free_edges: f64) -> Result<(), Refusal> {
        let per_edge = (self.element.per_entity(0) + self.element.per_entity(1)) as f64 / 2.0;
        let own = first * 4f64.powf(self.refine.into());
        for (field, triangles) in [("mesh", first), ("mesh.refine", own)] {
            let unknowns =
                triangles * self.element.dofs_per_triangle() + per_edge * free_edges * (triangles / first).sqrt();
            let (message, count, limit) = if triangles > limits::TRIANGLES as f64 {
                (msg!("mesh.too-many"), triangles, limits::TRIANGLES)
            } else if unknowns > limits::UNKNOWNS as f64 {
                (msg!("plane.too-many-unknowns", element = self.element.name), unknowns, limits::UNKNOWNS)
            } else {
                continue;
            };
            let count = count.min(f64::MAX);
            let message =
                if count < 1e9 { message.with("count", count as usize) } else { message.with("count", count) };
            return Err(Refusal::new(field, message.with("limit", limit)));
        }
        Ok(())
    }
}

/// The mesh size that a scene gets when it gives none.
fn usual_size(domain: &Domain) -> f64 {
    (3.2 * domain.area() / USUAL_TRIANGLES).sqrt()
}

fn generate(domain: Option<&Domain>, spec: &PlaneMesh, size_check: SizeCheck) -> Result<Mesh, Refusal> {
    let needed = || domain.ok_or_else(|| Refusal::new("domain", msg!("plane.no-domain")));
    if let Some(size) = spec.size {
        let domain = needed()?;
        // The mesher itself words the refusal of a bad domain, a bad size or too large a first mesh.
        let estimate = Mesh::estimate_triangles(domain, size);
        if size > 0.0 && estimate <= limits::TRIANGLES as f64 {
            domain.check()?;
            size_check.check(estimate)?;
        }
        Mesh::delaunay(domain, size, limits::TRIANGLES)
    } else if let Some(cells @ [nx, ny]) = spec.grid {
        let domain = needed()?;
        domain.check()?;
        size_check.check((2.0 * f64::from(nx) + f64::from(spec.stagger)) * f64::from(ny))?;
        let grid = Mesh::grid(domain, cells, limits::TRIANGLES)?;
        Ok(if spec.stagger { grid.staggered(cells) } else { grid })
    } else if spec.points.is_empty() && spec.triangles.is_empty() {
        Err(Refusal::new("domain", msg!("plane.no-domain")))
    } else {
        size_check.check(spec.triangles.len() as f64)?;
        Mesh::listed(spec.points.to_vec(), spec.triangles.to_vec(), &spec.names)
    }
}

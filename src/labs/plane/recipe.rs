//! How a scene's first mesh is made, and the limits on its size.

use common::contour::Contours;
use common::formula::{Formula, Scope, Variables};
use common::message::{Refusal, msg};
use common::scene::{MeshSize, Parameters, PlaneMesh, PlaneScene, limits};

use super::equation::periodic_entries;
use crate::fem::element::Element;
use crate::fem::plane::problem::Problem;
use crate::mesh::{Grid, Mesh, PeriodicSides, Size};

/// About how many triangles a scene gets when it does not say.
const USUAL_TRIANGLES: f64 = 1000.0;

/// How to make the first mesh, before any uniform refinement.
#[derive(Clone, PartialEq)]
pub struct MeshRecipe {
    pub domain: Option<Contours>,
    /// The scene's mesh keys without `refine`.
    /// If there is a domain, exactly one of `size`, `grid` and `points` is given.
    pub spec: PlaneMesh,
    pub periodic: Vec<PeriodicSides>,
    /// Those of a formula for the size. Otherwise none, so that a new value does not call for a new mesh.
    parameters: Parameters,
    /// Whether the scene left the size to the solver.
    pub is_default: bool,
}

/// Checks a mesh and its planned refinements against the size limits, before any of them is made.
#[derive(Clone, Copy)]
pub struct SizeCheck<'a> {
    pub element: &'a Element,
    pub refine: u32,
}

impl MeshRecipe {
    pub fn read(scene: &PlaneScene) -> Result<Self, Refusal> {
        let is_listed = scene.mesh.listed().is_some();
        let domain = match &scene.domain {
            Some(domain) if is_listed && !(domain.regions.is_empty() && domain.slits.is_empty()) => {
                return Err(Refusal::new("domain", msg!("plane.shapes-on-listed")));
            }
            Some(domain) if !is_listed => Some(domain.contours(&scene.parameters)?),
            _ => None,
        };
        let sides = |index: usize| {
            let mut names = scene.boundary[index].parts().map(str::to_owned);
            PeriodicSides {
                names: [(); 2].map(|()| names.next().unwrap_or_default()),
                field: format!("boundary.{index}.periodic"),
            }
        };
        let periodic = periodic_entries(scene).into_iter().map(sides).collect();
        let parameters = if matches!(scene.mesh.size, Some(MeshSize::Formula(_))) {
            scene.parameters.clone()
        } else {
            Parameters::new()
        };
        Self { domain, spec: PlaneMesh::default(), periodic, parameters, is_default: false }.with_spec(&scene.mesh)
    }

    /// Another mesh of the same domain.
    pub fn with_spec(&self, spec: &PlaneMesh) -> Result<Self, Refusal> {
        let listed = spec.listed().is_some();
        let keys = [("size", spec.size.is_some()), ("grid", spec.grid.is_some()), ("points", listed)];
        let given: Vec<&str> = keys.into_iter().filter_map(|(key, given)| given.then_some(key)).collect();
        if let [first, second, ..] = given[..] {
            return Err(Refusal::new("mesh", msg!("plane.mesh-keys", first = first, second = second)));
        }
        let of_listed = [
            ("names", spec.names.len()),
            ("regions", spec.regions.len()),
            ("curved", spec.curved.len()),
            ("finer", spec.finer.len()),
        ];
        if let Some((key, _)) = of_listed.into_iter().find(|&(_, count)| count > 0 && !listed) {
            return Err(Refusal::new(format!("mesh.{key}"), msg!("plane.needs-points", key = key)));
        }
        if spec.stagger && spec.grid.is_none() {
            return Err(Refusal::new("mesh.stagger", msg!("quality.stagger-needs-grid")));
        }
        if !spec.finer.is_empty() && spec.moved.len() + spec.brush.len() > 0 {
            return Err(Refusal::new("mesh.finer", msg!("plane.series-edited")));
        }
        let mut spec = PlaneMesh { refine: 0, ..spec.clone() };
        if let Some(domain) = self.domain.as_ref().filter(|_| given.is_empty()) {
            domain.check()?;
            spec.size = Some(MeshSize::Number((3.2 * domain.area() / USUAL_TRIANGLES).sqrt()));
        }
        Ok(Self { spec, is_default: given.is_empty(), ..self.clone() })
    }

    /// The mesh before any vertex is moved or any triangle is cut.
    pub fn generate(&self, size_check: SizeCheck) -> Result<Mesh, Refusal> {
        if let Some(listed) = self.spec.listed() {
            size_check.check(listed.triangles.len() as f64)?;
            return self.with_twins(Mesh::listed(&listed)?);
        }
        let domain = self.domain.as_ref().ok_or_else(|| Refusal::new("domain", msg!("plane.no-domain")))?;
        domain.check()?;
        if let Some(cells @ [nx, ny]) = self.spec.grid {
            size_check.check((2.0 * f64::from(nx) + f64::from(self.spec.stagger)) * f64::from(ny))?;
            return Mesh::grid(domain, Grid { cells, stagger: self.spec.stagger }, &self.periodic, limits::TRIANGLES);
        }
        let size = self.size()?;
        // The mesher itself words the refusal of a bad size, or of too large a first mesh.
        if let Size::Uniform(size) = size
            && size > 0.0
            && Mesh::estimate_triangles(domain, size) <= limits::TRIANGLES as f64
        {
            size_check.check(Mesh::estimate_triangles(domain, size))?;
        }
        Mesh::delaunay(domain, &size, &self.periodic, limits::TRIANGLES)
    }

    /// The listed meshes that follow the first, which must have its regions and its names.
    pub fn finer_meshes(&self, first: &Mesh, size_check: SizeCheck) -> Result<Vec<Mesh>, Refusal> {
        let mut meshes: Vec<Mesh> = Vec::new();
        for (index, listed) in self.spec.finer.iter().enumerate() {
            let field = format!("mesh.finer.{index}");
            let in_series = |refusal: Refusal| Refusal {
                field: field.clone(),
                message: msg!("plane.in-series", number = index + 2, cause = refusal.message.clone()),
                ..refusal
            };
            SizeCheck { refine: 0, ..size_check }.check(listed.triangles.len() as f64).map_err(in_series)?;
            let mesh = Mesh::listed(listed).and_then(|mesh| self.with_twins(mesh)).map_err(in_series)?;
            let has_name = |name: &String| mesh.parts.iter().any(|part| part.is_named(name));
            if mesh.regions != first.regions || !first.parts.iter().flat_map(|part| &part.names).all(has_name) {
                return Err(Refusal::new(field, msg!("plane.series-names", number = index + 2)));
            }
            if mesh.cell_count() <= meshes.last().unwrap_or(first).cell_count() {
                return Err(Refusal::new(field, msg!("plane.series-order", number = index + 2)));
            }
            meshes.push(mesh);
        }
        Ok(meshes)
    }

    fn with_twins(&self, mut mesh: Mesh) -> Result<Mesh, Refusal> {
        self.periodic.iter().try_for_each(|sides| mesh.pair_sides(sides))?;
        Ok(mesh)
    }

    fn size(&self) -> Result<Size, Refusal> {
        let Some(MeshSize::Formula(text)) = &self.spec.size else {
            return Ok(Size::Uniform(self.spec.size.as_ref().and_then(MeshSize::as_number).unwrap_or(0.0)));
        };
        let formula =
            Formula::parse(&text.0, "mesh.size", &Scope { variables: Variables::Plane, parameters: &self.parameters })?;
        Ok(formula.as_constant().map_or(Size::Graded(formula), Size::Uniform))
    }
}

impl SizeCheck<'_> {
    /// Refuses a first mesh of this many triangles if its last refinement would be beyond the limits.
    pub fn check(self, first: f64) -> Result<(), Refusal> {
        self.check_with_boundary(first, 0.0)
    }

    /// As [`Self::check`], allowing for the nodes that the problem's Dirichlet data fix.
    pub fn check_with_data(self, first: &Mesh, bvp: &Problem) -> Result<(), Refusal> {
        let free_edges =
            first.boundary.len() as f64 - 2.0 * bvp.dirichlet_edges(first).len().min(first.boundary.len()) as f64;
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

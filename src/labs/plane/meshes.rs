//! The mesh of a scene, and its refinements.

use std::rc::Rc;

use crate::fem::element::{Element, P1};
use crate::geometry::{Domain, Point};
use crate::labs::IS_WHOLE;
use crate::mesh::Mesh;
use crate::message::{Refusal, msg};
use crate::scene::{MeshSpec, Site, limits};

/// About how many triangles a scene gets when it does not say.
const USUAL_TRIANGLES: f64 = 1000.0;

/// Each dab of the brush is a pass over the mesh, so their number times its size is bounded.
const BRUSH_WORK: f64 = 1e8;

/// A first mesh, with what it was made from.
pub struct Origin {
    pub domain: Option<Domain>,
    /// With no `refine`, and with its size filled in.
    pub spec: MeshSpec,
    pub mesh: Rc<Mesh>,
}

/// A first mesh and the refinements of it that have been asked for.
pub struct Family {
    pub origin: Rc<Origin>,
    levels: Vec<Rc<Mesh>>,
}

/// What the meshes are wanted for, to hold them to the limits before they are made.
#[derive(Clone, Copy)]
pub struct Demand {
    pub element: Element,
    pub refine: u32,
    /// Further refinements, for a study.
    pub study: u32,
}

impl Family {
    /// Keeps the meshes in `known` if they are of this domain and specification.
    pub fn reusing<'a>(
        known: &'a mut Option<Self>,
        domain: Option<&Domain>,
        spec: &MeshSpec,
        demand: Demand,
    ) -> Result<&'a mut Self, Refusal> {
        let spec = completed(domain, spec)?;
        let same = |family: &Self| family.origin.domain.as_ref() == domain && family.origin.spec == spec;
        let family = match known.take().filter(same) {
            Some(family) => family,
            None => Self::new(domain, spec, demand)?,
        };
        let family = known.insert(family);
        demand.check(family.origin.mesh.triangles.len() as f64)?;
        Ok(family)
    }

    fn new(domain: Option<&Domain>, spec: MeshSpec, demand: Demand) -> Result<Self, Refusal> {
        let mut mesh = first_mesh(domain, &spec, demand)?;
        if IS_WHOLE && !spec.moved.is_empty() {
            mesh = mesh.move_vertices(&spec.moved.iter().map(|moved| (moved.vertex, moved.to)).collect::<Vec<_>>())?;
        }
        for &dab in if IS_WHOLE { &spec.brush[..] } else { &[] } {
            if !(dab.radius >= 0.0 && dab.bounds().diameter().is_finite()) {
                return Err(Refusal::new("mesh.brush", msg!("plane.bad-dab")));
            }
            if spec.brush.len() as f64 * mesh.triangles.len() as f64 > BRUSH_WORK {
                return Err(Refusal::new("mesh.brush", msg!("plane.too-many-dabs")));
            }
            mesh = mesh.brush(dab);
            demand.check(mesh.triangles.len() as f64)?;
        }
        let mesh = Rc::new(mesh);
        Ok(Self { levels: vec![mesh.clone()], origin: Rc::new(Origin { domain: domain.cloned(), spec, mesh }) })
    }

    /// The first mesh and each refinement of it, up to the one refined `refine` times.
    pub fn hierarchy(&mut self, refine: u32) -> Vec<Rc<Mesh>> {
        for level in self.levels.len()..=refine as usize {
            self.levels.push(Rc::new(self.levels[level - 1].refine()));
        }
        self.levels[..=refine as usize].to_vec()
    }

    pub fn holds(&self, mesh: &Rc<Mesh>) -> bool {
        self.levels.iter().any(|level| Rc::ptr_eq(level, mesh))
    }
}

impl Origin {
    /// Another first mesh of the same domain.
    pub fn remeshed(&self, spec: &MeshSpec) -> Option<Rc<Mesh>> {
        let demand = Demand { element: P1, refine: 0, study: 0 };
        Family::new(self.domain.as_ref(), spec.clone(), demand).ok().map(|family| family.origin.mesh.clone())
    }

    /// A mesh of the domain with at most about this many triangles, if it allows one; the first mesh if it will do.
    pub fn at_most(&self, triangles: usize) -> Rc<Mesh> {
        let excess = self.mesh.triangles.len() as f64 / triangles as f64;
        // A power of two keeps the lines of a grid where they were, if anything does.
        let factor = excess.sqrt().log2().ceil().exp2();
        let spec = self.spec.scaled(factor).filter(|_| excess > 1.0);
        let coarser = spec.and_then(|spec| self.remeshed(&MeshSpec { brush: Vec::new(), ..spec }));
        coarser.unwrap_or_else(|| self.mesh.clone())
    }
}

impl Demand {
    /// Refuses a first mesh of this many triangles if its last refinement would be beyond the limits.
    fn check(self, first: f64) -> Result<(), Refusal> {
        let own = first * 4f64.powf(self.refine.into());
        let finest = own * 4f64.powf(self.study.into());
        for (field, triangles) in [("mesh", first), ("mesh.refine", own), ("study.levels", finest)] {
            let unknowns = triangles * self.element.dofs_per_triangle();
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

/// The specification of the first mesh alone. Exactly one of its keys says how to make it.
fn completed(domain: Option<&Domain>, spec: &MeshSpec) -> Result<MeshSpec, Refusal> {
    if spec.cells.is_some() {
        return Err(Refusal::new("mesh.cells", msg!("plane.no-cells")));
    }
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
    let mut spec = MeshSpec { refine: 0, ..spec.clone() };
    if let Some(domain) = domain.filter(|_| given.is_empty()) {
        domain.check()?;
        spec.size = Some(usual_size(domain));
    }
    Ok(spec)
}

/// The mesh size that a scene gets when it gives none.
pub fn usual_size(domain: &Domain) -> f64 {
    (3.2 * domain.area() / USUAL_TRIANGLES).sqrt()
}

fn first_mesh(domain: Option<&Domain>, spec: &MeshSpec, demand: Demand) -> Result<Mesh, Refusal> {
    let needed = || domain.ok_or_else(|| Refusal::new("domain", msg!("plane.no-domain")));
    if let Some(size) = spec.size {
        let domain = needed()?;
        // The mesher itself words the refusal of a bad domain, a bad size or too large a first mesh.
        let estimate = Mesh::estimate_triangles(domain, size);
        if size > 0.0 && estimate <= limits::TRIANGLES as f64 {
            domain.check()?;
            demand.check(estimate)?;
        }
        Mesh::delaunay(domain, size, limits::TRIANGLES)
    } else if let Some(cells @ [nx, ny]) = spec.grid {
        let domain = needed()?;
        domain.check()?;
        demand.check((2.0 * f64::from(nx) + f64::from(spec.stagger)) * f64::from(ny))?;
        let grid = Mesh::grid(domain, cells, limits::TRIANGLES)?;
        Ok(if spec.stagger { grid.staggered(cells) } else { grid })
    } else if !IS_WHOLE || (spec.points.is_empty() && spec.triangles.is_empty()) {
        Err(Refusal::new("domain", msg!("plane.no-domain")))
    } else {
        demand.check(spec.triangles.len() as f64)?;
        Mesh::listed(plane_points(&spec.points, "mesh.points")?, spec.triangles.clone(), &spec.names)
    }
}

pub fn plane_points(sites: &[Site], field: &str) -> Result<Vec<Point>, Refusal> {
    let point = |(index, site): (usize, &Site)| match *site {
        Site::Plane(point) => Ok(point),
        Site::Line(_) => Err(Refusal::new(format!("{field}.{index}"), msg!("plane.not-a-point"))),
    };
    sites.iter().enumerate().map(point).collect()
}

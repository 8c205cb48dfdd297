//! A reference solution, for problems with no exact one: curved elements of high degree, on a mesh of their own
//! that is refined until the estimator says that their error is small enough.

use std::cell::OnceCell;
use std::rc::Rc;

use common::geometry::triangle;

use super::errors::singular_vertices;
use super::estimator::{Estimate, splittable};
use super::problem::Problem;
use super::resolution::unresolved_diffusion;
use super::system::{Assembled, lifting, load};
use crate::fem::element::Element;
use crate::fem::function::Function;
use crate::fem::space::Space;
use crate::form::Quadrature;
use crate::mesh::Mesh;

/// η over the true H¹ error of P3, at the low end of what problems with exact solutions show.
const EFFECTIVITY: f64 = 4.0;

/// The L² error on a triangle is at most about h_K/k times its H¹ error, over this.
const DUALITY: f64 = 3.0;

/// In the plane the greatest error on a triangle scales as its H¹ error does, and is at most about this share of it.
const POINTWISE: f64 = 0.3;

/// An error in the L² norm and in the H¹ seminorm.
pub type Accuracy = [f64; 2];

pub struct Reference {
    pub u: Function,
    /// The squares of its estimated errors on each triangle, in multiples of `unit`.
    squares: Vec<Accuracy>,
    unit: f64,
    misses_diffusion: OnceCell<bool>,
}

impl Reference {
    /// `None` if the problem cannot be solved on this mesh.
    pub fn new(mesh: Rc<Mesh>, element: Element, problem: &Problem, coercive: bool) -> Option<Self> {
        let space = Rc::new(Space::new(mesh, element, true));
        let mut system = Assembled::new(&space, problem).ok()?.factorise(&space, coercive, Some(&[])).ok()?;
        let load = load(&space, problem, Quadrature::Auto).ok()?;
        let u = Function { values: system.solve(load, lifting(&space, problem).ok()?).ok()?, space };
        drop(system);

        let estimate = Estimate::new(&u, problem).ok()?;
        let errors = |t: usize| {
            let h1 = estimate.squares[t] / estimate.diffusion[t] / EFFECTIVITY.powi(2);
            let h = triangle::diameter(u.space.mesh.corners(t)) / u.space.degree() as f64;
            [h1 * (h / DUALITY).powi(2), h1]
        };
        Some(Self {
            squares: u.space.cells().map(errors).collect(),
            unit: estimate.unit,
            misses_diffusion: OnceCell::new(),
            u,
        })
    }

    /// Its own error, as estimated.
    pub fn accuracy(&self) -> Accuracy {
        [0, 1].map(|norm| self.unit * self.squares.iter().map(|squares| squares[norm]).sum::<f64>().sqrt())
    }

    /// Its greatest error at a point, as estimated.
    pub fn pointwise_accuracy(&self) -> f64 {
        POINTWISE * self.unit * self.squares.iter().map(|squares| squares[1]).fold(0.0, f64::max).sqrt()
    }

    /// Whether A has a feature that even this mesh does not resolve. The estimator cannot know what that costs.
    pub fn misses_diffusion(&self, problem: &Problem) -> bool {
        *self.misses_diffusion.get_or_init(|| unresolved_diffusion(&self.u.space, problem).is_some())
    }

    /// A mesh on which the error should fall to `wanted`, and to `at_points`, or as far as `max_dofs` allow.
    /// `None` if there is no room for a mesh that is worth another solve.
    pub fn better_mesh(&self, problem: &Problem, wanted: Accuracy, at_points: f64, max_dofs: f64) -> Option<Mesh> {
        let space = &self.u.space;
        let room = max_dofs / space.element().dofs_per_triangle();
        let wanted = wanted.map(|error| error / self.unit);
        let share = |squares: &Accuracy| squares[0] / wanted[0].powi(2) + squares[1] / wanted[1].powi(2);
        let mut shares: Vec<f64> = self.squares.iter().map(share).collect();

        // Cut into n, a triangle gives each piece 1/n^(k+1) of its squared error. The cheapest mesh evens them out.
        let power = space.degree() as f64 + 1.0;
        let roots: f64 = shares.iter().map(|share| share.powf(power.recip())).sum();
        let count = (1.5 * roots.powf(power / (power - 1.0))).min(0.45 * room).min(8.0 * shares.len() as f64);
        let threshold = (roots / count).powf(power);
        if !threshold.is_normal() || 1.3 * shares.len() as f64 > room {
            return None;
        }

        for (share, [_, h1]) in shares.iter_mut().zip(&self.squares) {
            *share = share.max(threshold * h1 * (POINTWISE * self.unit / at_points).powi(2));
        }

        let mut better: Option<Mesh> = None;
        for _ in 0..24 {
            let mesh = better.as_ref().unwrap_or(&space.mesh);
            let too_large = (0..shares.len() as u32).filter(|&t| shares[t as usize] > threshold);
            let marked: Vec<u32> = too_large.filter(splittable(mesh)).collect();
            if marked.is_empty() || (shares.len() + marked.len()) as f64 > room {
                break;
            }
            let finer = mesh.bisect(&marked);
            if finer.cell_count() as f64 > room {
                break;
            }
            // At a singular corner the error falls far more slowly.
            let singular = singular_vertices(&finer, problem);
            let inherit = |(child, &parent): (usize, &u32)| {
                let ratio = triangle::area(finer.corners(child)) / triangle::area(mesh.corners(parent as usize));
                let at_corner = finer.triangles()[child].iter().any(|&vertex| singular[vertex as usize]);
                shares[parent as usize] * ratio.powf(if at_corner { 0.6 } else { power })
            };
            shares = finer.parents.iter().enumerate().map(inherit).collect();
            better = Some(finer);
        }
        better
    }
}

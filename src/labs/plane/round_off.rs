//! How much round-off a solution in the plane may hold, with what an iterative solver leaves. Anything smaller is no
//! result.

use common::formula::Formula;
use common::geometry::Point;
use common::report::{Against, Norm, Norms};

use crate::fem::element::BARYCENTRE;
use crate::fem::function::Function;
use crate::fem::problem::Problem;
use crate::linalg::vector::max_norm;

/// The error of one computed value, as a share of the greatest.
const LOCAL: f64 = 256.0 * f64::EPSILON;
/// What each unknown adds to the error of all values, since the condition number grows as their number does.
const PER_UNKNOWN: f64 = f64::EPSILON;
/// The share of the greatest value that multigrid may leave as its error.
const ITERATION: f64 = 2e-9;
/// The data are sampled on about this many triangles.
const SAMPLES: usize = 200;

/// Bounds on the round-off at any point. They follow the units of the problem.
#[derive(Clone, Copy, Debug, Default)]
pub struct RoundOff {
    /// In u_h.
    pub value: f64,
    /// In ∇u_h.
    pub gradient: f64,
    /// In A∇u_h.
    pub flux: f64,
    /// In u_h, without the error of an iterative solver.
    arithmetic: f64,
    /// The greatest value of u_h.
    height: f64,
    /// The error in a gradient for a unit error in the values.
    steepness: f64,
    /// The greatest entry of A.
    diffusion: f64,
    area: f64,
}

impl RoundOff {
    /// `is_iterative` says whether multigrid found `u`.
    pub fn new(u: &Function, bvp: &Problem, area: f64, is_iterative: bool) -> Self {
        let (space, operator) = (&u.space, &bvp.operator);
        let (bounds, triangles) = (space.mesh.bounds(), space.triangles());
        let sampled = triangles.clone().step_by(triangles.len().div_ceil(SAMPLES));
        let points: Vec<Point> = sampled.map(|triangle| space.point(triangle, BARYCENTRE)).collect();
        let size = |formulas: &[&Formula]| {
            let values = formulas.iter().flat_map(|formula| points.iter().map(|&p| formula.at(p).abs()));
            values.filter(|value| value.is_finite()).fold(0.0, f64::max)
        };
        let spacing = (area / space.size as f64).sqrt();
        let diffusion = size(&operator.diffusion());
        let stiffness = (diffusion / spacing + size(&operator.b.each_ref())) / spacing + size(&[&operator.c]);
        // A load can cancel at every node. u_h is then all round-off, of what one node's load would have given.
        let of_load = Some(size(&[&bvp.f]) / stiffness / 16.0).filter(|height| height.is_finite()).unwrap_or(0.0);
        let height = max_norm(&u.values).max(of_load);
        // Far from the origin, the coordinates themselves have fewer digits.
        let share = LOCAL + PER_UNKNOWN * space.size as f64 + bounds.round_off() / bounds.diameter();
        let value = height * if is_iterative { share.max(ITERATION) } else { share };
        let steepness = 4.0 / spacing;
        let gradient = value * steepness;
        Self {
            value,
            gradient,
            flux: diffusion * gradient,
            arithmetic: height * share,
            height,
            steepness,
            diffusion,
            area,
        }
    }

    /// The greatest |u_h|₁ that may be only round-off.
    pub fn seminorm(&self) -> f64 {
        self.seminorm_of(self.value)
    }

    /// The greatest residual estimate that may be only round-off.
    pub fn estimate(&self) -> f64 {
        10.0 * self.seminorm() * self.diffusion.sqrt()
    }

    /// An iterative solver's error varies slowly, so only that of the arithmetic is divided by h.
    fn seminorm_of(&self, value: f64) -> f64 {
        self.arithmetic * self.steepness * self.area.sqrt() + 4.0 * value
    }

    /// For each norm, the greatest error that may be only round-off, given the `errors` in all of them.
    pub fn in_norms(&self, errors: &Norms, against: Against) -> impl Fn(Norm) -> f64 + use<> {
        // A reference solution is large enough to come from multigrid.
        let value = if against == Against::Reference { self.value.max(ITERATION * self.height) } else { self.value };
        let is_exact = errors.get(Norm::H1Seminorm).is_some_and(|error| error <= self.seminorm_of(value));
        // Multigrid usually does far better than it promises, and high degrees need that to show their order in L².
        let l2 = self.arithmetic * self.area.sqrt();
        move |norm| match norm {
            _ if is_exact => f64::INFINITY,
            Norm::L2 => l2,
            Norm::MaxNodal => value,
            _ => 0.0,
        }
    }
}

//! How much round-off a solution in the plane may hold, with what an iterative solver leaves. Anything smaller is no
//! result.

use common::formula::Formula;
use common::geometry::Point;
use common::report::{Against, Norm, Norms};

use crate::fem::function::{Function, range};
use crate::fem::plane::problem::Problem;
use crate::fem::plane::triangle::BARYCENTRE;
use crate::linalg::vector::max_norm;

/// The error of one computed value, as a share of the greatest.
const LOCAL: f64 = 256.0 * f64::EPSILON;
/// What each unknown adds to the error of all values, since the condition number grows as their number does.
const PER_UNKNOWN: f64 = f64::EPSILON / 4.0;
/// The share of the greatest value that multigrid may leave as its error.
const ITERATION: f64 = 1e-9;
/// An error that is spread over the domain has at most about this H¹ seminorm, for each unit of its greatest value.
const SPREAD_SEMINORM: f64 = 20.0;
/// The data are sampled on about this many triangles.
const SAMPLES: usize = 200;

/// Estimates of the greatest round-off. They follow the units of the problem.
#[derive(Clone, Copy, Debug, Default)]
pub struct RoundOff {
    /// In u_h, as a share of its greatest value.
    pub share: f64,
    /// In u_h.
    pub value: f64,
    /// In ∇u_h.
    pub gradient: f64,
    /// In |u_h|₁.
    pub seminorm: f64,
    /// In the residual estimate of the error.
    pub estimate: f64,
    /// The greatest value of u_h.
    height: f64,
    /// In ‖u_h‖, for an exact linear solver.
    l2: f64,
    root_area: f64,
}

impl RoundOff {
    /// `is_iterative` says whether multigrid found `u`.
    pub fn new(u: &Function, bvp: &Problem, area: f64, is_iterative: bool) -> Self {
        let (space, root_area, bounds) = (&u.space, area.sqrt(), u.space.mesh.bounds());
        let spacing = root_area / (space.size as f64).sqrt();
        let (mut least_a, mut stiffness, mut load) = (f64::INFINITY, 0.0_f64, 0.0_f64);
        for own in bvp.subdomains(&space.mesh) {
            let points: Vec<Point> =
                own.sample(SAMPLES).map(|triangle| space.geometry.point(triangle, BARYCENTRE)).collect();
            // The least and the greatest, over the points, of the largest of some formulas.
            let sizes = |formulas: &[&Formula]| {
                let size = |&p: &Point| formulas.iter().map(|formula| formula.at(p).abs()).fold(0.0, f64::max);
                range(
                    &points.iter().map(size).map(|size| if size.is_finite() { size } else { 0.0 }).collect::<Vec<_>>(),
                )
            };
            let ([least, a], b, c) =
                (sizes(&own.operator.diffusion()), sizes(&own.operator.b.each_ref())[1], sizes(&[&own.operator.c])[1]);
            (least_a, stiffness, load) =
                (least_a.min(least), stiffness.max((a / spacing + b) / spacing + c), load.max(sizes(&[own.f])[1]));
        }
        // A load can cancel at every node. u_h is then all round-off, of what one node's load would have given.
        let of_load = Some(load / stiffness / 16.0).filter(|height| height.is_finite()).unwrap_or(0.0);
        let height = max_norm(&u.values).max(of_load);

        // Far from the origin, the coordinates themselves have fewer digits.
        let local = LOCAL + bounds.round_off() / bounds.diameter();
        let direct = local + PER_UNKNOWN * space.size as f64;
        let share = if is_iterative { direct.max(ITERATION) } else { direct };
        // Only the error between neighbouring values is divided by h.
        let seminorm = height * (4.0 * local * root_area / spacing + SPREAD_SEMINORM * share);
        Self {
            share,
            value: height * share,
            gradient: 10.0 * seminorm / root_area,
            seminorm,
            estimate: 10.0 * seminorm * least_a.sqrt(),
            height,
            l2: height * direct * root_area,
            root_area,
        }
    }

    /// For each norm, the greatest error that may be only round-off, given the `errors` in all of them.
    pub fn in_norms(&self, errors: &Norms, against: Against) -> impl Fn(Norm) -> f64 + use<> {
        // A reference solution may be large enough to come from multigrid.
        let value = if against == Against::Reference { self.value.max(ITERATION * self.height) } else { self.value };
        let seminorm = self.seminorm.max(SPREAD_SEMINORM * value);
        let is_exact = errors.get(Norm::H1Seminorm).is_some_and(|error| error <= seminorm);
        // On average, multigrid's error is far below its greatest.
        let l2 = self.l2.max(0.1 * value * self.root_area);
        move |norm| match norm {
            _ if is_exact => f64::INFINITY,
            Norm::L2 => l2,
            Norm::MaxNodal => value,
            _ => 0.0,
        }
    }
}

//! Plain conjugate gradients, whose count of steps grows like √κ.

use super::Csr;
use super::vector::{add_scaled, dot, max_norm, normaliser, scale};

/// The steps from x = 0 until ‖b − Ax‖ ≤ tolerance ‖b‖, for a symmetric matrix.
/// `None` if it shows itself not to be definite, or needs far more steps than a reasonable mesh would.
pub fn conjugate_gradient_steps(matrix: &Csr, rhs: &[f64], tolerance: f64) -> Option<usize> {
    let size = matrix.size();
    // Scaling changes no step, and keeps the products from overflowing.
    let factor = normaliser(max_norm(&matrix.values)).copysign(matrix.diagonal().iter().sum());
    let mut r = rhs.to_vec();
    scale(&mut r, normaliser(max_norm(rhs)));
    let (mut p, mut q) = (r.clone(), vec![0.0; size]);
    let mut rr = Some(dot(&r, &r)).filter(|rr| rr.is_finite())?;
    let target = tolerance * tolerance * rr;
    for step in 0..1000 + 50 * size.isqrt() {
        if rr <= target {
            return Some(step);
        }
        matrix.mul(&p, &mut q);
        scale(&mut q, factor);
        let curvature = Some(dot(&p, &q)).filter(|&curvature| curvature > 0.0)?;
        add_scaled(&mut r, -rr / curvature, &q);
        let previous = std::mem::replace(&mut rr, dot(&r, &r));
        p.iter_mut().zip(&r).for_each(|(p, r)| *p = r + rr / previous * *p);
    }
    None
}

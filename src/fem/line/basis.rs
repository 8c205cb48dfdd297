//! Lagrange polynomials on the reference cell [0, 1].

/// The basis of one degree, on equally spaced nodes. Degree 0 is the constant, with its node at the midpoint.
#[derive(Clone, Debug)]
pub struct Lagrange {
    /// For each function and each order of derivative, the coefficients of the powers of t − ½, highest first.
    derivatives: Vec<Vec<Vec<f64>>>,
}

impl Lagrange {
    pub fn new(degree: usize) -> Self {
        let node = |i: usize| i as f64 / degree as f64 - 0.5;
        let function = |i: usize| {
            let others = (0..=degree).filter(|&j| j != i);
            let product = others.fold(vec![1.0], |p, j| times_linear(&p, node(j), node(i) - node(j)));
            std::iter::successors(Some(product), |p| (p.len() > 1).then(|| differentiate(p))).collect()
        };
        Self { derivatives: (0..=degree).map(function).collect() }
    }

    pub fn degree(&self) -> usize {
        self.derivatives.len() - 1
    }

    /// The derivative of this order of function i, at t.
    pub fn derivative(&self, i: usize, order: usize, t: f64) -> f64 {
        let horner = |p: &Vec<f64>| p.iter().fold(0.0, |sum, coefficient| sum * (t - 0.5) + coefficient);
        self.derivatives[i].get(order).map_or(0.0, horner)
    }

    /// Each function's value and slope at t, in a cell of width h.
    pub fn at(&self, t: f64, h: f64) -> impl Iterator<Item = (f64, f64)> {
        (0..=self.degree()).map(move |i| (self.derivative(i, 0, t), self.derivative(i, 1, t) / h))
    }

    /// The global number of a cell's function i. Neighbours share their end nodes, except in degree 0.
    pub fn node(&self, cell: usize, i: usize) -> usize {
        cell * self.degree().max(1) + i
    }

    pub fn node_count(&self, cells: usize) -> usize {
        self.node(cells - 1, self.degree()) + 1
    }
}

/// p(z) (z − root) / scale
fn times_linear(p: &[f64], root: f64, scale: f64) -> Vec<f64> {
    let shifted = [0.0].iter().chain(p);
    p.iter().chain(&[0.0]).zip(shifted).map(|(high, low)| (high - root * low) / scale).collect()
}

fn differentiate(p: &[f64]) -> Vec<f64> {
    p.iter().zip((1..p.len()).rev()).map(|(coefficient, power)| coefficient * power as f64).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_function_is_one_at_its_node_and_together_they_reproduce_polynomials() {
        for degree in 1..=6 {
            let basis = Lagrange::new(degree);
            let node = |i: usize| i as f64 / degree as f64;
            for (i, j) in (0..=degree).flat_map(|i| (0..=degree).map(move |j| (i, j))) {
                assert!((basis.derivative(i, 0, node(j)) - f64::from(u8::from(i == j))).abs() < 1e-13);
            }
            let slope: f64 = basis.at(0.3, 1.0).enumerate().map(|(i, phi)| node(i).powi(degree as i32) * phi.1).sum();
            assert!((slope - degree as f64 * 0.3_f64.powi(degree as i32 - 1)).abs() < 1e-12);
        }
    }
}

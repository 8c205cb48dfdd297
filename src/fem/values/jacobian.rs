//! The derivatives of the map at one point of a block, and the chain rule that they give.

use crate::fem::element::{Derivative, Mapping};
use crate::fem::pack::Pack;

pub type Matrix = [[Pack; 3]; 3];

#[derive(Clone, Default)]
pub struct Jacobian {
    /// B = ∂x/∂x̂
    pub matrix: Matrix,
    pub inverse: Matrix,
    pub determinant: Pack,
    /// ∂²x/∂x̂² for each coordinate of x. Empty where the map is affine, or nothing needs it.
    pub hessians: Vec<Matrix>,
}

/// One term of the chain rule: a factor, and the derivative and the component on the reference cell that it multiplies.
pub type ChainTerm = (Pack, Derivative, usize);

impl Jacobian {
    /// Finds the inverse and the determinant from the matrix, by Cramer's rule.
    #[inline(always)]
    pub fn invert(&mut self, dimension: usize) {
        let (b, inverse) = (&self.matrix, &mut self.inverse);
        match dimension {
            1 => inverse[0][0] = Pack::ONE,
            2 => {
                inverse[0][0] = b[1][1].copied();
                inverse[0][1] = -b[0][1];
                inverse[1][0] = -b[1][0];
                inverse[1][1] = b[0][0].copied();
            }
            _ => {
                for (i, j) in (0..9).map(|entry| (entry / 3, entry % 3)) {
                    let ([r, s], [c, d]) = ([(j + 1) % 3, (j + 2) % 3], [(i + 1) % 3, (i + 2) % 3]);
                    inverse[i][j] = b[r][c] * b[s][d] - b[r][d] * b[s][c];
                }
            }
        }
        self.determinant = Pack::dot((0..dimension).map(|k| (&b[0][k], &inverse[k][0])));
        let factor = Pack::ONE / self.determinant;
        for row in &mut inverse[..dimension] {
            row[..dimension].iter_mut().for_each(|entry| *entry = *entry * factor);
        }
    }

    /// Writes a derivative of a component of u as a combination of derivatives of û. `axes` are those along which it is
    /// taken.
    #[inline(always)]
    pub fn chain_rule(
        &self,
        dimension: usize,
        mapping: Mapping,
        component: usize,
        axes: &[usize],
        chain: &mut Vec<ChainTerm>,
    ) {
        chain.clear();
        match *axes {
            [] => chain.push((Pack::ONE.copied(), Derivative::Value, 0)),
            // ∇u = B⁻ᵀ ∇̂û
            [a] => (0..dimension).for_each(|k| chain.push((self.inverse[k][a].copied(), Derivative::First(k), 0))),
            [a, b, ..] => self.second_derivative(dimension, [a, b], chain),
        }
        if mapping == Mapping::Piola {
            self.piola(dimension, component, axes, chain);
        }
    }

    /// D²u = B⁻ᵀ (D̂²û − ∇u·D̂²x) B⁻¹
    #[inline(never)]
    fn second_derivative(&self, dimension: usize, [a, b]: [usize; 2], chain: &mut Vec<ChainTerm>) {
        let pairs = (0..dimension * dimension).map(|pair| (pair / dimension, pair % dimension));
        let factor = |k: usize, l: usize| self.inverse[k][a] * self.inverse[l][b];
        chain.extend(pairs.clone().map(|(k, l)| (factor(k, l), Derivative::Second(k, l), 0)));
        for (m, hessian) in self.hessians.iter().enumerate() {
            let bend: Pack = pairs.clone().map(|(k, l)| factor(k, l) * hessian[k][l]).sum();
            chain.extend((0..dimension).map(|k| (-bend * self.inverse[k][m], Derivative::First(k), 0)));
        }
    }

    /// Turns the chain of a scalar into those of u = B û / det B. Where B varies, only first derivatives allow for that.
    #[inline(never)]
    fn piola(&self, dimension: usize, component: usize, axes: &[usize], chain: &mut Vec<ChainTerm>) {
        let (scalar, row) = (chain.len(), &self.matrix[component]);
        for (term, k) in (0..scalar * dimension).map(|pair| (pair / dimension, pair % dimension)) {
            chain.push((chain[term].0 * row[k] / self.determinant, chain[term].1, k));
        }
        chain.drain(..scalar);
        let ([a], Some(hessian)) = (axes, self.hessians.get(component)) else { return };
        for (l, inverse) in self.inverse[..dimension].iter().enumerate() {
            // Jacobi's formula, for the derivative of ln det B.
            let growth: Pack = (0..dimension * dimension)
                .map(|pair| {
                    self.inverse[pair / dimension][pair % dimension]
                        * self.hessians[pair % dimension][pair / dimension][l]
                })
                .sum();
            let factor = |k: usize| inverse[*a] * (hessian[k][l] - row[k] * growth) / self.determinant;
            chain.extend((0..dimension).map(|k| (factor(k), Derivative::Value, k)));
        }
    }
}

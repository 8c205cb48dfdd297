//! Counting negative eigenvalues by Sylvester's law of inertia: congruent matrices have equally many.
//!
//! This is multifrontal elimination that keeps only the signs of its pivots. faer's L D Lᵀ cannot postpone a
//! pivot, and with u_xx − u_yy both the diagonal and whole subdomains are singular, so it would miscount.

use crate::linalg::cholesky::{Supernode, supernodes};
use crate::linalg::csr::inverse_permutation;
use crate::linalg::scaling::{Part, Scaling};
use crate::linalg::vector::add_scaled;
use crate::linalg::{Csr, Failure, memory};

/// Eigenvalues of the equilibrated matrix this near to zero are zero, not negative.
const ZERO: f64 = 1e-12;
/// A pivot must be at least this fraction of every entry in its row.
const THRESHOLD: f64 = 0.05;

/// The number of negative eigenvalues of a finite symmetric matrix.
pub fn count_negative(matrix: &Csr) -> Result<usize, Failure> {
    if matrix.size() == 0 {
        return Ok(0);
    }
    // Round-off may make the two sides' factors differ, and only equal ones give a congruence.
    let Scaling { rows, .. } = Scaling::equilibrating(matrix);
    let scaling = Scaling { columns: rows.clone(), rows };
    let (order, supernodes) = supernodes(&scaling.apply(matrix, Part::Lower))?;
    let new = inverse_permutation(&order);
    // What is left of each front waits at the first unknown that it involves.
    let mut waiting: Vec<Vec<(&Supernode, Front)>> = order.iter().map(|_| Vec::new()).collect();
    let mut places = vec![0; order.len()];
    let mut negative = 0;
    for node in &supernodes {
        let children: Vec<_> = waiting[node.columns.clone()].iter_mut().flat_map(std::mem::take).collect();
        let unknowns = node.below.iter().map(|&i| i as usize).chain(node.columns.clone());
        unknowns.enumerate().for_each(|(place, i)| places[i] = place);
        let mut size = node.below.len() + node.columns.len();
        let postponed = |(child, rest): &(&Supernode, Front)| rest.size - child.below.len();
        let mut front = Front::zeros(size + children.iter().map(postponed).sum::<usize>())?;

        for k in node.columns.clone() {
            let i = order[k] as usize;
            *front.at(places[k], places[k]) += ZERO;
            for (j, value) in matrix.row(i).filter(|&(j, _)| new[j] as usize >= k) {
                // The pattern came from the lower triangle, so the values must too.
                let value = if j <= i { value } else { matrix.get(j, i) };
                if value != 0.0 {
                    *front.at(places[k], places[new[j] as usize]) += scaling.entry(i, j, value);
                }
            }
        }
        for child in &children {
            let shared = child.0.below.iter().map(|&i| places[i as usize]);
            front.add(&child.1, &shared.chain(size..size + postponed(child)).collect::<Vec<_>>());
            size += postponed(child);
        }
        negative += front.eliminate_down_to(node.below.len());
        if let Some(&first) = node.below.iter().min() {
            waiting[first as usize].push((node, front));
        }
    }
    Ok(negative)
}

/// A frontal matrix: dense and symmetric, stored as the rows of its lower triangle.
/// The unknowns ready for elimination come last.
struct Front {
    size: usize,
    entries: Vec<f64>,
}

fn triangle(rows: usize) -> usize {
    rows * (rows + 1) / 2
}

fn index(i: usize, j: usize) -> usize {
    triangle(i.max(j)) + i.min(j)
}

impl Front {
    fn zeros(size: usize) -> Result<Front, Failure> {
        // Leave room for the fronts that are waiting.
        memory::check(4.0 * 8.0 * (size as f64).powi(2) / 2.0, size).or(Err(Failure::NO_MEMORY))?;
        Ok(Front { size, entries: vec![0.0; triangle(size)] })
    }

    fn get(&self, i: usize, j: usize) -> f64 {
        self.entries[index(i, j)]
    }

    fn at(&mut self, i: usize, j: usize) -> &mut f64 {
        &mut self.entries[index(i, j)]
    }

    fn add(&mut self, other: &Front, places: &[usize]) {
        for (i, &row) in places.iter().enumerate() {
            let values = &other.entries[triangle(i)..triangle(i + 1)];
            places.iter().zip(values).for_each(|(&column, value)| *self.at(row, column) += value);
        }
    }

    /// Eliminates those unknowns from `kept` on that have a safe pivot, and counts the negative pivots.
    /// If none is kept, the largest entry always yields a safe pivot, so nothing is left over.
    fn eliminate_down_to(&mut self, kept: usize) -> usize {
        let mut negative = 0;
        while let Some(k) = (kept..self.size).rev().find_map(|k| self.pivot_near(k, kept)) {
            negative += usize::from(self.get(k, k) < 0.0);
            self.eliminate(k);
        }
        negative
    }

    /// A safe pivot: k itself if it is one. Otherwise k is rotated with the ready unknown that it is most strongly
    /// coupled to, after which either may be safe.
    fn pivot_near(&mut self, k: usize, kept: usize) -> Option<usize> {
        if self.is_safe(k) {
            return Some(k);
        }
        let strength = |j: usize| self.get(k, j).abs();
        let partner = (kept..self.size).filter(|&j| j != k).max_by(|&a, &b| strength(a).total_cmp(&strength(b)))?;
        if strength(partner) > 0.0 {
            self.rotate(k, partner);
        }
        [k, partner].into_iter().find(|&k| self.is_safe(k))
    }

    fn is_safe(&self, k: usize) -> bool {
        let bound = self.get(k, k).abs() / THRESHOLD;
        (0..self.size).all(|j| self.get(k, j).abs() <= bound)
    }

    /// Jacobi's rotation of unknowns p and q, which moves the entry between them onto the diagonal.
    fn rotate(&mut self, p: usize, q: usize) {
        let (pp, qq, pq) = (self.get(p, p), self.get(q, q), self.get(p, q));
        let (sin, cos) = (0.5 * (2.0 * pq / (qq - pp)).atan()).sin_cos();
        for j in (0..self.size).filter(|&j| j != p && j != q) {
            let (a, b) = (self.get(p, j), self.get(q, j));
            *self.at(p, j) = cos * a - sin * b;
            *self.at(q, j) = sin * a + cos * b;
        }
        *self.at(p, p) = pp - sin / cos * pq;
        *self.at(q, q) = qq + sin / cos * pq;
        *self.at(p, q) = 0.0;
    }

    /// Swaps unknown k with the last one, and replaces the matrix by the Schur complement of that.
    fn eliminate(&mut self, k: usize) {
        let last = self.size - 1;
        (0..last).filter(|&j| j != k).for_each(|j| self.entries.swap(index(k, j), index(last, j)));
        self.entries.swap(index(k, k), index(last, last));
        let (rest, row) = self.entries.split_at_mut(triangle(last));
        for i in (0..last).filter(|&i| row[i] != 0.0) {
            add_scaled(&mut rest[triangle(i)..triangle(i + 1)], -row[i] / row[last], row);
        }
        self.entries.truncate(triangle(last));
        self.size = last;
    }
}

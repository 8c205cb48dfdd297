//! Ruge and Stüben's algebraic coarsening: a coarse space from the matrix alone.
//!
//! The error that Gauss–Seidel leaves varies slowly along strong couplings. So some unknowns are kept, and each of
//! the others is interpolated from the kept ones to which it is strongly coupled.

use crate::linalg::csr::span;
use crate::linalg::{Csr, Prolongation};

/// A coupling is strong if it is at least this fraction of the strongest in its row.
const STRONG: f64 = 0.25;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Undecided,
    Coarse,
    Fine,
}

/// `sign` is that of the matrix's diagonal.
pub fn coarsen(matrix: &Csr, sign: f64) -> Prolongation {
    let strong = strong_couplings(matrix, sign);
    interpolation(matrix, sign, &strong, &split(&strong))
}

/// The entries that are large and of the opposite sign to the diagonal.
fn strong_couplings(matrix: &Csr, sign: f64) -> Prolongation {
    let mut strong = Csr::with_capacity(matrix.size(), matrix.values.len());
    for i in 0..matrix.size() {
        let strongest = matrix.row(i).fold(0.0, |most, (_, a)| if -sign * a > most { -sign * a } else { most });
        matrix.row(i).filter(|&(_, a)| -sign * a > STRONG * strongest).for_each(|(j, a)| strong.push(j, a));
        strong.end_row();
    }
    Prolongation { coarse_size: matrix.size(), starts: strong.starts, columns: strong.columns, weights: strong.values }
}

/// Repeatedly keeps the unknown that is most wanted, and drops those that depend on it. A dropped unknown's
/// other supports become more wanted, so the coarse ones spread as a regular front.
fn split(strong: &Prolongation) -> Vec<Role> {
    let dependants = strong.transposed();
    let size = strong.fine_size();
    let mut roles: Vec<Role> =
        (0..size).map(|i| if span(&strong.starts, i).is_empty() { Role::Fine } else { Role::Undecided }).collect();
    let mut queue = Queue::new((0..size).map(|i| span(&dependants.starts, i).len()).collect());
    while let Some(i) = queue.pop() {
        if roles[i] != Role::Undecided {
            continue;
        }
        roles[i] = Role::Coarse;
        for (j, _) in dependants.row(i) {
            if roles[j] == Role::Undecided {
                roles[j] = Role::Fine;
                strong.row(j).filter(|&(k, _)| roles[k] == Role::Undecided).for_each(|(k, _)| queue.raise(k));
            }
        }
    }
    roles
}

/// A priority queue for small whole priorities, first in, first out among equals.
/// Raising an item leaves its old copy behind, so an item may come out more than once.
struct Queue {
    priorities: Vec<usize>,
    buckets: Vec<std::collections::VecDeque<u32>>,
}

impl Queue {
    fn new(priorities: Vec<usize>) -> Queue {
        let mut queue = Queue { priorities, buckets: Vec::new() };
        (0..queue.priorities.len()).for_each(|item| queue.insert(item));
        queue
    }

    fn insert(&mut self, item: usize) {
        let priority = self.priorities[item];
        if priority >= self.buckets.len() {
            self.buckets.resize_with(priority + 1, Default::default);
        }
        self.buckets[priority].push_back(item as u32);
    }

    fn raise(&mut self, item: usize) {
        self.priorities[item] += 1;
        self.insert(item);
    }

    fn pop(&mut self) -> Option<usize> {
        loop {
            match self.buckets.last_mut()?.pop_front() {
                Some(item) => return Some(item as usize),
                None => self.buckets.pop(),
            };
        }
    }
}

/// Solves row i of A e = 0 for each dropped e_i. A dropped neighbour is replaced by an average of i's own coarse
/// neighbours, or failing that by e_i. Constants are reproduced wherever the row sums to zero.
fn interpolation(matrix: &Csr, sign: f64, strong: &Prolongation, roles: &[Role]) -> Prolongation {
    let mut numbers = vec![0; roles.len()];
    let mut coarse_size = 0;
    for (number, &role) in numbers.iter_mut().zip(roles) {
        *number = coarse_size;
        coarse_size += usize::from(role == Role::Coarse);
    }
    let mut rows = Csr::with_capacity(roles.len(), 3 * roles.len());
    // For the coarse neighbours of the current row, 1 and their coupling so far; 0 for all other unknowns.
    let mut is_support = vec![0.0; roles.len()];
    let mut couplings = vec![0.0; roles.len()];
    for (i, &role) in roles.iter().enumerate() {
        if role == Role::Coarse {
            rows.push(numbers[i], 1.0);
            rows.end_row();
            continue;
        }
        let supports = || strong.row(i).filter(|&(j, _)| roles[j] == Role::Coarse);
        let mut diagonal: f64 = matrix.row(i).map(|(_, a)| a).sum();
        for (j, a) in supports() {
            (is_support[j], couplings[j]) = (1.0, a);
            diagonal -= a;
        }
        for (k, a) in strong.row(i).filter(|&(k, _)| roles[k] == Role::Fine) {
            let total: f64 = strong.row(k).map(|(j, b)| is_support[j] * b).sum();
            if total != 0.0 {
                strong.row(k).for_each(|(j, b)| couplings[j] += is_support[j] * b / total * a);
                diagonal -= a;
            }
        }
        for (j, _) in supports() {
            is_support[j] = 0.0;
            if sign * diagonal > 0.0 {
                rows.push(numbers[j], -couplings[j] / diagonal);
            }
        }
        rows.end_row();
    }
    Prolongation { coarse_size, starts: rows.starts, columns: rows.columns, weights: rows.values }
}

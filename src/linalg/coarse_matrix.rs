//! The coarse matrix Pᵀ A P for linear elements on a uniformly refined mesh, in one pass over A.
//!
//! With sᵢ the sum of row i,
//!
//! xᵀ A x = Σ sᵢ xᵢ² − Σ aᵢⱼ (xᵢ − xⱼ)², the second sum being over the edges of the fine mesh.
//!
//! Each fine edge is half as long as some coarse edge and parallel to it, so a coarse function changes along it by half
//! as much. A quarter of its entry aᵢⱼ therefore goes to that coarse edge, and to no other.

use super::{Csr, Prolongation};

const NONE: u32 = u32::MAX;

/// Pᵀ A P. `None` unless each fine unknown is the mean of two coarse ones, and coupled unknowns share one of those.
pub fn galerkin(prolongation: &Prolongation, matrix: &Csr) -> Option<Csr> {
    let parents = parents(prolongation)?;
    let mut coarse = Csr::pattern(prolongation.coarse_size, parents.as_flattened(), 2);
    // The last place is for the ends that are not unknowns.
    let mut diagonal = vec![0.0; coarse.size() + 1];
    let mut add = |[a, b]: [u32; 2], on_diagonal: f64, off_diagonal: f64| {
        for end in [a, b] {
            diagonal[(end as usize).min(prolongation.coarse_size)] += on_diagonal / 4.0;
        }
        if a != NONE && b != NONE {
            for (row, column) in [(a, b), (b, a)] {
                let place = coarse.find(row as usize, column)?;
                coarse.values[place] += off_diagonal / 4.0;
            }
        }
        Some(())
    };
    for (i, &[a, b]) in parents.iter().enumerate() {
        let (mut sum, mut along_own_edge) = (0.0, 0.0);
        for (j, entry) in matrix.row(i) {
            sum += entry;
            if j < i && entry != 0.0 {
                match parallel_edge([a, b], parents[j])? {
                    edge if edge == [a, b] || edge == [b, a] => along_own_edge += entry,
                    edge => add(edge, -entry, entry)?,
                }
            }
        }
        add([a, b], sum - along_own_edge, sum + along_own_edge)?;
    }
    for (row, &entry) in diagonal[..prolongation.coarse_size].iter().enumerate() {
        let place = coarse.find(row, row as u32)?;
        coarse.values[place] += entry;
    }
    Some(coarse)
}

/// The ends of the coarse edge whose midpoint each fine unknown is. For a coarse vertex, both ends are that vertex.
fn parents(prolongation: &Prolongation) -> Option<Vec<[u32; 2]>> {
    let mut parents = Vec::with_capacity(prolongation.fine_size());
    for i in 0..prolongation.fine_size() {
        let mut row = prolongation.row(i).map(|(column, weight)| (column as u32, weight));
        parents.push(match [row.next(), row.next(), row.next()] {
            [Some((a, 1.0)), None, _] => [a, a],
            [Some((a, 0.5)), Some((b, 0.5)), None] => [a, b],
            [Some((a, 0.5)), None, _] => [a, NONE],
            [None, ..] => [NONE, NONE],
            _ => return None,
        });
    }
    Some(parents)
}

/// The third side of a coarse triangle, given two of its sides. It is parallel to the line between their midpoints.
#[inline(always)]
fn parallel_edge([a, b]: [u32; 2], [c, d]: [u32; 2]) -> Option<[u32; 2]> {
    let (own, shared) = if a == c || a == d { (b, a) } else { (a, b) };
    (shared == c || shared == d).then_some([own, if shared == c { d } else { c }])
}

//! Numberings of the unknowns, and what they do to the bandwidth and to the Cholesky factor.
//! Everything here depends only on the stored pattern, which is taken to be symmetric.

use super::Csr;
use super::cholesky::minimum_degree;
use super::csr::span;
use super::vector::noise;

/// A shuffle that is the same at every call. Like the other orderings, it gives the old number of each new unknown,
/// as [`Csr::permuted`] takes it.
pub fn random(matrix: &Csr) -> Vec<u32> {
    let mut order: Vec<u32> = (0..matrix.size() as u32).collect();
    (1..order.len()).zip(noise(0)).for_each(|(i, x)| order.swap(i, (x * (i + 1) as f64) as usize));
    order
}

/// Minimum degree. Without the memory to reorder, the numbering stays as it is.
pub fn fill_reducing(matrix: &Csr) -> Vec<u32> {
    minimum_degree(matrix).map_or_else(|_| (0..matrix.size() as u32).collect(), |(order, _)| order)
}

/// Numbers each connected part by a breadth-first search from one of its far ends, and reverses the result.
pub fn reverse_cuthill_mckee(matrix: &Csr) -> Vec<u32> {
    let mut order = Vec::with_capacity(matrix.size());
    let mut seen = vec![false; matrix.size()];
    for seed in 0..matrix.size() {
        if seen[seed] {
            continue;
        }
        // A search ends far from where it began, so two trial searches find a good start. Of the farthest unknowns,
        // the one with the fewest neighbours is a corner rather than the middle of a side.
        let mut start = seed;
        for _ in 0..2 {
            let (trial, farthest) = breadth_first(matrix, start, &mut seen);
            trial.iter().for_each(|&i| seen[i as usize] = false);
            start =
                trial[farthest..].iter().map(|&i| i as usize).min_by_key(|&i| matrix.row(i).count()).unwrap_or(start);
        }
        order.extend(breadth_first(matrix, start, &mut seen).0);
    }
    order.reverse();
    order
}

/// Visits the neighbours of each unknown in order of increasing degree. Also gives where the last level begins.
fn breadth_first(matrix: &Csr, start: usize, seen: &mut [bool]) -> (Vec<u32>, usize) {
    let mut queue = vec![start as u32];
    seen[start] = true;
    let (mut head, mut level) = (0, 0..1);
    while let Some(&i) = queue.get(head) {
        let known = queue.len();
        if head == level.end {
            level = head..known;
        }
        let neighbours = matrix.row(i as usize).map(|(j, _)| j);
        queue.extend(neighbours.filter(|&j| !std::mem::replace(&mut seen[j], true)).map(|j| j as u32));
        queue[known..].sort_by_key(|&j| span(&matrix.starts, j as usize).len());
        head += 1;
    }
    (queue, level.start)
}

/// The greatest |i − j| of a stored entry: 1 for a tridiagonal matrix.
pub fn bandwidth(matrix: &Csr) -> usize {
    matrix.entries().map(|(i, j, _)| i.abs_diff(j)).max().unwrap_or(0)
}

/// The number of entries of L in A = L Lᵀ, diagonal included, in nearly linear time however many they are.
///
/// Row i of L is the union of the paths up the elimination tree from the entries of row i of A to i. With those
/// entries in depth-first order, each path adds the part below its lowest common ancestor with the one before.
pub fn factor_count(matrix: &Csr) -> u64 {
    let parents = elimination_tree(matrix);
    let tree = Ancestry::new(&parents);
    let mut count = 0;
    for i in 0..matrix.size() {
        let mut starts: Vec<usize> = matrix.row(i).map(|(j, _)| j).filter(|&j| j < i).collect();
        starts.sort_by_key(|&j| tree.visit[j]);
        let mut previous = i;
        for j in starts {
            count += (tree.depth[j] - tree.depth[tree.common_ancestor(previous, j)]) as u64;
            previous = j;
        }
    }
    count + matrix.size() as u64
}

/// The pattern of L, with ones for values, or `None` if it has more than `max_entries` entries.
pub fn factor_pattern(matrix: &Csr, max_entries: usize) -> Option<Csr> {
    let parents = elimination_tree(matrix);
    let mut factor = Csr::with_capacity(matrix.size(), 0);
    let mut last_row = vec![usize::MAX; matrix.size()];
    for i in 0..matrix.size() {
        let first = factor.columns.len();
        last_row[i] = i;
        for (mut j, _) in matrix.row(i).filter(|&(j, _)| j < i) {
            while std::mem::replace(&mut last_row[j], i) != i {
                factor.push(j, 1.0);
                j = parents[j];
            }
        }
        factor.push(i, 1.0);
        factor.columns[first..].sort_unstable();
        factor.end_row();
        if factor.columns.len() > max_entries {
            return None;
        }
    }
    Some(factor)
}

/// The parent of j is the row of the first entry below the diagonal in column j of L. Roots have parent n.
fn elimination_tree(matrix: &Csr) -> Vec<usize> {
    let size = matrix.size();
    let (mut parents, mut shortcuts) = (vec![size; size], vec![size; size]);
    for (i, mut j, _) in matrix.entries() {
        while j < i {
            let next = std::mem::replace(&mut shortcuts[j], i);
            if next == size {
                parents[j] = i;
            }
            j = next;
        }
    }
    parents
}

/// A tree in which parents are numbered after their children, prepared for finding common ancestors.
struct Ancestry<'a> {
    parents: &'a [usize],
    depth: Vec<usize>,
    /// The place of each node in a depth-first order.
    visit: Vec<usize>,
    /// The top of the chain through each node. A chain goes on into a child that holds over half of the subtree,
    /// so that a path to the root meets at most log₂ n chains.
    top: Vec<usize>,
}

impl Ancestry<'_> {
    fn new(parents: &[usize]) -> Ancestry<'_> {
        let root = parents.len();
        let mut sizes = vec![1; root + 1];
        parents.iter().enumerate().for_each(|(j, &parent)| sizes[parent] += sizes[j]);
        let (mut depth, mut visit, mut top) = (vec![0; root + 1], vec![0; root + 1], vec![root; root + 1]);
        let mut placed = vec![1; root + 1];
        for (j, &parent) in parents.iter().enumerate().rev() {
            depth[j] = depth[parent] + 1;
            visit[j] = visit[parent] + placed[parent];
            placed[parent] += sizes[j];
            top[j] = if 2 * sizes[j] > sizes[parent] { top[parent] } else { j };
        }
        Ancestry { parents, depth, visit, top }
    }

    fn common_ancestor(&self, mut a: usize, mut b: usize) -> usize {
        while self.top[a] != self.top[b] {
            let lower = if self.top[a] < self.top[b] { &mut a } else { &mut b };
            *lower = self.parents[self.top[*lower]];
        }
        a.max(b)
    }
}

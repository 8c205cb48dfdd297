//! The matrix on the unknowns: its entries, and what a numbering does to its bandwidth and its Cholesky factor.

use std::cell::OnceCell;
use std::rc::{Rc, Weak};

use common::inspection::matrix::{Cost, Entry, MAX_FILL, MAX_RENUMBERED, MatrixFacts, NUMBERINGS, Part};
use common::message::Refusal;
use common::scene::{InspectView, Numbering, Pick};

use super::block::Plot;
use super::inspected::{Inspected, MAX_LISTED, ROUND_OFF};
use super::inspector::Inspection;
use crate::fem::plane::system::stiffness;
use crate::labs::plane::Solved;
use crate::linalg::ordering::{bandwidth, factor_count, factor_pattern};
use crate::linalg::{Csr, ordering};

/// The last problem's matrix in each numbering, kept so that selecting an entry or zooming does not assemble it again.
#[derive(Default)]
pub struct Cache {
    solved: Weak<Solved>,
    numbered: Vec<Numbered>,
}

struct Numbered {
    cost: Cost,
    matrix: Csr,
    /// The degree of freedom of each row.
    dofs: Vec<usize>,
    factor: OnceCell<Option<Csr>>,
}

impl Cache {
    fn fill(&mut self, inspected: &Inspected) -> Result<(), Refusal> {
        if self.solved.as_ptr() == Rc::as_ptr(inspected.solved) {
            return Ok(());
        }
        *self = Self::default();
        let matrix = stiffness(inspected.space, &inspected.solved.bvp, &inspected.constraints)?.unknowns;
        let dofs: Vec<usize> = inspected.unknowns().collect();
        for &numbering in NUMBERINGS[1..].iter().filter(|_| (1..=MAX_RENUMBERED).contains(&dofs.len())) {
            let order = permutation(numbering, &matrix);
            let dofs = order.iter().map(|&old| dofs[old as usize]).collect();
            self.numbered.push(Numbered::new(numbering, matrix.permuted(&order), dofs));
        }
        self.numbered.insert(0, Numbered::new(Numbering::Natural, matrix, dofs));
        self.solved = Rc::downgrade(inspected.solved);
        Ok(())
    }
}

impl Numbered {
    fn new(numbering: Numbering, matrix: Csr, dofs: Vec<usize>) -> Self {
        let (factor, lower) = (factor_count(&matrix), (matrix.values.len() + matrix.size()) / 2);
        let cost = Cost { numbering, bandwidth: bandwidth(&matrix), factor, fill: factor - lower as u64 };
        Self { cost, matrix, dofs, factor: OnceCell::new() }
    }

    fn row_of(&self, inspected: &Inspected, pick: Pick) -> Option<usize> {
        match pick {
            Pick::Number(number) => number.max(1).min(self.dofs.len()).checked_sub(1),
            Pick::At(p) => inspected.nearest(p, self.dofs.iter().copied()).map(|(row, _)| row),
        }
    }

    /// The stored entry nearest to (i, j) within `reach` rows and columns, or else (i, j) itself.
    fn snapped(&self, [i, j]: [usize; 2], reach: usize) -> [usize; 2] {
        let rows = i.saturating_sub(reach)..self.dofs.len().min(i + reach + 1);
        let stored = rows.flat_map(|row| self.matrix.row(row).map(move |(column, _)| [row, column]));
        let near = stored.filter(|[_, column]| column.abs_diff(j) <= reach);
        near.min_by_key(|[row, column]| row.abs_diff(i) + column.abs_diff(j)).unwrap_or([i, j])
    }

    fn entry(&self, inspected: &Inspected, [i, j]: [usize; 2]) -> Result<Entry, Refusal> {
        let has_column = |&triangle: &usize| inspected.places(triangle, self.dofs[j]).next().is_some();
        let shared: Vec<usize> = inspected.support(self.dofs[i]).filter(has_column).collect();
        let listed = inspected.locals(&shared[..shared.len().min(MAX_LISTED)])?;
        let mut parts = Vec::new();
        for local in listed {
            let places = |row: usize| inspected.places(local.number - 1, self.dofs[row]);
            for (r, s) in places(i).flat_map(|r| places(j).map(move |s| (r, s))) {
                let (triangle, outline, value) = (local.number, local.outline.clone(), local.stiffness[r][s]);
                parts.push(Part { triangle, outline, local: [r + 1, s + 1], value });
            }
        }
        let value = self.matrix.get(i, j);
        let is_noise = self.matrix.row(i).any(|(_, other)| value.abs() <= ROUND_OFF * other.abs());
        Ok(Entry {
            place: [i + 1, j + 1],
            nodes: [i, j].map(|row| inspected.node(self.dofs[row])),
            value: if is_noise { 0.0 } else { value },
            parts,
            omitted: shared.len().saturating_sub(MAX_LISTED),
        })
    }
}

impl Inspection for MatrixFacts {
    type Cache = Cache;

    fn inspect(inspected: &Inspected, view: &InspectView, cache: &mut Cache) -> Result<Self, Refusal> {
        cache.fill(inspected)?;
        let asked = cache.numbered.iter().find(|numbered| numbered.cost.numbering == view.numbering);
        let shown = asked.unwrap_or(&cache.numbered[0]);
        let size = shown.dofs.len();
        let span = view.span.map_or(size, |span| span.max(1).min(size));

        let [row, column] = view.entry.unwrap_or([Pick::At(inspected.space.mesh.bounds().center()); 2]);
        let place = shown.row_of(inspected, row).zip(shown.row_of(inspected, column));
        let place = place.map(|(i, j)| shown.snapped([i, j], if view.snap { span / 50 } else { 0 }));
        let first = match view.first {
            Some(first) => first.map(|number| number.saturating_sub(1)),
            None => place.unwrap_or_default().map(|index| index.saturating_sub(span / 2)),
        };

        let mut plot = Plot::new(first.map(|index| index.min(size - span)), span).with_matrix(&shown.matrix);
        if view.fill
            && let Some(factor) = shown.factor.get_or_init(|| factor_pattern(&shown.matrix, MAX_FILL))
        {
            plot = plot.with_fill(factor);
        }
        let labelled = if inspected.labels().is_empty() { 0 } else { size };
        Ok(Self {
            size,
            stored: shown.matrix.values.len(),
            numbering: shown.cost.numbering,
            costs: cache.numbered.iter().map(|numbered| numbered.cost).collect(),
            block: plot.finish(),
            entry: place.map(|place| shown.entry(inspected, place)).transpose()?,
            labels: (0..labelled).map(|row| inspected.node(shown.dofs[row])).collect(),
            floating: !inspected.solved.null_space.is_empty(),
        })
    }
}

/// The old number of each new unknown.
fn permutation(numbering: Numbering, matrix: &Csr) -> Vec<u32> {
    match numbering {
        Numbering::Natural => (0..matrix.size() as u32).collect(),
        Numbering::Random => ordering::random(matrix),
        Numbering::ReverseCuthillMcKee => ordering::reverse_cuthill_mckee(matrix),
        Numbering::FillReducing => ordering::fill_reducing(matrix),
    }
}

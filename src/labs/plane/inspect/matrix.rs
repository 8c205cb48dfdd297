//! The matrix on the unknowns: its entries, and what a numbering does to its bandwidth and its Cholesky factor.

use std::cell::OnceCell;
use std::rc::{Rc, Weak};

use serde::{Deserialize, Serialize};

use super::block::{Block, Plot};
use super::subject::{MAX_LISTED, Node, ROUND_OFF, Subject};
use crate::fem::system::stiffness;
use crate::geometry::Point;
use crate::labs::plane::Solved;
use crate::linalg::ordering::{bandwidth, factor_count, factor_pattern};
use crate::linalg::{Csr, Numbering};
use crate::message::Refusal;
use crate::scene::{InspectView, Pick};

/// A larger matrix is shown only in its natural numbering.
pub const MAX_RENUMBERED: usize = 50_000;
/// A factor with more entries is counted but not drawn.
pub const MAX_FILL: usize = 3_000_000;
pub const NUMBERINGS: [Numbering; 4] =
    [Numbering::Natural, Numbering::Random, Numbering::ReverseCuthillMcKee, Numbering::FillReducing];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MatrixFacts {
    pub size: usize,
    pub stored: usize,
    /// The numbering on show, which beyond [`MAX_RENUMBERED`] is the natural one whatever was asked.
    pub numbering: Numbering,
    /// In the order of [`NUMBERINGS`].
    pub costs: Vec<Cost>,
    pub block: Block,
    /// Absent when there are no unknowns.
    pub entry: Option<Entry>,
    /// On a small mesh, the unknowns with their numbers in this numbering.
    pub labels: Vec<Node>,
    /// Whether the solver makes this matrix invertible by holding one unknown at 0.
    pub floating: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cost {
    pub numbering: Numbering,
    pub bandwidth: usize,
    /// The entries of L in K = L Lᵀ.
    pub factor: u64,
    /// Those of them that K does not store.
    pub fill: u64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    /// Numbered by their row and column.
    pub nodes: [Node; 2],
    pub value: f64,
    pub parts: Vec<Part>,
    /// The triangles beyond those in `parts`.
    pub omitted: usize,
}

/// What one triangle adds to an entry.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Part {
    pub triangle: usize,
    pub outline: Vec<Point>,
    /// The row and column of its element matrix.
    pub local: [usize; 2],
    pub value: f64,
}

/// The last problem's matrix in each numbering, so that pointing and zooming assemble nothing.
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
    fn fill(&mut self, subject: &Subject) -> Result<(), Refusal> {
        if self.solved.as_ptr() == Rc::as_ptr(subject.solved) {
            return Ok(());
        }
        *self = Self::default();
        let matrix = stiffness(subject.space, &subject.solved.problem, &subject.numbering)?.unknowns;
        let dofs: Vec<usize> = subject.unknowns().collect();
        for &numbering in NUMBERINGS[1..].iter().filter(|_| (1..=MAX_RENUMBERED).contains(&dofs.len())) {
            let order = numbering.permutation(&matrix);
            let dofs = order.iter().map(|&old| dofs[old as usize]).collect();
            self.numbered.push(Numbered::new(numbering, matrix.permuted(&order), dofs));
        }
        self.numbered.insert(0, Numbered::new(Numbering::Natural, matrix, dofs));
        self.solved = Rc::downgrade(subject.solved);
        Ok(())
    }
}

impl Numbered {
    fn new(numbering: Numbering, matrix: Csr, dofs: Vec<usize>) -> Self {
        let (factor, lower) = (factor_count(&matrix), (matrix.values.len() + matrix.size()) / 2);
        let cost = Cost { numbering, bandwidth: bandwidth(&matrix), factor, fill: factor - lower as u64 };
        Self { cost, matrix, dofs, factor: OnceCell::new() }
    }

    fn row_of(&self, subject: &Subject, pick: Pick) -> Option<usize> {
        match pick {
            Pick::Number(number) => number.max(1).min(self.dofs.len()).checked_sub(1),
            Pick::At(p) => subject.nearest(p, self.dofs.iter().copied()).map(|(row, _)| row),
        }
    }

    /// The stored entry nearest to (i, j) within `reach` rows and columns, or else (i, j) itself.
    fn snapped(&self, [i, j]: [usize; 2], reach: usize) -> [usize; 2] {
        let rows = i.saturating_sub(reach)..self.dofs.len().min(i + reach + 1);
        let stored = rows.flat_map(|row| self.matrix.row(row).map(move |(column, _)| [row, column]));
        let near = stored.filter(|[_, column]| column.abs_diff(j) <= reach);
        near.min_by_key(|[row, column]| row.abs_diff(i) + column.abs_diff(j)).unwrap_or([i, j])
    }

    fn node(&self, subject: &Subject, row: usize) -> Node {
        Node { number: row + 1, ..subject.node(self.dofs[row]) }
    }

    fn entry(&self, subject: &Subject, [i, j]: [usize; 2]) -> Result<Entry, Refusal> {
        let has_column = |&triangle: &usize| subject.space.dofs(triangle).contains(&(self.dofs[j] as u32));
        let shared: Vec<usize> = subject.support(self.dofs[i]).filter(has_column).collect();
        let listed = subject.locals(&shared[..shared.len().min(MAX_LISTED)])?;
        let parts = listed.into_iter().filter_map(|local| {
            let (r, s) = (local.place_of(self.dofs[i])?, local.place_of(self.dofs[j])?);
            let value = local.stiffness[r][s];
            Some(Part { triangle: local.number, outline: local.outline, local: [r + 1, s + 1], value })
        });
        let value = self.matrix.get(i, j);
        let is_noise = self.matrix.row(i).any(|(_, other)| value.abs() <= ROUND_OFF * other.abs());
        Ok(Entry {
            nodes: [i, j].map(|row| self.node(subject, row)),
            value: if is_noise { 0.0 } else { value },
            parts: parts.collect(),
            omitted: shared.len().saturating_sub(MAX_LISTED),
        })
    }
}

pub fn inspect(subject: &Subject, view: &InspectView, cache: &mut Cache) -> Result<MatrixFacts, Refusal> {
    cache.fill(subject)?;
    let asked = cache.numbered.iter().find(|numbered| numbered.cost.numbering == view.numbering);
    let shown = asked.unwrap_or(&cache.numbered[0]);
    let size = shown.dofs.len();
    let span = view.span.map_or(size, |span| span.max(1).min(size));

    let [row, column] = view.entry.unwrap_or([Pick::At(subject.space.mesh.bounds().center()); 2]);
    let place = shown.row_of(subject, row).zip(shown.row_of(subject, column));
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
    let labelled = if subject.labels().is_empty() { 0 } else { size };
    Ok(MatrixFacts {
        size,
        stored: shown.matrix.values.len(),
        numbering: shown.cost.numbering,
        costs: cache.numbered.iter().map(|numbered| numbered.cost).collect(),
        block: plot.finish(),
        entry: place.map(|place| shown.entry(subject, place)).transpose()?,
        labels: (0..labelled).map(|row| shown.node(subject, row)).collect(),
        floating: !subject.solved.floating.is_empty(),
    })
}

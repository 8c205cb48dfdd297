//! Adaptive quadrature: a polygon or a segment is cut into convex pieces on each of which the data are smooth.

use std::cell::OnceCell;
use std::collections::VecDeque;
use std::slice::ChunksExact;

use common::formula::{Features, Formula, Region};
use common::geometry::{Bounds, Point, add, dot, lerp, scale, sub};

/// The most pieces that a mesh is cut into, and the least and the most that one cell may be.
const PIECES_IN_ALL: usize = 200_000;
const PIECES_IN_ONE: [usize; 2] = [8, 4_000];

pub type Piece = Vec<Point>;

/// Cuts the cells of one mesh where some formulas need it.
pub struct Subdivider<'a> {
    formulas: &'a [Formula],
    features: Features,
    bounds: Bounds,
    /// The box round the domain is divided into this many rows and columns.
    divisions: usize,
    /// Whether each of those parts may hold a feature. Empty if none does, which is usual and costs a few evaluations.
    is_rough: Vec<bool>,
    /// The coordinates of some points of the domain, and the greatest size of each formula at them.
    samples: ChunksExact<'a, f64>,
    sizes: OnceCell<Vec<f64>>,
}

impl<'a> Subdivider<'a> {
    /// For a mesh of a line or a plane within `bounds`. `vertices` are the coordinates of each of its vertices in turn.
    pub fn new(formulas: &'a [Formula], mut bounds: Bounds, vertices: &'a [f64], dimension: usize) -> Self {
        bounds.max[1] = bounds.max[1].max(bounds.min[1] + 1e-9 * bounds.diameter());
        let samples = vertices.chunks_exact(dimension);
        let divisions = (samples.len().isqrt() / 2).next_power_of_two().clamp(4, 512);
        let (features, is_rough, sizes) = (Features::of(formulas), Vec::new(), OnceCell::new());
        let mut subdivider = Self { formulas, features, bounds, divisions, is_rough, samples, sizes };
        if !subdivider.features.is_empty() {
            subdivider.mark_rough([0, 0], divisions);
        }
        subdivider
    }

    fn mark_rough(&mut self, [column, row]: [usize; 2], count: usize) {
        let corner = |[i, j]: [usize; 2]| {
            // The parts overlap a little, or a jump on the line between two would be in neither.
            let reach = |first: usize, end: usize| (first + end * count) as f64 + [-1e-3, 1e-3][end];
            let shares = [reach(column, i), reach(row, j)].map(|index| (index / self.divisions as f64).clamp(0.0, 1.0));
            [0, 1].map(|axis| self.bounds.min[axis] + shares[axis] * self.bounds.size()[axis])
        };
        let corners = [[0, 0], [1, 0], [1, 1], [0, 1]].map(corner);
        if self.features.cut(&Region { corners: &corners, map: None, size: self.bounds.diameter() }).is_none() {
            return;
        }
        let half = count / 2;
        if half == 0 {
            self.is_rough.resize(self.divisions * self.divisions, false);
            self.is_rough[row * self.divisions + column] = true;
            return;
        }
        for [i, j] in [[0, 0], [half, 0], [0, half], [half, half]] {
            self.mark_rough([column + i, row + j], half);
        }
    }

    /// Whether no cell of the mesh needs cutting.
    pub fn is_smooth(&self) -> bool {
        self.is_rough.is_empty()
    }

    /// Whether a cell whose corners have this box may need cutting. A curved one is taken to reach beyond the box.
    pub fn is_near_feature(&self, cell: Bounds, is_curved: bool) -> bool {
        if self.is_smooth() {
            return false;
        }
        let margin = if is_curved { cell.diameter() / 4.0 } else { 0.0 };
        let [columns, rows] = [0, 1].map(|axis| {
            let index =
                |x: f64| ((x - self.bounds.min[axis]) / self.bounds.size()[axis] * self.divisions as f64) as usize;
            index(cell.min[axis] - margin).min(self.divisions - 1)
                ..=index(cell.max[axis] + margin).min(self.divisions - 1)
        });
        rows.into_iter().any(|row| self.is_rough[row * self.divisions..][columns.clone()].contains(&true))
    }

    /// The most pieces for each of this many cells.
    pub fn limit(cells: usize) -> usize {
        (PIECES_IN_ALL / cells.max(1)).clamp(PIECES_IN_ONE[0], PIECES_IN_ONE[1])
    }

    /// The pieces of a convex polygon or a segment, which is one piece if the formulas are smooth on it.
    /// `map` takes its points to the curved cell that it stands for.
    pub fn pieces(&self, corners: &[Point], map: Option<&dyn Fn(Point) -> Point>, limit: usize) -> Vec<Piece> {
        // On a graded mesh, the small cells need precision on their own scale.
        let size = self.bounds.diameter().min(100.0 * Bounds::of(corners.iter().copied()).diameter());
        let (mut done, mut waiting) = (Vec::new(), VecDeque::from([corners.to_vec()]));
        while let Some(piece) = waiting.pop_front() {
            let has_room = done.len() + waiting.len() + 1 < limit;
            let cut = has_room.then(|| self.features.cut(&Region { corners: &piece, map, size })).flatten();
            let cut = cut.filter(|cut| cut.is_certain || self.looks_curved(&piece, map));
            match cut.and_then(|cut| split(&piece, cut.point, cut.normal)) {
                Some(halves) => waiting.extend(halves),
                None => done.push(piece),
            }
        }
        done
    }

    /// Whether some formula at the centre of a piece is far from the mean of its values at the corners.
    fn looks_curved(&self, piece: &[Point], map: Option<&dyn Fn(Point) -> Point>) -> bool {
        let greatest = |formula: &Formula| {
            let values = self.samples.clone().map(|p| formula.at([p[0], p.get(1).copied().unwrap_or(0.0)]).abs());
            values.filter(|value| value.is_finite()).fold(0.0, f64::max)
        };
        let sizes = self.sizes.get_or_init(|| self.formulas.iter().map(greatest).collect());
        self.formulas.iter().zip(sizes).any(|(formula, size)| {
            let at = |p: Point| formula.at(map.map_or(p, |map| map(p)));
            let mean = piece.iter().map(|&p| at(p)).sum::<f64>() / piece.len() as f64;
            (at(centre(piece)) - mean).abs() > 0.01 * mean.abs() + 1e-6 * size
        })
    }
}

/// The mean of a piece's corners.
pub fn centre(piece: &[Point]) -> Point {
    let offset = piece.iter().fold([0.0; 2], |sum, &p| add(sum, sub(p, piece[0])));
    add(piece[0], scale(offset, (piece.len() as f64).recip()))
}

/// The parts of a convex polygon or a segment on the two sides of a line, if the line crosses it.
fn split(piece: &[Point], point: Point, normal: Point) -> Option<[Piece; 2]> {
    let heights: Vec<f64> = piece.iter().map(|&p| dot(normal, sub(p, point))).collect();
    if !(heights.iter().any(|&height| height < 0.0) && heights.iter().any(|&height| height > 0.0)) {
        return None;
    }
    let crossing = |i: usize, j: usize| lerp(piece[i], piece[j], heights[i] / (heights[i] - heights[j]));
    if let [from, to] = *piece {
        return Some([vec![from, crossing(0, 1)], vec![crossing(0, 1), to]]);
    }
    Some([-1.0, 1.0].map(|side| {
        let mut part = Vec::with_capacity(piece.len() + 1);
        for (i, j) in (0..piece.len()).map(|i| (i, (i + 1) % piece.len())) {
            part.extend((side * heights[i] >= 0.0).then_some(piece[i]));
            part.extend((heights[i].min(heights[j]) < 0.0 && heights[i].max(heights[j]) > 0.0).then(|| crossing(i, j)));
        }
        part
    }))
}

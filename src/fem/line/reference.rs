//! A solution good to nearly all its digits, for when the exact one is not known: degree 6, on an adapted grid.

use common::message::Refusal;

use super::scan::sixth_difference;
use super::{Grid, Piecewise, Problem, System, elements, values};
use crate::linalg::vector::{dot, max_norm};

const DEGREE: usize = 6;
const MOST_CELLS: usize = 6000;
const MOST_PASSES: usize = 40;

pub enum Reference {
    Found(Piecewise),
    /// Refinement does not settle, as when the problem has no solution of finite energy.
    Unsettled,
    /// The homogeneous problem has a solution other than zero.
    Resonant,
    /// With Neumann data at both ends, f would have to be less by this constant.
    Incompatible(f64),
}

pub fn solve(problem: &Problem) -> Result<Reference, Refusal> {
    let mut grid = graded_into_layers(problem);
    // Where k is huge and the cells are tiny, the residual is all round-off, and refinement would add it to the solution.
    let [least, greatest] = problem.panels.range(&problem.k);
    let refines = !(least * greatest > 0.0 && (greatest / least).log10().abs() > 6.0);
    for pass in 1.. {
        let Some(solved) = (System { refines, ..elements::assemble(problem, &grid, DEGREE)? }).solve() else {
            return Ok(Reference::Resonant);
        };
        let u = Piecewise::new(&grid, DEGREE, solved.x);
        let size = max_norm(&u.values);
        let roughness: Vec<f64> = (0..grid.cells()).map(|cell| sixth_difference(u.on_cell(cell))).collect();
        let can_cut = |cell: usize| grid.width(cell) > 8.0 * grid.finest_width();
        let marked: Vec<bool> = (0..grid.cells()).map(|cell| roughness[cell] > 1e-11 * size && can_cut(cell)).collect();
        if marked.contains(&true) && grid.cells() < MOST_CELLS && pass < MOST_PASSES {
            grid = grid.bisect(&marked);
            continue;
        }
        if let Some(&defect) = solved.defects.first()
            && defect.abs() * problem.length() > 1e-6 * size_of_data(problem)?
        {
            return Ok(Reference::Incompatible(defect));
        }
        if max_norm(&roughness) <= 1e-5 * size {
            return Ok(Reference::Found(u));
        }
        break;
    }
    Ok(Reference::Unsettled)
}

/// An unresolved boundary layer makes the whole solution oscillate, which would hide where to refine.
fn graded_into_layers(problem: &Problem) -> Grid {
    let mut grid = problem.panels.grid.clone();
    loop {
        let is_in_layer = |cell: usize| {
            let (x, h) = ([grid.point(cell, 0.5), 0.0], grid.width(cell));
            h * problem.b.at(x).abs() > 4.0 * problem.k.at(x).abs() && h > 8.0 * grid.finest_width()
        };
        let last = grid.cells() - 1;
        let marked: Vec<bool> = (0..=last).map(|cell| (cell == 0 || cell == last) && is_in_layer(cell)).collect();
        if !marked.contains(&true) {
            return grid;
        }
        grid = grid.bisect(&marked);
    }
}

/// ∫|f| + Σ|g|
fn size_of_data(problem: &Problem) -> Result<f64, Refusal> {
    let magnitudes = |x: &[f64]| Ok(values(&problem.f, x)?.into_iter().map(f64::abs).collect());
    let at_ends = problem.ends.map(|end| end.natural().1.abs());
    Ok(problem.panels.integral(&problem.panels.grid, magnitudes)? + dot(&at_ends, &[1.0; 2]))
}

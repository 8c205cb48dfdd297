//! Assembly, stopped after one triangle. The matrix has a row for every node: Dirichlet data come afterwards.

use serde::{Deserialize, Serialize};

use super::block::{Block, Dot, MAX_NUMBERS, Plot};
use super::subject::{Local, Node, Subject, pick_triangle, without_round_off};
use crate::geometry::Point;
use crate::message::Refusal;
use crate::scene::{InspectView, Pick};

const TABLE_ROWS: usize = 5;
/// Only this many of the latest triangles are shaded on the picture.
pub const MAX_SHADED: usize = 1000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AssemblyFacts {
    /// How many triangles have been added.
    pub step: usize,
    pub triangles: usize,
    /// The connectivity table round the step: a triangle and its nodes.
    pub table: Vec<(usize, Vec<usize>)>,
    /// The last triangle added.
    pub local: Option<Local>,
    /// The nodes whose rows and columns are in `sums`: all of a small mesh, or else those of `local`.
    pub nodes: Vec<usize>,
    /// K so far, with `None` where nothing has landed.
    pub sums: Vec<Vec<Option<f64>>>,
    pub load: Vec<Option<f64>>,
    /// Where something has landed so far, if `sums` is not the whole matrix.
    pub block: Option<Block>,
    pub added: Vec<Vec<Point>>,
    pub labels: Vec<Node>,
}

pub fn inspect(subject: &Subject, view: &InspectView) -> Result<AssemblyFacts, Refusal> {
    let space = subject.space;
    let triangles = space.triangles().len();
    let step = match view.step {
        None => 1,
        Some(Pick::Number(number)) => number.min(triangles),
        point => pick_triangle(space, point) + 1,
    };
    let numbers = |triangle| space.dofs(triangle).iter().map(|&dof| dof as usize + 1).collect::<Vec<_>>();
    let last = step.checked_sub(1);
    let is_small = space.size <= MAX_NUMBERS;
    let mut nodes = if is_small { (1..=space.size).collect() } else { last.map(numbers).unwrap_or_default() };
    nodes.sort_unstable();

    let is_listed = |&dof: &u32| nodes.contains(&(dof as usize + 1));
    let touching: Vec<usize> = (0..step).filter(|&triangle| space.dofs(triangle).iter().any(is_listed)).collect();
    let mut locals = subject.locals(&touching)?;
    let (sums, load) = nodes.iter().map(|&node| row_so_far(&locals, node, &nodes)).unzip();

    let top = step.saturating_sub(TABLE_ROWS.div_ceil(2)).min(triangles.saturating_sub(TABLE_ROWS));
    Ok(AssemblyFacts {
        step,
        triangles,
        table: (top..triangles).take(TABLE_ROWS).map(|triangle| (triangle + 1, numbers(triangle))).collect(),
        local: locals.pop(),
        nodes,
        sums,
        load,
        block: (!is_small).then(|| pattern_so_far(subject, step)),
        added: (step.saturating_sub(MAX_SHADED)..step).map(|triangle| subject.outline(triangle)).collect(),
        labels: subject.labels(),
    })
}

/// The sums of what `locals` add to one row, in some of its columns, and to its load.
fn row_so_far(locals: &[Local], row: usize, columns: &[usize]) -> (Vec<Option<f64>>, Option<f64>) {
    let (mut sums, mut load) = (vec![None; columns.len()], None);
    for local in locals {
        let Some(r) = local.place_of(row - 1) else { continue };
        *load.get_or_insert(0.0) += local.load[r];
        for (sum, s) in sums.iter_mut().zip(columns).filter_map(|(sum, j)| Some((sum, local.place_of(j - 1)?))) {
            *sum.get_or_insert(0.0) += local.stiffness[r][s];
        }
    }
    let clean = without_round_off(&sums.iter().map(|sum| sum.unwrap_or(0.0)).collect::<Vec<_>>());
    (sums.iter().zip(clean).map(|(sum, value)| sum.map(|_| value)).collect(), load)
}

fn pattern_so_far(subject: &Subject, step: usize) -> Block {
    let mut plot = Plot::new([0; 2], subject.space.size);
    for dofs in (0..step).map(|triangle| subject.space.dofs(triangle)) {
        for &i in dofs {
            dofs.iter().for_each(|&j| _ = plot.mark(i as usize, j as usize, Dot::Entry));
        }
    }
    plot.finish()
}

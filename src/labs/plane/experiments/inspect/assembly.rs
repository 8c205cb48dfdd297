//! The assembly inspector: K and F after some of the triangles have been added.
//! The matrix has a row for every node, since Dirichlet data are applied afterwards.

use common::inspection::Local;
use common::inspection::assembly::{AssemblyFacts, MAX_SHADED};
use common::inspection::block::{Block, Dot, MAX_NUMBERS};
use common::message::Refusal;
use common::scene::{InspectView, Pick};

use super::block::Plot;
use super::inspected::{Inspected, add_terms, pick_triangle, without_round_off};
use super::inspector::Inspection;

const TABLE_ROWS: usize = 5;

impl Inspection for AssemblyFacts {
    type Cache = ();

    fn inspect(inspected: &Inspected, view: &InspectView, _: &mut ()) -> Result<Self, Refusal> {
        let space = inspected.space;
        let triangles = space.cells().len();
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
        let mut locals = inspected.locals(&touching)?;
        let (sums, load) = nodes.iter().map(|&node| row_so_far(&locals, node, &nodes)).unzip();

        let top = step.saturating_sub(TABLE_ROWS.div_ceil(2)).min(triangles.saturating_sub(TABLE_ROWS));
        Ok(Self {
            step,
            triangles,
            table: (top..triangles).take(TABLE_ROWS).map(|triangle| (triangle + 1, numbers(triangle))).collect(),
            local: locals.pop(),
            nodes,
            sums,
            load,
            block: (!is_small).then(|| pattern_so_far(inspected, step)),
            added: (step.saturating_sub(MAX_SHADED)..step).map(|triangle| inspected.outline(triangle)).collect(),
            labels: inspected.labels(),
        })
    }
}

/// The sums of what `locals` add to one row, in some of its columns, and to its load.
fn row_so_far(locals: &[Local], row: usize, columns: &[usize]) -> (Vec<Option<f64>>, Option<f64>) {
    let (mut sums, mut load) = (vec![None; columns.len()], None);
    for local in locals {
        let Some(r) = local.place_of(row - 1) else { continue };
        load = Some(add_terms(load.unwrap_or(0.0), local.load[r]));
        for (sum, s) in sums.iter_mut().zip(columns).filter_map(|(sum, j)| Some((sum, local.place_of(j - 1)?))) {
            *sum.get_or_insert(0.0) += local.stiffness[r][s];
        }
    }
    let clean = without_round_off(&sums.iter().map(|sum| sum.unwrap_or(0.0)).collect::<Vec<_>>());
    (sums.iter().zip(clean).map(|(sum, value)| sum.map(|_| value)).collect(), load)
}

fn pattern_so_far(inspected: &Inspected, step: usize) -> Block {
    let mut plot = Plot::new([0; 2], inspected.space.size);
    for dofs in (0..step).map(|triangle| inspected.space.dofs(triangle)) {
        for &i in dofs {
            dofs.iter().for_each(|&j| _ = plot.mark(i as usize, j as usize, Dot::Entry));
        }
    }
    plot.finish()
}

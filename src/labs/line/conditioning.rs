//! The extreme eigenvalues of the stiffness and mass matrices on an interval, as the mesh is refined.

use common::figure::{Cell, Figure, Ink, Series, Sheet, Stroke, Table};
use common::geometry::Grid;
use common::message::{Message, Refusal, msg};
use common::scene::LineScene;

use super::problem::{Line, LineProblem, Run};
use crate::fem::line::elements;
use crate::labs::Observer;
use crate::labs::experiment::Experiment;
use crate::labs::one_dimensional::{levels_up_to, plot};
use crate::linalg::banded::Banded;
use crate::linalg::{Csr, eigen};

const MOST_CELLS: usize = 512;

const NAMES: [&str; 3] = ["eigenvalues.min", "eigenvalues.max", "eigenvalues.condition"];
const MATRICES: [&str; 2] = ["eigenvalues.stiffness", "eigenvalues.mass"];

pub struct Conditioning;

/// h, then λ_min, λ_max and κ for each of the two matrices.
type Level = (f64, [[f64; 3]; 2]);

impl Experiment<Line> for Conditioning {
    fn read(_: &LineScene) -> Result<Self, Refusal> {
        Ok(Self)
    }

    fn draw(&self, problem: &LineProblem, _: &Run, sheet: &mut Sheet) -> Result<(), Refusal> {
        let levels = levels(problem)?;
        let figure = |matrix: usize| {
            let mut chart = plot::against_h(msg!(MATRICES[matrix]), msg!("eigenvalues.axis"));
            for (k, name) in NAMES.into_iter().enumerate() {
                let points = levels.iter().map(|(h, ends)| [*h, ends[matrix][k]]).collect();
                chart.series.push(Series::new(msg!(name), points, Stroke::LineAndDots, Ink::Colour(k)));
            }
            if levels.is_empty() {
                Figure::Missing(chart.title, msg!("eigenvalues.not-definite"))
            } else {
                Figure::Chart(chart)
            }
        };
        *sheet = Sheet::new(1, [0, 1].map(figure));
        Ok(())
    }

    fn answer(&self, problem: &LineProblem, _: &mut (), _: &mut dyn Observer) -> Result<Vec<Figure>, Refusal> {
        let levels = levels(problem)?;
        let [.., coarser, finest] = &levels[..] else { return Ok(Vec::new()) };
        let table = |matrix: usize| {
            let row = |(h, ends): &Level| [*h].into_iter().chain(ends[matrix]).map(Cell::number).collect();
            let power = |k: usize| Cell::order((coarser.1[matrix][k] / finest.1[matrix][k]).log(coarser.0 / finest.0));
            let powers = [Cell::Label(msg!("eigenvalues.power"))].into_iter().chain((0..3).map(power)).collect();
            let head = ["symbol.h"].into_iter().chain(NAMES).map(Message::new).collect();
            Figure::Table(Table {
                title: msg!(format!("{}-table", MATRICES[matrix])),
                head,
                rows: levels.iter().map(row).chain([powers]).collect(),
            })
        };
        Ok(vec![table(0), table(1), Figure::Note(msg!("eigenvalues.note"))])
    }
}

/// Empty unless the matrix is symmetric and positive definite.
fn levels(problem: &LineProblem) -> Result<Vec<Level>, Refusal> {
    let (bvp, degree) = (&problem.base.bvp, problem.method().degree());
    let level = |grid: &Grid| -> Result<Option<Level>, Refusal> {
        let system = elements::assemble(bvp, grid, degree)?;
        let (free, mass): (Vec<usize>, _) = (system.free().collect(), elements::mass(bvp, grid, degree)?);
        let ends = || {
            let stiffness = eigen::extremes(&on_unknowns(&system.matrix, &free), true).ok()?;
            let [least, greatest] = eigen::clustered_ends(on_unknowns(&mass, &free)).ok()?;
            Some([[stiffness.min, stiffness.max, stiffness.condition?], [least, greatest, greatest / least]])
        };
        let is_meant = bvp.vanishes(&bvp.b) && system.kernel.is_empty() && !free.is_empty();
        Ok(is_meant.then(ends).flatten().filter(|ends| ends[0][0] > 0.0).map(|ends| (grid.h(), ends)))
    };
    levels_up_to(&problem.grid, MOST_CELLS).iter().filter_map(|grid| level(grid).transpose()).collect()
}

/// `free` is a run of consecutive rows.
fn on_unknowns(matrix: &Banded, free: &[usize]) -> Csr {
    let rows = free[0]..free[0] + free.len();
    let places = rows.clone().flat_map(|i| matrix.band(i).filter(|j| rows.contains(j)).map(move |j| (i, j)));
    let entries: Vec<_> = places.map(|(i, j)| ((i - free[0]) as u32, (j - free[0]) as u32, matrix.get(i, j))).collect();
    Csr::from_triplets(free.len(), &entries)
}

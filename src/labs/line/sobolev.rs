//! Whether a typed function v is in H¹. Its mean v_ε over a window of width ε has the derivative
//! (v(x + ε/2) − v(x − ε/2))/ε, whose norm stays bounded as ε → 0 exactly if v is. A step becomes a ramp.

use common::figure::{Axis, Cell, Chart, Figure, Ink, Series, Sheet, Stroke, Table};
use common::formula::Formula;
use common::geometry::{Grid, Point};
use common::message::{Refusal, msg};
use common::scene::{LineScene, Quotients};

use super::problem::{Line, LineProblem, Run};
use crate::fem::line::{Panels, values};
use crate::labs::Observer;
use crate::labs::experiment::Experiment;
use crate::labs::one_dimensional::{IntervalProblem, plot};

const FIELD: &str = "study.line.quotients";

/// The narrowest window, as a share of the interval. Jumps are located far more finely than this.
const NARROWEST: f64 = 1e-5;

/// Gauss's rule with three points on (0, 1).
const RULE: [(f64, f64); 3] =
    [(0.112_701_665_379_258_3, 5.0 / 18.0), (0.5, 4.0 / 9.0), (0.887_298_334_620_741_7, 5.0 / 18.0)];

pub struct Averaging(Quotients);

impl Experiment<Line> for Averaging {
    fn read(scene: &LineScene) -> Result<Self, Refusal> {
        Ok(Self(scene.base.study.line.quotients.clone().unwrap_or_default()))
    }

    fn draw(&self, problem: &LineProblem, _: &Run, sheet: &mut Sheet) -> Result<(), Refusal> {
        let (problem, (v, width)) = (&problem.base, self.function(&problem.base)?);
        let mean = v.mean(width)?;
        let own = plot::thin(plot::zip(&v.breaks[1..v.breaks.len() - 1], &values(&v.formula, &v.inner_points())?));
        let function = plot::along(problem, msg!("sobolev.function"), msg!("sobolev.v"))
            .with(Series::new(msg!("sobolev.v"), own, Stroke::Thin, Ink::Plain))
            .with(Series::new(msg!("sobolev.mean"), plot::thin(mean.graph), Stroke::Line, Ink::Colour(0)));
        let slope = plot::along(problem, msg!("sobolev.derivative"), msg!("sobolev.slope")).with(Series::new(
            None,
            plot::thin(mean.slope),
            Stroke::Area,
            Ink::Colour(1),
        ));
        *sheet = Sheet::new(1, [function, slope].map(Figure::Chart));
        Ok(())
    }

    fn answer(&self, problem: &LineProblem, _: &mut (), _: &mut dyn Observer) -> Result<Vec<Figure>, Refusal> {
        let (problem, (v, width)) = (&problem.base, self.function(&problem.base)?);
        let ([a, b], length) = (problem.bvp.interval(), problem.bvp.length());
        let hat = problem.parse(&format!("1 - |2x - ({a:e}) - ({b:e})|/{length:e}"), "")?;
        let against = |v: &Function, widths: &mut dyn Iterator<Item = f64>| -> Result<Vec<Point>, Refusal> {
            widths.map(|width| Ok([width, v.mean(width)?.seminorm])).collect()
        };
        let widths = || (0..=9).map(|k| length * NARROWEST * 10_f64.powf(f64::from(k) / 2.0));
        let own = against(
            &v,
            &mut (0..4).map(|k| width / 4_f64.powi(k)).filter(|&width| width >= 0.999 * NARROWEST * length),
        )?;
        let positive = |points: Vec<Point>| points.into_iter().filter(|point| point[1] > 0.0).collect::<Vec<_>>();
        let chart =
            Chart::new(msg!("sobolev.chart"), Axis::log(msg!("sobolev.width")), Axis::log(msg!("sobolev.seminorm")))
                .with(Series::new(
                    msg!("sobolev.v"),
                    positive(against(&v, &mut widths())?),
                    Stroke::LineAndDots,
                    Ink::Colour(0),
                ))
                .with(Series::new(
                    msg!("sobolev.hat"),
                    against(&Function::new(hat, [a, b])?, &mut widths())?,
                    Stroke::Dashed,
                    Ink::Muted,
                ))
                .with(Series::new(None, positive(own[..1].to_vec()), Stroke::Rings, Ink::Colour(0)));
        let row = |k: usize| {
            let power =
                k.checked_sub(1).map(|before| (own[before][1] / own[k][1]).log(4.0)).filter(|power| power.is_finite());
            vec![Cell::number(own[k][0]), Cell::Number(own[k][1], 4), Cell::order(power)]
        };
        let head = vec![msg!("sobolev.width"), msg!("sobolev.seminorm"), msg!("sobolev.power")];
        let table = Table { title: msg!("sobolev.table"), head, rows: (0..own.len()).map(row).collect() };
        Ok(vec![Figure::Chart(chart), Figure::Table(table), Figure::Note(msg!("sobolev.note"))])
    }
}

impl Averaging {
    /// The function, and the width of the window.
    fn function(&self, problem: &IntervalProblem) -> Result<(Function, f64), Refusal> {
        let formula = problem.parse(&self.0.function.0, &format!("{FIELD}.function"))?;
        let length = problem.bvp.length();
        Ok((Function::new(formula, problem.bvp.interval())?, self.0.step.clamp(NARROWEST * length, 0.5 * length)))
    }
}

struct Function {
    formula: Formula,
    /// It is smooth between these, which begin and end with the interval.
    breaks: Vec<f64>,
}

struct Mean {
    graph: Vec<Point>,
    slope: Vec<Point>,
    /// |v_ε|₁, over the points whose window is inside the interval.
    seminorm: f64,
}

fn sorted(points: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut points: Vec<f64> = points.collect();
    points.sort_by(f64::total_cmp);
    points.dedup();
    points
}

fn gauss_points(breaks: &[f64]) -> Vec<f64> {
    breaks.windows(2).flat_map(|ends| RULE.map(|(t, _)| ends[0] + t * (ends[1] - ends[0]))).collect()
}

/// The integral over each piece, from the values at [`gauss_points`].
fn integrals(breaks: &[f64], values: &[f64]) -> Vec<f64> {
    let mean = |values: &[f64]| RULE.iter().zip(values).map(|((_, weight), value)| weight * value).sum::<f64>();
    breaks.windows(2).zip(values.chunks(3)).map(|(ends, values)| (ends[1] - ends[0]) * mean(values)).collect()
}

impl Function {
    fn new(formula: Formula, interval: [f64; 2]) -> Result<Self, Refusal> {
        let mut panels = Panels::new(interval);
        panels.resolve(&formula);
        values(&formula, &gauss_points(&Grid::uniform(interval, 400).vertices))?;
        if panels.square_diverges(&formula) {
            return Err(Refusal::new(format!("{FIELD}.function"), msg!("sobolev.not-in-l2")));
        }
        Ok(Self {
            formula,
            breaks: sorted(panels.grid.vertices.into_iter().chain(Grid::uniform(interval, 400).vertices)),
        })
    }

    /// Just after each break but the first and the last, since the function may have no value at one.
    fn inner_points(&self) -> Vec<f64> {
        self.breaks[1..].windows(2).map(|ends| ends[0] + 1e-3 * (ends[1] - ends[0])).collect()
    }

    fn mean(&self, width: f64) -> Result<Mean, Refusal> {
        let (a, b) = (self.breaks[0], self.breaks[self.breaks.len() - 1]);
        let first = sorted(self.breaks.iter().map(|&x| x.min(a + width)));
        let mut value = integrals(&first, &values(&self.formula, &gauss_points(&first))?).iter().sum::<f64>() / width;

        // The left ends of the windows at which either end passes a break.
        let starts = sorted(self.breaks.iter().flat_map(|&x| [x, x - width]).map(|x| x.clamp(a, b - width)));
        let left = gauss_points(&starts);
        let right: Vec<f64> = left.iter().map(|x| (x + width).min(b)).collect();
        let [left_values, right_values] = [&left, &right].map(|x| {
            let mut values = vec![0.0; x.len()];
            self.formula.eval(x, &vec![0.0; x.len()], &mut values);
            values
        });
        // A piece can be so short that its points round to a pole.
        let slope_of =
            |(left, right): (&f64, &f64)| Some((right - left) / width).filter(|slope| slope.is_finite()).unwrap_or(0.0);
        let slopes: Vec<f64> = left_values.iter().zip(&right_values).map(slope_of).collect();
        let squares: Vec<f64> = slopes.iter().map(|slope| slope * slope).collect();
        let mut graph = vec![[a + width / 2.0, value]];
        for (rise, start) in integrals(&starts, &slopes).into_iter().zip(&starts[1..]) {
            value += rise;
            graph.push([start + width / 2.0, value]);
        }
        let slope = left.iter().zip(slopes).map(|(x, slope)| [x + width / 2.0, slope]).collect();
        Ok(Mean { graph, slope, seminorm: integrals(&starts, &squares).iter().sum::<f64>().sqrt() })
    }
}

//! Difference quotients of a typed function, and how their errors depend on the step.

use common::figure::{
    Axis, Cell, Chart, Figure, HandleKind, Ink, Series, Sheet, Stroke, Table, heights, significant_or_zero,
};
use common::formula::Formula;
use common::message::{Message, Refusal, msg};
use common::report::{Quotient, QuotientFacts, Report};
use common::scene::{LineScene, Quotients};

use super::problem::{Line, LineProblem, Run};
use crate::fem::line::{Grid, differences};
use crate::labs::Observer;
use crate::labs::experiment::Experiment;
use crate::labs::one_dimensional::{IntervalProblem, plot};

const FIELD: &str = "study.line.quotients";

pub struct DifferenceQuotients {
    spec: Quotients,
}

impl Experiment<Line> for DifferenceQuotients {
    fn is_asked(scene: &LineScene) -> bool {
        scene.base.study.line.quotients.is_some()
    }

    fn read(scene: &LineScene) -> Result<Self, Refusal> {
        Ok(Self { spec: scene.base.study.line.quotients.clone().unwrap_or_default() })
    }

    fn on_own_mesh(
        &self,
        problem: &LineProblem,
        _: &Run,
        report: &mut Report,
        _: &mut dyn Observer,
    ) -> Result<(), Refusal> {
        report.line.quotients = Some(facts(&problem.base, &self.spec)?);
        Ok(())
    }

    fn draw(&self, problem: &LineProblem, _: &Run, sheet: &mut Sheet) -> Result<(), Refusal> {
        *sheet = main_figures(&problem.base, &self.spec)?;
        Ok(())
    }

    fn answer(&self, problem: &LineProblem, _: &mut (), _: &mut dyn Observer) -> Result<Vec<Figure>, Refusal> {
        side_figures(&problem.base, &self.spec)
    }
}

fn function(problem: &IntervalProblem, spec: &Quotients) -> Result<Formula, Refusal> {
    if !(1e-100..=1e100).contains(&spec.step) {
        return Err(Refusal::new(format!("{FIELD}.step"), msg!("line.quotients.step")));
    }
    let g = problem.parse(&spec.function.0, &format!("{FIELD}.function"))?;
    for x in [spec.at - spec.step, spec.at, spec.at + spec.step] {
        g.try_at([x, 0.0])?;
    }
    Ok(g)
}

/// g′(x) and g″(x), where they exist. A formula for a derivative has a value even at a kink.
fn derivatives(g: &Formula, x: f64) -> [Option<f64>; 2] {
    let is_continuous = |g: &Formula| {
        let sides = |gap: f64| [-gap, gap].map(|gap| g.at([x + gap * x.abs().max(1.0), 0.0]));
        let ([left, right], [far_left, far_right]) = (sides(1e-12), sides(1e-9));
        let least_jump = (0.5 * (far_right - far_left).abs()).max(1e-9 * left.abs());
        g.at([x, 0.0]).is_finite() && (!g.is_piecewise() || (right - left).abs() <= least_jump)
    };
    let first = Some(g).filter(|g| is_continuous(g)).map(|g| g.derivative(0)).filter(is_continuous);
    let second = first.as_ref().map(|first| first.derivative(0)).filter(is_continuous);
    [first, second].map(|derivative| Some(derivative?.at([x, 0.0])))
}

/// The four quotients of g at x, as a function of the step.
fn quotients(g: &Formula, x: f64) -> impl Fn(f64) -> [Quotient; 4] {
    let [first, second] = derivatives(g, x);
    move |h| {
        let (values, derivatives) = (differences::quotients(|x| g.at([x, 0.0]), x, h), [first, first, first, second]);
        [0, 1, 2, 3].map(|i| Quotient {
            value: values[i],
            derivative: derivatives[i],
            error: derivatives[i].map(|derivative| (values[i] - derivative).abs()),
        })
    }
}

fn facts(problem: &IntervalProblem, spec: &Quotients) -> Result<QuotientFacts, Refusal> {
    let [forward, backward, central, second] = quotients(&function(problem, spec)?, spec.at)(spec.step);
    Ok(QuotientFacts { forward, backward, central, second })
}

fn names() -> [Message; 4] {
    ["forward", "backward", "central", "second"].map(|name| Message::new(format!("line.quotients.{name}")))
}

/// The three chords and the parabola whose slopes and curvature the quotients are. The handles set x and the step.
fn main_figures(problem: &IntervalProblem, spec: &Quotients) -> Result<Sheet, Refusal> {
    let g = function(problem, spec)?;
    let (x, h, [a, b]) = (spec.at, spec.step, problem.bvp.interval());
    let on_graph = |x: f64| [x, g.at([x, 0.0])];
    let window = [a.min(x - h), b.max(x + h)];
    let graph = Grid::uniform(window, 400).vertices.into_iter().map(on_graph).collect::<Vec<_>>();
    let pieces =
        graph.split(|point| !point[1].is_finite()).filter(|piece| !piece.is_empty()).map(<[_]>::to_vec).collect();
    let x_axis = Axis { range: Some(window), ..Axis::linear(msg!("line.x")) };
    let mut chart = Chart::new(msg!("line.quotients.title"), x_axis, Axis::linear(msg!("line.quotients.g")))
        .with(Series { label: Some(msg!("line.quotients.g")), pieces, stroke: Stroke::Line, ink: Ink::Plain });

    let scale = heights([&chart]);
    let [forward, backward, central, second] = quotients(&g, x)(h);
    let reach = h.max((b - a) / 8.0);
    let curve = |height: f64, slope: f64, curvature: f64, span: [f64; 2]| {
        let point = |d: f64| [x + d, height + (slope + curvature * d / 2.0) * d];
        let span = [(span[0] * reach).max(window[0] - x), (span[1] * reach).min(window[1] - x)];
        Grid::uniform(span, 40).vertices.into_iter().map(point).collect()
    };
    let (here, chord_middle) = (on_graph(x)[1], f64::midpoint(on_graph(x - h)[1], on_graph(x + h)[1]));
    if let Some(slope) = forward.derivative {
        let tangent = curve(here, slope, 0.0, [-1.3, 1.3]);
        chart.series.push(Series::new(msg!("line.quotients.tangent"), tangent, Stroke::Dashed, Ink::Muted));
    }
    let curves = [
        curve(here, forward.value, 0.0, [-0.3, 1.3]),
        curve(here, backward.value, 0.0, [-1.3, 0.3]),
        curve(chord_middle, central.value, 0.0, [-1.3, 1.3]),
        curve(here, central.value, second.value, [-1.3, 1.3]),
    ];
    for (colour, (name, points)) in names().into_iter().zip(curves).enumerate() {
        chart.series.push(Series::new(name, points, Stroke::Line, Ink::Colour(colour)));
    }
    // The scale is the function's, so that it holds still while the chords swing.
    chart.y.range = scale.map(|[low, high]| [low - 0.1 * (high - low), high + 0.1 * (high - low)]);
    let stencil = [x, x + h, x - h].map(on_graph).to_vec();
    chart.series.push(Series::new(None, stencil.clone(), Stroke::Dots, Ink::Plain));
    Ok(Sheet::new(1, [chart, errors(problem, &g, spec)].map(Figure::Chart)).with_handles(HandleKind::Stencil, stencil))
}

/// The errors against the step, down to where round-off wins.
fn errors(problem: &IntervalProblem, g: &Formula, spec: &Quotients) -> Chart {
    let with_step = quotients(g, spec.at);
    let steps = (1..=60).map(|i| problem.bvp.length() * 10_f64.powf(-f64::from(i) / 4.0));
    let sweep: Vec<(f64, [Quotient; 4])> = steps.map(|h| (h, with_step(h))).collect();
    let own = with_step(spec.step);
    // Once round-off has won, the second quotient's error grows like 1/h² and would flatten the rest.
    let ceiling = 100.0 * sweep[0].1.iter().filter_map(|q| Some(q.error? + q.derivative?.abs())).fold(1e-2, f64::max);
    let point = |h: f64, quotient: Quotient| Some([h, quotient.error.filter(|&error| error > 0.0 && error < ceiling)?]);
    let mut chart = plot::against_h(msg!("line.quotients.errors"), msg!("line.error"));
    for (i, name) in names().into_iter().enumerate() {
        let points = sweep.iter().filter_map(|(h, quotients)| point(*h, quotients[i])).collect();
        chart.series.push(Series::new(name, points, Stroke::Line, Ink::Colour(i)));
        chart.series.push(Series::new(
            None,
            point(spec.step, own[i]).into_iter().collect(),
            Stroke::Rings,
            Ink::Colour(i),
        ));
    }
    chart
}

fn side_figures(problem: &IntervalProblem, spec: &Quotients) -> Result<Vec<Figure>, Refusal> {
    let g = function(problem, spec)?;
    let own = quotients(&g, spec.at)(spec.step);
    // The round-off of a tiny step is what this experiment shows, so only that of an ordinary step is hidden.
    let size =
        [-1.0, 0.0, 1.0].map(|side| g.at([spec.at + side * spec.step, 0.0]).abs()).into_iter().fold(0.0, f64::max);
    let step = spec.step.max(0.01 * problem.bvp.length());
    let row = |((name, q), order): ((Message, Quotient), i32)| {
        let round_off = 32.0 * f64::EPSILON * (size / step.powi(order) + q.value.abs());
        let number = |value| Cell::Number(significant_or_zero(value, round_off), 5);
        let derivative = q.derivative.map_or(Cell::Label(msg!("line.quotients.none")), number);
        let error = Cell::number(q.error).unless_round_off(q.error.is_some_and(|error| error <= round_off));
        vec![Cell::Label(name), number(q.value), derivative, error]
    };
    let head = vec![
        plot::verbatim(""),
        msg!("line.quotients.quotient"),
        msg!("line.quotients.derivative"),
        msg!("line.error"),
    ];
    let rows = names().into_iter().zip(own).zip([1, 1, 1, 2]).map(row).collect();
    let table = Table { title: msg!("line.quotients.table", x = spec.at, h = spec.step), head, rows };
    Ok(vec![Figure::Table(table), Figure::Note(msg!("line.quotients.note"))])
}

//! The four methods side by side.

use super::{MOST_FUNCTIONS, Run, Setting, basis_texts, dense, method};
use crate::fem::line::{Curve, Grid, values};
use crate::figure::{Axis, Cell, Chart, Ink, Series, Stroke, Table};
use crate::formula::Formula;
use crate::geometry::Point;
use crate::labs::Report;
use crate::labs::interval::edit::MOST_POINTS;
use crate::labs::interval::{Case, Figure, Grip, Sheet, edit, measure, plot};
use crate::labs::report::Norm;
use crate::linalg::vector::max_norm;
use crate::message::{Message, Refusal, msg};
use crate::scene::{Family, Method, Scene};

/// A method with its result. One that cannot use the basis must not hide the others.
type Attempt = (Method, Result<Run, Refusal>);

fn name(method: Method) -> Message {
    Message::new(format!("residuals.{}", method.name()))
}

fn ink(method: Method) -> Ink {
    Ink::Colour([1, 2, 3, 0][method as usize % 4])
}

fn attempts(setting: &Setting) -> [Attempt; 4] {
    Method::WEIGHTED.map(|method| (method, setting.run(method)))
}

fn solved(attempts: &[Attempt]) -> impl Iterator<Item = (Method, &Report, &Formula)> {
    attempts
        .iter()
        .filter_map(|(method, run)| run.as_ref().ok().and_then(|run| Some((*method, &run.report, run.u_n.as_ref()?))))
}

pub fn stage(scene: &Scene, question: &str) -> Result<(Report, Sheet), Refusal> {
    let (own, setting) = (method(scene), Setting::new(Case::read_to_draw(scene)?)?);
    let attempts = attempts(&setting);
    let each = |figure: &dyn Fn(Method, &Run) -> Result<Figure, Refusal>| {
        let panel = |(method, run): &Attempt| match run {
            Ok(run) => figure(*method, run),
            Err(refusal) => Ok(Figure::Missing(name(*method), refusal.message.clone())),
        };
        attempts.iter().map(panel).collect::<Result<Vec<_>, _>>()
    };
    let mut sheet = match question {
        "residuals" => {
            let mut figures = each(&|method, run| residual(&setting, method, run))?;
            plot::share_scale(&mut figures);
            Sheet::new(2, figures)
        }
        "weights" => Sheet::new(2, each(&|method, _| weights(&setting, method))?),
        "systems" => Sheet::new(
            if setting.trial.basis.len() <= 3 { 2 } else { 1 },
            each(&|method, run| Ok(system(method, run)))?,
        ),
        _ => Sheet::new(1, solutions(&setting.case, &attempts)?),
    };
    let points = edit::points(scene);
    if points.len() <= MOST_POINTS {
        sheet = sheet.with_handles_on_axis(Grip::Collocation, &points);
    }
    sheet.basis = basis_texts(&setting.case)?;
    let report = match attempts.into_iter().find(|attempt| attempt.0 == own) {
        Some((_, Ok(run))) => run.report,
        _ => setting.run(Method::Galerkin)?.report,
    };
    Ok((report, sheet))
}

pub fn aside(scene: &Scene, question: &str) -> Result<Vec<Figure>, Refusal> {
    let setting = Setting::new(Case::read_to_draw(scene)?)?;
    let attempts = attempts(&setting);
    let note = Figure::Note(Message::new(format!("residuals.note.{question}")));
    let mut figures = match question {
        "residuals" | "weights" => vec![note, norms(&attempts)],
        "systems" => vec![note, coefficients(&attempts)],
        "enrichment" => [note].into_iter().chain(convergence(scene, setting.trial.basis.len())).collect(),
        _ => vec![note, comparison(&setting.case, &attempts)?, coefficients(&attempts)],
    };
    if setting.trial.lift.as_constant() != Some(0.0) {
        let [a, b] = setting.case.problem.interval().map(|x| setting.trial.lift.at([x, 0.0]));
        figures.push(Figure::Note(msg!("residuals.lifted", left = a, right = b)));
    }
    for (method, run) in attempts.iter().filter(|_| matches!(question, "solutions" | "enrichment")) {
        match run {
            Ok(Run { u_n: None, report, .. }) if solved(&attempts).count() > 0 => {
                figures.push(plot::no_solution(name(*method), report))
            }
            Err(refusal) => figures.push(Figure::Missing(name(*method), refusal.message.clone())),
            Ok(_) => {}
        }
    }
    Ok(figures)
}

fn graph(case: &Case, formula: &Formula) -> Result<Vec<Point>, Refusal> {
    plot::graph(case.problem.interval(), |x| values(formula, x))
}

/// Every u_N, and below them their errors, which tell them apart.
fn solutions(case: &Case, attempts: &[Attempt]) -> Result<Vec<Figure>, Refusal> {
    if let (None, Some((_, Ok(run)))) = (solved(attempts).next(), attempts.last()) {
        return Ok(vec![plot::no_solution(msg!("residuals.solutions"), &run.report)]);
    }
    let mut solutions = plot::along(case, msg!("residuals.solutions"), msg!("line.u"));
    let mut errors =
        plot::along(case, msg!("residuals.errors"), msg!("residuals.error-axis")).with(plot::zero_line(case));
    for (method, _, u_n) in solved(attempts) {
        solutions.series.push(Series::new(name(method), graph(case, u_n)?, Stroke::Line, ink(method)));
        if let Some(u) = &case.truth {
            let u_n = Curve::typed(u_n.clone());
            let error = plot::graph(case.problem.interval(), |x| measure::difference(u, &u_n, 0, x))?;
            errors.series.push(Series::new(name(method), error, Stroke::Line, ink(method)));
        }
    }
    solutions.series.extend(plot::truth(case, |u, x| u.sample(0, x))?);
    Ok([Some(solutions), case.truth.as_ref().map(|_| errors)].into_iter().flatten().map(Figure::Chart).collect())
}

fn residual(setting: &Setting, method: Method, run: &Run) -> Result<Figure, Refusal> {
    let (case, Some(u_n)) = (&setting.case, &run.u_n) else { return Ok(plot::no_solution(name(method), &run.report)) };
    let residual = setting.residual(u_n);
    let mut chart = plot::along(case, name(method), msg!("residuals.r"));
    chart.series.push(Series::new(None, graph(case, &residual)?, Stroke::Area, ink(method)));
    if method == Method::Collocation {
        let points = edit::points(case.scene);
        chart.series.push(Series::new(
            None,
            plot::zip(&points, &values(&residual, &points)?),
            Stroke::Dots,
            Ink::Plain,
        ));
    } else if let (Method::Subdomain, Some([low, high])) = (method, plot::heights([&chart])) {
        let parts = Grid::uniform(case.problem.interval(), setting.trial.basis.len());
        let pieces = parts.vertices[1..parts.cells()].iter().map(|&x| vec![[x, low], [x, high]]).collect();
        chart.series.push(Series { label: None, pieces, stroke: Stroke::Dashed, ink: Ink::Muted });
    }
    Ok(Figure::Chart(chart))
}

fn weights(setting: &Setting, method: Method) -> Result<Figure, Refusal> {
    let (case, basis) = (&setting.case, &setting.trial.basis);
    let parts = Grid::uniform(case.problem.interval(), basis.len());
    let indicator =
        |i: usize| [(0.0, 0.0), (0.0, 1.0), (1.0, 1.0), (1.0, 0.0)].map(|(t, y)| [parts.point(i, t), y]).to_vec();
    let slope_of_residual = |phi: &Formula| {
        (Formula::constant(case.sign()) * setting.weight.clone() * case.problem.operator(phi)).named("weight")
    };
    let (stroke, graphs): (_, Vec<_>) = match method {
        Method::Collocation => (Stroke::Stems, edit::points(case.scene).into_iter().map(|x| vec![[x, 1.0]]).collect()),
        Method::Subdomain => (Stroke::Area, (0..basis.len()).map(indicator).collect()),
        Method::LeastSquares => {
            (Stroke::Line, basis.iter().map(|phi| graph(case, &slope_of_residual(phi))).collect::<Result<_, _>>()?)
        }
        _ => (Stroke::Line, basis.iter().map(|phi| graph(case, phi)).collect::<Result<_, _>>()?),
    };
    let mut chart =
        plot::along(case, Message::new(format!("residuals.weights.{}", method.name())), msg!("residuals.w"));
    let is_named = graphs.len() <= 4;
    for (i, points) in graphs.into_iter().enumerate() {
        chart.series.push(Series::new(is_named.then(|| plot::indexed("w", i + 1)), points, stroke, Ink::Colour(i)));
    }
    chart.y.range = (stroke != Stroke::Line).then_some([0.0, 1.15]);
    Ok(Figure::Chart(chart))
}

fn system(method: Method, run: &Run) -> Figure {
    let names = |symbol, count: usize| (1..=count).map(|i| plot::indexed(symbol, i)).collect();
    let (rows, columns) = run.equations.matrix.shape();
    let title = if rows > MOST_POINTS {
        msg!("residuals.first-rows", method = name(method), limit = MOST_POINTS)
    } else {
        name(method)
    };
    plot::system(title, &dense(&run.equations), names("w", rows.min(MOST_POINTS)), names("α", columns), 0)
}

fn table(title: Message, columns: impl IntoIterator<Item = Message>, rows: Vec<Vec<Cell>>) -> Figure {
    Figure::Table(Table { title, head: [plot::verbatim("")].into_iter().chain(columns).collect(), rows })
}

fn row(label: Message, cells: impl IntoIterator<Item = Cell>) -> Vec<Cell> {
    [Cell::Label(label)].into_iter().chain(cells).collect()
}

/// The course's table: each solution at the probes, or at the quarters of the interval.
fn comparison(case: &Case, attempts: &[Attempt]) -> Result<Figure, Refusal> {
    let quarters = Grid::uniform(case.problem.interval(), 4).vertices[1..4].to_vec();
    let x: Vec<f64> =
        if case.probes.is_empty() { quarters } else { case.probes.iter().copied().take(MOST_POINTS).collect() };
    let mut rows = Vec::new();
    for (method, _, u_n) in solved(attempts) {
        rows.push((name(method), values(u_n, &x)?));
    }
    if let Some(u) = &case.truth {
        rows.push((plot::truth_label(case), u.sample(0, &x)?));
    }
    let height = rows.iter().map(|(_, values)| max_norm(values)).fold(0.0, f64::max);
    let cell = |value: f64| Cell::Number(if value.abs() < 1e-13 * height { 0.0 } else { value }, 5);
    let rows = rows.into_iter().map(|(label, values)| row(label, values.into_iter().map(cell))).collect();
    Ok(table(msg!("residuals.comparison"), x.iter().map(|&x| msg!("residuals.u-at", x = x)), rows))
}

fn coefficients(attempts: &[Attempt]) -> Figure {
    let cells = |report: &Report| {
        let all = &report.line.coefficients;
        let cell = |&alpha: &f64| {
            plot::exact_cell(
                if alpha.abs() < 1e-13 * max_norm(all) { 0.0 } else { alpha },
                5e5,
                if all.len() <= 3 { 6 } else { 4 },
            )
        };
        all.iter().map(cell).collect::<Vec<_>>()
    };
    let size = solved(attempts).next().map_or(0, |(_, report, _)| report.unknowns);
    let (title, alphas) = (msg!("residuals.coefficients"), (1..=size).map(|i| plot::indexed("α", i)));
    let (names, by_method): (Vec<_>, Vec<_>) =
        solved(attempts).map(|(method, report, _)| (name(method), cells(report))).unzip();
    // A long list of coefficients runs down the page.
    if size <= 3 {
        return table(title, alphas, names.into_iter().zip(by_method).map(|(name, cells)| row(name, cells)).collect());
    }
    table(
        title,
        names,
        alphas.enumerate().map(|(i, alpha)| row(alpha, by_method.iter().map(|cells| cells[i].clone()))).collect(),
    )
}

fn norms(attempts: &[Attempt]) -> Figure {
    let cells = |report: &Report| {
        [report.line.residual_l2, report.error(Norm::L2), report.error(Norm::Energy)].map(Cell::number)
    };
    let rows = solved(attempts).map(|(method, report, _)| row(name(method), cells(report))).collect();
    table(
        msg!("residuals.norms"),
        [msg!("residuals.norm.r"), msg!("residuals.norm.l2"), msg!("residuals.norm.energy")],
        rows,
    )
}

/// The error as functions are added, with equally spaced collocation points.
fn convergence(scene: &Scene, own_size: usize) -> Option<Figure> {
    let most = if scene.basis.is_empty() { MOST_FUNCTIONS } else { own_size };
    let mut errors: [Vec<Point>; 4] = Default::default();
    for size in 1..=most {
        let mut smaller = Scene { points: Vec::new(), ..scene.clone() };
        smaller.basis.truncate(size);
        smaller.family = match scene.family {
            Some(Family::Sine(_)) => Some(Family::Sine(size)),
            _ => scene.basis.is_empty().then_some(Family::Polynomial(size)),
        };
        let Ok(setting) = Case::read_to_draw(&smaller).and_then(Setting::new) else { break };
        for (method, report, _) in solved(&attempts(&setting)) {
            errors[method as usize % 4].extend(report.error(Norm::L2).filter(|e| *e > 0.0).map(|e| [size as f64, e]));
        }
    }
    let mut chart = Chart::new(
        msg!("residuals.convergence"),
        Axis::linear(msg!("residuals.size-axis")),
        Axis::log(msg!("residuals.norm.l2")),
    );
    for (method, points) in Method::WEIGHTED.into_iter().zip(errors).filter(|(_, points)| !points.is_empty()) {
        chart.series.push(Series::new(name(method), points, Stroke::LineAndDots, ink(method)));
    }
    (!chart.series.is_empty()).then_some(Figure::Chart(chart))
}

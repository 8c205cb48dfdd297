//! Weighted residuals: choose the coefficients so that (R, wᵢ) = 0 for each weight, where R = L u_N − f.

use common::formula::Formula;
use common::message::{Refusal, msg};
use nalgebra::{DMatrix, DVector};

use super::trial::{Orthonormal, Trial, tabulate};
use super::{Grid, Problem, values};

#[derive(Clone)]
pub enum Weights {
    /// δ(x − xᵢ). With more points than functions, the sum of the squared residuals is made least.
    Collocation(Vec<f64>),
    /// The indicators of equal parts.
    Subdomain,
    /// p Lφᵢ, which makes ∫pR² least.
    LeastSquares(Formula),
    /// φᵢ, in the weak form.
    Galerkin,
}

pub struct Equations {
    /// In the student's basis, with a row for each weight.
    pub matrix: DMatrix<f64>,
    pub load: DVector<f64>,
    pub coefficients: Result<Vec<f64>, Singular>,
}

#[derive(Clone, Copy)]
pub enum Singular {
    /// This basis function is a combination of those before it.
    Dependent(usize),
    /// The weights cannot tell some trial function from zero.
    Blind,
}

/// Quadrature on the subdomains.
#[derive(Default)]
struct Rule {
    x: Vec<f64>,
    dx: Vec<f64>,
    part: Vec<usize>,
}

pub fn solve(problem: &Problem, trial: &Trial, weights: &Weights) -> Result<Equations, Refusal> {
    let size = trial.basis.len();
    let mut rule = Rule::default();
    problem.panels.visit(&Grid::uniform(problem.interval(), size), 0, |batch| {
        rule.x.extend(&batch.x);
        rule.dx.extend(&batch.weight);
        rule.part.extend(batch.place.iter().map(|place| place.0));
        Ok(())
    })?;
    let equations = |change: &DMatrix<f64>| {
        let augmented = match weights {
            Weights::Galerkin => weak_form(problem, trial, change, &rule)?,
            _ => strong_form(problem, trial, change, &rule, weights)?,
        };
        if augmented.iter().any(|entry| !entry.is_finite()) {
            return Err(Refusal::new("equation", msg!("report.overflow")));
        }
        Ok((augmented.columns(0, size).into_owned(), -augmented.column(size)))
    };

    let (matrix, load) = equations(&DMatrix::identity(size, size))?;
    let coefficients = match trial.orthonormalise(&rule.x, &rule.dx)? {
        Orthonormal::Dependent(function) => Err(Singular::Dependent(function)),
        Orthonormal::Basis(change) => {
            let (matrix, load) = equations(&change)?;
            let floor = 1e-12 * size_of_entries(problem, trial, &change, &rule, weights)?;
            least_squares(matrix, &load, floor).map(|x| (change * x).as_slice().to_vec()).ok_or(Singular::Blind)
        }
    };
    Ok(Equations { matrix, load, coefficients })
}

/// A column for each basis function, changed by `change`, and a last one for the lift.
fn columns(
    trial: &Trial,
    change: &DMatrix<f64>,
    x: &[f64],
    apply: impl Fn(&Formula) -> Formula,
) -> Result<DMatrix<f64>, Refusal> {
    let functions: Vec<Formula> =
        trial.basis.iter().chain([&trial.lift]).map(|phi| apply(phi).named("basis")).collect();
    let mut table = tabulate(&functions, x)?;
    let changed = table.columns(0, change.nrows()) * change;
    table.columns_mut(0, change.nrows()).copy_from(&changed);
    Ok(table)
}

fn scale_rows(table: &DMatrix<f64>, factor: impl Fn(usize) -> f64) -> DMatrix<f64> {
    table.map_with_location(|row, _, entry| entry * factor(row))
}

/// (Lφⱼ, wᵢ), and (L lift − f, wᵢ) in the last column.
fn strong_form(
    problem: &Problem,
    trial: &Trial,
    change: &DMatrix<f64>,
    rule: &Rule,
    weights: &Weights,
) -> Result<DMatrix<f64>, Refusal> {
    let size = trial.basis.len();
    let x = if let Weights::Collocation(points) = weights { points } else { &rule.x };
    let mut residuals = columns(trial, change, x, |phi| problem.operator(phi))?;
    residuals.column_mut(size).axpy(-1.0, &DVector::from_vec(values(&problem.f, x)?), 1.0);
    Ok(match weights {
        Weights::LeastSquares(p) => {
            let p = values(p, x)?;
            residuals.columns(0, size).tr_mul(&scale_rows(&residuals, |q| p[q] * rule.dx[q]))
        }
        Weights::Subdomain => {
            DMatrix::from_fn(size, x.len(), |i, q| if rule.part[q] == i { rule.dx[q] } else { 0.0 }) * residuals
        }
        Weights::Collocation(_) | Weights::Galerkin => residuals,
    })
}

/// a(φⱼ, φᵢ), and a(lift, φᵢ) − ℓ(φᵢ) in the last column.
fn weak_form(problem: &Problem, trial: &Trial, change: &DMatrix<f64>, rule: &Rule) -> Result<DMatrix<f64>, Refusal> {
    let size = trial.basis.len();
    let [k, b, c, f] = problem.coefficients(&rule.x)?;
    let u = columns(trial, change, &rule.x, Formula::clone)?;
    let du = columns(trial, change, &rule.x, |phi| phi.derivative(0))?;
    let source = |column: usize, value: f64| if column == size { value } else { 0.0 };
    let lower_order = u.map_with_location(|q, j, u| (b[q] * du[(q, j)] + c[q] * u - source(j, f[q])) * rule.dx[q]);
    let at_ends = columns(trial, change, &problem.interval(), Formula::clone)?;
    let natural = at_ends.map_with_location(|side, j, u| {
        let (alpha, g) = problem.ends[side].natural();
        alpha * u - source(j, g)
    });
    Ok(du.columns(0, size).tr_mul(&scale_rows(&du, |q| k[q] * rule.dx[q]))
        + u.columns(0, size).tr_mul(&lower_order)
        + at_ends.columns(0, size).tr_mul(&natural))
}

/// How large the matrix's entries would be if nothing cancelled: a singular value far below this is zero.
fn size_of_entries(
    problem: &Problem,
    trial: &Trial,
    change: &DMatrix<f64>,
    rule: &Rule,
    weights: &Weights,
) -> Result<f64, Refusal> {
    let length = problem.length();
    let slopes = columns(trial, change, &rule.x, |phi| phi.derivative(0))?;
    let mean_square = |j: usize| slopes.column(j).iter().zip(&rule.dx).map(|(du, dx)| du * du * dx / length).sum();
    let frequency = (0..trial.basis.len()).map(mean_square).fold(f64::INFINITY, f64::min).sqrt();
    let [k, b, c] = [&problem.k, &problem.b, &problem.c].map(|coefficient| problem.panels.typical(coefficient));
    let operator = (k * frequency + b) * frequency + c;
    Ok(match weights {
        Weights::Collocation(_) => operator,
        Weights::Subdomain | Weights::Galerkin => operator * length,
        Weights::LeastSquares(p) => 1e-6 * operator * operator * length * problem.panels.typical(p),
    })
}

/// `None` if the matrix has a singular value below `floor`, or lost in the round-off of the largest.
fn least_squares(matrix: DMatrix<f64>, load: &DVector<f64>, floor: f64) -> Option<DVector<f64>> {
    let singular_values = matrix.clone().try_svd(false, false, f64::EPSILON, 10_000)?.singular_values;
    if singular_values.min() <= floor.max(1e-14 * singular_values.max()) {
        return None;
    }
    let (q, r) = matrix.qr().unpack();
    r.solve_upper_triangular(&q.tr_mul(load))
}

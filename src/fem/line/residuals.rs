//! Weighted residuals: choose the coefficients so that (R, wᵢ) = 0 for each weight, where R = L u_N − f.

use common::formula::Formula;
use common::message::{Refusal, msg};
use nalgebra::{DMatrix, DVector};

use super::trial::{Orthonormal, Trial};
use super::{Grid, Problem, values};

/// A change of basis that magnifies round-off no more than this leaves the coefficients many digits.
const HARMLESS_MAGNIFICATION: f64 = 1e3;
/// How much of a coefficient may be round-off.
const COEFFICIENT_TOLERANCE: f64 = 1e-3;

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
    pub doubt: Option<Doubt>,
}

/// Why the coefficients are good only for forming u_N, and mean nothing singly.
#[derive(Clone, Copy)]
pub enum Doubt {
    RoundOff,
    /// Some functions could not be told from combinations of those before them, and have the coefficient 0.
    LeftOut {
        first: usize,
        count: usize,
    },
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
    parts: usize,
}

impl Rule {
    /// Rules of different degrees give the same integrals, but for round-off.
    fn new(problem: &Problem, parts: usize, degree: usize) -> Result<Self, Refusal> {
        let mut rule = Self { parts, ..Self::default() };
        problem.panels.visit(&Grid::uniform(problem.interval(), parts), degree, |batch| {
            rule.x.extend(&batch.x);
            rule.dx.extend(&batch.weight);
            rule.part.extend(batch.place.iter().map(|place| place.0));
            Ok(())
        })?;
        Ok(rule)
    }
}

pub fn solve(problem: &Problem, trial: &Trial, weights: &Weights) -> Result<Equations, Refusal> {
    let size = trial.basis.len();
    let rule = Rule::new(problem, size, 0)?;
    let (matrix, load) = equations(problem, trial, &DMatrix::identity(size, size), &rule, weights)?;
    let (mut kept, mut left_out) = (Trial { basis: trial.basis.clone(), lift: trial.lift.clone() }, Vec::new());
    let (change, sizes, magnification) = loop {
        match kept.orthonormalise(&rule.x, &rule.dx)? {
            Orthonormal::Basis { change, sizes, magnification } => break (change, sizes, magnification),
            Orthonormal::Dependent(j) if left_out.is_empty() => {
                return Ok(Equations { matrix, load, coefficients: Err(Singular::Dependent(j)), doubt: None });
            }
            Orthonormal::Dependent(j) | Orthonormal::Indistinct(j) => {
                kept.basis.remove(j);
                left_out.push(j + left_out.len());
            }
        }
    };
    // The coefficients of the orthonormal functions.
    let solve_with = |rule: &Rule, change: &DMatrix<f64>| -> Result<_, Refusal> {
        let (matrix, load) = equations(problem, &kept, change, rule, weights)?;
        Ok(least_squares(matrix, &load, 1e-12 * size_of_entries(problem, &kept, change, rule, weights)?))
    };
    let Some(orthonormal) = solve_with(&rule, &change)? else {
        return Ok(Equations { matrix, load, coefficients: Err(Singular::Blind), doubt: None });
    };
    let found = &change * &orthonormal;

    let mut doubt = left_out.first().map(|&first| Doubt::LeftOut { first, count: left_out.len() });
    if doubt.is_none() && magnification > HARMLESS_MAGNIFICATION {
        let size_of_solution = orthonormal.norm() + problem.panels.typical(&trial.lift);
        // Solving again with other round-off shows how much of each coefficient is round-off.
        for degree in [4, 5] {
            let (rule, change) = (Rule::new(problem, size, degree)?, &change / (degree as f64 + 2.0).sqrt().sqrt());
            let again = solve_with(&rule, &change)?.map(|orthonormal| change * orthonormal);
            let agrees = |again: &DVector<f64>, j: usize| {
                (again[j] - found[j]).abs() <= COEFFICIENT_TOLERANCE * found[j].abs().max(size_of_solution / sizes[j])
            };
            if !again.is_some_and(|again| (0..size).all(|j| agrees(&again, j))) {
                doubt = Some(Doubt::RoundOff);
            }
        }
    }
    let mut coefficients = found.as_slice().to_vec();
    left_out.iter().for_each(|&j| coefficients.insert(j, 0.0));
    Ok(Equations { matrix, load, coefficients: Ok(coefficients), doubt })
}

/// The matrix and the load, in the basis changed by `change`.
fn equations(
    problem: &Problem,
    trial: &Trial,
    change: &DMatrix<f64>,
    rule: &Rule,
    weights: &Weights,
) -> Result<(DMatrix<f64>, DVector<f64>), Refusal> {
    let size = trial.basis.len();
    let augmented = match weights {
        Weights::Galerkin => weak_form(problem, trial, change, rule)?,
        _ => strong_form(problem, trial, change, rule, weights)?,
    };
    if augmented.iter().any(|entry| !entry.is_finite()) {
        return Err(Refusal::new("equation", msg!("report.overflow")));
    }
    Ok((augmented.columns(0, size).into_owned(), -augmented.column(size)))
}

/// A column for each basis function, changed by `change`, and a last one for the lift.
fn columns(
    problem: &Problem,
    trial: &Trial,
    change: &DMatrix<f64>,
    x: &[f64],
    apply: impl Fn(&Formula) -> Formula,
) -> Result<DMatrix<f64>, Refusal> {
    let column = |phi| problem.values_or_limits(&apply(phi).named("basis"), x);
    let columns = trial.basis.iter().chain([&trial.lift]).map(column).collect::<Result<Vec<_>, _>>()?;
    let mut table = DMatrix::from_vec(x.len(), columns.len(), columns.concat());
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
    let mut residuals = columns(problem, trial, change, x, |phi| problem.operator(phi))?;
    residuals.column_mut(size).axpy(-1.0, &DVector::from_vec(problem.values_or_limits(&problem.f, x)?), 1.0);
    Ok(match weights {
        Weights::LeastSquares(p) => {
            let p = values(p, x)?;
            residuals.columns(0, size).tr_mul(&scale_rows(&residuals, |q| p[q] * rule.dx[q]))
        }
        Weights::Subdomain => {
            DMatrix::from_fn(rule.parts, x.len(), |i, q| if rule.part[q] == i { rule.dx[q] } else { 0.0 }) * residuals
        }
        Weights::Collocation(_) | Weights::Galerkin => residuals,
    })
}

/// a(φⱼ, φᵢ), and a(lift, φᵢ) − ℓ(φᵢ) in the last column.
fn weak_form(problem: &Problem, trial: &Trial, change: &DMatrix<f64>, rule: &Rule) -> Result<DMatrix<f64>, Refusal> {
    let size = trial.basis.len();
    let [k, b, c, f] = problem.coefficients(&rule.x)?;
    let u = columns(problem, trial, change, &rule.x, Formula::clone)?;
    let du = columns(problem, trial, change, &rule.x, |phi| phi.derivative(0))?;
    let source = |column: usize, value: f64| if column == size { value } else { 0.0 };
    let lower_order = u.map_with_location(|q, j, u| (b[q] * du[(q, j)] + c[q] * u - source(j, f[q])) * rule.dx[q]);
    let at_ends = columns(problem, trial, change, &problem.interval(), Formula::clone)?;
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
    let slopes = columns(problem, trial, change, &rule.x, |phi| phi.derivative(0))?;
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

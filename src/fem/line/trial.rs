//! Trial functions on the whole interval: u_N = lift + Σ αᵢ φᵢ.

use common::formula::Formula;
use common::message::Refusal;
use nalgebra::{DMatrix, DVector, Matrix2, Vector2};

use super::{End, Problem, values};

/// Lets an end be typed to seven digits, as 3.141593 for π.
const END_TOLERANCE: f64 = 1e-5;

/// The most by which orthonormalising a function may magnify its round-off, which then leaves it four digits.
const GREATEST_MAGNIFICATION: f64 = 1e12;

pub struct Trial {
    pub basis: Vec<Formula>,
    /// Meets the conditions at the ends, so that the basis need only meet their homogeneous form.
    pub lift: Formula,
}

/// A change of basis that keeps twelve powers of x as well conditioned as twelve sines.
pub enum Orthonormal {
    Basis {
        /// Column j holds the coefficients of the jth orthonormal function.
        change: DMatrix<f64>,
        /// The root mean square of each original function.
        sizes: Vec<f64>,
        /// The most by which the change magnifies round-off.
        magnification: f64,
    },
    /// This function is a combination of those before it.
    Dependent(usize),
    /// The functions come ever closer to being dependent, as high powers do, and what this one adds is lost in round-off.
    Indistinct(usize),
}

impl Trial {
    /// `x` is the formula x.
    pub fn new(problem: &Problem, basis: Vec<Formula>, x: &Formula) -> Self {
        let mut trial = Self { basis, lift: Formula::constant(0.0) };
        // A basis that leaves a flux condition to the weak form needs no lift for it.
        let lifted = [0, 1].map(|side| problem.ends[side].is_value() || trial.breaks(problem, side).is_none());
        let t = (x.clone() - Formula::constant(problem.interval()[0])) / Formula::constant(problem.length());
        let power = |n: i32| (0..n).fold(Formula::constant(1.0), |product, _| product * t.clone());
        for (n, coefficient) in lift(problem, lifted).into_iter().filter(|term| term.1 != 0.0) {
            trial.lift = trial.lift + Formula::constant(coefficient) * power(n);
        }
        trial
    }

    /// The first basis function that does not meet the homogeneous condition at an end.
    pub fn breaks(&self, problem: &Problem, side: usize) -> Option<usize> {
        self.basis.iter().position(|phi| !problem.meets_condition(phi, side, 0.0, END_TOLERANCE))
    }

    pub fn combine(&self, coefficients: &[f64]) -> Formula {
        let terms = self.basis.iter().zip(coefficients).map(|(phi, &alpha)| Formula::constant(alpha) * phi.clone());
        terms.fold(self.lift.clone(), |sum, term| sum + term).named("basis")
    }

    /// Gram–Schmidt in the mean square, as a QR factorisation of the sampled basis.
    pub fn orthonormalise(&self, x: &[f64], weights: &[f64]) -> Result<Orthonormal, Refusal> {
        let length: f64 = weights.iter().sum();
        let samples = DMatrix::from_fn(x.len(), 1, |q, _| (weights[q] / length).sqrt());
        let mut scaled = tabulate(&self.basis, x)?;
        scaled.column_iter_mut().for_each(|mut column| column.component_mul_assign(&samples));
        let r = scaled.qr().r();
        let size = self.basis.len();
        let sizes: Vec<f64> = r.column_iter().map(|column| column.norm()).collect();
        let (mut change, mut magnification) = (DMatrix::zeros(size, size), 1.0);
        for j in 0..size {
            let unit = DVector::from_fn(j + 1, |i, _| f64::from(i == j));
            let Some(column) = r.view((0, 0), (j + 1, j + 1)).solve_upper_triangular(&unit) else {
                return Ok(Orthonormal::Dependent(j));
            };
            let own: f64 = column.iter().zip(&sizes).map(|(coefficient, size)| coefficient.abs() * size).sum();
            if own.is_nan() || own > GREATEST_MAGNIFICATION {
                // A true dependence loses all the digits at once.
                return Ok(if own < 1e8 * magnification {
                    Orthonormal::Indistinct(j)
                } else {
                    Orthonormal::Dependent(j)
                });
            }
            magnification = own.max(magnification);
            change.view_mut((0, j), (j + 1, 1)).copy_from(&column);
        }
        Ok(Orthonormal::Basis { change, sizes, magnification })
    }
}

/// A row for each point and a column for each function.
fn tabulate(functions: &[Formula], x: &[f64]) -> Result<DMatrix<f64>, Refusal> {
    let columns = functions.iter().map(|function| values(function, x)).collect::<Result<Vec<_>, _>>()?;
    Ok(DMatrix::from_vec(x.len(), functions.len(), columns.concat()))
}

/// The simplest polynomial in t = (x − a)/L that meets the chosen conditions, as powers and their coefficients.
fn lift(problem: &Problem, lifted: [bool; 2]) -> Vec<(i32, f64)> {
    let conditions = [0, 1].map(|side| problem.condition(side));
    let on_power = |side: usize, n: i32| {
        let ((p, q, _), t) = (conditions[side], side as f64);
        p * t.powi(n) + if n == 0 { 0.0 } else { q * f64::from(n) * t.powi(n - 1) / problem.length() }
    };
    let solve = |[m, n]: [i32; 2]| {
        let matrix = Matrix2::new(on_power(0, m), on_power(0, n), on_power(1, m), on_power(1, n));
        let is_regular = matrix.determinant().abs() > 1e-9 * matrix.row(0).amax() * matrix.row(1).amax();
        let solution = matrix.try_inverse().filter(|_| is_regular)? * Vector2::new(conditions[0].2, conditions[1].2);
        Some(vec![(m, solution[0]), (n, solution[1])])
    };
    let single = |side: usize| {
        let n = (0..2).find(|&n| on_power(side, n) != 0.0)?;
        Some(vec![(n, conditions[side].2 / on_power(side, n))])
    };
    let terms = match lifted {
        [true, true] => [[0, 1], [1, 2], [0, 2]].into_iter().find_map(solve),
        _ => lifted.iter().position(|&is_lifted| is_lifted).and_then(single),
    };
    terms.unwrap_or_default()
}

/// t = (x − a)/L as text.
fn unit_variable(problem: &Problem) -> String {
    let shifted = match problem.interval()[0] {
        0.0 => "x".to_owned(),
        a => format!("(x{:+})", -a),
    };
    if problem.length() == 1.0 { shifted } else { format!("({shifted}/{})", problem.length()) }
}

/// Polynomials of rising degree that meet the homogeneous conditions: tⁱ(1 − t) between two given values.
pub fn polynomials(problem: &Problem, count: usize) -> Vec<String> {
    let t = unit_variable(problem);
    let [(p0, q0), (p1, q1)] = [0, 1].map(|side| problem.condition(side)).map(|(p, q, _)| (p, q / problem.length()));
    let factor = |constant: f64, slope: f64| {
        let scale = if constant == 0.0 { slope } else { constant };
        let term = match slope / scale {
            -1.0 => format!("-{t}"),
            slope => format!("{slope:+}*{t}"),
        };
        format!("({}{term})", constant / scale)
    };
    let polynomial = |i: usize| {
        let on_power = |n: usize| p1 + q1 * n as f64;
        match i {
            // Only the first has a value or a slope at the left end, where it must be a multiple of p₀t − q₀.
            1 if q0 != 0.0 => {
                let square = (on_power(0) - on_power(1) * p0 / q0) / on_power(2);
                format!("{}{:+}*{t}^2", if p0 == 0.0 { "1".to_owned() } else { factor(q0, -p0) }, -square)
            }
            1 => format!("{t}*{}", factor(on_power(2), -on_power(1))),
            _ => format!("{t}^{i}*{}", factor(on_power(i + 1), -on_power(i))),
        }
    };
    (1 + usize::from(problem.floats())..).take(count).map(polynomial).collect()
}

/// The eigenfunctions of −u″: zero at an end with a given value, and flat at any other.
pub fn waves(problem: &Problem, count: usize) -> Vec<String> {
    let t = unit_variable(problem);
    let name = if problem.ends[0].is_value() { "sin" } else { "cos" };
    let first = match problem.ends {
        [End::Value(_), End::Value(_)] => 1.0,
        [End::Flux { .. }, End::Flux { .. }] => f64::from(u8::from(problem.floats())),
        _ => 0.5,
    };
    let wave = |i: usize| match first + i as f64 {
        0.0 => "1".to_owned(),
        1.0 => format!("{name}(pi*{t})"),
        n => format!("{name}({n}*pi*{t})"),
    };
    (0..count).map(wave).collect()
}

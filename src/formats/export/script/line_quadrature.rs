//! Where a script must cut the cells of an interval, so that Gauss's rule does not miss a narrow load or a jump.

use common::formula::Formula;

use super::{Script, filled};
use crate::fem::line::{Grid, Problem};
use crate::fem::quadrature::gauss_legendre;

/// As in the script's rule for a whole cell.
const GAUSS_POINTS: usize = 8;

/// The error allowed on one piece, as a share of the integral of |g| over the interval.
const TOLERANCE: f64 = 1e-10;

/// A few of the ends of the solver's panels: those without which an integral would be wrong.
pub fn cuts(problem: &Problem, grid: &Grid, exact: Option<&Formula>) -> Vec<f64> {
    let known: Vec<Formula> = exact.into_iter().flat_map(|u| [u.clone(), u.derivative(0)]).collect();
    let mut panels = problem.panels.clone();
    known.iter().for_each(|formula| panels.resolve(formula));
    let (ends, gap, rule) = (&panels.grid.vertices, panels.grid.finest_width(), gauss_legendre(GAUSS_POINTS));

    let data = [&problem.k, &problem.b, &problem.c, &problem.f].into_iter().chain(&known).cloned();
    let integrands = data.chain(known.iter().map(Formula::squared)).filter(|g| g.as_constant().is_none());
    let integral = |g: &dyn Fn(f64) -> f64, ends: &[f64]| -> f64 {
        let piece = |a: f64, b: f64| rule.iter().map(|&(t, weight)| weight * (b - a) * g(a + t * (b - a))).sum::<f64>();
        ends.windows(2).map(|pair| piece(pair[0], pair[1])).filter(|piece| piece.is_finite()).sum()
    };
    let sized: Vec<_> = integrands.map(|g| (integral(&|x| g.at([x, 0.0]).abs(), ends), g)).collect();
    // The powers stand for the basis functions by which the data are multiplied.
    let is_resolved = |ends: &[f64]| {
        let whole @ [a, b] = [ends[0], ends[ends.len() - 1]];
        sized.iter().flat_map(|sized| [0, 3].map(|power| (sized, power))).all(|((size, g), power)| {
            let moment = |x: f64| g.at([x, 0.0]) * ((x - a) / (b - a)).powi(power);
            (integral(&moment, &whole) - integral(&moment, ends)).abs() <= TOLERANCE * size
        })
    };

    let with_inner_ends = |cell: &[f64]| {
        let onwards = &ends[ends.partition_point(|&end| end <= cell[0] + gap)..];
        [&cell[..1], &onwards[..onwards.partition_point(|&end| end < cell[1] - gap)], &cell[1..]].concat()
    };
    let (mut cuts, mut pending) = (Vec::new(), grid.vertices.windows(2).map(with_inner_ends).collect::<Vec<_>>());
    while let Some(ends) = pending.pop() {
        if ends.len() > 2 && !is_resolved(&ends) {
            let middle = ends.len() / 2;
            cuts.push(ends[middle]);
            pending.extend([ends[..=middle].to_vec(), ends[middle..].to_vec()]);
        }
    }
    cuts.sort_by(f64::total_cmp);
    cuts
}

/// A function that gives `fem.Basis` each cell once for each of its pieces, with Gauss's rule on that piece.
pub fn write(script: &mut Script, cuts: &[f64]) {
    let cuts = filled(cuts.iter().map(|x| format!("{x:?},"))).join("\n        ");
    script.code(&format!(
        "

def in_pieces(mesh):
    @pieces
    cuts = [
        {cuts}
    ]
    vertices, (points, weights) = mesh.p[0], np.polynomial.legendre.leggauss({GAUSS_POINTS})
    ends = np.union1d(vertices, cuts)
    cells = np.searchsorted(vertices, ends[:-1], side=\"right\") - 1
    h = np.diff(vertices)[cells, None]
    start, width = (ends[:-1] - vertices[cells])[:, None]/h, np.diff(ends)[:, None]/h
    return {{\"elements\": cells, \"quadrature\": ((start + width*(points + 1)/2)[None], width*weights/2)}}"
    ));
}

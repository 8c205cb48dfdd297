//! The flux q = −A∇u_h: at points, and through the boundary.

use std::collections::BTreeMap;

use common::figure::significant_or_zero;
use common::formula::{Formula, Side};
use common::geometry::{Point, add, norm, scale, sub};
use common::message::Refusal;
use common::picture::Overlay;
use common::report::{Flux, Report};
use common::scene::PlaneScene;

use crate::fem::Inputs;
use crate::fem::assembly::integrate;
use crate::fem::boundary_data::{inset_of, value_or_limit};
use crate::fem::evaluation::for_each_point;
use crate::fem::function::Function;
use crate::fem::plane::problem::{Problem, times};
use crate::fem::plane::triangle::inwards;
use crate::form::{Domain, Measure, dot, grad, known, normal};
use crate::labs::Observer;
use crate::labs::experiment::Experiment;
use crate::labs::plane::Solved;
use crate::labs::plane::probes::is_in_domain;
use crate::labs::plane::problem::PlaneProblem;
use crate::labs::plane::round_off::RoundOff;
use crate::labs::plane::session::{Plane, Solution};

/// About how many arrows cover the domain's bounds.
const ARROWS: f64 = 330.0;

/// The experiment that compares the flux out through the boundary with the sources inside.
pub struct FluxBalance;

impl Experiment<Plane> for FluxBalance {
    fn is_asked(scene: &PlaneScene) -> bool {
        scene.study.flux
    }

    fn read(_: &PlaneScene) -> Result<Self, Refusal> {
        Ok(Self)
    }

    fn on_own_mesh(
        &self,
        problem: &PlaneProblem,
        solution: &Solution,
        report: &mut Report,
        _: &mut dyn Observer,
    ) -> Result<(), Refusal> {
        let (Some(u), bvp) = (&solution.solved.u, &problem.bvp) else { return Ok(()) };
        let probes = problem.probes.iter().map(|&p| flux_at(u, bvp, p)).collect::<Result<_, _>>()?;
        let round_off = &solution.solved.round_off;
        report.flux = Some(Flux { probes, outflow: outflow(u, &solution.solved)?, source: source(u, bvp, round_off)? });
        Ok(())
    }

    fn draw(&self, _: &PlaneProblem, solution: &Solution, overlay: &mut Overlay) -> Result<(), Refusal> {
        (overlay.arrows, overlay.full_arrow) = arrows(solution).unwrap_or_default();
        Ok(())
    }
}

/// A is read just inside the point's triangle, so as to be from the same side of any jump as ∇u_h.
fn flux_at(u: &Function, bvp: &Problem, p: Point) -> Result<Point, Refusal> {
    let (triangle, lambda) = u.space.geometry.locate(p);
    let inside = inwards(lambda, inset_of(u.space.mesh.corners(triangle)));
    let [a11, a12, a21, a22] = bvp.operator.diffusion().map(|a| value_or_limit(a, &u.space.geometry, triangle, inside));
    Ok(scale(times([a11?, a12?, a21?, a22?], u.gradient_on(triangle, lambda)), -1.0))
}

/// Whether u_h is constant, so that all its flux is round-off.
fn is_constant(solved: &Solved) -> bool {
    solved.report.u.as_ref().is_some_and(|u| u.h1_seminorm == 0.0)
}

fn outflow(u: &Function, solved: &Solved) -> Result<BTreeMap<String, f64>, Refusal> {
    let (space, mesh, bvp) = (&u.space, &u.space.mesh, &solved.bvp);
    let [q1, q2] = bvp.operator.flux(&known(0, 0)).map(|component| -component.on(Side::Plus));
    let formulas = [dot(&[&q1, &q2], &normal(2)), q1, q2];
    // `size` is ∫ |q| along the boundary, which the flows are small beside if they are round-off.
    let (mut by_part, mut size) = (vec![0.0; mesh.parts.len()], 0.0);
    let ds = Measure::over(Domain::Faces((0..mesh.parts.len() as u32).collect())).with_data(bvp.operator.diffusion());
    for_each_point(space, formulas, &ds, Inputs { functions: &[u], ..Inputs::NONE }, |point| {
        let [outwards, q1, q2] = point.values;
        by_part[point.part as usize] += outwards * point.dx;
        size += norm([q1, q2]) * point.dx;
    })?;
    let mut by_name = BTreeMap::new();
    for (part, flow) in mesh.parts.iter().zip(&by_part) {
        part.names.iter().for_each(|name| *by_name.entry(name.clone()).or_default() += flow);
    }
    by_name.insert("all".to_owned(), by_part.iter().sum());
    let round_off = if is_constant(solved) { f64::INFINITY } else { 100.0 * solved.round_off.share * size };
    by_name.values_mut().for_each(|flow| *flow = significant_or_zero(*flow, round_off));
    Ok(by_name)
}

/// ∫ (f − b·∇u_h − c u_h)
fn source(u: &Function, bvp: &Problem, round_off: &RoundOff) -> Result<f64, Refusal> {
    let (f, [.., b1, b2, c], u_h) = (&bvp.f, bvp.operator.coefficients(), known(0, 0));
    let source = f - dot(&[b1, b2], &grad(&u_h, 2)) - c * u_h;
    let doubt: Formula = 1e-13 * f.abs() + round_off.gradient * (b1.abs() + b2.abs()) + round_off.value * c.abs();
    let (dx, inputs) = (Measure::cells().with_data([f, b1, b2, c]), Inputs { functions: &[u], ..Inputs::NONE });
    let [total, doubt] = integrate(&u.space, [source, doubt], &dx, inputs)?;
    Ok(significant_or_zero(total, doubt))
}

/// Arrows centred on a lattice. The few longest are cut short, or one singular corner would shrink all the others.
fn arrows(solution: &Solution) -> Option<(Vec<[Point; 2]>, f64)> {
    let (solved, u) = (&solution.solved, solution.solved.u.as_ref()?);
    let bounds = solved.space.mesh.bounds();
    let size @ [width, height] = bounds.size();
    let spacing = (width * height / ARROWS).sqrt().max(width.max(height) / 30.0);
    let counts = size.map(|length| (length / spacing).round().max(1.0) as u32);
    let place = |axis: usize, i: u32| bounds.min[axis] + size[axis] * (f64::from(i) + 0.5) / f64::from(counts[axis]);
    let lattice = (0..counts[1]).flat_map(|j| (0..counts[0]).map(move |i| [place(0, i), place(1, j)]));
    let inside = lattice.filter(|&p| is_in_domain(p, &solved.space, &solution.first_mesh));
    let mut samples: Vec<_> = inside.filter_map(|p| Some((p, flux_at(u, &solved.bvp, p).ok()?))).collect();
    samples.retain(|&(_, q)| norm(q).is_normal());
    samples.sort_by(|a, b| norm(b.1).total_cmp(&norm(a.1)));

    let full = norm(samples.get(samples.len() / 20)?.1);
    let arrow = |&(p, q): &(Point, Point)| {
        let half = scale(q, 0.43 * spacing / norm(q).max(full));
        [sub(p, half), add(p, half)]
    };
    (!is_constant(solved)).then(|| (samples.iter().filter(|&&(_, q)| norm(q) > 0.03 * full).map(arrow).collect(), full))
}

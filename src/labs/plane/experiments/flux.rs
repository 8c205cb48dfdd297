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
use crate::fem::evaluation::for_each_point;
use crate::fem::function::Function;
use crate::fem::plane::flux::{conormal_gradient, flux_jumps};
use crate::fem::plane::problem::Problem;
use crate::form::{Domain, Measure, dot, grad, known, normal};
use crate::labs::Observer;
use crate::labs::experiment::Experiment;
use crate::labs::plane::Solved;
use crate::labs::plane::problem::PlaneProblem;
use crate::labs::plane::round_off::RoundOff;
use crate::labs::plane::session::{Plane, Solution};
use crate::mesh::{Face, PartKind};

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

fn flux_at(u: &Function, bvp: &Problem, p: Point) -> Result<Point, Refusal> {
    let (triangle, lambda) = u.space.geometry.locate(p);
    Ok(scale(conormal_gradient(u, bvp, triangle, lambda)?, -1.0))
}

/// Whether u_h is constant, so that all its flux is round-off.
fn is_constant(solved: &Solved) -> bool {
    solved.report.u.as_ref().is_some_and(|u| u.h1_seminorm == 0.0)
}

fn outflow(u: &Function, solved: &Solved) -> Result<BTreeMap<String, f64>, Refusal> {
    let (space, mesh, bvp) = (&u.space, &u.space.mesh, &solved.bvp);
    // `size` is ∫ |q| along the boundary, which the flows are small beside if they are round-off.
    let (mut by_part, mut size) = (vec![0.0; mesh.parts.len()], 0.0);
    let (is_inner, conditions) = (|part: usize| mesh.parts[part].kind == PartKind::Inner, bvp.conditions(mesh));
    let boundary =
        Measure::over(Domain::Faces((0..mesh.parts.len() as u32).filter(|&part| !is_inner(part as usize)).collect()));
    for own in bvp.subdomains(mesh) {
        let [q1, q2] = own.operator.flux(&known(0, 0)).map(|component| -component.on(Side::Plus));
        let (formulas, ds) =
            ([dot(&[&q1, &q2], &normal(2)), q1, q2], own.part_of(boundary.clone()).with_data(own.operator.diffusion()));
        for_each_point(space, formulas, &ds, Inputs { functions: &[u], ..Inputs::NONE }, |point| {
            let [outwards, q1, q2] = point.values;
            by_part[point.part as usize] += outwards * point.dx;
            size += norm([q1, q2]) * point.dx;
        })?;
    }
    // An inner curve with Dirichlet data takes flux out of the domain from both its sides.
    let fixed: Vec<Face> =
        mesh.interfaces.iter().copied().filter(|edge| conditions[edge.part as usize].is_some()).collect();
    for (&edge, other) in fixed.iter().zip(mesh.opposites(&fixed)) {
        by_part[edge.part as usize] -=
            flux_jumps(u, bvp, [edge, other])?.iter().map(|[ds, jump]| ds * jump).sum::<f64>();
    }
    let mut by_name = BTreeMap::new();
    for part in (0..mesh.parts.len()).filter(|&part| !is_inner(part) || conditions[part].is_some()) {
        mesh.parts[part].names.iter().for_each(|name| *by_name.entry(name.clone()).or_default() += by_part[part]);
    }
    by_name.insert("all".to_owned(), by_part.iter().sum());
    let round_off = if is_constant(solved) { f64::INFINITY } else { 100.0 * solved.round_off.share * size };
    by_name.values_mut().for_each(|flow| *flow = significant_or_zero(*flow, round_off));
    Ok(by_name)
}

/// ∫ (f − b·∇u_h − c u_h), with the point sources.
fn source(u: &Function, bvp: &Problem, round_off: &RoundOff) -> Result<f64, Refusal> {
    let strengths = bvp.sources_by_effect(&u.space.geometry).0.into_iter().map(|source| source.strength);
    let mut sums = strengths.fold([0.0; 2], |sums, strength| add(sums, [strength, 1e-13 * strength.abs()]));
    for own in bvp.subdomains(&u.space.mesh) {
        let (f, [.., b1, b2, c], u_h) = (own.f, own.operator.coefficients(), known(0, 0));
        let source = f - dot(&[b1, b2], &grad(&u_h, 2)) - c * u_h;
        let doubt: Formula = 1e-13 * f.abs() + round_off.gradient * (b1.abs() + b2.abs()) + round_off.value * c.abs();
        let (dx, inputs) = (own.dx().with_data([f, b1, b2, c]), Inputs { functions: &[u], ..Inputs::NONE });
        sums = add(sums, integrate(&u.space, [source, doubt], &dx, inputs)?);
    }
    Ok(significant_or_zero(sums[0], sums[1]))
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
    let inside = lattice.filter(|&p| solved.space.geometry.is_in_domain(p));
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

//! u_h along a straight line, triangle by triangle, so that kinks, jumps and holes are where they truly are.

use common::contour::Arc;
use common::figure::flatten;
use common::formula::Formula;
use common::geometry::{Point, cross, distance, dot, lerp, scale, sub};
use common::message::{Refusal, msg};
use common::report::{Cut, Report};
use common::scene::PlaneScene;

use crate::fem::function::Function;
use crate::fem::space::Space;
use crate::labs::Observer;
use crate::labs::experiment::Experiment;
use crate::labs::plane::problem::PlaneProblem;
use crate::labs::plane::session::{Plane, Solution};
use crate::mesh::Mesh;

const FIELD: &str = "study.cut";

/// A curved graph gets about this many points along the whole line.
const SAMPLES: f64 = 300.0;
const MAX_CROSSINGS: usize = 50_000;

/// The experiment that graphs u_h along a straight line.
pub struct LineCut {
    ends: [Point; 2],
}

impl Experiment<Plane> for LineCut {
    fn is_asked(scene: &PlaneScene) -> bool {
        scene.study.cut.is_some()
    }

    fn read(scene: &PlaneScene) -> Result<Self, Refusal> {
        Ok(Self { ends: scene.study.cut.unwrap_or_default() })
    }

    fn on_own_mesh(
        &self,
        problem: &PlaneProblem,
        solution: &Solution,
        report: &mut Report,
        _: &mut dyn Observer,
    ) -> Result<(), Refusal> {
        let solved = &solution.solved;
        check(self.ends, &solved.space.mesh)?;
        // Where u_h is fixed only up to a constant, the exact solution need not lie anywhere near it.
        let exact = problem.exact.as_ref().filter(|_| solved.null_space.is_empty());
        report.cut =
            solved.u.as_ref().map(|u| cut_along(self.ends, u, problem, exact, solved.round_off.value)).transpose()?;
        Ok(())
    }
}

/// A part of the line that lies in one triangle, between two fractions of its length.
struct Stretch {
    triangle: usize,
    from: f64,
    to: f64,
}

fn check([from, to]: [Point; 2], mesh: &Mesh) -> Result<(), Refusal> {
    let bounds = mesh.bounds();
    if ![from, to].iter().all(|&end| bounds.grown(1e3 * bounds.diameter()).contains(end)) {
        return Err(Refusal::new(FIELD, msg!("cut.too-far")));
    }
    if distance(from, to) <= 100.0 * slack(mesh) {
        return Err(Refusal::new(FIELD, msg!("cut.no-length")));
    }
    Ok(())
}

fn cut_along(
    ends @ [start, end]: [Point; 2],
    u: &Function,
    problem: &PlaneProblem,
    exact: Option<&Formula>,
    round_off: f64,
) -> Result<Cut, Refusal> {
    let (space, length) = (&u.space, distance(start, end));
    let mut cut = Cut { length, ..Cut::default() };
    let (mut reached, least_jump) = (None, (1e-9 * u.unit()).max(4.0 * round_off));
    for Stretch { triangle, from, to } in stretches(ends, space)? {
        let graph = |steps: usize, value: &dyn Fn(Point) -> f64| -> Vec<Point> {
            let fractions = (0..=steps).map(|step| from + (to - from) * step as f64 / steps as f64);
            fractions.map(|t| [t * length, value(lerp(start, end, t))]).collect()
        };
        let steps = (SAMPLES * (to - from)).ceil() as usize;
        let u_h = |p| u.on(triangle, space.geometry.coordinates(triangle, p));
        let values = graph(if space.degree() == 1 { 1 } else { steps.max(2) }, &u_h);

        let follows = reached.replace(to) == Some(from);
        let before = cut.pieces.last().and_then(|piece| piece.last());
        let jump = before.map_or(0.0, |before| (values[0][1] - before[1]).abs());
        let jumps = follows && (!space.element().is_conforming() || space.mesh.has_slits()) && jump > least_jump;
        if jumps {
            cut.jump = cut.jump.max(jump);
        }
        extend(&mut cut.pieces, values, follows && !jumps);
        // These are read just inside the stretch, on its own side of any jump.
        // A line along a slit has u_h from the lip of its triangle, so the same lip is taken.
        let [a, b, c] = space.mesh.corners(triangle);
        let middle = lerp(lerp(start, end, from.midpoint(to)), lerp(a, lerp(b, c, 0.5), 2.0 / 3.0), 0.01);
        let inside = |formula: &Formula, p: Point| {
            if formula.may_jump() { formula.at(lerp(p, middle, 1e-7)) } else { formula.at(p) }
        };
        if let Some(exact) = exact {
            extend(&mut cut.exact, graph(steps, &|p| inside(exact, p)), follows && !(jumps && space.mesh.has_slits()));
        }
        let f = &problem.bvp.material(&space.mesh, triangle).f;
        let load = graph(if f.as_constant().is_some() { 1 } else { 4 * steps }, &|p| problem.sign * inside(f, p) + 0.0);
        match cut.source.last_mut().filter(|_| follows) {
            Some(piece) => piece.extend(load.into_iter().filter(|point| point[1].is_finite())),
            None => extend(&mut cut.source, load, false),
        }
    }
    for graph in [&mut cut.pieces, &mut cut.exact] {
        flatten(graph.iter_mut().flatten().map(|point| &mut point[1]), round_off);
    }
    Ok(cut)
}

/// Goes on with the last polyline, or begins another. A pole of the exact solution is passed over.
fn extend(pieces: &mut Vec<Vec<Point>>, points: Vec<Point>, joined: bool) {
    let points = points.into_iter().skip(joined.into()).filter(|point| point[1].is_finite());
    match pieces.last_mut().filter(|_| joined) {
        Some(piece) => piece.extend(points),
        None => pieces.push(points.collect()),
    }
}

/// Cuts the line where it crosses edges. Each part is in one triangle or in none, and its midpoint tells which.
fn stretches(ends: [Point; 2], space: &Space) -> Result<Vec<Stretch>, Refusal> {
    let fractions = crossings(ends, space);
    if fractions.len() > MAX_CROSSINGS {
        return Err(Refusal::new(FIELD, msg!("cut.too-many", limit = MAX_CROSSINGS)));
    }
    let stretch = |pair: &[f64]| {
        let middle = lerp(ends[0], ends[1], pair[0].midpoint(pair[1]));
        let (triangle, lambda) = space.geometry.locate(middle);
        let is_curved = space.geometry.bend(triangle).is_some();
        let inside = if is_curved {
            lambda.iter().all(|&l| l >= -1e-9) || space.geometry.true_cell(middle).is_some()
        } else {
            space.geometry.covers(middle)
        };
        inside.then_some(Stretch { triangle, from: pair[0], to: pair[1] })
    };
    Ok(fractions.windows(2).filter_map(stretch).collect())
}

/// The fractions of the line, in order and with its ends, at which it meets an edge or a curve that an edge follows.
fn crossings([start, end]: [Point; 2], space: &Space) -> Vec<f64> {
    let (mesh, length, slack) = (&space.mesh, distance(start, end), slack(&space.mesh));
    let direction = scale(sub(end, start), length.recip());
    let along_and_across = |p: Point| [dot(direction, sub(p, start)), cross(direction, sub(p, start))];

    let vertices: Vec<Point> = mesh.points().iter().map(|&p| along_and_across(p)).collect();
    let mut found: Vec<f64> = vertices.iter().filter(|p| p[1].abs() <= slack).map(|p| p[0]).collect();
    for ends in &mesh.edges().ends {
        let [p, q] = ends.map(|vertex| vertices[vertex as usize]);
        if p[1].min(q[1]) < -slack && p[1].max(q[1]) > slack {
            found.push(lerp(p, q, p[1] / (p[1] - q[1]))[0]);
        }
    }
    let line = Arc::segment([start, end]);
    for (_, arc) in
        mesh.arcs().filter(|(_, arc)| space.geometry.is_curved() && line.distance_to(arc.ends[0]) <= arc.chord())
    {
        found.extend(line.common_points(arc, slack).0.into_iter().map(|p| along_and_across(p)[0]));
    }
    found.retain(|&along| slack < along && along < length - slack);
    found.extend([0.0, length]);
    found.sort_by(f64::total_cmp);
    found.dedup_by(|later, earlier| *later - *earlier < slack);
    found.into_iter().map(|along| along / length).collect()
}

/// Points nearer than this are one point.
fn slack(mesh: &Mesh) -> f64 {
    let bounds = mesh.bounds();
    (1e-11 * bounds.diameter()).max(4.0 * bounds.round_off())
}

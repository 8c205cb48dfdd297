//! The label that a script gives each edge: one for each boundary condition, and then one for each periodic side.

use std::collections::{BTreeSet, HashMap};
use std::f64::consts::PI;

use common::geometry::{Point, distance, dot, norm, scale, sub};
use common::message::{Refusal, msg};

use crate::fem::plane::problem::Problem;
use crate::mesh::{Face, Mesh};

pub struct Labels {
    /// The conditions that hold somewhere, as places among the problem's. The first has the label 1.
    pub entries: Vec<usize>,
    /// The boundary edges, and then the inner ones with Dirichlet data. An edge with no condition has the label 0.
    pub edges: Vec<(Face, usize)>,
    pub periodic: Vec<Periodic>,
}

/// Two sides on which u takes the same values.
pub struct Periodic {
    pub labels: [usize; 2],
    /// From the first side to the second.
    pub shift: Point,
    /// A direction along which no two vertices of a side are level.
    pub along: Point,
}

impl Labels {
    pub fn new(problem: &Problem, mesh: &Mesh) -> Result<Self, Refusal> {
        let of_parts = problem.entries(mesh);
        let entry = |edge: &Face| of_parts[edge.part as usize];
        let faces = mesh.boundary.iter().chain(mesh.interfaces.iter().filter(|edge| entry(edge).is_some()));
        let entries: Vec<usize> = faces.clone().filter_map(entry).collect::<BTreeSet<_>>().into_iter().collect();

        let (mut periodic, mut of_twins) = (Vec::new(), HashMap::new());
        for (index, (shift, twins)) in twins_by_shift(problem, mesh).into_iter().enumerate() {
            let labels = [1, 2].map(|side| entries.len() + 2 * index + side);
            for (face, label) in twins.iter().flat_map(|pair| pair.iter().zip(labels)) {
                if of_twins.insert((face.cell(), face.side()), label).is_some_and(|other| other != label) {
                    return Err(Refusal::new("boundary", msg!("export.periodic-twice")));
                }
            }
            let vertices = twins.iter().flat_map(|[first, _]| mesh.segment(first)).collect();
            periodic.push(Periodic { labels, shift, along: direction_along(vertices, shift) });
        }
        let label = |edge: &Face| match entry(edge) {
            Some(entry) => entries.partition_point(|&other| other <= entry),
            None => of_twins.get(&(edge.cell(), edge.side())).copied().unwrap_or(0),
        };
        Ok(Self { edges: faces.map(|edge| (*edge, label(edge))).collect(), entries, periodic })
    }

    /// The place among the problem's of the condition that has a label.
    pub fn entry(&self, label: usize) -> Option<usize> {
        self.entries.get(label.checked_sub(1)?).copied()
    }
}

fn twins_by_shift(problem: &Problem, mesh: &Mesh) -> Vec<(Point, Vec<[Face; 2]>)> {
    let mut groups: Vec<(Point, Vec<[Face; 2]>)> = Vec::new();
    for [first, second] in problem.twins(mesh) {
        // Twins run opposite ways.
        let ([from, to], [_, twin_of_from]) = (mesh.segment(&first), mesh.segment(&second));
        let (shift, tolerance) = (sub(twin_of_from, from), 1e-2 * distance(from, to));
        let matches = |own: Point, sign: f64| distance(own, scale(shift, sign)) <= tolerance;
        match groups.iter_mut().find(|(own, _)| matches(*own, 1.0) || matches(*own, -1.0)) {
            Some((own, twins)) => twins.push(if matches(*own, 1.0) { [first, second] } else { [second, first] }),
            None => groups.push((shift, vec![[first, second]])),
        }
    }
    groups
}

/// Across the shift, unless another direction spreads the vertices much better.
fn direction_along(mut vertices: Vec<Point>, shift: Point) -> Point {
    vertices.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
    vertices.dedup();
    let least_gap = |direction: &Point| {
        let mut places: Vec<f64> = vertices.iter().map(|&p| dot(*direction, sub(p, vertices[0]))).collect();
        places.sort_by(f64::total_cmp);
        places.windows(2).map(|pair| pair[1] - pair[0]).fold(f64::INFINITY, f64::min)
    };
    let across = [shift[1], -shift[0]].map(|step| step / norm(shift).copysign(shift[1] - shift[0]));
    let turned = (0..16).map(|step| (PI * (f64::from(step) + 0.3) / 16.0).sin_cos().into());
    let best = turned.max_by(|a, b| least_gap(a).total_cmp(&least_gap(b))).unwrap_or(across);
    if least_gap(&across) >= 0.1 * least_gap(&best) { across } else { best }
}

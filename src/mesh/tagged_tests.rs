//! The mesher's guarantees on domains with curved sides, regions, slits, periodic sides and graded sizes.

use common::contour::Contours;
use common::formula::{Formula, Scope, Variables};
use common::geometry::{Point, angle_between, distance, lerp, sub, triangle};
use common::scene::{Domain, Shape};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};

use super::graph::Graph;
use super::tests::{BUDGET, assert_conforming, checked, disc, least_angle, star};
use super::*;

fn shape(json: Value) -> Shape {
    serde_json::from_value(json).unwrap()
}

fn ellipse([x, y]: Point, [a, b]: [f64; 2]) -> Shape {
    shape(json!({"sides": [{"curve": [format!("{x} + {a} cos(t)"), format!("{y} + {b} sin(t)")], "t": [0, "2pi"]}]}))
}

/// A square whose left and right sides are translates, and are waves unless `wave` is 0.
fn cell(wave: f64) -> Shape {
    let side = |x: f64, t: [f64; 2]| match wave {
        0.0 => json!({"line": [[x, t[0]], [x, t[1]]]}),
        _ => json!({"curve": [format!("{x} + {wave} sin(pi t)"), "t"], "t": t}),
    };
    shape(
        json!({"sides": [{"line": [[-1, -1], [1, -1]]}, side(1.0, [-1.0, 1.0]), {"line": [[1, 1], [-1, 1]]}, side(-1.0, [1.0, -1.0])]}),
    )
}

fn left_and_right() -> Vec<PeriodicSides> {
    vec![PeriodicSides { names: ["outer.2", "outer.4"].map(str::to_owned), field: String::new() }]
}

fn graded(text: &str) -> Size {
    Size::Graded(
        Formula::parse(text, "", &Scope { variables: Variables::Plane, parameters: &Default::default() }).unwrap(),
    )
}

/// The area inside the true curves, by Simpson's rule along each arc.
fn true_area(mesh: &Mesh, cells: impl Fn(usize) -> bool) -> f64 {
    let sliver = |(edge, arc): (Face, &Arc)| {
        let points: Vec<Point> = arc.points(64).collect();
        f64::from(cells(edge.cell())) * common::geometry::signed_area(&points)
    };
    (0..mesh.cell_count()).filter(|&t| cells(t)).map(|t| triangle::area(mesh.corners(t))).sum::<f64>()
        + mesh.arcs().map(sliver).sum::<f64>()
}

/// The least angle between two edges of the graph, in degrees.
fn sharpest(domain: &Contours) -> f64 {
    let graph = Graph::clipped(domain, &[]).unwrap();
    let mut arms = vec![Vec::new(); graph.vertices.len()];
    for edge in &graph.edges {
        for (end, side) in edge.ends.into_iter().zip([edge.side.clone(), edge.side.reversed()]) {
            arms[end].push(side.pieces().next().unwrap().1.tangent(0.0));
        }
    }
    let pairs = arms
        .iter()
        .flat_map(|arms| (0..arms.len()).flat_map(move |i| (0..i).map(move |j| angle_between(arms[i], arms[j]))));
    pairs.map(|angle| angle.abs().to_degrees()).fold(180.0, f64::min)
}

/// What every mesh of the domain must satisfy, however it has been refined.
fn assert_follows(mesh: &Mesh, domain: &Contours) {
    assert!((0..mesh.cell_count()).all(|t| !triangle::is_flat(mesh.corners(t))));
    assert!((true_area(mesh, |_| true) / domain.area() - 1.0).abs() < 1e-3);
    let mut is_curved = vec![false; mesh.cell_count()];
    mesh.arcs().for_each(|(edge, _)| is_curved[edge.cell()] = true);
    for t in (0..mesh.cell_count()).filter(|&t| !is_curved[t]).step_by(mesh.cell_count().div_ceil(400)) {
        let [a, b, c] = mesh.corners(t);
        let centre = lerp(a, lerp(b, c, 0.47), 0.61);
        let tag = domain.regions.iter().rposition(|region| region.contains(centre)).map_or(0, |index| index as u32 + 1);
        // Where two curves touch, the gap between them is thinner than that between either and its chord.
        let is_in_cusp = mesh.has_arcs() && least_angle(mesh, t) < 3.0;
        assert!((domain.contains(centre) && mesh.cell_tag(t) == tag) || is_in_cusp, "{centre:?}");
    }
    let tagged: Vec<_> =
        mesh.interfaces.iter().chain(&mesh.opposites(&mesh.interfaces)).map(|edge| (edge.cell, edge.side)).collect();
    for [first, second] in mesh.inner_faces().filter(|[a, b]| mesh.cell_tag(a.cell()) != mesh.cell_tag(b.cell())) {
        assert!(
            tagged.contains(&(first.cell, first.side))
                && mesh.arc_of(&first).is_some() == mesh.arc_of(&second).is_some()
        );
    }
    // No inner edge runs along a slit, and a point of a slit that is well inside the domain is on two lips.
    let lips: Vec<&Face> = mesh.boundary.iter().filter(|edge| mesh.is_on_slit(edge)).collect();
    for side in domain.slits.iter().flat_map(|slit| &slit.sides) {
        let is_inside = |&p: &Point| {
            domain.contains(p)
                && domain.boundary().flat_map(|(_, own)| &own.sides).all(|side| side.distance_to(p) > 1e-6)
        };
        for p in [0.1371, 0.4519, 0.8293].map(|share| side.arc.point(share)).into_iter().filter(is_inside) {
            assert!(lips.iter().filter(|lip| mesh.is_near(lip, p, 1e-9)).count() >= 2, "{p:?}");
        }
    }
    for [first, second] in mesh.twin_faces().map(|edges| edges.map(|edge| mesh.segment(&edge))) {
        assert!((0..2).all(|end| distance(sub(first[end], second[1 - end]), [2.0, 0.0]) < 1e-7));
    }
    let on_right = mesh.boundary.iter().filter(|edge| mesh.parts[edge.part as usize].is_named("outer.2"));
    assert!(mesh.twins.is_empty() || mesh.twins.len() == on_right.count());
}

/// Meshes the domain, checks all that `delaunay` promises, and that both kinds of refinement keep the mesh true to it.
fn meshed(domain: &Domain, size: &Size, periodic: &[PeriodicSides]) -> Mesh {
    let domain = checked(domain).unwrap();
    let mesh = Mesh::delaunay(&domain, size, periodic, BUDGET).unwrap();
    assert_conforming(&mesh);
    assert_follows(&mesh, &domain);
    assert_eq!(mesh.twins.is_empty(), periodic.is_empty());
    for &[a, b] in &mesh.edges().ends {
        let (length, middle) = (distance(mesh.points()[a as usize], mesh.points()[b as usize]), mesh.midpoint([a, b]));
        assert!(
            length
                <= match size {
                    Size::Uniform(size) => *size,
                    Size::Graded(size) => size.at(middle),
                }
        );
    }
    let (sharpest, least) =
        (sharpest(&domain), (0..mesh.cell_count()).map(|t| least_angle(&mesh, t)).fold(60.0, f64::min));
    // A chord leaves its curve at up to 10°.
    let corner = sharpest - if mesh.has_arcs() { 20.0 } else { 0.0 };
    assert!(least >= if corner >= 60.0 { 27.9 } else { corner.min(28.0) / 3.0 }, "{least}° at a corner of {sharpest}°");
    assert!(mesh.quality().min_h > 1e-9, "refinement ran away");

    assert_follows(&mesh.refine(), &domain);
    let some =
        |mesh: &Mesh| mesh.boundary.iter().chain(&mesh.interfaces).step_by(3).map(|edge| edge.cell).collect::<Vec<_>>();
    assert_follows(&(0..3).fold(mesh.clone(), |mesh, _| mesh.bisect(&some(&mesh))), &domain);
    mesh
}

/// Half of the points are on a coarse lattice, so that shapes often share vertices and sides, or touch.
fn points() -> impl Strategy<Value = Point> {
    prop_oneof![[-1.3..1.3, -1.3..1.3], [-3..=3, -3..=3].prop_map(|p: [i32; 2]| p.map(|x| f64::from(x) / 2.0))]
}

fn shapes() -> impl Strategy<Value = Shape> {
    let radius = || prop_oneof![0.1..0.9, Just(0.5), Just(1.0)];
    prop_oneof![
        (points(), radius()).prop_map(|(centre, radius)| disc(centre, radius)),
        (points(), [radius(), radius()]).prop_map(|(centre, axes)| ellipse(centre, axes)),
        [points(), points()].prop_map(|[[a, b], [c, d]]| Shape::Polygon(vec![[a, b], [c, b], [c, d], [a, d]])),
        [points(), points(), points()].prop_map(|corners| Shape::Polygon(corners.into())),
        [points(), points(), points()]
            .prop_map(|[a, b, c]| shape(json!({"sides": [{"arc": [a, b, c]}, {"line": [c, a]}]}))),
        (points(), prop::collection::vec((0.0..0.9, 0.3..1.0), 4..9))
            .prop_map(|(centre, spokes)| star(centre, 0.7, &spokes)),
    ]
}

/// An outline with those of some random holes, regions and slits that are valid, and whether it may be periodic.
fn domains() -> impl Strategy<Value = (Domain, bool)> {
    let outer = prop_oneof![
        prop_oneof![Just(0.0), 0.05..0.3].prop_map(|wave| (cell(wave), true)),
        Just((disc([0.0; 2], 1.0), false)),
        (0.4..1.5).prop_map(|b| (ellipse([0.0; 2], [1.0, b]), false)),
    ];
    let (some, slit) = (|most| prop::collection::vec(shapes(), 0..most), prop::collection::vec(points(), 2..4));
    (outer, some(3), some(4), prop::collection::vec(slit, 0..3)).prop_map(
        |((outer, is_periodic), holes, regions, slits)| {
            let mut domain = Domain::within(outer);
            let mut try_with = |change: &dyn Fn(&mut Domain)| {
                let mut larger = domain.clone();
                change(&mut larger);
                _ = checked(&larger).map(|_| domain = larger);
            };
            holes.iter().for_each(|hole| try_with(&|domain| domain.holes.push(hole.clone())));
            regions.iter().for_each(|region| try_with(&|domain| domain.regions.push(region.clone())));
            slits.iter().for_each(|slit| try_with(&|domain| domain.slits.push(slit.clone())));
            (domain, is_periodic)
        },
    )
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(2), failure_persistence: None, max_shrink_iters: 0, ..Config::default() })]

    #[test]
    fn random_domains_with_every_feature_mesh_and_refine((domain, is_periodic) in domains(), size in 0.08..1.0, is_graded: bool) {
        let size = if is_graded { graded(&format!("{size} (0.2 + |x - y|)")) } else { Size::Uniform(size) };
        meshed(&domain, &size, &if is_periodic { left_and_right() } else { Vec::new() });
    }
}

#[test]
fn curves_that_touch_or_coincide_are_meshed() {
    let round = disc([0.0; 2], 1.0);
    for (outer, regions, area) in [
        (cell(0.0), vec![round.clone()], 1.0),
        (round.clone(), vec![disc([0.5, 0.0], 0.5)], 0.25),
        (round.clone(), vec![disc([0.03, 0.04], 0.95)], 0.9025),
        (round.clone(), vec![disc([-0.3, -0.4], 0.5), disc([0.3, 0.4], 0.5)], 0.25),
        (round.clone(), vec![round.clone()], 1.0),
        (round.clone(), vec![ellipse([0.0; 2], [1.0, 1.0])], 1.0),
        (
            round.clone(),
            vec![shape(
                json!({"sides": [{"arc": [[0.6, 0.8], [-1, 0], [-0.6, -0.8]]}, {"line": [[-0.6, -0.8], [0.6, 0.8]]}]}),
            )],
            0.5,
        ),
        (round.clone(), vec![ellipse([0.0; 2], [1.0, 0.5])], 0.5),
        (round.clone(), vec![Shape::Polygon(vec![[0.0, -1e4], [1e4, 0.0], [0.0, 1e4]])], 0.5),
    ] {
        let (count, domain) = (regions.len() as u32, Domain { regions, ..Domain::within(outer) });
        for size in [0.07, 0.4] {
            let mesh = meshed(&domain, &Size::Uniform(size), &[]);
            assert!(
                (true_area(&mesh, |t| mesh.cell_tag(t) == count) / std::f64::consts::PI - area).abs() < 1e-5,
                "{domain:?}"
            );
            assert!(mesh.cell_count() < 30_000, "{} triangles for {domain:?}", mesh.cell_count());
        }
    }
}

#[test]
fn outlines_with_cusps_and_kinks_are_meshed() {
    for curve in [
        ["cos(t)^3", "sin(t)^3"],
        ["(1 + cos t) cos t", "(1 + cos t) sin t"],
        ["cos t", "sin(t) + 0.5|cos t|"],
        ["(1 + 0.3 cos(9t)) cos t", "(1 + 0.3 cos(9t)) sin t"],
    ] {
        let mesh = meshed(
            &Domain::within(shape(json!({"sides": [{"curve": curve, "t": [0, "2pi"]}]}))),
            &Size::Uniform(0.15),
            &[],
        );
        assert!(mesh.cell_count() < 30_000, "{} triangles for {curve:?}", mesh.cell_count());
    }
}

#[test]
fn a_slit_has_two_lips_and_one_tip() {
    let slit = |points: &[Point]| Domain { slits: vec![points.into()], ..Domain::within(cell(0.0)) };
    let copies = |mesh: &Mesh, p: Point| mesh.points().iter().filter(|&&other| other == p).count();
    let domain = slit(&[[0.0, 0.0], [3.0, 0.0]]);
    let grid = Mesh::grid(&checked(&domain).unwrap(), Grid { cells: [4, 4], stagger: false }, &[], BUDGET).unwrap();
    for mesh in [meshed(&domain, &Size::Uniform(0.3), &[]), grid] {
        assert_eq!([[0.0, 0.0], [1.0, 0.0]].map(|p| copies(&mesh, p)), [1, 2]);
    }
    let halves = meshed(&slit(&[[0.0, -1.0], [0.0, 1.0]]), &Size::Uniform(5.0), &left_and_right());
    assert_eq!(
        [halves.components([].into_iter()), halves.components(halves.twin_faces())].map(|own| own.into_iter().max()),
        [Some(1), Some(0)]
    );
}

#[test]
fn a_grid_takes_the_regions_that_its_lines_follow() {
    let strip = |x: f64| Domain {
        regions: vec![Shape::Polygon(vec![[x, -2.0], [2.0, -2.0], [2.0, 2.0], [x, 2.0]])],
        ..Domain::within(cell(0.0))
    };
    let grid = |domain: &Domain| {
        Mesh::grid(&checked(domain).unwrap(), Grid { cells: [4, 3], stagger: false }, &left_and_right(), BUDGET)
    };
    assert_follows(&grid(&strip(0.5)).unwrap(), &checked(&strip(0.5)).unwrap());
    assert!(grid(&strip(0.4)).is_err());
    let round = Domain { regions: vec![disc([0.0; 2], 0.5)], ..Domain::within(cell(0.0)) };
    assert_eq!(grid(&round).unwrap_err().message.key, "mesh.grid-misses-shape");
}

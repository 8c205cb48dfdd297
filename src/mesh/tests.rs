use std::collections::BTreeMap;
use std::f64::consts::{PI, TAU};

use common::contour::{Contours, Curve};
use common::geometry::{Circle, Point, distance, distance_to_segment, triangle};
use common::scene::{Domain, ListedMesh, Shape};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;

pub const BUDGET: usize = 2_000_000;
const SQUARE: [Point; 4] = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];

fn polygon(vertices: &[Point]) -> Domain {
    Domain::within(Shape::Polygon(vertices.to_vec()))
}

pub fn disc(center: Point, radius: f64) -> Shape {
    Shape::Circle(Circle { center, radius })
}

pub fn checked(domain: &Domain) -> Result<Contours, Refusal> {
    domain.checked(&Default::default())
}

fn contours(domain: &Domain) -> Contours {
    checked(domain).unwrap()
}

fn grid(domain: &Domain, cells: [u32; 2]) -> Result<Mesh, Refusal> {
    Mesh::grid(&contours(domain), Grid { cells, stagger: false }, &[], BUDGET)
}

fn listed(
    points: Vec<Point>,
    triangles: Vec<[u32; 3]>,
    names: BTreeMap<String, Vec<[u32; 2]>>,
) -> Result<Mesh, Refusal> {
    Mesh::listed(&ListedMesh {
        points: points.into(),
        triangles: triangles.into(),
        names: names.into(),
        ..ListedMesh::default()
    })
}

/// The checks on listed meshes find any overlap or hanging node. A slit's lips must match for them to pass.
pub fn assert_conforming(mesh: &Mesh) {
    let lips = mesh.boundary.iter().filter(|edge| mesh.is_on_slit(edge)).map(|edge| mesh.ends(edge)).collect();
    let again = listed(mesh.points().to_vec(), mesh.triangles().to_vec(), [("slit".to_owned(), lips)].into()).unwrap();
    assert_eq!(again.triangles(), mesh.triangles(), "a triangle is clockwise or a point is unused");
    let sides =
        |mesh: &Mesh| mesh.boundary.iter().map(|e| (mesh.ends(e), (e.cell, e.side))).collect::<BTreeMap<_, _>>();
    assert_eq!((sides(mesh), mesh.boundary.len()), (sides(&again), again.boundary.len()));
    assert!(mesh.arcs().all(|(edge, arc)| arc.ends == mesh.segment(&edge)));
}

/// Everything that `Mesh` promises of a domain whose curves are circles that do not touch.
fn assert_sound(mesh: &Mesh) {
    assert_conforming(mesh);
    let round_off = 4.0 * mesh.bounds().round_off();
    for (edge, arc) in mesh.arcs() {
        assert!(mesh.has_room_for_arc(&edge) && arc.height(arc.ends[0]).abs() <= round_off);
    }
}

/// The mesh's area with the slivers between chords and circles put right.
fn curved_area(mesh: &Mesh) -> f64 {
    let sliver = |edge: &Face| {
        let (Curve::Circle(circle), [a, b]) = (&mesh.arc_of(edge)?.curve, mesh.segment(edge)) else { return None };
        let sweep = 2.0 * (distance(a, b) / 2.0 / circle.radius).asin();
        Some((circle.radius.powi(2) / 2.0 * (sweep - sweep.sin())).copysign(triangle::area([circle.center, a, b])))
    };
    mesh.quality().area + mesh.boundary.iter().filter_map(sliver).sum::<f64>()
}

pub fn least_angle(mesh: &Mesh, t: usize) -> f64 {
    Mesh::of_triangles(mesh.corners(t).to_vec(), vec![[0, 1, 2]], Vec::new(), Vec::new()).quality().min_angle
}

/// Meshes the domain, and checks everything that `delaunay` promises.
fn meshed(domain: &Domain, size: f64) -> Mesh {
    let domain = contours(domain);
    let mesh = Mesh::delaunay(&domain, &Size::Uniform(size), &[], BUDGET).unwrap();
    assert_sound(&mesh);
    assert!(mesh.quality().h <= size);
    let slack = 1e-11 * domain.area() + domain.bounds().round_off() * domain.outer.length();
    assert!((curved_area(&mesh) - domain.area()).abs() <= slack);
    let neighbours = mesh.neighbours();
    for t in (0..mesh.cell_count()).filter(|&t| least_angle(&mesh, t) < 27.9) {
        assert!(neighbours[t].iter().flatten().count() <= 1, "a thin triangle is not in a corner");
    }
    // Delaunay: the angles that face an edge sum to at most 180°, so no stiffness entry off the diagonal is positive.
    let mut cotangents = vec![0.0; mesh.edges().ends.len()];
    for (t, edges) in mesh.edges().of_triangles().iter().enumerate() {
        let (squares, area) = (triangle::squared_sides(mesh.corners(t)), triangle::area(mesh.corners(t)));
        (0..3).for_each(|r| cotangents[edges[r] as usize] += (squares.iter().sum::<f64>() - 2.0 * squares[r]) / area);
    }
    assert!(cotangents.iter().all(|&sum| sum > -1e-4));
    mesh
}

fn named(mesh: &Mesh, name: &str) -> Vec<[Point; 2]> {
    let has_name = |edge: &&Face| mesh.parts[edge.part as usize].names.iter().any(|n| n == name);
    mesh.boundary.iter().filter(has_name).map(|edge| mesh.segment(edge)).collect()
}

fn assert_covers(mesh: &Mesh, name: &str, [a, b]: [Point; 2]) {
    let edges = named(mesh, name);
    assert!(edges.as_flattened().iter().all(|&p| distance_to_segment(p, a, b) < 1e-12), "{name}");
    assert!((edges.iter().map(|&[p, q]| distance(p, q)).sum::<f64>() - distance(a, b)).abs() < 1e-12, "{name}");
}

pub fn star(center: Point, scale: f64, spokes: &[(f64, f64)]) -> Shape {
    let at = |(k, &(turn, radius)): (usize, &(f64, f64))| {
        Circle { center, radius: scale * radius }.at(TAU * (k as f64 + turn) / spokes.len() as f64)
    };
    Shape::Polygon(spokes.iter().enumerate().map(at).collect())
}

/// A star or a disc, with those of some random holes that fit.
fn domains() -> impl Strategy<Value = Domain> {
    let spokes = |most| prop::collection::vec((0.0..0.95, 0.1..1.0), 4..most);
    let hole = ([-0.8..0.8, -0.8..0.8], 0.01..0.4, prop::option::of(spokes(7)));
    (prop::option::weighted(0.7, spokes(24)), prop::collection::vec(hole, 0..12), any::<bool>()).prop_map(
        |(outer, holes, clockwise)| {
            let shape =
                |center, scale, spokes: Option<Vec<_>>| spokes.map_or(disc(center, scale), |s| star(center, scale, &s));
            let mut domain = Domain::within(shape([0.0; 2], 1.0, outer));
            if let (Shape::Polygon(vertices), true) = (&mut domain.outer, clockwise) {
                vertices.reverse();
            }
            for (center, scale, spokes) in holes {
                domain.holes.push(shape(center, scale, spokes));
                if checked(&domain).is_err() {
                    domain.holes.pop();
                }
            }
            domain
        },
    )
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn random_domains_mesh_and_refine(domain in domains(), size in 0.08..1.5) {
        let mesh = meshed(&domain, size);
        prop_assert!(mesh.quality().min_h > 1e-7, "refinement ran away");
        let fine = mesh.refine();
        assert_sound(&fine);
        prop_assert!((curved_area(&fine) - contours(&domain).area()).abs() < 1e-11);
        prop_assert!(fine.quality().min_angle > mesh.quality().min_angle.min(20.0) - 1e-6);
    }

    #[test]
    fn the_band_and_the_core_of_a_fine_mesh_fit_together(domain in domains(), size in 0.035..0.08) {
        meshed(&domain, size);
    }

    #[test]
    fn any_polygon_is_meshed_or_refused(vertices in prop::collection::vec([0..5u8, 0..5u8], 0..8)) {
        let domain = polygon(&vertices.iter().map(|p| p.map(|x| f64::from(x) / 10.0)).collect::<Vec<_>>());
        match checked(&domain) {
            Ok(_) => drop(meshed(&domain, 0.1)),
            Err(refusal) => prop_assert_eq!(refusal.field(), "domain.outer"),
        }
    }
}

#[test]
fn a_mesh_is_not_wastefully_fine_and_is_the_same_every_time() {
    let domain = Domain { holes: vec![disc([0.5, 0.0], 0.15)], ..Domain::within(disc([0.0; 2], 1.0)) };
    let mesh = meshed(&domain, 0.04);
    let (count, equilateral) = (mesh.cell_count() as f64, contours(&domain).area() / (3f64.sqrt() / 4.0 * 0.04 * 0.04));
    assert!(count < 1.5 * equilateral, "{count} against {equilateral}");
    assert!((count / Mesh::estimate_triangles(&contours(&domain), 0.04) - 1.0).abs() < 0.1);
    let again = meshed(&domain, 0.04);
    assert_eq!((mesh.points(), mesh.triangles()), (again.points(), again.triangles()));
}

#[test]
fn dragging_a_vertex_leaves_the_far_mesh_alone() {
    let far = |corner: Point| {
        let mesh = meshed(&polygon(&[[0.0, 0.0], [1.0, 0.0], corner, [0.0, 1.0]]), 0.05);
        (0..mesh.cell_count()).map(|t| mesh.corners(t)).filter(|c| c[0][0] < 0.7 && c[0][1] < 0.7).collect::<Vec<_>>()
    };
    assert_eq!(far([1.0, 1.0]), far([1.03, 1.02]));
}

#[test]
fn only_the_triangle_in_a_sharp_corner_is_thin() {
    for degrees in [0.1, 2.0, 15.0, 27.0, 29.0, 35.0, 45.0, 55.0, 59.0, 70.0f64] {
        let quality = meshed(&polygon(&[[0.0, 0.0], [1.0, 0.0], [1.0, degrees.to_radians().tan()]]), 0.05).quality();
        assert!(quality.min_angle > degrees.min(90.0 - degrees).min(28.0) - 1e-6);
        assert!(quality.min_h > 0.002 * degrees.to_radians(), "{degrees}°: {quality:?}");
    }
}

#[test]
fn narrow_gaps_are_meshed_finely_and_stay_sound() {
    let gap = 1e-5;
    let near_rim = Circle { center: [0.0; 2], radius: 0.7 - gap }.at(0.13);
    let tip = Circle { center: [0.0; 2], radius: 1.0 - gap }.at(0.13);
    for holes in [
        vec![disc(near_rim, 0.3)],
        vec![disc([-0.3, 0.01], 0.3), disc([0.3 + gap, 0.01], 0.3)],
        vec![Shape::Polygon(vec![tip, [0.0, 0.3], [0.0, -0.3]])],
        vec![disc([0.0; 2], 0.99)],
        vec![disc([0.3, 0.2], 1e-6)],
    ] {
        let fine = meshed(&Domain { holes, ..Domain::within(disc([0.0; 2], 1.0)) }, 1.0).refine();
        assert_sound(&fine);
        assert!(fine.quality().min_angle > 20.0);
    }
}

#[test]
fn any_scale_and_offset_is_meshed() {
    for (scale, offset) in [(1e-9, 0.0), (1e-80, 0.0), (1e80, 0.0), (1.0, 1e6), (1e-2, -1e6)] {
        let place = |p: Point| p.map(|x| offset + scale * x);
        let mut domain = polygon(&[[0.0, 0.0], [1.0, 0.1], [0.9, 1.0], [0.0, 0.8]].map(place));
        domain.holes.push(disc(place([0.5, 0.5]), 0.2 * scale));
        assert!((250..600).contains(&meshed(&domain, 0.1 * scale).triangles().len()));
    }
}

#[test]
fn an_outline_of_ten_thousand_vertices_is_meshed() {
    let spokes: Vec<_> = (0..10_000).map(|k| (0.0, 1.0 + 0.2 * (f64::from(k) * PI / 500.0).sin())).collect();
    assert!(meshed(&Domain::within(star([0.0; 2], 1.0, &spokes)), 0.2).triangles().len() < 80_000);
}

#[test]
fn impossible_meshes_are_refused() {
    let square = polygon(&SQUARE);
    let strip = polygon(&[[0.0, 0.0], [1.0, 0.0], [1.0, 1e-7], [0.0, 1e-7]]);
    let pinched = Domain { holes: vec![disc([0.5, 0.3], 0.299_999)], ..square.clone() };
    for (domain, size, budget) in
        [(&square, 1e-300, BUDGET), (&square, f64::NAN, BUDGET), (&strip, 1.0, BUDGET), (&pinched, 1.0, 500)]
    {
        assert_eq!(
            Mesh::delaunay(&contours(domain), &Size::Uniform(size), &[], budget).unwrap_err().field(),
            "mesh.size"
        );
    }
    for (domain, cells) in [(&square, [0, 1]), (&square, [u32::MAX; 2]), (&pinched, [2, 2])] {
        assert_eq!(grid(domain, cells).unwrap_err().field(), "mesh.grid");
    }
}

#[test]
fn sides_keep_the_numbers_that_the_user_gave() {
    let vertices = [[0.0, 1.0], [2.0, 1.0], [2.0, 1.0], [2.0, 0.5], [2.0, 0.0], [0.0, 0.0], [1e-13, 1.0]];
    let domain = polygon(&vertices);
    for mesh in [meshed(&domain, 0.3), grid(&domain, [3, 2]).unwrap()] {
        for mesh in [mesh.refine(), mesh.bisect(&[0, 1, 5]), mesh] {
            assert_sound(&mesh);
            for k in [1, 3, 4, 5, 6] {
                assert_covers(&mesh, &format!("outer.{k}"), [vertices[k - 1], vertices[k]]);
            }
        }
    }
    assert_eq!(grid(&domain, [3, 3]).unwrap_err().message.key, "mesh.grid-misses-vertex");
}

#[test]
fn a_grid_has_its_textbook_measures() {
    let mesh = grid(&polygon(&SQUARE), [4, 4]).unwrap();
    assert_eq!((mesh.triangles()[0], mesh.edges().ends.len()), ([0, 1, 6], 56));
    let quality::Quality { h, min_h, min_angle, area, regularity } = mesh.refine().quality();
    let root = 2f64.sqrt();
    for (found, exact) in
        [(h, root / 8.0), (min_h, root / 8.0), (min_angle, 45.0), (area, 1.0), (regularity, 1.0 + root)]
    {
        assert!((found - exact).abs() < 1e-12);
    }
}

#[test]
fn repeated_bisection_keeps_shapes_regular() {
    let mut mesh = meshed(&Domain { holes: vec![disc([0.3, 0.0], 0.3)], ..Domain::within(disc([0.0; 2], 1.0)) }, 2.0);
    for round in 0..40 {
        let radius = 0.5 * 0.7f64.powi(round);
        mesh = mesh.brush(Circle { center: [0.3, 0.3], radius }).brush(Circle { center: [0.6, 0.8], radius });
    }
    assert_sound(&mesh);
    let quality = mesh.quality();
    assert!(quality.min_angle > 12.0 && quality.min_h < 1e-6, "{quality:?}");

    let coarse = meshed(&polygon(&SQUARE), 0.3);
    let fine = coarse.bisect(&[0, 7]);
    let mut areas = vec![0.0; coarse.triangles().len()];
    fine.parents.iter().enumerate().for_each(|(t, &parent)| areas[parent as usize] += triangle::area(fine.corners(t)));
    assert!(areas.iter().enumerate().all(|(t, area)| (area - triangle::area(coarse.corners(t))).abs() < 1e-15));
    assert!(fine.parents.iter().filter(|&&parent| parent == 7).count() > 1);
}

#[test]
fn vertices_move_only_within_the_domain() {
    let mesh = grid(&polygon(&SQUARE), [2, 2]).unwrap();
    let moved = mesh.move_vertices(&[(4, [0.6, 0.4]), (1, [0.3, 1e-9])]).unwrap();
    assert_eq!((moved.points()[4], moved.points()[1]), ([0.6, 0.4], [0.3, 0.0]));
    for (vertex, to, key) in [
        (4, [0.9, 0.1], "mesh.move-folds"),
        (4, [1e300, 1e300], "mesh.move-folds"),
        (1, [0.5, 0.1], "mesh.move-off-boundary"),
        (0, [0.1, 0.0], "mesh.move-off-boundary"),
        (9, [0.5, 0.5], "mesh.move-unknown"),
    ] {
        assert_eq!(mesh.move_vertices(&[(vertex, to)]).unwrap_err().message.key, key);
    }
}

#[test]
fn the_locator_finds_every_point_and_the_nearest_triangle() {
    let mesh = meshed(&Domain { holes: vec![disc([0.0; 2], 0.2)], ..Domain::within(disc([0.0; 2], 1.0)) }, 0.15);
    let locator = Locator::new(&mesh);
    for t in 0..mesh.cell_count() {
        assert_eq!(locator.find(&mesh, triangle::inscribed_circle(mesh.corners(t)).center).unwrap().0, t);
    }
    for edge in &mesh.boundary {
        assert!(locator.find(&mesh, mesh.midpoint(mesh.ends(edge))).is_some());
        assert_eq!(locator.nearest(&mesh, mesh.true_edge(edge).at(0.5)).0, edge.cell());
    }
    assert!([[0.0, 0.0], [2.0, 0.0], [f64::NAN, 0.0]].iter().all(|&p| locator.find(&mesh, p).is_none()));
}

#[test]
fn a_listed_mesh_is_mended_and_named() {
    let ring = meshed(&Domain { holes: vec![disc([0.5, 0.5], 0.3)], ..polygon(&SQUARE) }, 0.5);
    let n = ring.points().len() as u32;
    // An unused point, then an island in the hole, listed clockwise.
    let points = [ring.points(), &[[9.0, 9.0], [0.4, 0.4], [0.6, 0.4], [0.5, 0.6]]].concat();
    let triangles = [ring.triangles(), &[[n + 1, n + 3, n + 2]]].concat();
    let mesh = listed(points, triangles, BTreeMap::from([("shore".to_owned(), vec![[n + 2, n + 1]])])).unwrap();
    assert_sound(&mesh);
    assert_covers(&mesh, "shore", [[0.4, 0.4], [0.6, 0.4]]);
    assert_eq!(named(&mesh, "hole1").len() + named(&mesh, "outer").len(), mesh.boundary.len());
    assert!(named(&mesh, "hole1").iter().all(|&[p, _]| (distance(p, [0.5, 0.5]) - 0.3).abs() < 1e-12));
    assert_eq!(mesh.components([].into_iter()), [vec![0; n as usize], vec![1; 3]].concat());
}

#[test]
fn a_listed_mesh_is_refused_with_the_reason() {
    let more =
        [[0.5, 0.5], [1.0, 1.0], [0.6, 0.1], [0.9, 0.1], [0.9, 0.4], [2.0, 0.2], [0.333_333, 0.333_334], [2.0, 1.0]];
    let listed = |triangles: &[[u32; 3]]| listed([&SQUARE[..], &more].concat(), triangles.to_vec(), BTreeMap::new());
    for (triangles, key) in [
        (&[][..], "mesh.no-triangles"),
        (&[[0, 1, 99]], "mesh.bad-index"),
        (&[[0, 1, 1]], "mesh.flat-triangle"),
        (&[[0, 4, 2]], "mesh.flat-triangle"),
        (&[[0, 1, 2], [2, 1, 0]], "mesh.overlap"),
        (&[[0, 1, 2], [0, 1, 3]], "mesh.overlap"),
        (&[[0, 1, 2], [6, 7, 8]], "mesh.overlap"),
        (&[[0, 1, 2], [0, 7, 8]], "mesh.overlap"),
        (&[[0, 1, 2], [6, 9, 8]], "mesh.overlap"),
        (&[[0, 1, 2], [0, 4, 3], [4, 2, 3]], "mesh.hanging-node"),
        (&[[0, 1, 2], [0, 10, 3], [10, 2, 3]], "mesh.hanging-node"),
        (&[[0, 1, 2], [0, 5, 3]], "mesh.double-node"),
    ] {
        assert_eq!(listed(triangles).unwrap_err().message.key, key, "{triangles:?}");
    }
    assert_eq!(listed(&[[0, 1, 2], [2, 9, 11]]).unwrap().parts.len(), 1, "triangles may meet at a vertex");
}

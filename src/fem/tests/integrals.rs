//! Each kind of integral, against closed forms and identities.

use common::formula::Side;

use super::meshes::{centre, disc, quarter_ring, unit_box};
use super::*;
use crate::fem::assembly::add_by_cell;
use crate::fem::norms;
use crate::form::{Domain, diameter, div, dot, grad, jump, known, normal, parameter, test, trial};
use crate::linalg::vector::noise;
use crate::mesh::ReferenceCell::{self, Interval, Quadrilateral, Tetrahedron, Triangle};
use crate::mesh::{Face, Part};

const LINEAR: [(ReferenceCell, &str); 4] =
    [(Interval, "P1"), (Triangle, "P1"), (Quadrilateral, "Q1"), (Tetrahedron, "P1")];

fn random_function(space: &Rc<Space>) -> Function {
    Function { space: space.clone(), values: noise(7).take(space.size).collect() }
}

fn stiffness(d: usize) -> Formula {
    dot(&grad(&trial(0), d), &grad(&test(0), d))
}

/// Tags the cells beyond x = ½ with 1, and makes the faces on x = ½ a new last part.
fn in_halves(mut mesh: Mesh) -> Mesh {
    let tag = |cell: usize| u32::from(centre(&mesh, mesh.vertices(cell).iter().copied())[0] > 0.5);
    let between = mesh.inner_faces().filter(|[first, second]| tag(first.cell()) != tag(second.cell()));
    let interfaces = between.map(|[face, _]| Face::new(face.cell(), face.side(), mesh.parts.len() as u32)).collect();
    (mesh.cell_tags, mesh.interfaces) = ((0..mesh.cell_count()).map(tag).collect(), interfaces);
    mesh.parts.push(Part { names: Vec::new(), kind: crate::mesh::PartKind::Inner });
    mesh
}

/// A wall of two materials, with a source on the face between them. Its temperature is linear in each.
fn assert_wall_is_exact(mesh: Mesh, element: &str) {
    let (d, space) = (mesh.dimension(), space(mesh, &[element]));
    let (material, middle) = (|tag| Measure::over(Domain::TaggedCells(vec![tag])), Domain::Faces(vec![2 * d as u32]));
    let problem = Problem {
        a: stiffness(d) * material(0) + 4.0 * stiffness(d) * material(1),
        l: 2.0 * test(0) * Measure::over(middle),
        dirichlet: vec![Dirichlet::scalar(vec![0, 1], parse("x"))],
        ..Problem::default()
    };
    // With m the value in the middle, the fluxes balance if 2m − 8(1 − m) = 2.
    assert!(norm(&problem.solve(&space), &[parse("min(2x, 1)") - known(0, 0)]) < 1e-13, "{element} in dimension {d}");
}

#[test]
fn tags_on_cells_and_inner_faces_pose_a_wall_of_two_materials() {
    LINEAR.into_iter().for_each(|(cell, element)| assert_wall_is_exact(in_halves(unit_box(cell, 4)), element));
}

#[test]
fn tags_outlast_refinement() {
    let coarse = in_halves(unit_box(Triangle, 4));
    let marked: Vec<u32> = coarse.interfaces.iter().map(|face| face.cell() as u32).collect();
    let bisected = coarse.bisect(&marked).bisect(&marked);
    assert_wall_is_exact(bisected.refine(), "P1");
    assert_wall_is_exact(bisected, "P2");
}

#[test]
fn a_point_load_gives_greens_function() {
    let space = space(unit_box(Interval, 7), &["P1"]);
    let problem = Problem {
        a: stiffness(1) * dx(),
        l: test(0) * Measure::over(Domain::Point([0.37, 0.0, 0.0])),
        dirichlet: vec![Dirichlet::scalar(all_parts(&space), parse("0"))],
        ..Problem::default()
    };
    for (&x, u) in space.mesh.coordinates().iter().zip(problem.solve(&space).values) {
        assert!((u - (x * 0.63).min(0.37 * (1.0 - x))).abs() < 1e-15);
    }

    // On the disc, G = −ln(r)/2π.
    let space = super::space(disc(2), &["P2"]);
    let problem = Problem {
        a: stiffness(2) * dx(),
        l: test(0) * Measure::over(Domain::Point([0.0; 3])),
        dirichlet: vec![Dirichlet::scalar(vec![0], parse("0"))],
        ..Problem::default()
    };
    let found = integral(&problem.solve(&space), known(0, 0), Measure::over(Domain::Point([0.3, -0.4, 0.0])));
    assert!((found - 2_f64.ln() / std::f64::consts::TAU).abs() < 1e-4, "{found}");
}

#[test]
fn a_point_is_found_in_every_shape_and_refused_outside() {
    for (cell, element) in LINEAR {
        let (space, x) = (space(unit_box(cell, 3), &[element]), [0.31, 0.72, 0.15]);
        let x = [0, 1, 2].map(|axis| if axis < cell.dimension() { x[axis] } else { 0.0 });
        let at = |x| integrate(&space, [parse("x + 2y") + 3.0 * z()], &Measure::over(Domain::Point(x)), Inputs::NONE);
        assert!((at(x).unwrap()[0] - (x[0] + 2.0 * x[1] + 3.0 * x[2])).abs() < 1e-12);
        assert!(at([1.01, x[1], x[2]]).is_err());
    }
}

#[test]
fn a_periodic_node_on_a_dirichlet_side_stays_fixed_and_fixes_its_partner() {
    let space = space(unit_box(Triangle, 4), &["P2"]);
    let problem = Problem {
        a: stiffness(2) * dx(),
        dirichlet: vec![Dirichlet::scalar(vec![1], parse("3"))],
        periodic: meshes::periodic_pairs(&space, [0, 1]).unwrap(),
        ..Problem::default()
    };
    assert!(problem.solve(&space).values.iter().all(|u| (u - 3.0).abs() < 1e-13));
    assert_eq!(meshes::periodic_pairs(&space, [0, 2]), None);
}

/// On each cell, ∫ div w dx = ∮ w·n ds. That ties second derivatives and the Piola mapping to normals and face weights.
#[test]
fn the_divergence_theorem_holds_on_every_kind_of_cell() {
    let curved_fluxes = Space::product(Geometry::new(Rc::new(disc(0)), 3), Element::named("RT0", Triangle));
    let spaces = [
        space(unit_box(Interval, 5), &["Hermite"]),
        space(unit_box(Tetrahedron, 3), &["P2"]),
        space(unit_box(Quadrilateral, 3), &["Q2"]),
        space(quarter_ring(3), &["Q2"]),
        space(disc(0), &["P3"]),
        Rc::new(curved_fluxes),
    ];
    for space in spaces {
        let (u, d) = (random_function(&space), space.mesh.dimension());
        let w = if space.element().components() == 1 { grad(&known(0, 0), d) } else { vec![known(0, 0), known(0, 1)] };
        // The weight keeps the cells' terms from cancelling.
        let w: Vec<Formula> = w.into_iter().map(|component| parse("1 + x") * component).collect();
        let over = |domain| Measure::over(domain).by(crate::form::Quadrature::Degree(if d == 3 { 4 } else { 24 }));
        let outflow = integral(&u, dot(&w, &normal(d)), over(Domain::Faces(all_parts(&space))))
            + integral(&u, jump(&dot(&w, &normal(d))), over(Domain::InnerFaces));
        let source = integral(&u, div(&w), over(Domain::Cells));
        assert!((source / outflow - 1.0).abs() < 1e-9, "{}: {source} and {outflow}", space.element().name);
    }
}

#[test]
fn conforming_functions_do_not_jump() {
    for (cell, element) in [(Triangle, "P3"), (Quadrilateral, "Q2"), (Tetrahedron, "P3"), (Interval, "Hermite")] {
        let u = random_function(&space(unit_box(cell, 3), &[element]));
        assert!(integral(&u, jump(&known(0, 0)).squared(), Measure::over(Domain::InnerFaces)) < 1e-26, "{element}");
    }
}

#[test]
fn rough_data_are_integrated_on_intervals_triangles_and_quadrilaterals() {
    let peak = 1e-4 * std::f64::consts::PI.sqrt();
    let along_x = [("exp(-((x - 0.41)/1e-4)^2)", peak), ("x > 0.283", 0.717)];
    let in_plane =
        [("exp(-((x - 0.41)^2 + (y - 0.62)^2)/1e-8)", peak * peak), ("r < 0.7", 0.49 * std::f64::consts::FRAC_PI_4)];
    for (cell, element) in &LINEAR[..3] {
        let space = space(unit_box(*cell, 3), &[element]);
        for (text, exact) in along_x.iter().chain(in_plane.iter().filter(|_| *cell != Interval)) {
            let f = parse(text);
            let load = assemble_vector(&space, &(&f * test(0) * dx().with_data([&f])), Inputs::NONE).unwrap();
            assert!((load.iter().sum::<f64>() / exact - 1.0).abs() < 1e-3, "{text} on {cell:?}");
        }
    }
}

#[test]
fn a_coefficient_that_jumps_on_a_face_has_a_value_on_each_side() {
    for (cell, element) in LINEAR {
        let (space, a) = (space(unit_box(cell, 4), &[element]), parse("if(x < 0.5, 1, 4)"));
        let integrands = [jump(&a) * &normal(1)[0], a.on(Side::Plus) * a.on(Side::Minus) * jump(&a).abs()];
        let [jumps, products] =
            integrate(&space, integrands, &Measure::over(Domain::InnerFaces), Inputs::NONE).unwrap();
        assert!((jumps + 3.0).abs() < 1e-13 && (products - 12.0).abs() < 1e-12, "{cell:?}");
    }
}

#[test]
fn the_time_parameters_and_diameters_are_read_at_run_time() {
    let space = space(
        Mesh::from_cells(Triangle, vec![0.0, 0.0, 4.0, 0.0, 4.0, 3.0, 0.0, 3.0], vec![0, 1, 2, 0, 2, 3]),
        &["P0"],
    );
    let form = Formula::input(Input::Time) * diameter() * dx()
        + parameter(1) * diameter() * Measure::over(Domain::InnerFaces)
        + diameter() * Measure::over(Domain::Faces(vec![0])).within(vec![1]);
    let mut by_cell = [0.0; 2];
    add_by_cell(&space, &form, Inputs { parameters: &[0.0, 10.0], time: 2.0, ..Inputs::NONE }, &mut by_cell).unwrap();
    let shared = 2.0 * 5.0 * 6.0 + 10.0 * 25.0 / 2.0;
    assert!((by_cell[0] - shared).abs() + (by_cell[1] - shared - 25.0).abs() < 1e-12, "{by_cell:?}");
}

#[test]
fn the_closed_forms_for_p1_agree_with_the_engine() {
    let u = random_function(&space(unit_box(Triangle, 5), &["P1"]));
    for (quick, general) in norms::integrals_of_p1(&u, 3.0).into_iter().zip(norms::integrals(&u, 3.0).unwrap()) {
        assert!((quick / general - 1.0).abs() < 1e-13);
    }
}

#[test]
fn a_normal_inside_a_cell_and_a_jump_on_the_boundary_are_refused() {
    let space = space(unit_box(Triangle, 2), &["P1"]);
    for form in [&normal(2)[0] * test(0) * dx(), jump(&test(0)) * Measure::over(Domain::Faces(vec![0]))] {
        assert_eq!(assemble_vector(&space, &form, Inputs::NONE).unwrap_err().message.key, "form.needs-face");
    }
}

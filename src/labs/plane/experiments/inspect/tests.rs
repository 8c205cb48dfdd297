use common::geometry::dot;
use common::inspection::*;
use common::message::Refusal;
use common::scene::Pick;
use serde_json::{Value, json};

use crate::fem::constraints::Constraints;
use crate::fem::plane::system::{load, stiffness};
use crate::labs::Unobserved;
use crate::labs::plane::problem::PlaneProblem;
use crate::labs::plane::session::Session;
use crate::labs::plane::tests::{ELEMENTS, disc, scene, with};
use crate::linalg::vector::noise;

fn attempt(question: &str, inspect: Value, keys: Value) -> Result<Value, Refusal> {
    let view = json!({"view": {"question": question, "inspect": inspect}});
    Session::default().answer(question, &scene(with(keys, view)), &mut Unobserved)
}

/// The answer as the page reads it, which also shows that it holds no NaN.
fn ask<T: serde::de::DeserializeOwned>(question: &str, inspect: Value, keys: Value) -> T {
    serde_json::from_value(attempt(question, inspect, keys).unwrap()).unwrap()
}

#[track_caller]
fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-10 * expected.abs().max(1.0), "{found} against {expected}");
}

/// Curved edges, every term of the operator, and every kind of boundary condition.
fn general(element: &str) -> Value {
    json!({
        "domain": with(disc(), json!({"holes": [{"polygon": [[-0.3, -0.2], [0.3, -0.2], [0, 0.3]]}]})),
        "mesh": {"size": 0.9}, "element": element,
        "equation": {"sign": "+", "A": [["2+x", "1/2"], ["0", "3+y"]], "b": ["y", "1"], "c": "-1", "f": "exp(x)"},
        "boundary": [{"on": "outer", "robin": {"alpha": "2+x", "g": "y"}}, {"on": "hole1", "dirichlet": "1+x"},
            {"on": "hole1.2", "neumann": "3"}]
    })
}

#[test]
fn a_p1_triangle_has_the_closed_forms() {
    let keys = json!({"domain": disc(), "mesh": {"size": 0.5}});
    let facts: triangle::TriangleFacts = ask("triangle", json!({"triangle": [0.3, 0.4]}), keys);
    let triangle::Shape { sides, area, rho, .. } = facts.shape;
    for (r, s) in (0..3).flat_map(|r| (0..3).map(move |s| (r, s))) {
        assert_near(facts.local.stiffness[r][s], dot(sides[r], sides[s]) / (4.0 * area));
        assert_near(facts.mass[r][s], area / 12.0 * if r == s { 2.0 } else { 1.0 });
        assert_near(facts.local.load[r], area / 3.0);
    }
    assert_near(rho, 4.0 * area / sides.map(common::geometry::norm).iter().sum::<f64>());
    assert!(facts.laplacian);
}

#[test]
fn an_inner_node_of_a_grid_has_the_five_point_stencil() {
    let facts: node::NodeFacts = ask("node", json!({}), json!({}));
    assert_eq!((facts.node.at, facts.triangles, facts.row_sum), ([0.5, 0.5], 6, 0.0));
    let stencil = [0.0, -1.0, -1.0, 4.0, -1.0, -1.0, 0.0];
    assert_eq!(facts.row.terms.len(), 7);
    facts.row.terms.iter().zip(stencil).for_each(|(&(_, entry), expected)| assert_near(entry, expected));
    assert_near(facts.row.load, 1.0 / 36.0);
}

#[test]
fn element_matrices_add_up_to_the_solvers_system() {
    for (element, _) in ELEMENTS {
        let (mut session, mut scene) = (Session::default(), scene(general(element)));
        let solved = session.solved(&PlaneProblem::read(&scene).unwrap(), &mut Unobserved).unwrap();
        let (space, bvp) = (&solved.space, &solved.bvp);
        let matrix = stiffness(space, bvp, &Constraints::new(space.size, [])).unwrap().unknowns;
        let load = load(space, bvp, solved.method.load_quadrature()).unwrap();
        let u = &solved.u.as_ref().unwrap().values;
        for (i, &expected) in load.iter().enumerate() {
            scene.view.inspect.node = Some(Pick::Number(i + 1));
            let node::NodeFacts { row, node, .. } =
                serde_json::from_value(session.answer("node", &scene, &mut Unobserved).unwrap()).unwrap();
            row.terms.iter().for_each(|(j, entry)| assert_near(*entry, matrix.get(i, j.number - 1)));
            assert_near(row.load, expected);
            if !node.fixed && row.omitted == 0 {
                assert_near(row.terms.iter().map(|(j, entry)| entry * u[j.number - 1]).sum(), row.load);
            }
        }
    }
}

#[test]
fn assembly_starts_empty_and_ends_with_the_whole_matrix() {
    let at = |step: usize, cells: u32| -> assembly::AssemblyFacts {
        ask("assembly", json!({"step": step}), json!({"mesh": {"grid": [cells, cells]}}))
    };
    assert!(at(0, 2).sums.iter().flatten().all(Option::is_none) && at(0, 6).local.is_none());
    assert_eq!(at(1, 2).sums.iter().flatten().flatten().count(), 9);
    let last = at(1000, 2);
    assert_eq!((last.step, last.local.unwrap().number), (8, 8));
    assert_near(last.sums[4][4].unwrap(), 4.0);
    assert_near(last.load.iter().flatten().sum(), 1.0);
    // A node has an entry with itself, and an edge has two.
    assert_eq!(at(72, 6).block.unwrap().pattern.concat().matches('x').count(), 49 + 2 * 120);
}

#[test]
fn an_entry_is_the_sum_of_its_triangles_parts_in_every_numbering() {
    for ((element, _), numbering) in ELEMENTS.into_iter().zip(matrix::NUMBERINGS) {
        let inspect = json!({"numbering": numbering, "entry": [[0.9, 0.1], [0.9, 0.1]], "span": 5});
        let facts: matrix::MatrixFacts = ask("matrix", inspect, general(element));
        let entry = facts.entry.unwrap();
        assert_near(entry.parts.iter().map(|part| part.value).sum(), entry.value);
        let [row, column] = [0, 1].map(|k| entry.place[k] - facts.block.first[k]);
        assert_eq!(facts.block.values[row][column], Some(entry.value));
    }
}

#[test]
fn the_numbering_decides_bandwidth_and_fill() {
    let facts: matrix::MatrixFacts = ask("matrix", json!({"fill": true}), json!({"mesh": {"grid": [14, 14]}}));
    let [natural, random, banded, reduced] = facts.costs[..] else { panic!("four numberings") };
    assert_eq!((facts.size, natural.bandwidth), (169, 14));
    assert!(random.bandwidth > 100 && banded.bandwidth <= 14, "{:?}", facts.costs);
    assert!(reduced.fill < natural.fill && natural.fill < random.fill, "{:?}", facts.costs);
    assert_eq!(facts.block.pattern.concat().matches('+').count() as u64, natural.fill);
}

#[test]
fn the_three_ways_give_one_solution_and_the_first_loses_symmetry() {
    let symmetric = |element| json!({"element": element, "boundary": [{"on": "all", "dirichlet": "1 + xy"}]});
    for (element, _) in ELEMENTS {
        for (keys, expected) in [(symmetric(element), [false, true, true]), (general(element), [false; 3])] {
            let facts: dirichlet::DirichletFacts = ask("dirichlet", json!({}), keys);
            assert!(facts.ways.iter().map(|way| way.symmetric).eq(expected));
            facts.ways.iter().for_each(|way| assert_near(way.difference.unwrap(), 0.0));
            assert_eq!(facts.ways[2].size, facts.nodes - facts.fixed.len());
        }
    }
}

#[test]
fn the_bounds_hold_on_random_and_on_flat_triangles() {
    let mut random = noise(7).map(|x| 4.0 * x - 2.0);
    for ((element, _), squash) in ELEMENTS.into_iter().flat_map(|e| [1.0, 1.0, 0.1, 1e-3].map(|squash| (e, squash))) {
        let corners = [(); 3].map(|()| [1.0, squash].map(|scale| scale * random.next().unwrap()));
        let inspect = json!({"corners": corners, "function": "sin(2x + y) + x^4 y"});
        let facts: reference::ReferenceFacts = ask("reference", inspect, json!({"element": element}));
        for bounded in [facts.norm, facts.inverse_norm, facts.error] {
            assert!(0.0 < bounded.value && bounded.value <= bounded.bound, "{element} {corners:?} {bounded:?}");
        }
    }
}

#[test]
fn the_reference_triangle_has_its_known_numbers() {
    let on_reference = |element: &str, function: &str| -> reference::ReferenceFacts {
        ask("reference", json!({"corners": reference::REFERENCE, "function": function}), json!({"element": element}))
    };
    // Πx² = x, and ∫ (2x − 1)² = 1/6.
    let facts = on_reference("P1", "x^2");
    assert_near(facts.error.value, (1.0_f64 / 6.0).sqrt());
    assert_near(facts.seminorm, 2.0_f64.sqrt());
    assert_near(facts.norm.value * facts.inverse_norm.value, 1.0);
    assert_near(facts.largest_angle, 90.0);
    assert_eq!(on_reference("P2", "x^2 - 3xy").error.value, 0.0);
    // Ĉ is not much more than it need be.
    let facts = on_reference("P1", "x^2 + y^2");
    let constant = facts.constant * facts.shape.rho.powi(2) / facts.shape.h;
    assert!((0.5 * constant..constant).contains(&(facts.error.value / facts.seminorm)));
}

#[test]
fn each_rule_is_exact_to_its_degree_and_no_further() {
    let of = |f: &str| -> quadrature::QuadratureFacts {
        ask("quadrature", json!({"corners": reference::REFERENCE, "integrand": f}), json!({}))
    };
    let exact = |f| of(f).rules.iter().map(|rule| rule.error == Some(0.0)).collect::<Vec<_>>();
    assert_eq!([exact("1 + x - 3y"), exact("x^2"), exact("x^3")], [[true; 3], [false, false, true], [false; 3]]);
    let facts = of("x^2");
    assert_near(facts.integral, 1.0 / 12.0);
    assert_near(facts.rules[0].value.unwrap(), 1.0 / 6.0);
    assert_near(facts.rules[1].value.unwrap(), 1.0 / 18.0);
    let chart = of("exp(x + 2y)").chart.unwrap();
    for (series, order) in chart.series.iter().zip([2.0, 2.0, 4.0]) {
        assert!(((series.pieces[0][3][1] / series.pieces[0][4][1]).log2() - order).abs() < 0.05);
    }
    let singular = of("1/r");
    assert!(singular.doubt.is_some() && singular.rules[0].value.is_none());
}

#[test]
fn awkward_problems_and_selections_get_an_answer_or_a_refusal() {
    let problems = [
        json!({"mesh": {"grid": [1, 1]}}),
        json!({"equation": {"A": [["1", "0"], ["0", "-1"]]}}),
        json!({"equation": {"f": "x - 1/2"}, "boundary": [{"on": "all", "neumann": "0"}]}),
        json!({"element": "CR", "edge_node": 0.3}),
    ];
    let wild = json!({"node": 0, "triangle": [1e300, -1e300], "entry": [u32::MAX, 0], "snap": true, "span": 0,
        "first": [u32::MAX, 0], "step": u32::MAX, "numbering": "fill-reducing", "fill": true});
    for keys in problems {
        for question in ["node", "triangle", "matrix", "assembly", "dirichlet", "reference", "quadrature"] {
            for inspect in [json!({}), wild.clone()] {
                assert!(attempt(question, inspect, keys.clone()).unwrap().is_object());
            }
        }
    }
    let refused = |question, inspect, keys| attempt(question, inspect, keys).unwrap_err().field;
    assert_eq!(refused("reference", json!({"corners": [[0, 0], [1, 1], [2, 2]]}), json!({})), "view.inspect.corners");
    assert_eq!(refused("quadrature", json!({"integrand": "ln(-x)"}), json!({})), "view.inspect.integrand");
    assert_eq!(refused("dirichlet", json!({}), json!({"mesh": {"grid": [150, 150]}})), "mesh");
    assert!(attempt("errors", json!({}), json!({})).unwrap().is_null());
}

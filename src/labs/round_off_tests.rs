//! Round-off is never shown as a result, and a true error is never taken for round-off.

use std::fs;

use common::figure::{Cell, Figure};
use common::lesson::Source;
use common::message::Language;
use common::report::{Norm, Report};
use common::scene::Scene;
use common::scene::examples::Example;
use serde_json::{Value, json};

use super::one_dimensional::testing::scene;
use super::{Unobserved, line, main_figures, mixed, residuals, side_figures};

fn solve(lab: &str, keys: &Value) -> Report {
    super::solve(&scene(lab, keys.clone()), &mut Unobserved).unwrap_or_else(|refusal| panic!("{keys}: {refusal}"))
}

fn with(mut keys: Value, more: Value) -> Value {
    keys.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    keys
}

/// The problem on an interval that `exact` solves.
fn manufactured(exact: &str, k: &str) -> Value {
    let auto = json!({"dirichlet": "auto"});
    json!({"exact": exact, "equation": {"k": k, "f": "auto"}, "left": auto, "right": auto})
}

/// The same on a square.
fn on_square(exact: &str, [low, high]: [f64; 2], cells: u32) -> Value {
    json!({"domain": {"outer": {"polygon": [[low, low], [high, low], [high, high], [low, high]]}},
        "exact": exact, "equation": {"f": "auto"}, "boundary": [{"on": "all", "dirichlet": "auto"}],
        "mesh": {"grid": [cells, cells]}})
}

/// The errors, on any level, that are not marked as round-off or that have an order.
fn unmarked(lab: &str, keys: &Value) -> Option<String> {
    let report = solve(lab, keys);
    let is_marked = |level: &&Report| {
        let errors = level.errors.as_ref().unwrap();
        errors.round_off.len() == errors.norms.0.len() && level.order.iter().all(|order| order.0.is_empty())
    };
    let level = report.levels.iter().chain([&report]).find(|level| !is_marked(level))?;
    Some(format!("\n{keys}: {:?}", level.errors))
}

#[test]
fn a_solution_in_the_space_has_only_round_off_on_an_interval() {
    let mut faults = String::new();
    for (method, exact) in [("FD", "1 + 3x"), ("P1", "7"), ("P1", "0"), ("P2", "x (1 - x)/3"), ("P3", "x^3 - 0.7x")] {
        for (size, k) in [("1", "1"), ("1e30", "1e-9"), ("1e-30", "1e9 (2 + x)")] {
            for more in [
                json!({"mesh": {"cells": 3}, "study": {"levels": 5}}),
                json!({"mesh": {"cells": 10_000}}),
                json!({"mesh": {"points": [0, 0.001, 0.3, 0.301, 1]}, "right": {"neumann": "auto"}}),
                json!({"interval": [1000, 1001]}),
                json!({"interval": [0, 1e-6], "left": {"robin": {"alpha": format!("1e6 ({k})"), "g": "auto"}}}),
            ] {
                let keys = with(manufactured(&format!("{size} ({exact})"), k), with(more, json!({"method": method})));
                // Differences are exact for a linear u only if k is constant.
                faults.extend((method != "FD" || !k.contains('x')).then(|| unmarked("line", &keys)).flatten());
            }
        }
    }
    for k in ["if(x < 1/2, 1, 4)", "if(x < 0.6, 1, 10)", "if(x < 0.6, 1e6, 1)"] {
        let wall = json!({"equation": {"k": k, "f": "0"}, "left": {"dirichlet": "20"}, "mesh": {"cells": 10}});
        faults.extend(unmarked("line", &with(wall, json!({"study": {"levels": 4}}))));
    }
    for method in ["collocation", "subdomain", "least-squares", "galerkin"] {
        for size in [1, 4, 8, 12] {
            faults.extend(unmarked("residuals", &json!({"method": method, "family": {"polynomial": size}})));
            let keys = json!({"method": method, "family": {"polynomial": size}});
            faults.extend(unmarked("residuals", &with(manufactured("1e9 x (1 - x)", "1 + x"), keys)));
        }
    }
    assert!(faults.is_empty(), "{faults}");
}

#[test]
fn a_solution_in_the_space_has_only_round_off_in_the_plane() {
    let mut faults = String::new();
    for (element, exact) in [("P1", "5"), ("P1", "x - 2y"), ("CR", "x + y"), ("P2", "x^2 + x y"), ("P3", "x^3 - y^2")] {
        for (size, square) in [("1", [0.0, 1.0]), ("1e30", [0.0, 1e-4]), ("1e-30", [1e4, 1e4 + 1.0])] {
            let keys = on_square(&format!("{size} ({exact})"), square, 3);
            faults.extend(unmarked("plane", &with(keys, json!({"element": element, "study": {"levels": 3}}))));
        }
        for more in [
            json!({"mesh": {"size": 0.015}}),
            json!({"mesh": {"grid": [4, 200], "stagger": true}}),
            json!({"boundary": [{"on": "all", "neumann": "auto"}], "mesh": {"grid": [40, 40]}}),
            json!({"equation": {"A": "1e6 (1 + x)", "b": ["1", "y"], "c": "-3", "f": "auto"}}),
            json!({"equation": {"A": [["1", "0"], ["0", "-0.3"]], "f": "auto"}, "mesh": {"size": 0.1}}),
            json!({"exact": null, "equation": {"f": "0"}, "boundary": [{"on": "all", "dirichlet": "x + y"}]}),
        ] {
            let keys = with(on_square(exact, [0.0, 1.0], 9), with(more, json!({"element": element})));
            // Crouzeix–Raviart is exact only for constant coefficients.
            faults.extend(
                (element != "CR" || keys["equation"]["b"].is_null()).then(|| unmarked("plane", &keys)).flatten(),
            );
        }
    }
    assert!(faults.is_empty(), "{faults}");
}

#[test]
fn a_small_true_error_keeps_its_order() {
    let order = |lab, keys: Value, norm| solve(lab, &keys).levels.last().unwrap().order_in(norm).unwrap_or(0.0);
    for exact in ["sin(πx)", "1e-40 sin(πx)", "1e40 sin(πx)", "1000 + sin(πx)"] {
        let cells = if exact.starts_with("1000") { 8 } else { 64 };
        let keys = with(
            manufactured(exact, "1 + x"),
            json!({"method": "P3", "mesh": {"cells": cells}, "study": {"levels": 3}}),
        );
        assert!((order("line", keys, Norm::L2) - 4.0).abs() < 0.05, "{exact}");
        let keys = with(on_square(exact, [0.0, 1.0], 4), json!({"element": "P3", "study": {"levels": 3}}));
        assert!((order("plane", keys, Norm::L2) - 4.0).abs() < 0.1, "{exact}");
    }
    let fine = with(on_square("sin(πx) sin(πy)", [0.0, 1.0], 48), json!({"element": "P3", "study": {"levels": 2}}));
    assert!((order("plane", fine, Norm::L2) - 4.0).abs() < 0.1);
    let stiff =
        with(manufactured("exp(-20x) sin(x)", "exp(20x)"), json!({"mesh": {"cells": 200}, "study": {"levels": 2}}));
    assert!((order("mixed", stiff, Norm::FluxL2) - 2.0).abs() < 0.1);
}

#[test]
fn a_fine_mesh_or_a_huge_contrast_does_not_turn_a_result_into_zero() {
    assert!(!solve("line", &json!({"mesh": {"cells": 100_000}})).is_round_off(Norm::L2));
    let fine = json!({"method": "FD", "mesh": {"cells": 100_000}, "view": {"question": "two-matrices"}});
    let Figure::System { table, .. } = &main_figures(&scene("line", fine)).unwrap().1.figures[0] else {
        panic!("a system")
    };
    assert_eq!(table.rows[0].last(), Some(&Cell::Fraction(1, 1)));

    let stiff = json!({"equation": {"k": "if(x < 1/2, 1e11, 1)"}, "left": {"dirichlet": "20"},
        "view": {"line": {"flux": true}}});
    let Figure::Chart(flux) = &main_figures(&scene("line", stiff)).unwrap().1.figures[1] else { panic!("a chart") };
    assert!(common::figure::heights([flux]).is_some_and(|[low, high]| high - low > 0.9));

    let sides =
        json!([{"on": "all", "neumann": 0}, {"on": "outer.4", "dirichlet": 0}, {"on": "outer.2", "dirichlet": 0.5}]);
    let layers = json!({"equation": {"A": "if(x < 1/2, 1, 1e9)", "f": 0}, "boundary": sides, "exact": null,
        "study": {"flux": true, "errors": false}});
    let outflow = solve("plane", &with(on_square("0", [0.0, 1.0], 100), layers)).flux.unwrap().outflow;
    assert!((outflow["outer.4"] - 1.0).abs() < 1e-4, "{outflow:?}");
}

#[test]
fn a_load_that_cancels_at_every_node_gives_zero() {
    let keys = with(on_square("sin(2πx) sin(πy)", [0.0, 1.0], 2), json!({"boundary": []}));
    let u = solve("plane", &keys).u.unwrap();
    assert_eq!([u.min, u.max, u.h1_seminorm], [0.0; 3]);
}

#[test]
fn a_zero_eigenvalue_is_zero_and_not_negative() {
    for cells in 3..9 {
        let keys =
            json!({"boundary": [{"on": "all", "neumann": "auto"}], "study": {"modes": true, "conditioning": true}});
        let report = solve("plane", &with(on_square("x", [0.0, 1.0], cells), keys));
        let modes = report.modes.unwrap();
        assert!(modes.negative == 0 && modes.eigenvalues[0] == 0.0 && modes.eigenvalues[1] > 9.0, "{modes:?}");
        assert_eq!(report.conditioning.unwrap().stiffness.min, Some(0.0));
    }
}

/// Where the figures of a scene whose data are of size 1 show a number that can only be round-off.
fn round_off_shown(scene: &Scene) -> Vec<String> {
    let is_tiny = |value: f64| value != 0.0 && value.abs() < 2e-13;
    let (Ok((_, main)), Ok(side)) = (main_figures(scene), side_figures(scene)) else { return Vec::new() };
    let is_faulty = |figure: &&Figure| match figure {
        // Round-off is the subject of this chart.
        Figure::Chart(chart) if chart.title.key == "line.quotients.errors" => false,
        Figure::Chart(chart) => {
            let heights =
                || chart.series.iter().flat_map(|series| series.pieces.iter().flatten()).map(|point| point[1]);
            let span = heights().fold(f64::MIN, f64::max) - heights().fold(f64::MAX, f64::min);
            if chart.y.log {
                heights().any(|height| is_tiny(10.0 * height))
            } else {
                chart.y.range.is_none() && span > 0.0 && span < 1e-9
            }
        }
        Figure::Table(table) | Figure::System { table, .. } => table.rows.iter().flatten().any(|cell| match *cell {
            Cell::Number(value, _) => is_tiny(value),
            Cell::Fixed(order, _) => order.abs() > 20.0,
            _ => false,
        }),
        Figure::Note(_) | Figure::Missing(..) => false,
    };
    let describe = |figure: &Figure| format!("\n{}: {:.90}", scene.to_json(), format!("{figure:?}"));
    main.figures.iter().chain(&side.figures).filter(is_faulty).map(describe).collect()
}

fn under_every_question(scene: Scene) -> Vec<Scene> {
    let names: Vec<&str> = match scene {
        Scene::Plane(_) => Vec::new(),
        Scene::Line(_) => line::EXPERIMENTS.iter().map(|entry| entry.name).collect(),
        Scene::Residuals(_) => residuals::EXPERIMENTS.iter().map(|entry| entry.name).collect(),
        Scene::Mixed(_) => mixed::EXPERIMENTS.iter().map(|entry| entry.name).collect(),
    };
    let ask = |name: &str| {
        let mut scene = scene.clone();
        (scene.view_mut().question, scene.view_mut().line.flux) = (Some(name.to_owned()), true);
        scene
    };
    names.into_iter().map(ask).collect()
}

#[test]
fn no_figure_of_an_example_a_lesson_or_an_exact_problem_shows_round_off() {
    let mut scenes: Vec<Scene> = Example::all().filter_map(Example::scene).flat_map(under_every_question).collect();
    for entry in fs::read_dir("www/lessons/scripts").unwrap() {
        let path = entry.unwrap().path();
        let text = fs::read_to_string(format!("www/lessons/en/{}.md", path.file_stem().unwrap().display())).unwrap();
        let source = Source { text, script: fs::read_to_string(path).unwrap(), language: Language::English };
        for step in source.posed(&|_| 0).unwrap().steps {
            let setting = step.setting;
            scenes.extend(setting.task.and_then(|task| task.solution(&setting.scene).ok()));
            scenes.extend([setting.asking, setting.scene]);
        }
    }
    let problems = ["0", "0.7", "0.1 + x/3", "x (1 - x)/3", "sin(2πx)"].map(|exact| manufactured(exact, "0.3"));
    let typed = [json!({"equation": {"f": "0"}, "left": {"dirichlet": "0.7"}, "right": {"neumann": "0"}}), json!({})];
    for keys in problems.into_iter().chain(typed) {
        scenes.extend(under_every_question(scene("residuals", keys.clone())));
        for mesh in [json!({"mesh": {"cells": 2}}), json!({"mesh": {"cells": 7}})] {
            let keys = with(keys.clone(), mesh);
            scenes.extend(under_every_question(scene("mixed", keys.clone())));
            for method in ["FD", "P1", "P3"] {
                scenes.extend(under_every_question(scene("line", with(keys.clone(), json!({"method": method})))));
            }
        }
    }
    let faults: String = scenes.iter().flat_map(round_off_shown).collect();
    assert!(faults.is_empty(), "{faults}");
}

#[test]
fn the_flux_through_a_wall_is_drawn_as_a_constant() {
    for (jump, cells) in [(0.5, 16), (0.6, 10), (0.6, 100_000)] {
        let wall = json!({"equation": {"k": format!("if(x < {jump}, 1, 4)"), "f": "0"}, "left": {"dirichlet": "20"},
            "mesh": {"cells": cells}, "view": {"line": {"flux": true}}});
        let Figure::Chart(chart) = &main_figures(&scene("line", wall)).unwrap().1.figures[1] else { panic!("a chart") };
        assert_eq!(common::figure::heights([chart]), None, "{jump}, {cells}");
    }
}

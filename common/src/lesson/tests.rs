//! The reader, on a small lesson and on what an author can get wrong in it.

use serde_json::json;

use super::patch;
use crate::lesson::markdown::{Setter, to_html};
use crate::lesson::progress::Progress;
use crate::lesson::{Lesson, is_name};
use crate::message::{Language, Message};

const TEXT: &str = "# A string

## Guess {#guess}
::: predict
Where is it lowest?
- [ ] At an end
- [x] In the middle
:::
By symmetry.

## Do {#do}
::: task
Refine.
- A small error
- Still solvable
:::
";

const SCRIPT: &str = r#"{
  "guess": {"scene": {"lab": "line", "mesh": {"cells": 2}, "exact": "x"}, "answer": {"mesh": {"cells": 4}}},
  "do": {"scene": {"exact": null}, "task": {"goals": ["{errors.l2}/{scene.mesh.cells} <= 1/8", "{status} is solved"],
         "free": ["mesh"], "solution": {"mesh": {"cells": 64}}}}
}"#;

fn read(text: &str, script: &str) -> Result<Lesson, Message> {
    super::Source { text: text.into(), script: script.into(), language: Language::English }.posed(&|_| 0)
}

fn html(source: &str) -> String {
    let typeset = &|tex: &str, _| format!("<math>{}</math>", tex.len());
    let address = &|lesson: Option<&str>| format!("/lab/?lang=it&lesson={}", lesson.unwrap_or("here"));
    to_html(source, &Setter { language: Language::English, typeset, address })
}

#[test]
fn punctuation_stays_with_the_formula_that_it_touches() {
    let unbroken = |inner: &str| format!(r#"<span class="unbroken">{inner}</span>"#);
    let (first, second) = (unbroken("(<math>1</math>),"), unbroken("<math>2</math>."));
    assert_eq!(html("So ($a$), and $bc$. Then"), format!("<p>So {first} and {second} Then</p>\n"));
}

#[test]
fn a_step_patches_the_scene_that_the_one_before_ended_on() {
    let steps = read(TEXT, SCRIPT).unwrap().steps;
    let (first, second) = (&steps[0].setting, &steps[1].setting);
    assert_eq!(
        [&first.asking, &first.scene, &second.scene].map(|scene| scene.as_interval().unwrap().mesh.cells),
        [2, 4, 4].map(Some)
    );
    assert!(first.scene.exact().is_some() && second.scene.exact().is_none());
    assert_eq!(steps[0].around_prediction().1[0].body.trim(), "By symmetry.");
}

#[test]
fn a_file_saved_on_windows_reads_the_same() {
    let saved = |text: &str| format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let [plain, windows] = [read(TEXT, SCRIPT), read(&saved(TEXT), &saved(SCRIPT))];
    assert_eq!(format!("{:?}", plain.unwrap()), format!("{:?}", windows.unwrap()));
}

#[test]
fn an_authors_slip_is_named() {
    for (right, wrong, named) in [
        ("# A string", "A string", "title"),
        (" {#do}", "", "Line 11"),
        ("{#do}", "{#guess}", "Two steps"),
        ("::: task", "::: tsak", "tsak"),
        ("solvable\n:::", "solvable", "not closed"),
        ("[x]", "[ ]", "exactly one"),
        ("- Still solvable\n", "", "goal"),
        (r#""do":"#, r#""done":"#, "done"),
        (r#""free""#, r#""fre""#, "fre"),
        (r#""cells": 2"#, r#""cels": 2"#, "mesh.cels"),
        (r#""lab": "line","#, "", "first step"),
        (r#""answer":"#, r#""example": "nothing", "answer":"#, "nothing"),
    ] {
        let fault = read(&TEXT.replace(right, wrong), &SCRIPT.replace(right, wrong)).unwrap_err();
        assert!(fault.text(Language::English).contains(named), "{}", fault.text(Language::English));
    }
}

#[test]
fn a_task_reads_the_report_and_lets_only_its_free_keys_change() {
    let lesson = read(TEXT, SCRIPT).unwrap();
    let (start, task) = (&lesson.steps[1].setting.scene, lesson.steps[1].setting.task.as_ref().unwrap());
    let met = |report| task.goal_states(start, &report).iter().map(|goal| goal.met).collect::<Vec<_>>();
    assert_eq!(met(json!({"errors": {"l2": 0.5}, "status": "solved"})), [true, true]);
    assert_eq!(met(json!({"errors": {"l2": 0.51}, "status": "solved"})), [false, true]);
    assert_eq!(met(json!({"status": "singular"})), [false, false]);
    assert_eq!(task.goal_states(start, &json!({"errors": {"l2": 1e-16, "round_off": ["l2"]}}))[0].value, Some(0.0));

    let forbidden_change = |patch| task.forbidden_change(start, &patch::patched(start, &patch).unwrap());
    assert_eq!(forbidden_change(json!({"mesh": {"refine": 2}, "view": {"question": "lax"}})), None);
    assert_eq!(forbidden_change(json!({"interval": [0, 1]})), None);
    assert_eq!(forbidden_change(json!({"mesh": {"cells": null, "points": [0, 0.01]}})).as_deref(), Some("interval"));
    assert_eq!(forbidden_change(json!({"equation": {"f": "0"}})).as_deref(), Some("equation.f"));
}

#[test]
fn a_step_is_done_when_its_prediction_is_made_and_its_task_met() {
    let lesson = read(TEXT, SCRIPT).unwrap();
    let mut progress = Progress::from_json("damaged");
    lesson.steps.iter().for_each(|step| progress.visit(step));
    assert!(!lesson.steps.iter().any(|step| progress.is_done(step)));
    progress.predict(&lesson.steps[0], 0);
    progress.predict(&lesson.steps[0], 1);
    progress.solve(&lesson.steps[1]);
    progress.take_stock(&lesson);
    let kept = Progress::from_json(&progress.to_json());
    assert_eq!((kept.share, kept.position(&lesson), kept.prediction(&lesson.steps[0])), (1.0, 1, Some(0)));
}

#[test]
fn raw_html_stays_text_and_links_cannot_run_or_fetch_anything() {
    assert_eq!(html("<script>x</script>"), "&lt;script&gt;x&lt;/script&gt;");
    assert_eq!(
        html("a <b>b</b> $x<y$"),
        "<p>a &lt;b&gt;b&lt;/b&gt; <span class=\"unbroken\"><math>3</math></span></p>\n"
    );
    assert_eq!(html("[a](javascript:b) ![c](d.png) [e](#f\"g)"), "<p><span >a</span> c <span >e</span></p>\n");
    assert!(is_name("l-shape") && !is_name("../secret") && !is_name(""));
}

#[test]
fn a_quote_is_written_as_the_lab_writes_it() {
    assert!(html("[-1.3e-5](=u.min)").contains(">−1.3×10⁻⁵<") && html("[80000](=unknowns)").contains(">80,000<"));
}

/// What a task that frees only `free` says of a patch to a scene.
fn verdict(start: &serde_json::Value, free: &[&str], change: &serde_json::Value) -> Option<String> {
    let task: super::Task = serde_json::from_value(json!({"goals": [], "free": free, "solution": {}})).unwrap();
    let start = patch::merged(json!({"version": 1}), start).unwrap();
    task.forbidden_change(&start, &patch::patched(&start, change).unwrap())
}

#[test]
fn a_control_that_is_put_back_is_no_change_in_any_lab() {
    let square = json!({"outer": {"polygon": [[0, 0], [1, 0], [1, 1], [0, 1]]}});
    let plane = json!({"lab": "plane", "domain": square, "mesh": {"grid": [8, 8]}, "element": "CR",
        "boundary": [{"on": "outer.2", "neumann": "x+y"}]});
    let line = json!({"lab": "line", "equation": {"k": "if(x<0.6,1,10)", "c": "1+9x", "f": "auto"}, "exact": "x"});
    let (residuals, mixed) = (json!({"lab": "residuals"}), json!({"lab": "mixed"}));
    let sides = |g| {
        json!([{"on": "all", "dirichlet": "0"}, {"on": "outer.1", "dirichlet": g},
        {"on": "outer.2", "robin": {"alpha": "0", "g": "y + x"}}])
    };
    for (start, change, key) in [
        (&plane, json!({"equation": {"f": "1", "A": "1", "b": ["0", "0"], "c": "0.0"}}), None),
        (&plane, json!({"equation": {"A": [["1", "0"], ["0", " 1"]]}, "edge_node": 0.5}), None),
        (&plane, json!({"boundary": sides("0"), "parameters": {"typo": 1}}), None),
        (&plane, json!({"mesh": {"grid": [4, 4], "refine": 1}, "study": {"cut": [[0, 0], [1, 1]]}}), None),
        (&plane, json!({"study": {"adapt": {"max_unknowns": 6000, "steps": 0, "bulk": 0.3}}}), None),
        (&plane, json!({"equation": {"A": [["1", "0"], ["0", "2"]]}}), Some("equation.A")),
        (&plane, json!({"boundary": sides("1")}), Some("boundary")),
        (&plane, json!({"mesh": {"refine": 1}}), Some("mesh.grid")),
        (&plane, json!({"element": "P1"}), Some("element")),
        (&line, json!({"method": "P1", "left": {"dirichlet": "0"}, "interval": [0, 1]}), None),
        (&line, json!({"equation": {"k": "if(x < 0.6, 1, 10)", "b": "0", "c": "9*x + 1", "f": " Auto"}}), None),
        (&line, json!({"mesh": {"points": [0, 0.25, 0.5, 0.75, 1], "refine": 1}}), None),
        (&line, json!({"study": {"line": {"quotients": {}, "nudges": [{"at": 0.5, "by": 0}]}}}), None),
        (&line, json!({"equation": {"k": "if(x<0.6001,1,10)"}}), Some("equation.k")),
        (&line, json!({"equation": {"c": "1+9x+"}}), Some("equation.c")),
        (&line, json!({"equation": {"b": "a"}, "parameters": {"a": 1}}), Some("equation.b")),
        (&line, json!({"right": {"neumann": "0"}}), Some("right.dirichlet")),
        (&line, json!({"method": "P2"}), Some("method")),
        (&residuals, json!({"method": "galerkin", "family": {"polynomial": 2}, "weight": "1"}), None),
        (&residuals, json!({"points": [2.0 / 3.0, 1.0 / 3.0]}), None),
        (&residuals, json!({"points": [0.3, 0.6]}), Some("points")),
        (&mixed, json!({"pair": "P1-P0", "mesh": {"cells": 8}}), None),
        (&mixed, json!({"pair": "P1-P1"}), Some("pair")),
    ] {
        assert_eq!(verdict(start, &[], &change).as_deref(), key, "{change}");
    }
}

#[test]
fn a_formula_follows_a_free_parameter() {
    let start = json!({"lab": "line", "parameters": {"m": 1, "n": 1}, "equation": {"k": "if(x<1/2,m,4)"}});
    let with = |change| verdict(&start, &["parameters.m"], &change);
    assert_eq!(with(json!({"parameters": {"m": 12}, "equation": {"k": "if(x < 1/2, m, 4)"}})), None);
    assert_eq!(with(json!({"equation": {"k": "if(x<1/2,12,4)"}})).as_deref(), Some("equation.k"));
    assert_eq!(with(json!({"parameters": {"n": 2}})).as_deref(), Some("parameters.n"));
}

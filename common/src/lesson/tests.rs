//! The reader, on a small lesson and on what an author can get wrong in it.

use serde_json::json;

use super::patch;
use crate::lesson::markdown::to_html;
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
    Lesson::read(text, script, Language::English)
}

fn html(source: &str) -> String {
    to_html(source, Language::English, &|tex, _| format!("<math>{}</math>", tex.len()))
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
    assert_eq!(html("a <b>b</b> $x<y$"), "<p>a &lt;b&gt;b&lt;/b&gt; <math>3</math></p>\n");
    assert_eq!(html("[a](javascript:b) ![c](d.png) [e](#f\"g)"), "<p><span >a</span> c <span >e</span></p>\n");
    assert!(is_name("l-shape") && !is_name("../secret") && !is_name(""));
}

#[test]
fn a_quote_is_written_as_the_lab_writes_it() {
    assert!(html("[-1.3e-5](=u.min)").contains(">−1.3×10⁻⁵<") && html("[80000](=unknowns)").contains(">80,000<"));
}

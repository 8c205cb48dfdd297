//! The crack that a hanging node opens, and six nodes that may fail to determine a quadratic.

use common::figure::Cell;
use common::inspection::conformity::{HangingFacts, NODES_RANGE, P2_NODES, PATCH, UnisolvenceFacts};
use common::inspection::reference::REFERENCE;
use common::scene::ElementKind;

use super::corners::{failure_outside_formula, formula};
use super::sketch::Sketch;
use super::*;

const PATH: &str = "view.inspect.function";

pub fn hanging(plane: Plane) -> View {
    let facts = ask::<HangingFacts>(plane, "hanging");
    let sketch = Sketch::new(
        "hanging.sketch",
        || Some(Bounds { min: [-0.1, -0.25], max: [1.7, 1.05] }),
        move || facts.read(graph),
    );
    let function = formula(
        "inspect.function",
        PATH,
        facts,
        |_, s| s.function(ElementKind::P1).into(),
        |s, text| s.function = text,
    );
    let position = slider(
        "hanging.position",
        || SliderScale::Linear(0.01, 0.99, 0.01),
        || selected(|s| s.hanging.unwrap_or(0.5).clamp(0.01, 0.99)),
        |position| select(|s| s.hanging = Some(position.clamp(0.01, 0.99))),
    );
    let tied = switch("hanging.tied", || selected(|s| s.tied), |is_tied| select(|s| s.tied = is_tied));
    let number = |key, read: fn(&HangingFacts) -> f64| {
        fact(key, move || facts.read(read).map_or(Cell::Empty, |value| Cell::Number(value, 4)))
    };
    let numbers =
        group("facts", (number("hanging.gap", |facts| facts.gap), number("hanging.jump", |facts| facts.jump_norm)));
    let verdict = answer(facts, |facts| note(if facts.gap == 0.0 { "hanging.closed" } else { "hanging.open" }));
    let picture = titled("hanging.sketch", sketch.frame);
    group(
        "stack inspector wide",
        (picture, failure_outside_formula(facts, PATH), function, position, tied, fading(facts, (numbers, verdict))),
    )
}

/// The three triangles on the floor and lifted to their values, seen from the side of the small ones.
fn graph(facts: &HangingFacts) -> Vec<Mark> {
    let [low, high] = facts
        .values
        .iter()
        .chain([&facts.fine])
        .fold([f64::MAX, f64::MIN], |[low, high], &v| [low.min(v), high.max(v)]);
    let height = |value: f64| 0.38 + if high > low { 0.55 * (value - low) / (high - low) } else { 0.2 };
    let seen = |[x, y]: Point, height: f64| [1.6 * x - 0.45 * y, 0.3 * y + height];
    let (node, [a, b, far, near]) = ([facts.position, 0.0], PATCH);
    let [lifted_a, lifted_b, lifted_far, lifted_near] = [0, 1, 2, 3].map(|k| seen(PATCH[k], height(facts.values[k])));
    let [fine, coarse] = [facts.fine, facts.coarse].map(|value| seen(node, height(value)));
    let closed = |[p, q, r]: [Point; 3]| vec![p, q, r, p];
    let floor =
        [[a, b, far], [a, node, near], [node, b, near]].map(|corners| closed(corners.map(|corner| seen(corner, 0.0))));
    let stems = [(a, lifted_a), (b, lifted_b), (node, fine)].map(|(foot, top)| vec![seen(foot, 0.0), top]);
    let mut marks = vec![
        Mark::Lines(floor.into(), Pen::new(Tone::Muted, 1.0)),
        Mark::Lines(stems.into(), Pen::new(Tone::Muted, 1.0).dashed([2.0, 4.0])),
    ];
    marks.extend(shaded(vec![closed([lifted_a, lifted_b, lifted_far])], Tone::Muted));
    marks.extend(shaded(
        vec![closed([lifted_a, fine, lifted_near]), closed([fine, lifted_b, lifted_near])],
        Tone::Accent,
    ));
    if facts.gap != 0.0 {
        marks.push(Mark::Fill(
            vec![closed([lifted_a, lifted_b, fine])],
            Pen { opacity: 0.55, ..Pen::new(Tone::Danger, 0.0) },
        ));
        marks.push(Mark::Lines(vec![vec![fine, coarse]], Pen::new(Tone::Danger, 2.5)));
    }
    marks.extend([Mark::Dot(seen(node, 0.0), 4.0, Tone::Warm), Mark::Dot(fine, 5.0, Tone::Warm)]);
    marks
}

pub fn unisolvence(plane: Plane) -> View {
    let facts = ask::<UnisolvenceFacts>(plane, "unisolvence");
    let nodes = || selected(|s| s.nodes.unwrap_or(P2_NODES));
    let place = move |index: usize, at: Point| {
        let mut moved = nodes();
        moved[index] = at;
        select(|s| s.nodes = Some(moved));
    };
    let marks = move || {
        let mut marks = Vec::from(shaded(vec![[0, 1, 2, 0].map(|r| REFERENCE[r]).to_vec()], Tone::Muted));
        marks.extend(facts.read(|facts| Mark::Lines(facts.conic.clone(), Pen::new(Tone::Warm, 2.0))));
        marks.extend(
            nodes()
                .into_iter()
                .zip(1..)
                .map(|(at, number)| Mark::Label(at, [14.0, -14.0], format!("{number}"), Tone::Ink)),
        );
        Some(marks)
    };
    let sketch = Sketch::new(
        "unisolvence.sketch",
        || Some(Bounds { min: [NODES_RANGE[0]; 2], max: [NODES_RANGE[1]; 2] }),
        marks,
    );
    let handle = |index: usize| {
        let inside = move |at: Point| place(index, at.map(|x| x.clamp(NODES_RANGE[0], NODES_RANGE[1])));
        sketch.handle(msg!("unisolvence.node", index = index + 1), move || Some(nodes()[index]), inside, |_| ())
    };
    let handles: Vec<_> = (0..6).map(handle).collect();
    let on_conic = move || facts.read(|facts| facts.on_conic).flatten().filter(|_| !facts.stale.get());
    let onto = button("unisolvence.onto-conic", move || on_conic().into_iter().for_each(|at| place(5, at)))
        .enabled(move || on_conic().is_some());
    let reset = button("unisolvence.reset", || select(|s| s.nodes = None)).class("link");
    let number =
        |key, read: fn(&UnisolvenceFacts) -> Option<f64>| fact(key, move || Cell::number(facts.read(read).flatten()));
    let numbers = (
        number("unisolvence.determinant", |facts| Some(facts.determinant)),
        number("unisolvence.greatest", |facts| facts.greatest),
    );
    let verdict =
        answer(facts, |facts| note(if facts.greatest.is_some() { "unisolvence.holds" } else { "unisolvence.fails" }));
    let (picture, key) =
        (titled("unisolvence.sketch", sketch.frame.children(handles)), legend(&[("thin image", "unisolvence.conic")]));
    group(
        "stack inspector wide",
        (
            picture,
            key,
            group("row spread wrap", (onto, reset)),
            failure_of(facts),
            fading(facts, (group("facts", numbers), verdict)),
        ),
    )
}

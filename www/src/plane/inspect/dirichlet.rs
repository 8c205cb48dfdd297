//! The inspector that compares three ways to apply Dirichlet data to the linear system.

use common::figure::{Cell, Table};
use common::inspection::dirichlet::{Applied, DirichletFacts, WAYS};
use common::scene::DirichletMethod;

use super::numbers::{Numbers, equation, place_of, pointing};
use super::sparsity::sparsity;
use super::*;

const NAMES: [&str; 3] = ["inspect.way.rows", "inspect.way.columns", "inspect.way.unknowns"];

pub fn question(plane: Plane) -> View {
    // One answer holds all three ways.
    let facts = query::<DirichletFacts>(workers().study, move || {
        job_for(plane, "dirichlet", InspectView { node: selected(|s| s.node), ..InspectView::default() })
    });
    let (way, lit) = (create_selector(|| selected(|s| s.way)), create_signal(Vec::new()));
    let pick = |inspect: &mut InspectView, pick| inspect.node = Some(pick);
    on_click(plane, pick);
    draw(plane, facts, move |facts| marks(facts, &lit.get_clone()));

    let options = [0, 1, 2].map(|k| (WAYS[k], NAMES[k]));
    let ways = choice("inspect.way", &options, move || way.get(), |way| select(|s| s.way = way));
    let about = say_live(move || Some(Message::new(format!("{}.about", NAMES[way.get() as usize]))));
    let applied = create_selector(move || facts.read(|facts| facts.ways[way.get() as usize].clone()));

    let block = create_selector(move || {
        applied.get_clone().map(|applied| applied.block).filter(|block| block.span > 0 && block.values.is_empty())
    });
    let row = move || applied.with(|applied| applied.iter().filter_map(|applied| Some([applied.row?; 2])).collect());
    let pattern = when(move || block.with(Option::is_some), move || sparsity("inspect.dirichlet.system", block, row).0);
    let numbers = keyed(
        move || applied.get_clone(),
        move |applied| applied.map_or_else(View::new, |applied| system(&applied, way.get())),
    );
    let known = move || applied.with(|applied| Some(applied.as_ref()?.rows.iter().map(|row| row.0).collect()));
    let numbers = pointing(lit, known, numbers).on(on::click, move |event: web_sys::MouseEvent| {
        place_of(&event).into_iter().for_each(|[row, _]| select(|inspect| pick(inspect, Pick::Number(row))));
    });

    let place = create_selector(move || {
        facts.read(|f| [number_of(selected(|s| s.node), f.node.number, f.nodes), f.nodes]).unwrap_or([1; 2])
    });
    let its_row = keyed(
        move || applied.with(|applied| Some(applied.as_ref()?.equation.clone())),
        move |row| match row {
            Some(Some(row)) => equation(&row, lit),
            Some(None) => group("terms", note("inspect.dirichlet.dropped")),
            None => View::new(),
        },
    );
    let key = legend(&[("dots fixed", "inspect.fixed"), ("dots unknown", "inspect.unknown")]);
    let node = group("row spread wrap", (stepper("inspect.node", 1, place, pick), key));
    let system = titled("inspect.dirichlet.system", (pattern, numbers));
    let body = (system, node, its_row, table(move || facts.read(comparison)), answer(facts, verdict), sign_note());
    group(
        "stack inspector wide",
        (ways, html::p().class("note about-way").children(about), failure_of(facts), fading(facts, body)),
    )
}

fn system(applied: &Applied, way: DirichletMethod) -> View {
    if applied.rows.is_empty() {
        return View::from((applied.size == 0).then(|| note("inspect.matrix.empty")));
    }
    let nodes: Vec<usize> = applied.rows.iter().map(|(node, _)| node.number).collect();
    let present = applied.row.map(|row| nodes[row - 1]);
    let is_fixed = |number| applied.rows.iter().any(|(node, _)| node.number == number && node.fixed);
    let class = |i, j| match (is_fixed(i) || (way == DirichletMethod::Columns && is_fixed(j)), Some(i) == present) {
        (true, true) => "changed present",
        (true, false) => "changed",
        (false, true) => "present",
        (false, false) => "",
    };
    let load = applied.rows.iter().map(|&(_, load)| Some(load)).collect();
    let numbers = Numbers { rows: nodes.clone(), columns: nodes.clone(), values: applied.block.values.clone(), load };
    numbers.show("inspect.dirichlet.system", &class)
}

fn comparison(facts: &DirichletFacts) -> Table {
    let head =
        ["inspect.dirichlet.way", "inspect.dirichlet.size", "inspect.dirichlet.symmetric", "inspect.dirichlet.value"];
    let row = |(applied, name): (&Applied, &'static str)| {
        let symmetric = msg!(if applied.symmetric { "inspect.dirichlet.yes" } else { "inspect.dirichlet.no" });
        let value = applied.value.map_or(Cell::Empty, |value| Cell::Number(value, 7));
        vec![Cell::Label(msg!(name)), Cell::Count(applied.size), Cell::Label(symmetric), value]
    };
    let rows = facts.ways.iter().zip(NAMES).map(row).collect();
    Table { title: msg!("inspect.dirichlet.compared"), head: head.map(Message::new).into(), rows }
}

fn verdict(facts: &DirichletFacts) -> View {
    let worst = facts.ways.iter().try_fold(0.0, |worst: f64, applied| Some(worst.max(applied.difference?)));
    let verdict = match worst {
        Some(0.0) => (true, msg!("inspect.dirichlet.equal")),
        Some(worst) => (true, msg!("inspect.dirichlet.agree", difference = number::brief(worst, 2))),
        None => (false, msg!("inspect.dirichlet.singular")),
    };
    let none = facts.fixed.is_empty().then(|| note("inspect.dirichlet.none"));
    (badge("inspect.dirichlet.agree", move || Some(verdict.clone())), none).into()
}

fn marks(facts: &DirichletFacts, lit: &[Node]) -> Vec<Mark> {
    let mut marks: Vec<Mark> = rings(if lit.is_empty() { std::slice::from_ref(&facts.node) } else { lit }).collect();
    marks.extend(facts.labels.iter().flat_map(|node| named(node, 4.5, tone_of(node))));
    if facts.labels.is_empty() {
        marks.extend(facts.fixed.iter().map(|node| Mark::Dot(node.at, 3.0, Tone::Warm)));
        marks.extend(named(&facts.node, 4.5, tone_of(&facts.node)));
    }
    marks
}

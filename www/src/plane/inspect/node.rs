//! The inspector for a node: its basis function, that function's support, and its row of the matrix.

use common::figure::Cell;
use common::inspection::node::NodeFacts;
use common::scene::Field;

use super::basis_graph::basis_graph;
use super::numbers::{equation, pair};
use super::*;

pub fn question(plane: Plane) -> View {
    let facts = ask::<NodeFacts>(plane, "node");
    let lit = create_signal(Vec::new());
    let pick = |inspect: &mut InspectView, pick| inspect.node = Some(pick);
    on_click(plane, pick);
    plane.show_field(move || facts.read(|facts| Field::Basis(facts.node.number)));
    draw(plane, facts, move |facts| marks(plane, facts, &lit.get_clone()));

    let place = create_selector(move || {
        let place = |facts: &NodeFacts| [number_of(selected(|s| s.node), facts.node.number, facts.nodes), facts.nodes];
        facts.read(place).unwrap_or([1; 2])
    });
    let zoom = zoom_button(move || facts.read(|facts| Bounds::of(facts.support.iter().flatten())));
    let row = move |key, value: fn(&NodeFacts) -> Cell| fact(key, move || facts.read(value).unwrap_or(Cell::Empty));
    fn brief(value: f64) -> Cell {
        Cell::Text(number::brief(value, 4))
    }
    let list = (
        row("inspect.node.position", |facts| Cell::Text(pair(facts.node.at))),
        row("inspect.node.support", |facts| Cell::Count(facts.triangles)),
        row("inspect.node.value", |facts| facts.value.map_or(Cell::Empty, brief)),
        row("inspect.node.diagonal", |facts| brief(facts.diagonal)),
        row("inspect.node.row-sum", |facts| brief(facts.row_sum)),
    );
    let its_row = answer(facts, move |facts| {
        let about = note(if facts.node.fixed { "inspect.node.about-fixed" } else { "inspect.node.about" });
        let drawn = facts.support.len();
        let limit = (drawn < facts.triangles).then(|| note(msg!("inspect.node.limit", count = drawn)));
        (titled("inspect.node.row", equation(&facts.row, lit)), about, limit).into()
    });
    let head = group("row spread", (stepper("inspect.node", 1, place, pick), zoom));
    let body = (titled("inspect.node.graph", basis_graph(facts)), group("facts", list), its_row, sign_note());
    group("stack inspector", (head, failure_of(facts), fading(facts, body)))
}

fn marks(plane: Plane, facts: &NodeFacts, lit: &[Node]) -> Vec<Mark> {
    let support = |pen| Mark::Lines(facts.support.clone(), pen);
    let mut marks = vec![support(Pen::new(Tone::Paper, 3.5)), support(Pen::new(Tone::Ink, 1.2))];
    let neighbours: Vec<Node> = facts.row.terms.iter().map(|term| term.0).collect();
    if is_legible(plane, &neighbours) {
        let others = neighbours.iter().filter(|node| **node != facts.node);
        marks.extend(others.flat_map(|node| named(node, 4.0, tone_of(node))));
    }
    marks.extend(named(&facts.node, 6.0, tone_of(&facts.node)));
    marks.extend(rings(lit));
    marks
}

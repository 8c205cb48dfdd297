//! The inspector that compares three quadrature rules on an integrand that the student types.

use common::figure::{Cell, Ink, Table};
use common::inspection::quadrature::{QuadratureFacts, RULES, RuleResult};

use super::corners::{Corners, failure_outside_formula, formula, reset};
use super::sketch::label_outside;
use super::*;

const PATH: &str = "view.inspect.integrand";
const DEGREES: [usize; 3] = [1, 1, 2];

pub fn question(plane: Plane) -> View {
    let facts = ask::<QuadratureFacts>(plane, "quadrature");
    let corners = Corners::new(plane, move || facts.read(|facts| facts.shape.corners));
    draw(plane, facts, |facts| marks(facts).into_iter().filter(|mark| matches!(mark, Mark::Dot(..))).collect());
    let integrand =
        formula("inspect.integrand", PATH, facts, |_, s| s.integrand().into(), |s, text| s.integrand = text);
    let sketch = corners.sketch(move || facts.read(marks).filter(|_| facts.failure.with(Option::is_none)));
    let integral =
        fact("inspect.integral", move || facts.read(|facts| Cell::Number(facts.integral, 6)).unwrap_or(Cell::Empty));
    let doubt = answer(facts, |facts| {
        let doubt = facts.doubt.filter(|doubt| *doubt > 1e-7 * facts.integral.abs());
        doubt
            .map(|doubt| group("caution", say(msg!("inspect.quadrature.doubt", doubt = number::brief(doubt, 1)))))
            .into()
    });
    let curves = create_selector(move || facts.read(|facts| facts.chart.clone()).flatten());
    let curves = when(move || curves.with(Option::is_some), move || chart(move || curves.get_clone()));
    let entry = |index: usize| {
        let colour = move || format!("color: {}", Ink::Colour(index).css(app().dark.get()));
        View::from(html::li().children((span().class("swatch dots").attr("style", colour), say(RULES[index]))))
    };
    let key = html::ul().class("legend").children(Vec::from([0, 1, 2].map(entry)));
    let results = (table(move || facts.read(trials)), integral, doubt, curves, note("inspect.quadrature.about"));
    group(
        "stack inspector",
        (integrand, reset(), sketch, key, failure_outside_formula(facts, PATH), fading(facts, results)),
    )
}

/// Each rule's points in its own colour, with the integrand's values.
fn marks(facts: &QuadratureFacts) -> Vec<Mark> {
    let mut marks = Vec::new();
    for (index, rule) in facts.rules.iter().enumerate() {
        for &(at, value) in &rule.points {
            let text = value.map_or("–".to_owned(), |value| number::brief(value, 3));
            marks.extend([
                Mark::Dot(at, 5.0, Tone::Series(index)),
                label_outside(facts.shape.corners, at, text, Tone::Ink),
            ]);
        }
    }
    marks
}

fn trials(facts: &QuadratureFacts) -> Table {
    let row = |(index, trial): (usize, &RuleResult)| {
        let error =
            if trial.error == Some(0.0) { Cell::Label(msg!("inspect.rule.exact")) } else { Cell::number(trial.error) };
        let value = trial.value.map_or(Cell::Empty, |value| Cell::Number(value, 6));
        vec![Cell::Label(msg!(RULES[index])), Cell::Count(DEGREES[index]), value, error]
    };
    let head = ["inspect.rule", "inspect.rule.degree", "inspect.rule.value", "inspect.error"].map(Message::new);
    Table { title: msg!("inspect.rules"), head: head.into(), rows: facts.rules.iter().enumerate().map(row).collect() }
}

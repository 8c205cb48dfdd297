//! The mixed lab: three pairs of spaces, of which two fail.

use super::interval::{Bench, cells};
use super::prelude::*;
use crate::scene::Pair;

static QUESTIONS: &[Question<Bench>] = &[
    Question { id: "pairs", group: "question.group.accuracy", show: with_slider },
    Question { id: "sawtooth", group: "question.group.stability", show: with_slider },
    Question { id: "sixth", group: "question.group.stability", show: Bench::answer },
    Question { id: "brezzi", group: "question.group.stability", show: Bench::answer },
    Question { id: "blocks", group: "question.group.inside", show: blocks },
];

pub fn lab() -> View {
    let bench = Bench::new();
    bench.lab(block("meshing.title", cells(bench)), QUESTIONS)
}

fn with_slider(bench: Bench) -> View {
    let has_sawtooth = move || bench.sheet(|sheet| sheet.has_sawtooth) == Some(true);
    let amount = when(has_sawtooth, || {
        slider(
            "mixed.amount",
            || Track::Linear(-1.0, 1.0, 0.02),
            || view(|view| view.line.sawtooth),
            |share| app().look(|view| view.line.sawtooth = share.clamp(-1.0, 1.0)),
        )
    });
    (amount, bench.answer()).into()
}

fn blocks(bench: Bench) -> View {
    let pairs = [(Pair::P1P0, "mixed.p1-p0"), (Pair::P1P1, "mixed.p1-p1"), (Pair::P2P0, "mixed.p2-p0")];
    let chosen = || scene(|scene| scene.pair.unwrap_or(Pair::P1P0));
    (choice("mixed.pair", &pairs, chosen, |pair| app().edit(|scene| scene.pair = Some(pair))), bench.answer()).into()
}

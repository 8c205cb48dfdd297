//! The mixed lab: a mixed method on an interval, with three pairs of finite element spaces, of which two fail.

use common::scene::{MixedScene, Pair};

use crate::one_dimensional::{Answers, cells};
use crate::prelude::*;
use crate::widgets::*;

static QUESTIONS: &[Question<Answers>] = &[
    Question { id: "pairs", group: "question.group.accuracy", show: with_slider },
    Question { id: "sawtooth", group: "question.group.stability", show: with_slider },
    Question { id: "sixth", group: "question.group.stability", show: Answers::answer },
    Question { id: "brezzi", group: "question.group.stability", show: Answers::answer },
    Question { id: "blocks", group: "question.group.inside", show: blocks },
];

pub fn lab() -> View {
    let answers = Answers::new();
    answers.lab(block("meshing.title", cells(answers)), QUESTIONS)
}

fn with_slider(answers: Answers) -> View {
    let has_sawtooth = move || answers.sheet(|sheet| sheet.has_sawtooth) == Some(true);
    let amount = when(has_sawtooth, || {
        slider(
            "mixed.amount",
            || SliderScale::Linear(-1.0, 1.0, 0.02),
            || view(|view| view.line.sawtooth),
            |share| app().edit_view(|view| view.line.sawtooth = share.clamp(-1.0, 1.0)),
        )
    });
    (amount, answers.answer()).into()
}

fn blocks(answers: Answers) -> View {
    let pairs = [(Pair::P1P0, "mixed.p1-p0"), (Pair::P1P1, "mixed.p1-p1"), (Pair::P2P0, "mixed.p2-p0")];
    let chosen = || MixedScene::read(MixedScene::pair);
    (choice("mixed.pair", &pairs, chosen, |pair| MixedScene::edit(|scene| scene.pair = Some(pair))), answers.answer())
        .into()
}

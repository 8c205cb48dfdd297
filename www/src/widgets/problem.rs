//! The parts of a problem that every lab has: the source, the reaction, the sign, conditions, and the exact solution.

use common::formula::Formula;
use common::message::Refusal;
use common::scene::{Condition, Robin, Scene, SideCondition, Sign, Text};

use super::buttons::{ButtonState, button, choice};
use super::fitting::scrolling;
use super::formula::{Blank, FormulaField};
use super::layout::{keyed, labelled, note, when};
use crate::prelude::*;

/// Whether a formula is anything other than `0`.
pub fn is_given(text: &Text) -> bool {
    text.0.trim() != "0"
}

/// Whether a collapsible section is open. It starts open for each newly opened scene for which `matters` holds.
pub fn fold_state<S: OpenScene>(matters: fn(&S) -> bool) -> Signal<bool> {
    let open = create_signal(false);
    create_effect(move || {
        app().opened.track();
        dom::soon(move || _ = open.is_alive().then(|| open.set(S::read(matters))));
    });
    open
}

/// The parts of a scene that the collapsible sections for the operator and for the exact solution hold.
pub const OPERATOR_PATHS: &[&str] = &["equation.A", "equation.k", "equation.b", "equation.c"];
pub const EXACT_PATHS: &[&str] = &["exact", "derive_from"];

/// The box for the source f.
pub fn source_field() -> FormulaField {
    FormulaField::at("symbol.f", "equation.f", Scene::source_mut, Scene::source, Blank::Unfinished("1"))
}

/// The box for the reaction coefficient c.
pub fn reaction_field() -> FormulaField {
    FormulaField::at("symbol.c", "equation.c", Scene::reaction_mut, Scene::reaction, Blank::Absent("field.zero"))
}

/// A choice of the sign of the second-order term, given the message keys of the two labels.
pub fn sign_choice([minus, plus]: [&'static str; 2]) -> View {
    let (signs, set) = ([(Sign::Minus, minus), (Sign::Plus, plus)], |sign| app().edit(|s| s.set_sign(sign)));
    labelled("equation.sign", choice("equation.sign", &signs, || scene(Scene::sign), set))
}

/// Whether the source f is derived from the exact solution instead of typed.
pub fn has_derived_source(scene: &Scene) -> bool {
    scene.source().as_ref().is_some_and(Text::is_auto)
}

/// The box for the exact solution, a button that runs `derive`, and the derived source f that `source` computes.
pub fn exact_field<S: OpenScene>(
    refusal: ReadSignal<Option<Refusal>>,
    derive: fn(&mut S),
    source: fn(&S) -> Option<Formula>,
) -> View {
    /// Beyond this much MathML a formula says nothing to a reader, and is slow to lay out.
    const LEGIBLE: usize = 20_000;
    let exact =
        FormulaField::at("symbol.u", "exact", Scene::exact_mut, Scene::exact, Blank::Absent("equation.exact-unknown"));
    let derive = button("equation.derive", move || S::edit(derive)).enabled(|| scene(|scene| scene.exact().is_some()));
    let source = move || {
        Some(scene(|scene| has_derived_source(scene).then(|| S::within(scene, source)))??.mathml())
            .filter(|f| f.len() < LEGIBLE)
    };
    let derived =
        keyed(source, |f| f.map_or_else(View::new, |f| scrolling("reading", math_in_lines(&(tex_row("f =") + &f)))));
    let function = when(
        || scene(|scene| scene.derive_from().is_some()),
        move || {
            let blank = Blank::Unfinished("");
            let field =
                FormulaField::at("symbol.u-tilde", "derive_from", Scene::derive_from_mut, Scene::derive_from, blank);
            (note("equation.derive-from"), field.show(refusal)).into()
        },
    );
    (exact.show(refusal), derive, function, derived).into()
}

/// The button that answers a warning that the exact solution is not the problem's.
pub fn forget_exact_button() -> View {
    button("errors.forget-exact", || app().edit(Scene::forget_exact)).into()
}

#[derive(Clone, Copy, PartialEq)]
pub enum ConditionKind {
    Dirichlet,
    Neumann,
    Robin,
}

impl ConditionKind {
    pub fn of(condition: &Condition) -> Self {
        match condition {
            Condition::Dirichlet(_) => Self::Dirichlet,
            Condition::Neumann(_) => Self::Neumann,
            Condition::Robin(_) => Self::Robin,
        }
    }

    /// The kind's name in a scene file.
    pub fn name(self) -> &'static str {
        ["dirichlet", "neumann", "robin"][self as usize]
    }

    /// The message key of the kind's label.
    pub fn label(self) -> &'static str {
        ["boundary.dirichlet", "boundary.neumann", "boundary.robin"][self as usize]
    }

    fn with_data(self, g: Text) -> Condition {
        match self {
            Self::Dirichlet => Condition::Dirichlet(g),
            Self::Neumann => Condition::Neumann(g),
            Self::Robin => Condition::Robin(Robin { alpha: "1".into(), g }),
        }
    }
}

/// The name of a side's kind of condition in a scene file.
pub fn kind_name(condition: &SideCondition) -> &'static str {
    condition.given().map_or("periodic", |given| ConditionKind::of(given).name())
}

/// Controls for the kind and the data of one boundary condition. `find` gives its path in the scene and its value.
pub fn condition_editor<S: OpenScene>(
    find: impl Fn(&S) -> (String, Condition) + Copy + 'static,
    set: impl Fn(&mut S, Condition) + Copy + 'static,
    form: impl Fn(ConditionKind) -> View + 'static,
    refusal: ReadSignal<Option<Refusal>>,
) -> View {
    use ConditionKind::{Dirichlet, Neumann, Robin};
    let change = move |scene: &mut S, change: &dyn Fn(&mut Condition)| {
        let mut condition = find(scene).1;
        change(&mut condition);
        set(scene, condition);
    };
    let kind = create_selector(move || ConditionKind::of(&S::read(find).1));
    let set_kind = move |new: ConditionKind| {
        if new != kind.get() {
            S::edit(|scene| change(scene, &|condition| *condition = new.with_data(condition.data().clone())));
        }
    };
    let field = move |label, key: &'static str, place: fn(&mut Condition) -> Option<&mut Text>| {
        FormulaField::<S> {
            label,
            path: Box::new(move |scene| format!("{}.{}{key}", find(scene).0, kind.get().name())),
            get: Box::new(move |scene| place(&mut find(scene).1).cloned()),
            set: Box::new(move |scene, text| {
                change(scene, &|condition| _ = place(condition).zip(text.clone()).map(|(old, new)| *old = new))
            }),
            blank: Blank::Unfinished("0"),
        }
        .show(refusal)
    };
    let data = keyed(
        move || kind.get(),
        move |kind| {
            let alpha = (kind == Robin).then(|| {
                field("symbol.alpha", ".alpha", |condition| {
                    if let Condition::Robin(robin) = condition { Some(&mut robin.alpha) } else { None }
                })
            });
            let g = field("symbol.g", if kind == Robin { ".g" } else { "" }, |condition| Some(condition.data_mut()));
            (form(kind), alpha, g).into()
        },
    );
    let kinds = [Dirichlet, Neumann, Robin].map(|kind| (kind, kind.label()));
    (choice("boundary.kind", &kinds, move || kind.get(), set_kind), data).into()
}

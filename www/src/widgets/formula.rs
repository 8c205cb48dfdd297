//! A text box for a formula. Beneath it is the formula typeset as it was parsed, or the error.

use common::formula::{Formula, Scope, Variables};
use common::message::{Place, Refusal};
use common::scene::{Scene, Text};

use super::buttons::bare_button;
use super::faults::excerpt;
use super::fields::text_box;
use super::fitting::scrolling;
use super::layout::{group, note};
use crate::prelude::*;

type Getter<S, T> = Box<dyn Fn(&S) -> T>;
type Setter<S, T> = Box<dyn Fn(&mut S, T)>;

/// A box for one formula of the scene. `S` is the scene type that `get` and `set` work on.
pub struct FormulaField<S = Scene> {
    /// The message key of the box's label, which is usually a symbol.
    pub label: &'static str,
    /// The formula's path in the scene, which refusals name: `equation.f`.
    pub path: Getter<S, String>,
    pub get: Getter<S, Option<Text>>,
    pub set: Setter<S, Option<Text>>,
    pub blank: Blank,
}

/// What an empty box means.
#[derive(Clone, Copy, PartialEq)]
pub enum Blank {
    /// The formula is still being typed. The box shows this default while the scene has no formula.
    Unfinished(&'static str),
    /// The scene has no such formula. The box shows the message with this key as a placeholder.
    Absent(&'static str),
}

impl<S: OpenScene> FormulaField<S> {
    /// A box for a formula at a fixed place in the scene.
    pub fn at(
        label: &'static str,
        path: &'static str,
        place: fn(&mut S) -> &mut Option<Text>,
        get: fn(&S) -> &Option<Text>,
        blank: Blank,
    ) -> Self {
        let set = Box::new(move |scene: &mut S, text| *place(scene) = text);
        Self {
            label,
            path: Box::new(move |_| path.to_owned()),
            get: Box::new(move |scene| get(scene).clone()),
            set,
            blank,
        }
    }

    /// Builds the box. `refusal` is the solver's error, which covers what parsing cannot find, such as a value that is
    /// not finite in the domain.
    pub fn show(self, refusal: ReadSignal<Option<Refusal>>) -> View {
        let Self { label, path, get, set, blank } = self;
        let field = FormulaField::<Scene> {
            label,
            path: Box::new(move |scene| S::within(scene, &path)),
            get: Box::new(move |scene| S::within(scene, &get)),
            set: Box::new(move |scene, text| S::change_within(scene, |scene| set(scene, text))),
            blank,
        };
        field.build(refusal)
    }
}

impl FormulaField {
    fn build(self, refusal: ReadSignal<Option<Refusal>>) -> View {
        let Self { label, path, get, set, blank } = self;
        let path = create_selector(move || scene(&path));
        let text = create_selector(move || match (scene(&get), blank) {
            (Some(Text(text)), _) => Some(text),
            (None, Blank::Unfinished(default)) => Some(default.to_owned()),
            (None, Blank::Absent(_)) => None,
        });
        let parameters = create_selector(|| scene(|scene| scene.parameters().clone()));
        let auto_fault = create_selector(move || path.with(|path| scene(|scene| auto_fault(scene, path))));
        let reading = create_selector(move || {
            parameters.track();
            let text = text.get_clone()?;
            if Text(text.clone()).is_auto() {
                return auto_fault.get_clone().map(|why| Err(Refusal::new("", why)));
            }
            Some(
                untrack(|| parse_at(&path.get_clone(), &text))
                    .map(|formula| (formula.mathml(), formula.warnings().to_vec())),
            )
        });
        let fault = create_selector(move || match reading.get_clone() {
            Some(Err(fault)) => Some(fault),
            _ => refusal.get_clone().filter(|refusal| {
                let in_text = matches!(refusal.place.as_deref(), Some(Place::Text { .. } | Place::Name { .. }));
                !in_text && path.with(|path| refusal.field == *path)
            }),
        });

        let (input, element) = text_box(label);
        let shown = element.clone();
        create_effect(move || {
            let text = text.get_clone().unwrap_or_default();
            if shown.value().trim() != text.trim() {
                shown.set_value(&text);
            }
        });
        let (id, about) = (dom::fresh_id(), dom::fresh_id());
        let input = input
            .id(id.clone())
            .attr("aria-describedby", about.clone())
            .attr("aria-invalid", move || fault.with(Option::is_some).to_string())
            .attr("placeholder", move || if let Blank::Absent(key) = blank { Some(t(key)) } else { None })
            .attr("aria-label", move || t(label))
            .on(on::input, move |_| {
                let absent = matches!(blank, Blank::Absent(_)) && element.value().trim().is_empty();
                app().edit_live(label, |scene| set(scene, (!absent).then(|| Text(element.value()))));
            });
        let has_own_function = create_selector(|| scene(|scene| scene.derive_from().is_some()));
        let beneath = move || match (fault.get_clone(), reading.get_clone()) {
            (Some(fault), _) => explain(fault, &text.get_clone().unwrap_or_default()),
            (None, Some(Ok((mathml, warnings)))) => {
                let is_plain = text.with(|text| text.as_deref().is_some_and(reads_as_typed));
                let warnings: Vec<_> = warnings.into_iter().map(|warning| group("caution", say(warning))).collect();
                ((!is_plain).then(|| scrolling("reading", math_in_lines(&mathml))), warnings).into()
            }
            _ if text.with(Option::is_none) => View::new(),
            _ if has_own_function.get() => note("field.derived-from"),
            _ => note("field.derived"),
        };
        let beneath = div().id(about).class("beneath").children(beneath);
        group("formula", (html::label().attr("for", id).children(say(label)), input, beneath))
    }
}

/// Why the formula at `path` cannot be `auto`, if it cannot.
fn auto_fault(scene: &Scene, path: &str) -> Option<Message> {
    match path.rsplit('.').next() {
        Some("f" | "g" | "dirichlet" | "neumann") if scene.exact().is_some() || scene.derive_from().is_some() => None,
        Some("f" | "g" | "dirichlet" | "neumann") => Some(msg!("plane.auto-needs-exact")),
        _ => Some(msg!("field.not-derivable")),
    }
}

/// Reads a formula as the open scene would.
pub fn parse(text: &str) -> Result<Formula, Refusal> {
    scene(|scene| Formula::parse(text, "", &scene.scope()))
}

/// Reads the formula at `path`. That of a curve has the variable t.
fn parse_at(path: &str, text: &str) -> Result<Formula, Refusal> {
    match path.contains(".curve.") {
        true => scene(|scene| Formula::parse(text, "", &Scope { variables: Variables::Curve, ..scene.scope() })),
        false => parse(text),
    }
}

fn add_parameter(name: &str) {
    app().edit(|scene| scene.set_parameter(name, 1.0));
}

fn explain(fault: Refusal, text: &str) -> View {
    let name = if let Some(Place::Name { name, .. }) = fault.place.as_deref() { Some(name.clone()) } else { None };
    let excerpt = excerpt(&fault, text);
    let offer = name.map(|name| {
        let label = say(msg!("parameter.add", name = name.clone()));
        View::from(bare_button("parameter.add", move || add_parameter(&name)).class("button primary").children(label))
    });
    div().class("fault").attr("role", "alert").children((excerpt, html::p().children(say(fault.message)), offer)).into()
}

/// A lone number or letter needs no typesetting.
fn reads_as_typed(text: &str) -> bool {
    let text = text.trim().trim_start_matches('-');
    text.chars().count() == 1 || text.chars().all(|c| c.is_ascii_digit() || c == '.')
}

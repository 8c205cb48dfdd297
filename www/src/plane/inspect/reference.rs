//! The inspector for the map from the reference triangle, and for the bounds that degrade as a triangle flattens.

use common::contour::Contour;
use common::figure::Cell;
use common::geometry::dot;
use common::geometry::triangle::inscribed_circle;
use common::inspection::reference::{Bounded, REFERENCE, ReferenceFacts};
use common::inspection::triangle;

use super::corners::{Corners, failure_outside_formula, formula, reset};
use super::numbers::affine_map;
use super::sketch::Sketch;
use super::*;

const PATH: &str = "view.inspect.function";

/// The reference triangle beside its image, whose corners can be dragged.
fn sketches(plane: Plane, facts: Query<ReferenceFacts>) -> View {
    let corners = Corners::new(plane, move || facts.read(|facts| facts.shape.corners));
    let reference = Sketch::new(
        "inspect.reference.hat",
        || None,
        || {
            let mut marks = Vec::from(shaded(vec![[0, 1, 2, 0].map(|r| REFERENCE[r]).to_vec()], Tone::Muted));
            marks.push(image_of_circle(&triangle::Shape::of(REFERENCE)));
            Some(marks)
        },
    );
    let circles = move || {
        let shape = triangle::Shape::of(corners.points.get()?);
        let inscribed =
            Mark::Lines(vec![Contour::circle(shape.circle).path()], Pen::new(Tone::Ink, 1.0).dashed([3.0, 4.0]));
        Some(vec![image_of_circle(&shape), inscribed])
    };
    let sketches =
        group("row sketches mapped", (titled("inspect.reference.hat", reference.frame), corners.sketch(circles)));
    let key = legend(&[("thin dashed", "inspect.triangle.circle"), ("thin image", "inspect.reference.image")]);
    (reset(), sketches, key, failure_outside_formula(facts, PATH)).into()
}

fn function(facts: Query<ReferenceFacts>) -> View {
    formula("inspect.function", PATH, facts, |scene, s| s.function(scene.element).into(), |s, text| s.function = text)
}

/// Both sides of the inequalities between the seminorms of v and of v̂.
pub fn scaling(plane: Plane) -> View {
    let facts = ask::<ReferenceFacts>(plane, "scaling");
    let bounds = answer(facts, |facts| {
        let keys = ["scaling.first", "scaling.first-back", "scaling.second", "scaling.second-back"];
        let bars: Vec<_> = keys.into_iter().zip(facts.scaling.as_flattened().iter().copied()).map(bound_bar).collect();
        (bars, (!facts.smooth).then(|| group("caution", say("inspect.reference.rough")))).into()
    });
    let size = |key, value: fn(&ReferenceFacts) -> f64| fact(key, move || Cell::number(facts.read(value)));
    let sizes = (
        size("scaling.norm", |facts| facts.norm.value),
        size("scaling.inverse-norm", |facts| facts.inverse_norm.value),
        size("scaling.determinant", |facts| 2.0 * facts.shape.area),
    );
    let gauges = div().class("gauges").attr("data-control", "scaling.gauges").children(bounds);
    group(
        "stack inspector wide",
        (
            sketches(plane, facts),
            function(facts),
            fading(facts, (group("tiles", sizes), gauges)),
            note("scaling.about"),
        ),
    )
}

pub fn question(plane: Plane) -> View {
    let facts = ask::<ReferenceFacts>(plane, "reference");
    let size =
        |key, text: fn(&ReferenceFacts) -> String| fact(key, move || facts.read(text).map_or(Cell::Empty, Cell::Text));
    let sizes = (
        size("inspect.triangle.h", |facts| number::brief(facts.shape.h, 3)),
        size("inspect.triangle.rho", |facts| number::brief(facts.shape.rho, 3)),
        size("inspect.ratio", |facts| number::brief(facts.shape.h / facts.shape.rho, 3)),
        size("inspect.angle", |facts| format!("{:.1}°", facts.largest_angle)),
    );
    let bounds = answer(facts, |facts| {
        let gauges = [
            ("inspect.norm", facts.norm),
            ("inspect.inverse-norm", facts.inverse_norm),
            ("inspect.interpolation", facts.error),
        ];
        (Vec::from(gauges.map(bound_bar)), (!facts.smooth).then(|| group("caution", say("inspect.reference.rough"))))
            .into()
    });
    let curves = create_selector(move || facts.read(|facts| facts.chart.clone()).flatten());
    let curves = keyed(
        move || curves.with(Option::is_some),
        move |has_chart| match has_chart {
            true => chart(move || curves.get_clone()),
            false => {
                answer(facts, |facts| (facts.error.value == 0.0).then(|| note("inspect.reference.reproduced")).into())
            }
        },
    );
    let about = answer(facts, |facts| {
        let about = msg!(
            "inspect.reference.about",
            degree = facts.degree,
            constant = facts.constant,
            seminorm = facts.seminorm
        );
        (affine_map(facts.shape.map, facts.shape.corners[0]), note(about)).into()
    });
    let share = move || facts.read(|facts| facts.error.value / facts.error.bound).filter(|share| share.is_finite());
    let share = group("facts", fact("inspect.share", move || Cell::number(share())));
    let numbers = fading(facts, (group("tiles", sizes), group("gauges", bounds), share));
    let lower = (function(facts), fading(facts, (curves, about)));
    group("stack inspector wide", (sketches(plane, facts), numbers, lower))
}

/// The image of the reference triangle's inscribed circle. It fits in K, which is why ‖B_K‖ ≤ h_K / ρ̂.
fn image_of_circle(shape: &triangle::Shape) -> Mark {
    let circle = Contour::circle(inscribed_circle(REFERENCE)).path();
    let image = circle.into_iter().map(|p| add(shape.corners[0], shape.map.map(|row| dot(row, p))));
    Mark::Lines(vec![image.collect()], Pen::new(Tone::Warm, 1.5))
}

/// An inequality, its two sides, and a bar for the share of the bound that is used.
fn bound_bar((key, Bounded { value, bound }): (&'static str, Bounded)) -> View {
    let share = if value > 0.0 { (value / bound).min(1.0) } else { 0.0 };
    let sides = [number::significant(value, 3), number::significant(bound, 3)].join(if value <= bound {
        " ≤ "
    } else {
        " > "
    });
    let bar = span().class("gauge").attr("style", format!("--share: {share}"));
    (span().children(say(key)), bar, span().class("value").attr("data-control", key).children(sides)).into()
}

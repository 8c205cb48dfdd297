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

pub fn question(plane: Plane) -> View {
    let facts = ask::<ReferenceFacts>(plane, "reference");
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

    let size =
        |key, text: fn(&ReferenceFacts) -> String| fact(key, move || facts.read(text).map_or(Cell::Empty, Cell::Text));
    let sizes = (
        size("inspect.triangle.h", |facts| number::brief(facts.shape.h, 3)),
        size("inspect.triangle.rho", |facts| number::brief(facts.shape.rho, 3)),
        size("inspect.ratio", |facts| number::brief(facts.shape.h / facts.shape.rho, 3)),
        size("inspect.angle", |facts| format!("{:.1}°", facts.largest_angle)),
    );
    let function = formula(
        "inspect.function",
        PATH,
        facts,
        |scene, s| s.function(scene.element).into(),
        |s, text| s.function = text,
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
    let numbers = fading(facts, (group("tiles", sizes), group("gauges", bounds)));
    let lower = (function, fading(facts, (curves, about)));
    group("stack inspector wide", (reset(), sketches, key, failure_outside_formula(facts, PATH), numbers, lower))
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

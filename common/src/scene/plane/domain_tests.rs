use std::f64::consts::PI;

use serde_json::{Value, json};

use super::*;
use crate::contour::{Contours, MAX_VERTICES};
use crate::geometry::{Circle, add, distance};
use crate::message::{Place, Refusal};

const SQUARE: [Point; 4] = [[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [0.0, 4.0]];

fn polygon(vertices: &[Point]) -> Shape {
    Shape::Polygon(vertices.to_vec())
}

fn disc(x: f64, y: f64, radius: f64) -> Shape {
    Shape::Circle(Circle { center: [x, y], radius })
}

/// Checks the field and cause of a refusal, and the point that it shows, if any.
fn assert_refused(outer: Shape, holes: &[Shape], field: &str, key: &str, point: Option<Point>) {
    let refusal = Domain { holes: holes.to_vec(), ..Domain::within(outer) }.checked(&Parameters::new()).unwrap_err();
    assert_eq!((refusal.field(), &*refusal.message.key), (field, &*format!("domain.{key}")));
    if let Some(point) = point {
        let Some(Place::Plane { points, paths }) = refusal.place.as_deref() else { panic!("no place") };
        assert!(distance(points[0], point) < 1e-7 && paths.len() == 2, "{points:?}");
    }
}

#[test]
fn a_bad_outline_is_refused_where_it_is_bad() {
    let many: Vec<Point> = (0..=MAX_VERTICES).map(|k| [k as f64, (k * k) as f64 / 1e4]).collect();
    assert_refused(polygon(&many), &[], "domain", "too-many-vertices", None);
    for (outer, key, point) in [
        (polygon(&[[0.0, 0.0], [1.0, 1.0], [1.0, 0.0], [0.0, 1.0]]), "meets-itself", Some([0.5, 0.5])),
        (polygon(&[[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [2.0, 0.0], [0.0, 4.0]]), "meets-itself", Some([2.0, 0.0])),
        (polygon(&[[0.0, 0.0], [4.0, 0.0], [3.0, 0.0], [0.0, 4.0]]), "meets-itself", Some([3.0, 0.0])),
        (polygon(&[[0.0, 0.0], [0.1, 0.3], [0.3, 0.9]]), "no-area", None),
        (polygon(&[[1.0, 1.0]; 3]), "no-area", None),
        (polygon(&[]), "too-few-vertices", None),
        (polygon(&[[0.0, 0.0], [1.0, f64::NAN], [0.0, 1.0]]), "not-finite", None),
        (disc(0.0, 0.0, f64::INFINITY), "not-finite", None),
        (disc(0.0, 0.0, -1.0), "radius", None),
        (disc(1e15, 0.0, 1.0), "scale", None),
        (disc(1e30, 1e30, 1.0), "scale", None),
    ] {
        assert_refused(outer, &[], "domain.outer", key, point);
    }
}

#[test]
fn a_bad_hole_is_refused_where_it_is_bad() {
    for (hole, key, point) in [
        (disc(3.0, 3.5, 0.5), "shapes-meet", Some([3.0, 4.0])),
        (disc(2.25, 1.0, 0.75), "shapes-meet", Some([1.5, 1.0])),
        (disc(1.0, 1.0, 0.5), "shapes-meet", None),
        (polygon(&[[3.0, 2.0], [4.0, 3.0], [3.0, 3.0]]), "shapes-meet", Some([4.0, 3.0])),
        (disc(9.0, 9.0, 1.0), "hole-outside", None),
        (disc(1.0, 1.1, 0.1), "hole-nested", None),
        (disc(3.0, 3.0, 1e-12), "no-area", None),
    ] {
        assert_refused(polygon(&SQUARE), &[disc(1.0, 1.0, 0.5), hole], "domain.holes.1", key, point);
    }
    assert_refused(polygon(&SQUARE), &[disc(2.0, 2.0, 9.0)], "domain.holes.0", "hole-outside", None);
}

#[test]
fn measures_do_not_depend_on_orientation_or_offset() {
    let mut vertices = SQUARE.map(|p| add(p, [1e8, -1e8]));
    vertices.reverse();
    let mut domain = Domain::within(polygon(&vertices));
    assert_eq!(
        domain.checked(&Parameters::new()).unwrap().as_rectangle().map(|bounds| bounds.size()),
        Some([4.0, 4.0])
    );
    domain.holes.push(disc(1e8 + 2.0, 2.0 - 1e8, 1.0));
    let domain = domain.checked(&Parameters::new()).unwrap();
    assert_eq!((domain.area(), domain.as_rectangle()), (16.0 - PI, None));
    assert_eq!([-0.5, 0.5, 2.0].map(|x| domain.contains([1e8 + x, 2.0 - 1e8])), [false, true, false]);
}

fn chain(sides: Value) -> Result<Contours, Refusal> {
    let domain: Domain = serde_json::from_value(json!({"outer": {"sides": sides}})).unwrap();
    domain.checked(&[("a".to_owned(), 2.0)].into())
}

fn curve(x: &str, y: &str, from: &str, to: &str) -> Value {
    json!({"curve": [x, y], "t": [from, to]})
}

#[test]
fn a_typed_curve_has_its_area_and_its_corners_at_any_pace() {
    let diameter = json!({"line": [[-1, 0], [1, 0]]});
    for (sides, area, smooth_sides) in [
        (json!([curve("a cos(t)", "sin t", "0", "2pi")]), 2.0 * PI, 1),
        (json!([curve("x = cos(t^3)", "y(t) = sin(t^3)", "0", "(2pi)^(1/3)")]), PI, 1),
        (json!([curve("t", "sqrt(1 - t^2)", "1", "-1"), diameter]), PI / 2.0, 2),
        (json!([{"arc": [[1, 0], [0.6, 0.8], [-1, 0]]}, diameter]), PI / 2.0, 2),
        (json!([curve("-t", "1 - |t|", "-1", "1"), diameter]), 1.0, 3),
        (json!([curve("-t", "min(0.7, 2 - 2|t|)", "-1", "1"), diameter]), 1.155, 4),
        (json!([curve("cos(t)^3", "sin(t)^3", "0", "2pi")]), 3.0 * PI / 8.0, 4),
        (json!([curve("(1 + cos t) cos t", "(1 + cos t) sin t", "1", "1 + 2pi")]), 1.5 * PI, 2),
        (
            json!([curve("cos t", "sin t", "0", "pi/4"), {"line": [[0.70712, 0.70709], [0, 0]]}, {"line": [[0, 0], [1, 0]]}]),
            PI / 8.0,
            3,
        ),
    ] {
        let domain = chain(sides.clone()).unwrap_or_else(|refusal| panic!("{sides}: {refusal}"));
        assert!((domain.area() / area - 1.0).abs() < 3e-4, "{sides}: {}", domain.area());
        assert_eq!(domain.outer.sides.len(), smooth_sides, "{sides}");
    }
}

#[test]
fn a_narrow_spike_of_a_curve_is_found() {
    let top = curve("1 - t", "1 + exp(-((t - 0.3137)/0.001)^2)", "0", "1");
    let domain = chain(json!([top, {"line": [[0, 1], [0.5, 0]]}, {"line": [[0.5, 0], [1, 1]]}])).unwrap();
    assert!(domain.bounds().max[1] > 1.999 && domain.contains([0.6863, 1.9]) && !domain.contains([0.69, 1.1]));
}

#[test]
fn a_bad_chain_is_refused_with_its_cause() {
    for (sides, field, key) in [
        (json!([curve("cos t", "sin t", "0", "6")]), ".sides.0", "domain.open"),
        (json!([curve("cos t", "sin 2t", "0", "2pi")]), "", "domain.meets-itself"),
        (json!([curve("cos t", "sin t", "0", "4pi")]), "", "domain.meets-itself"),
        (json!([curve("cos t", "0", "0", "2pi")]), "", "domain.no-area"),
        (json!([curve("cos(theta)", "sin t", "0", "2pi")]), ".sides.0.curve.0", "formula.at"),
        (json!([curve("cos t", "ln(sin t)", "0", "2pi")]), ".sides.0.curve.1", "formula.infinite"),
        (json!([curve("cos t", "sin t", "0", "x")]), ".sides.0.t.1", "formula.not-constant"),
        (json!([curve("cos t", "sin t", "1", "1")]), ".sides.0.t.1", "domain.empty-range"),
        (json!([curve("cos t + (t > 1 and t < 2)", "sin t", "0", "2pi")]), ".sides.0", "domain.curve-jumps"),
        (json!([curve("cos t", "sin t + sin(1e7 t)", "0", "2pi")]), ".sides.0", "domain.curve-winds"),
        (json!([]), "", "domain.no-area"),
    ] {
        let refusal = chain(sides.clone()).unwrap_err();
        assert_eq!((refusal.field(), &*refusal.message.key), (&*format!("domain.outer{field}"), key), "{sides}");
    }
}

use super::*;
use crate::message::Place;

const SQUARE: [Point; 4] = [[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [0.0, 4.0]];

fn polygon(vertices: &[Point]) -> Shape {
    Shape::Polygon(vertices.to_vec())
}

fn disc(x: f64, y: f64, radius: f64) -> Shape {
    Shape::Circle(Circle { center: [x, y], radius })
}

/// Checks the field and cause of a refusal, and the point that it shows, if any.
fn assert_refused(outer: Shape, holes: &[Shape], field: &str, key: &str, point: Option<Point>) {
    let refusal = Domain { outer, holes: holes.to_vec() }.check().unwrap_err();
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
    let mut domain = Domain { outer: polygon(&vertices), holes: Vec::new() };
    assert_eq!(domain.as_rectangle().map(|bounds| bounds.size()), Some([4.0, 4.0]));
    domain.holes.push(disc(1e8 + 2.0, 2.0 - 1e8, 1.0));
    assert_eq!((domain.check(), domain.area(), domain.as_rectangle()), (Ok(()), 16.0 - std::f64::consts::PI, None));
    assert_eq!([-0.5, 0.5, 2.0].map(|x| domain.contains([1e8 + x, 2.0 - 1e8])), [false, true, false]);
}

//! SVG and GeoJSON.

use std::f64::consts::PI;

use super::*;

pub const CURVES: &str = r##"<svg xmlns="http://www.w3.org/2000/svg"><g transform="rotate(30) scale(2 1)">
    <path d="M0 0h9q3 3 0 6c-3 3-6 3-9 0a3 3 0 0 1 0-6z"/><circle cx="4" cy="3" r="1" fill="#fff"/></g></svg>"##;
pub const FIELDS: &str = r#"{"type": "FeatureCollection", "features": [
    {"type": "Feature", "properties": {"name": "clay"}, "geometry": {"type": "Polygon", "coordinates": [[[0,0],[1,0],[1,2],[0,2],[0,0]]]}},
    {"type": "Feature", "properties": null, "geometry": {"type": "MultiPolygon", "coordinates": [[[[1,0,5],[3,0,5],[3,1,5],[1,1,5]]]]}},
    {"type": "Feature", "properties": {}, "geometry": {"type": "Point", "coordinates": [9, 9]}}]}"#;

fn svg(body: &str) -> String {
    format!(
        r#"<?xml version="1.0"?><svg xmlns="http://www.w3.org/2000/svg" width="5cm" viewBox="0 0 20 10">{body}</svg>"#
    )
}

#[test]
fn an_svg_domain_is_what_the_drawing_paints() {
    let (plate, squares) = (r#"<rect width="4" height="3"/>"#, "M0 0H4V3H0Z M1 1H2V2H1Z");
    for (body, expected) in [
        (format!(r#"<path d="{squares}"/>"#), 12.0),
        (format!(r#"<g style="fill-rule: evenodd"><path d="{squares}"/></g>"#), 11.0),
        (r#"<path d="M0 0H4V3H0 M1 1V2H2V1"/>"#.into(), 11.0),
        (
            format!(r#"<style>.cut {{ fill: white }}</style>{plate}<polygon class="cut" points="1,1 2,1 2,2 1,2"/>"#),
            11.0,
        ),
        (format!(r#"<rect width="100%" height="100%" fill="white"/>{plate}"#), 12.0),
        (format!(r#"{plate}<rect x="3" y="2" width="2" height="2"/>"#), 15.0),
        (format!(r#"{plate}<rect x="3" y="2" width="2" height="2" fill="white"/>"#), 11.0),
        (format!(r#"{plate}<rect x="5" width="1" height="1"/>"#), 13.0),
        (format!(r#"{plate}<rect x="5" width="1" height="1" display="none"/>"#), 12.0),
        (format!(r##"<defs><g id="a">{plate}</g></defs><use href="#a" x="1" transform="scale(2)"/>"##), 48.0),
        (format!(r#"<svg width="8" height="6" viewBox="0 0 4 3">{plate}</svg>"#), 48.0),
        (format!(r#"<g fill="none" stroke="red">{plate}<rect x="1" y="1" width="1" height="1"/></g>"#), 11.0),
        (r#"<line x2="4"/><line x1="4" y1="3"/><polyline fill="none" points="4 3 4 0"/>"#.into(), 6.0),
    ] {
        assert_eq!(area(&opened(&[("", &svg(&body))]).0), expected, "{body}");
    }
}

#[test]
fn svg_curves_stay_curves() {
    for (text, expected) in [
        (CURVES.to_owned(), 2.0 * (54.0 + 6.0 + 13.5 + 4.5 * PI - PI)),
        (svg(r#"<ellipse rx="2" ry="1"/>"#), 2.0 * PI),
        (svg(r#"<rect width="4" height="2" rx="1"/>"#), 4.0 + PI),
        (svg(r#"<path d="M0 0A1 1 0 1 0 1 1L0 1Z" transform="scale(-1 1)"/>"#), 0.75 * PI),
        (svg(r#"<path d="M0 0Q1 2 2 0T4 0V-3H0"/>"#), 12.0),
        (svg(r#"<path d="M0 0C0 0 1 1 2 1S4 0 4 0V-3H0"/>"#), 14.6),
    ] {
        let scene = opened(&[("", &text)]).0;
        assert!(matches!(plane(&scene).domain.unwrap().outer, Shape::Sides(_)), "{text}");
        assert!((area(&scene) / expected - 1.0).abs() < 1e-3, "{text}: {}", area(&scene));
    }
    let (scene, notes) =
        opened(&[("", &svg(r#"<circle cx="1" cy="2" r="3"/><circle cx="1" cy="2" r="1" fill="red"/>"#))]);
    let circle = |radius| Shape::Circle(common::geometry::Circle { center: [1.0, 2.0], radius });
    assert_eq!(plane(&scene).domain, Some(Domain { regions: vec![circle(1.0)], ..Domain::within(circle(3.0)) }));
    assert!(notes.contains("#ff0000 → region1") && notes.contains("upside down"));
}

#[test]
fn what_an_svg_domain_lacks_is_said() {
    let body = r#"<circle r="2"/><circle cx="2" r="1" clip-path="url(#a)"/><text>A</text><line x2="1"/>"#;
    let notes = opened(&[("", &svg(body))]).1;
    assert!(
        ["<text>, clip-path", "One open line", "straight sides"].iter().all(|part| notes.contains(part)),
        "{notes}"
    );
    for (body, key) in [
        ("<text>A</text>", "import.no-area"),
        (r#"<path d="M0 0 L1 x"/>"#, "import.svg-attribute"),
        ("<g>", "import.malformed"),
        (r##"<g id="a"><use href="#a"/></g>"##, "import.svg-elements"),
    ] {
        assert_refused(&svg(body), key);
    }
}

#[test]
fn geojson_features_are_regions_of_one_domain() {
    let (scene, notes) = opened(&[("", FIELDS)]);
    assert_eq!((area(&scene), plane(&scene).domain.unwrap().regions.len()), (4.0, 2));
    assert!(["clay → region1, 2 → region2", "Point", "altitudes"].iter().all(|part| notes.contains(part)), "{notes}");

    let islands =
        r#"{"coordinates": [[[[0,0],[1,0],[0,1],[0,0]]], [[[5,5],[7,5],[5,7],[5,5]]]], "type": "MultiPolygon"}"#;
    let (scene, notes) = opened(&[("", islands)]);
    assert_eq!((area(&scene), notes.contains("several pieces")), (2.5, true));
    assert_refused(r#"{"type": "LineString", "coordinates": [[0,0],[1,0],[0,1]]}"#, "import.no-polygons");
    assert_refused(&islands.replace("[1,0]", "[1]"), "import.geojson-value");
    assert_refused(&islands[..islands.len() - 1], "import.malformed");
}

#[test]
fn no_shape_vanishes_in_silence() {
    let map = |squares: [(&str, u8, u8); 2]| {
        let features = squares.map(|(name, a, b)| {
            let polygon =
                format!(r#"{{"type": "Polygon", "coordinates": [[[{a},{a}],[{b},{a}],[{b},{b}],[{a},{b}]]]}}"#);
            format!(r#"{{"type": "Feature", "properties": {{"name": "{name}"}}, "geometry": {polygon}}}"#)
        });
        format!(r#"{{"type": "FeatureCollection", "features": [{}]}}"#, features.join(","))
    };
    assert_eq!(area(&noted(&[("", &map([("lake", 1, 2), ("park", 0, 3)]))], "lake → region1")), 9.0);
    noted(&[("", &map([("lake", 0, 3), ("park", 0, 3)]))], "covered by others, and are left out: lake");
    let plate = r#"<rect width="9" height="5" fill="none" stroke="red"/><circle cx="2" cy="2" r="1" fill="red"/>"#;
    noted(&[("", &svg(plate))], "An unfilled shape");
}

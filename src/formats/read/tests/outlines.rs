//! Outlines from `.poly` files and from lists.

use super::*;

/// A 4 × 2 wall in two layers, with a square inside the second.
pub const WALL: &str = "10 2 0 0\n1 0 0\n2 4 0\n3 4 2\n4 0 2\n5 1 0\n6 1 2\n7 2 .5\n8 3 .5\n9 3 1.5\n10 2 1.5\n\
    9 1\n1 1 2 1\n2 2 3 2\n3 3 4 1\n4 4 1 3\n5 5 6 0\n6 7 8 0\n7 8 9 0\n8 9 10 0\n9 10 7 0\n\
    0\n3\n1 2.5 1 30 -1\n2 .5 1 10 0.1\n3 3.5 1 20 -1\n";

fn region_areas(scene: &Scene) -> Vec<f64> {
    let contours = plane(scene).domain.unwrap().checked(&Default::default()).unwrap();
    contours.regions.iter().map(|region| region.signed_area()).collect()
}

/// A square of side 2 with further vertices and segments.
fn square_with(vertices: &[&str], segments: &[&str]) -> String {
    let numbered = |own: [&str; 4], further: &[&str]| -> String {
        (1..).zip(own.iter().chain(further)).map(|(number, row)| format!("{number} {row}\n")).collect()
    };
    let (points, sides) =
        (numbered(["0 0", "2 0", "2 2", "0 2"], vertices), numbered(["1 2", "2 3", "3 4", "4 1"], segments));
    format!("{} 2 0 0\n{points}{} 1\n{sides}0\n", 4 + vertices.len(), 4 + segments.len())
}

#[test]
fn the_regions_and_markers_of_a_poly_file_are_named_in_notes() {
    let (scene, notes) = opened(&[("", WALL)]);
    assert_eq!((area(&scene), region_areas(&scene)), (8.0, vec![2.0, 6.0, 1.0]));
    assert!(notes.contains("10 → region1, 20 → region2, 30 → region3"), "{notes}");
    assert!(notes.contains("1 → outer.1–outer.2, 1 → outer.4–outer.5, 2 → outer.3, 3 → outer.6"), "{notes}");
    assert!(notes.contains("limits on the areas"));
}

#[test]
fn crossing_segments_cut_a_poly_file_into_regions() {
    let (scene, notes) = opened(&[("", &square_with(&[], &["1 3", "2 4"]))]);
    assert_eq!((area(&scene), region_areas(&scene), &notes[..]), (4.0, vec![1.0; 3], ""));
    let through_one_point = square_with(&["0.3 0", "1.7 2"], &["1 3", "2 4", "5 6"]);
    assert_eq!(region_areas(&open(through_one_point.as_bytes()).unwrap()).len(), 5);
}

#[test]
fn segments_that_enclose_nothing_are_kept_in_a_mesh() {
    let (scene, notes) = opened(&[("", &square_with(&[".5 1", "1.5 1", "1 .5", "1 1.75"], &["5 6 7", "7 8 8"]))]);
    assert_eq!((area(&scene), lengths(&scene)), (4.0, vec![("7", 1.0), ("8", 1.25)]));
    assert!(notes.contains("inner segments") && mesh_of(&scene).quality().min_angle > 24.0);
    let nearly_on_one = square_with(&["0.1 0.2", "0.7 1.1", "0.3 0.5000000000000001"], &["5 6"]);
    assert_eq!(area(&opened(&[("", &nearly_on_one)]).0), 4.0);
    let (_, notes) = opened(&[("", &square_with(&["3 3", "1 1"], &["3 5"]))]);
    assert!(notes.contains("outside the domain") && notes.contains("One vertex"), "{notes}");
}

#[test]
fn lists_of_whole_numbers_and_of_aerofoils_are_outlines() {
    for (text, expected) in [
        ("1 2\n5 2\n5 4\n1 4\n", 8.0),
        ("1 0\n2 1\n1 2\n0 1\n", 2.0),
        ("1 1\n3 1\n2 3\n", 2.0),
        ("x y\n1 2\n2 3\n3 1\n", 1.5),
        ("CLARK Y\n3. 3.\n\n0 0\n.5 .1\n1 0\n\n0 0\n.5 -.1\n1 0\n", 0.1),
    ] {
        assert_eq!(area(&opened(&[("", text)]).0), expected, "{text}");
    }
    assert_eq!(opened(&[("", "n,x,y,T\n1,0,0,20\n2,1,0,21\n3,0,1,25\n")]).1, "These columns are left out: T.\n");
}

#[test]
fn a_list_may_hold_an_outline_and_its_holes() {
    for text in [
        "# outer\n0 0\n4 0\n4 4\n0 4\n\n# hole\n1 3\n3 3\n3 1\n1 1\n",
        "1 3\n3 3\n3 1\n1 1\n\n0 0\n4 0\n4 4\n0 4\n",
        "0 0\n4 0\n4 4\n0 4\n0 0\n1 1\n3 1\n3 3\n1 3\n1 1\n",
        "loop,x,y\nout,0,0\nout,4,0\nout,4,4\nout,0,4\nin,1,3\nin,3,3\nin,3,1\nin,1,1\n",
        "x,y,loop\n0,0,1\n4,0,1\n4,4,1\n0,4,1\n1,3,2\n3,3,2\n3,1,2\n1,1,2\n",
    ] {
        let (scene, notes) = opened(&[("", text)]);
        assert_eq!((area(&scene), plane(&scene).domain.unwrap().holes.len()), (12.0, 1), "{text}");
        assert!(notes.contains("2 loops") && notes.lines().count() == 1, "{notes}");
    }
    assert_eq!(area(&noted(&[("", "0 0\n1 -1\n2 0\n\n2 1\n1 2\n0 1\n")], "joined into one")), 4.0);
    assert_eq!(opened(&[("", "0 0\n\n4 0\n\n4 4\n\n0 4\n")]).1, "");
}

#[test]
fn what_is_made_of_a_list_is_said() {
    let foil = "1 0\n.5 .1\n0 0\n.5 -.1\n1 0\n";
    for (text, expected, words) in [
        ("r,theta\n1,0\n2,90\n1,180\n0.5,270\n", 2.5, "in degrees"),
        ("# phi r\n0 1\n1.5707963268 2\n3.1415926536 1\n", 2.0, "in radians"),
        ("lat,lon\n0,0\n4,0\n0,3\n", 6.0, "does not name x and y"),
        ("Thickness 2 mm\nx,y\n0 cm,0 cm\n4 cm,0\n4cm,3cm\n", 6.0, "unit cm"),
        ("x,y\n0,0\n4,0\n4,4\n0,4\n2,2\n", 12.0, "average of the others"),
        (&format!("S1223\n-2.0 3.0 -2.5 3.0\n{foil}"), 0.1, "Line 2"),
        (&format!("MH 45\n{foil}\nThickness 9.85 % at 26.9 %\n"), 0.1, "Line 8"),
    ] {
        assert_eq!(area(&noted(&[("", text)], words)), expected, "{text}");
    }
}

#[test]
fn a_poly_file_with_vertices_needs_no_node_file() {
    let files = [("a.poly", WALL), ("a.node", "3 2 0 0\n1 0 0\n2 4 0\n3 4 2\n")];
    assert_eq!(area(&noted(&files, "“a.node”: This file is not needed")), 8.0);
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, cases: 100, ..Config::default() })]

    /// Points on a coarse lattice make segments that overlap, touch, and cross three at a time.
    #[test]
    fn inner_segments_never_change_the_area(ends in prop::collection::vec([0..7u8, 0..7u8], 2..14)) {
        let vertices: Vec<_> = ends.iter().map(|&[i, j]| format!("{} {}", f64::from(i) / 3.0, f64::from(j) / 3.0)).collect();
        let segments: Vec<_> = (0..ends.len() / 2).map(|k| format!("{} {}", 5 + 2 * k, 6 + 2 * k)).collect();
        let [vertices, segments] = [&vertices, &segments].map(|rows| rows.iter().map(String::as_str).collect::<Vec<_>>());
        prop_assert_eq!(area(&opened(&[("", &square_with(&vertices, &segments))]).0), 4.0);
    }
}

use super::*;
use crate::scene::{Orbit, Window};

const SQUARE: Bounds = Bounds { min: [0.0; 2], max: [1.0; 2] };

fn stage(window: Option<Window>, orbit: Option<Orbit>) -> Stage {
    let layout = Layout::new([700.0, 600.0], 1.0);
    Stage {
        layout,
        camera: layout.camera(SQUARE, Some([0.0, 2.0]), window, orbit),
        range: Some([0.0, 2.0]),
        snap: false,
    }
}

#[test]
fn a_mark_is_written_where_the_camera_puts_it_and_only_on_the_flat_picture() {
    let window = Some(Window { center: [0.3, 0.4], width: 0.1 });
    let marks = [Mark::Ring([0.3, 0.4], 7.0, Tone::Warm), Mark::Label([0.3, 0.4], [0.0; 2], "<b>".into(), Tone::Ink)];
    let svg = |stage: Stage| stage.to_svg("", &marks, "u_h", None, "").content;
    let [x, y] = stage(window, None).camera.frame.center();
    let flat = svg(stage(window, None));
    assert!(flat.contains(&format!("<circle cx=\"{x}\" cy=\"{y}\" r=\"7\"")) && flat.contains("&lt;b&gt;"), "{flat}");
    assert!(!svg(stage(window, Some(Orbit::default()))).contains("<circle"));
}

#[test]
fn any_window_gives_finite_markup() {
    let marks = [Mark::Arrows(vec![[[0.0; 2]; 2]], Tone::Ink), Mark::Dot([1.0; 2], 3.0, Tone::Ink)];
    for (center, width) in [(0.5, 1e-300), (0.5, 1e300), (1e308, 1.0), (-1e308, 1e-300), (1e308, 1e308)] {
        for orbit in [None, Some(Orbit::default()), Some(Orbit { azimuth: 0.0, elevation: 90.0 })] {
            let svg = stage(Some(Window { center: [center; 2], width }), orbit).to_svg("", &marks, "u", None, "");
            assert!(!svg.content.contains("NaN") && !svg.content.contains("inf"), "{center} {width}");
            assert!(svg.size[0] < 5000.0, "{center} {width}");
        }
    }
}

#[test]
fn no_label_of_an_axis_is_cut_or_covered() {
    let ranges = [[-0.0737, 0.0], [4_000_000.0, 4_000_137.0], [-3.2e-12, 1.7e-12], [1.0, 1.0 + 3e-9], [-7e21, 0.0]];
    let far_away = Bounds { min: [-512_300.0, 4_000_100.0], max: [-512_299.99, 4_000_100.02] };
    let orbits = [-170.0, -35.0, 0.0, 45.0, 100.0].map(|azimuth| Some(Orbit { azimuth, elevation: 30.0 }));
    for (size, zoom) in [([390.0, 380.0], 1.0), ([236.0, 560.0], 1.0), ([700.0, 600.0], 1.0), ([674.0, 520.0], 1.25)] {
        let (layout, canvas) = (Layout::new(size, zoom), Bounds { min: [0.0; 2], max: size }.grown(1e-9));
        for (range, bounds) in ranges.into_iter().flat_map(|range| [(range, SQUARE), (range, far_away)]) {
            for orbit in orbits.into_iter().chain([None]) {
                let camera = layout.camera(bounds, Some(range), None, orbit);
                for primitive in (Stage { layout, camera, range: Some(range), snap: false }).beneath() {
                    match primitive {
                        Primitive::Text(text) => {
                            let is_whole = text.bounds().corners().iter().all(|&corner| canvas.contains(corner));
                            let is_covered = orbit.is_none() && text.bounds().meets(&camera.frame.grown(-1.0));
                            assert!(is_whole && !is_covered, "{} at {size:?}, {orbit:?}", text.text);
                        }
                        Primitive::Clipped(_, inner) => {
                            assert!(!inner.iter().any(|primitive| matches!(primitive, Primitive::Text(_))));
                        }
                        _ => {}
                    }
                }
            }
        }
    }
}

#[test]
fn long_coordinates_count_from_a_value_that_the_axis_names() {
    let (layout, bounds) = (Layout::new([700.0, 600.0], 1.0), Bounds { min: [0.0, -4e6 - 0.1], max: [0.1, -4e6] });
    let stage = Stage { layout, camera: layout.camera(bounds, None, None, None), range: None, snap: false };
    let svg = stage.to_svg("", &[], "", None, "").content;
    assert!(svg.contains(" + 4000000.10<") && svg.contains(">0.10<"), "{svg}");
}

#[test]
fn a_region_has_the_area_of_its_polygons() {
    let region = Region::of(&[vec![[0.0, 0.0], [1.0, 0.0], [0.0, 0.5]]], SQUARE);
    let share = region.cells.iter().filter(|&&cell| cell > 0).count() as f64 / region.cells.len() as f64;
    assert!((2.0 * share - 0.25).abs() < 2e-3, "{share}");
    assert!(region.contains([-0.3, -0.3]) && !region.contains([-0.3, 0.3]));
}

#[test]
fn of_two_labels_that_overlap_only_the_later_is_drawn() {
    let label = |x: f64, text: &str| Mark::Label([x, 0.5], [0.0; 2], text.into(), Tone::Ink);
    let svg = stage(None, None).to_svg("", &[label(0.5, "131"), label(0.51, "141"), label(0.7, "151")], "", None, "");
    assert_eq!(["131", "141", "151"].map(|text| svg.content.contains(&format!(">{text}<"))), [false, true, true]);
}

use super::*;
use crate::scene::{Orbit, Window};

const SQUARE: Bounds = Bounds { min: [0.0; 2], max: [1.0; 2] };

fn stage(window: Option<Window>, orbit: Option<Orbit>) -> Stage {
    let layout = Layout::new([700.0, 600.0], 1.0);
    Stage { layout, camera: layout.camera(SQUARE, window, orbit), range: Some([0.0, 2.0]), snap: false }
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

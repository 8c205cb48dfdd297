//! A small picture of a scene's solution.

use common::figure::Ink;
use common::geometry::Bounds;
use common::picture::Camera;
use common::protocol::Slot;
use common::report::Report;
use common::scene;
use common::scene::{IntervalStudy, PlaneScene, Scene};
use web_sys::HtmlCanvasElement;

use crate::plane::picture::Drawing;
use crate::prelude::*;

const SIZE: [f64; 2] = [200.0, 130.0];

pub fn thumbnail(mut scene: Scene) -> View {
    let mut canvas = html::canvas().attr("aria-hidden", "true");
    let surface: HtmlCanvasElement = dom::element(&mut canvas);
    let ratio = 2.0 * dom::type_scale();
    dom::fit_canvas(&surface, SIZE, ratio);
    let field = std::mem::take(scene.view_mut()).field;
    match scene {
        Scene::Plane(scene) => paint_field(scene.without_studies().without_errors(), field, surface, ratio),
        _ => paint_curve(scene, surface),
    }
    canvas.into()
}

fn paint_field(scene: PlaneScene, field: scene::Field, canvas: HtmlCanvasElement, ratio: f64) {
    let scene = Rc::new(scene);
    let solved =
        query(workers().study, move || Some(Job::Picture { scene: scene.clone(), field, slot: Slot::Comparison }));
    dom::on_frame(
        move || Drawing::of(solved),
        move |drawing| {
            let (Some(drawing), Some(context)) = (drawing, dom::context_of(&canvas)) else { return };
            let camera = Camera::new(SIZE, Bounds { min: [0.0; 2], max: SIZE }, drawing.solved.bounds, None, None);
            drawing.paint(&context, &camera, ratio, drawing.solved.shading(&scene::View::default(), 0.6 * ratio));
        },
    );
}

fn paint_curve(mut scene: Scene, canvas: HtmlCanvasElement) {
    const SAMPLES: u32 = 120;
    let Some(base) = scene.as_interval_mut() else { return };
    let [a, b] = base.ends();
    base.study = IntervalStudy { errors: Some(false), ..IntervalStudy::default() };
    base.probes = (0..=SAMPLES).map(|i| a + (b - a) * f64::from(i) / f64::from(SAMPLES)).collect();
    let scene = Rc::new(scene);
    let report = query::<Report>(workers().study, move || Some(Job::Report(scene.clone())));
    dom::on_frame(
        move || report.value.get_clone(),
        move |report| {
            let (Some(report), Some(context)) = (report, dom::context_of(&canvas)) else { return };
            let (min, max) = report.probes.iter().fold((0.0_f64, 0.0_f64), |(min, max), &u| (min.min(u), max.max(u)));
            let (width, height) = (f64::from(canvas.width()), f64::from(canvas.height()));
            let y = |u: f64| height * (0.85 - 0.7 * (u - min) / (max - min).max(f64::MIN_POSITIVE));
            let ink = Ink::Colour(0).css(app().dark.get());
            context.begin_path();
            for (i, &u) in report.probes.iter().enumerate() {
                context.line_to(width * (0.1 + 0.8 * i as f64 / f64::from(SAMPLES)), y(u));
            }
            context.set_stroke_style_str(&ink);
            context.set_line_width(width / 70.0);
            context.set_line_join("round");
            context.stroke();
            context.line_to(0.9 * width, y(0.0));
            context.line_to(0.1 * width, y(0.0));
            context.set_global_alpha(0.15);
            context.set_fill_style_str(&ink);
            context.fill();
        },
    );
}

//! The examples, each with a picture that is solved when the gallery opens.

use web_sys::HtmlCanvasElement;

use super::header::door;
use super::keep::own_work;
use super::plane::stage::{Camera, Drawing};
use super::prelude::*;
use crate::figure::Ink;
use crate::geometry::Bounds;
use crate::labs::Report;
use crate::scene::{self, Lab, Scene, Site, Study, examples::Example};
use crate::web::protocol::Slot;

const SIZE: [f64; 2] = [200.0, 130.0];

pub fn gallery() -> View {
    let open = create_signal(false);
    let content = move || later(move |parts| (parts.gallery)(open));
    (door(Icon::GALLERY, "gallery.title", move || open.set(true)), dialog("gallery.title", open, content)).into()
}

pub fn shelves(open: Signal<bool>) -> View {
    let examples: Vec<_> = Example::all().collect();
    let shelf = |examples: &[Example]| {
        let cards: Vec<_> = examples.chunk_by(|a, b| a.name() == b.name()).map(|sizes| card(sizes, open)).collect();
        let title = html::h3().children(say(msg!(format!("gallery.group.{}", examples[0].group))));
        View::from(html::section().class("shelf").children((title, group("cards", cards))))
    };
    (own_work(open), examples.chunk_by(|a, b| a.group == b.group).map(shelf).collect::<Vec<_>>()).into()
}

/// One example, at each of its mesh sizes.
fn card(sizes: &[Example], gallery: Signal<bool>) -> View {
    let opener = |example: Example| {
        let open = move || {
            gallery.set(false);
            app().open_example(example.id);
        };
        bare_button("gallery.open", open).attr("data-example", example.id)
    };
    let name = sizes[0].name();
    let words = (
        sizes[0].scene().map(thumbnail),
        html::strong().children(say(msg!(format!("example.{name}")))),
        span().class("note").children(say(msg!(format!("example.{name}.about")))),
    );
    let size = |&example: &Example| {
        let count = example.triangles()?;
        let button =
            opener(example).class("chip").attr("aria-label", move || t(msg!("status.triangles", count = count)));
        Some(View::from(button.children(move || number::count(count as u64, app().language.get()))))
    };
    let chips: Vec<_> = sizes.iter().filter_map(size).collect();
    let chips = (!chips.is_empty()).then(|| group("row chips", (icon(Icon::MESH), chips)));
    group("card", (opener(sizes[0]).class("cover").children(words), chips))
}

pub fn thumbnail(mut scene: Scene) -> View {
    let mut canvas = html::canvas().attr("aria-hidden", "true");
    let surface: HtmlCanvasElement = dom::element(&mut canvas);
    let ratio = 2.0 * dom::type_scale();
    dom::fit_canvas(&surface, SIZE, ratio);
    let field = std::mem::take(&mut scene.view).field;
    scene.study = Study { errors: Some(false), adapt: scene.study.adapt, ..Study::default() };
    match scene.lab {
        Lab::Plane => paint_field(scene, field, surface, ratio),
        _ => paint_curve(scene, surface),
    }
    canvas.into()
}

fn paint_field(scene: Scene, field: scene::Field, canvas: HtmlCanvasElement, ratio: f64) {
    let scene = Rc::new(scene);
    let solved = query(app().lanes.study, move || Some(Job::Picture { scene: scene.clone(), field, slot: Slot::Twin }));
    dom::on_frame(
        move || Drawing::of(solved),
        move |drawing| {
            let (Some(drawing), Some(context)) = (drawing, context_of(&canvas)) else { return };
            let camera = Camera::new(SIZE, Bounds { min: [0.0; 2], max: SIZE }, drawing.solved.bounds, None, None);
            drawing.paint(&context, &camera, ratio, drawing.shading(&scene::View::default(), 0.6 * ratio));
        },
    );
}

fn paint_curve(mut scene: Scene, canvas: HtmlCanvasElement) {
    const SAMPLES: u32 = 120;
    let [a, b] = scene.interval.unwrap_or([0.0, 1.0]);
    scene.probes = (0..=SAMPLES).map(|i| Site::Line(a + (b - a) * f64::from(i) / f64::from(SAMPLES))).collect();
    let scene = Rc::new(scene);
    let report = query::<Report>(app().lanes.study, move || Some(Job::Report(scene.clone())));
    dom::on_frame(
        move || report.value.get_clone(),
        move |report| {
            let (Some(report), Some(context)) = (report, context_of(&canvas)) else { return };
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

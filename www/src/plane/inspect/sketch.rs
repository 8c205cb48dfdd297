//! A small drawing in the panel, made of the same marks as those on the picture.

use common::geometry::triangle::barycentric;
use common::geometry::{Bounds, Point, add, dot, norm, scale, sub};
use common::picture::{Camera, Layer};
use common::scene::tidy;
use web_sys::{Element, HtmlCanvasElement, KeyboardEvent, PointerEvent};

use crate::plane::marks::{Canvas2d, Mark, Tone};
use crate::prelude::*;
use crate::widgets::arrow;

/// A small canvas, with the camera that maps points of the plane to its pixels.
pub struct Sketch {
    pub frame: html::HtmlDiv,
    pub element: Element,
    pub camera: ReadSignal<Camera>,
}

impl Sketch {
    /// Draws `marks` so that `bounds` fits the canvas, at one scale in x and y, with a margin for labels.
    pub fn new(
        key: &'static str,
        bounds: impl Fn() -> Option<Bounds> + 'static,
        marks: impl Fn() -> Option<Vec<Mark>> + 'static,
    ) -> Self {
        let mut canvas = html::canvas().attr("role", "img").attr("aria-label", move || t(key));
        let surface: HtmlCanvasElement = dom::element(&mut canvas);
        let mut frame = div().class("plot sketch").attr("data-control", key).children(canvas);
        let element: Element = dom::element(&mut frame);
        let (size, measured) = (dom::size_of(&element), element.clone());
        let camera = create_selector(move || {
            let inside = Bounds { min: [0.0; 2], max: size.get() }.grown(-14.0 * dom::type_scale_of(&measured));
            Camera::new(size.get(), inside, bounds().unwrap_or(Bounds { min: [0.0; 2], max: [1.0; 2] }), None, None)
        });
        dom::on_frame(
            move || {
                app().appearance.track();
                (camera.get(), marks().unwrap_or_default())
            },
            move |(camera, marks)| {
                if let Some(canvas2d) = Canvas2d::new(&surface, camera.size) {
                    let mut layer = Layer { margin: camera.frame.min[0], ..Layer::new(dom::type_scale_of(&surface)) };
                    marks.iter().for_each(|mark| layer.mark(mark, &camera));
                    layer.primitives.iter().for_each(|primitive| canvas2d.draw(primitive));
                }
            },
        );
        Self { frame, element, camera }
    }

    /// A button at `point` that moves it, by a drag or by the arrow keys. `hold` is told when a drag begins and ends.
    pub fn handle(
        &self,
        name: Message,
        point: impl Fn() -> Option<Point> + Copy + 'static,
        place: impl Fn(Point) + Copy + 'static,
        hold: impl Fn(bool) + Copy + 'static,
    ) -> View {
        let (sketch, camera) = (self.element.clone(), self.camera);
        let pixel = move || Some(camera.get().to_pixel(point()?));
        let move_to = move |pixel: Point| {
            let camera = camera.get();
            let inside = [0, 1].map(|k| pixel[k].max(0.0).min(camera.size[k]));
            let step = 10_f64.powf(camera.scale.recip().log10().floor());
            place(camera.to_plane(inside).map(|x| tidy((x / step).round() * step)));
        };
        let mut button = html::button()
            .class("handle")
            .attr("type", "button")
            .attr("data-control", name.key.clone())
            .attr("aria-label", move || t(name.clone()))
            .attr("style", move || {
                pixel().map_or("display: none".to_owned(), |[x, y]| format!("left: {x}px; top: {y}px"))
            });
        let pressed: Element = dom::element(&mut button);
        let held = pressed.clone();
        button
            .on(on::pointerdown, move |event: PointerEvent| {
                _ = pressed.set_pointer_capture(event.pointer_id());
                hold(true);
            })
            .on(on::pointermove, move |event: PointerEvent| {
                if held.has_pointer_capture(event.pointer_id()) {
                    move_to(dom::position_in(&sketch, &event));
                }
            })
            .on(on::pointerup, move |_| hold(false))
            .on(on::pointercancel, move |_| hold(false))
            .on(on::keydown, move |event: KeyboardEvent| {
                let (Some([x, y]), Some(pixel)) = (arrow(&event.key()), pixel()) else { return };
                let step = if event.shift_key() { 20.0 } else { 4.0 };
                event.prevent_default();
                move_to(add(pixel, [step * x, -step * y]));
            })
            .into()
    }
}

/// A label just outside a triangle, beside a point of its boundary; above the point if that is inside.
pub fn label_outside(corners: [Point; 3], at: Point, text: String, tone: Tone) -> Mark {
    let lambda = barycentric(corners, at);
    let outward = |r: usize| {
        let [from, to] = [1, 2].map(|k| corners[(r + k) % 3]);
        let away = sub(at, corners[r]);
        let along = scale(sub(to, from), norm(sub(to, from)).recip());
        let normal = sub(away, scale(along, dot(away, along)));
        scale(normal, norm(normal).recip())
    };
    let direction = (0..3).filter(|&r| lambda[r] < 1e-6).map(outward).reduce(add).unwrap_or([0.0, 1.0]);
    let [x, y] = scale(direction, norm(direction).recip());
    let half_width = 3.5 * text.chars().count() as f64;
    Mark::Label(at, [(9.0 + half_width) * x, -13.0 * y], text, tone)
}

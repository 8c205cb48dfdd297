//! The plane lab's picture of the solution: three stacked canvases, for the axes, the field, and the marks above it.

mod drawing;
mod export;
mod gl;
mod input;
mod keyboard;

use std::cell::RefCell;

use common::geometry::{Bounds, Point};
use common::picture::{Camera, Layout, PictureFacts, Stage};
use common::protocol::{Sight, Slot};
use common::scene::PlaneScene;
use web_sys::{Event, HtmlCanvasElement, HtmlElement};

use super::equation::in_domain;
use crate::plane::marks::{Canvas2d, Mark, Tone};
use crate::plane::state::Plane;
use crate::plane::tools::Tool;
use crate::prelude::*;
use crate::widgets::*;
use gl::Painter;
use input::{Device, Input};

pub use drawing::Drawing;
pub use export::pictures_as_svg;
pub use gl::has_webgl;

#[derive(Clone, Copy)]
struct Picture {
    plane: Plane,
    slot: Slot,
    solved: Query<PictureFacts>,
    layout: ReadSignal<Layout>,
    camera: ReadSignal<Camera>,
    /// False without WebGL, while its context is lost, and if the mesh is beyond its limits.
    accelerated: Signal<bool>,
    /// Whether the mesh lines and the level lines are hidden.
    lines: ReadSignal<[bool; 2]>,
    /// The pixel under the pointer or the keyboard's cursor.
    hover: Signal<Option<Point>>,
    device: Signal<Device>,
}

/// One picture: the main one or, for `Slot::Comparison`, the Laplacian's solution that is shown beside it for comparison.
pub fn picture(plane: Plane, slot: Slot) -> View {
    let mut layers = ["axes", "field", "marks"].map(|class| html::canvas().class(class));
    let [beneath, field, above]: [HtmlCanvasElement; 3] = layers.each_mut().map(dom::element);
    let mut surface = div()
        .class("surface")
        .attr("tabindex", "0")
        .attr("role", "application")
        .attr("aria-describedby", "stage-keys")
        .attr("data-control", if slot == Slot::Main { "shown.picture" } else { "shown.twin" })
        .children(Vec::from(layers.map(View::from)));
    let element: HtmlElement = dom::element(&mut surface);

    let size = dom::size_of(&element);
    let picture = Picture::new(plane, slot, size);
    Input::attach(picture, &element);
    picture.draw_axes(beneath);
    picture.draw_field(field);
    picture.draw_marks(above);
    let value = picture.read_under_pointer(size);

    // Tests and lessons find a point of the plane on the screen through these.
    let origin = move || {
        Some(picture.camera.get())
            .map(|camera| format!("{:?}", [camera.to_pixel([0.0; 2]), [camera.scale, -camera.scale]]))
    };
    let surface = surface
        .attr("aria-label", move || t(picture.description()))
        .attr("data-camera", origin)
        .bool_attr("data-blank", move || picture.solved.read(|solved| solved.range.is_none()) == Some(true))
        .attr("data-stale", move || picture.solved.failure.with(Option::is_some).to_string());
    let heading = when(|| view(|view| view.compare), move || picture.heading());
    let mut stage = div().class("stage").children((heading, surface.children((picture.caption(), value))));
    export::register(picture, dom::element(&mut stage));
    stage.into()
}

impl Picture {
    fn new(plane: Plane, slot: Slot, size: ReadSignal<[f64; 2]>) -> Self {
        let solved = if slot == Slot::Main { plane.solved } else { plane.laplacian };
        let accelerated = create_signal(has_webgl());
        let layout = create_memo(move || {
            app().appearance.track();
            Layout::new(size.get(), dom::type_scale())
        });
        let bounds = create_selector(move || {
            let drawn = || {
                plane
                    .shapes
                    .with(|shapes| Some(shapes.first()?.1.bounds()))
                    .filter(|bounds| bounds.diameter().is_normal())
            };
            solved.read(|solved| solved.bounds).or_else(drawn).unwrap_or(Bounds { min: [0.0; 2], max: [1.0; 2] })
        });
        // A domain that is refused has no picture of its own, and what is wrong with it may lie anywhere.
        let refused = create_selector(move || {
            plane
                .refusal
                .with(|refusal| refusal.as_ref().filter(|refusal| refusal.field.starts_with("domain")).map(drop))?;
            let all = plane.shapes.with(|shapes| shapes.iter().map(|(_, own)| own.bounds()).reduce(Bounds::union));
            all.filter(|all| all.diameter().is_normal())
        });
        let camera = create_selector(move || {
            let (window, orbit) = view(|view| (view.window, view.surface.filter(|_| accelerated.get())));
            let (layout, range) = (layout.get(), solved.read(|solved| solved.range).flatten());
            let fitted =
                refused.get().filter(|_| orbit.is_none()).map(|all| layout.camera(all, None, None, None).window());
            layout.camera(bounds.get(), range, window.or(fitted), orbit)
        });
        let lines = create_selector(|| view(|view| [view.hide_mesh, view.hide_level_lines]));
        Self {
            plane,
            slot,
            solved,
            layout,
            camera,
            accelerated,
            lines,
            hover: create_signal(None),
            device: create_signal(Device::Mouse),
        }
    }

    fn inputs(self) -> (Camera, Option<Drawing>) {
        app().appearance.track();
        self.lines.track();
        (self.camera.get(), Drawing::of(self.solved))
    }

    fn stage(self) -> Stage {
        app().appearance.track();
        let range = self.solved.read(|solved| solved.range).flatten();
        Stage { layout: self.layout.get(), camera: self.camera.get(), range, snap: self.plane.snap.get() }
    }

    /// All that is drawn over the field, on the canvas and in an export alike.
    fn marks(self) -> Vec<Mark> {
        // The comparison picture shows only the first layer that was added, which is the domain's outline.
        let layers =
            self.plane.layers.all().into_iter().rev().take(if self.slot == Slot::Main { usize::MAX } else { 1 });
        let cursor = self
            .plane
            .pointer
            .get()
            .filter(|_| self.device.get() == Device::Keyboard)
            .map(|point| Mark::Ring(point, 9.0, Tone::Accent));
        self.solved.read(Mark::non_elliptic).into_iter().chain(layers.flat_map(|layer| layer())).chain(cursor).collect()
    }

    fn draw_axes(self, canvas: HtmlCanvasElement) {
        dom::on_frame(
            move || (self.stage(), self.inputs().1.filter(|_| !self.accelerated.get())),
            move |(stage, unaccelerated)| {
                let Some(canvas2d) = Canvas2d::new(&canvas, stage.camera.size) else { return };
                let (mut primitives, mut order) = (stage.beneath(), "source-over");
                // Painted pixels replace whatever is under them, so the axes are slipped beneath the field afterwards.
                if let Some(drawing) = unaccelerated {
                    let ratio = dom::pixel_ratio();
                    let shading = view(|view| drawing.solved.shading(view, ratio * stage.layout.zoom));
                    drawing.paint(&canvas2d.context, &stage.camera, ratio, shading);
                    primitives.reverse();
                    order = "destination-over";
                }
                _ = canvas2d.context.set_global_composite_operation(order);
                primitives.iter().for_each(|primitive| canvas2d.draw(primitive));
            },
        );
    }

    fn draw_field(self, canvas: HtmlCanvasElement) {
        let painter = Rc::new(RefCell::new(Painter::new(&canvas)));
        self.accelerated.set_silent(painter.borrow().is_some());
        let (lost, restored, released, same) = (painter.clone(), painter.clone(), painter.clone(), canvas.clone());
        dom::listen(&canvas, "webglcontextlost", move |event: Event| {
            // The browser restores a lost WebGL context only if this event's default is prevented.
            event.prevent_default();
            lost.take();
            self.accelerated.set(false);
        });
        dom::listen(&canvas, "webglcontextrestored", move |_: Event| {
            restored.replace(Painter::new(&same));
            self.accelerated.set(restored.borrow().is_some());
        });
        on_cleanup(move || _ = released.take().map(Painter::release));
        dom::on_frame(
            move || (self.inputs(), self.accelerated.get()),
            move |((camera, drawing), accelerated)| {
                let mut painter = painter.borrow_mut();
                let (Some(painter), Some(drawing)) = (painter.as_mut(), drawing) else {
                    return canvas.set_hidden(!accelerated);
                };
                let fits = painter.has_room_for(&drawing);
                canvas.set_hidden(!fits);
                if fits {
                    let ratio = painter.limited_ratio(camera.size, dom::pixel_ratio());
                    dom::fit_canvas(&canvas, camera.size, ratio);
                    painter.draw(
                        &drawing,
                        &camera,
                        view(|view| drawing.solved.shading(view, ratio * dom::type_scale())),
                    );
                }
                _ = (fits != accelerated).then(|| self.accelerated.set(fits));
            },
        );
    }

    fn draw_marks(self, canvas: HtmlCanvasElement) {
        dom::on_frame(
            move || (self.stage(), self.marks()),
            move |(stage, marks)| {
                if let Some(canvas2d) = Canvas2d::new(&canvas, stage.camera.size) {
                    stage.above(&marks).iter().for_each(|primitive| canvas2d.draw(primitive));
                }
            },
        );
    }

    /// Finds the field's value under the pointer. It comes from the worker, since the picture only approximates a
    /// curved function. Returns the readout that shows it at the pointer, for a lecture or a finger.
    fn read_under_pointer(self, size: ReadSignal<[f64; 2]>) -> View {
        let reading = query::<Option<(Point, f64)>>(workers().picture, move || {
            let (camera, pixel) = (self.camera.get(), self.hover.get()?);
            let (field, [low, high]) = self.solved.read(|solved| Some((solved.field, solved.range?)))??;
            let end = |share: f64| (camera.unproject(pixel, share), low + share * (high - low));
            let sight = Sight { from: end(1.01), to: end(-0.01) };
            (!self.solved.stale.get()).then_some(Job::Value { sight, field, slot: self.slot })
        });
        let found = move || {
            reading
                .read(|&reading| reading)
                .flatten()
                .filter(|_| self.hover.get().is_some() && !self.solved.stale.get())
        };
        dom::on_frame(found, move |reading| self.plane.reading.set(reading));
        let place = move || {
            let is_tap = self.device.get() == Device::Finger && found().is_some();
            self.hover.get().filter(|_| self.plane.tool.get() == Tool::Select && (app().presenting.get() || is_tap))
        };
        let value = move || {
            let field = Message::new(self.solved.read(|solved| solved.range.map(|_| solved.field.key()))??);
            Some(msg!("shown.value", field = field, value = number::significant(found()?.1, 4)))
        };
        readout(size, place, value)
    }

    fn caption(self) -> View {
        let place = move || Some(self.layout.get().caption()).map(|[x, y]| format!("left: {x}px; top: {y}px"));
        let name =
            say_live(move || self.solved.read(|solved| solved.range.map(|_| Message::new(solved.field.key())))?);
        span().class("caption").attr("style", place).children(name).into()
    }

    fn heading(self) -> View {
        let equation = move || {
            PlaneScene::read(|scene| {
                if self.slot == Slot::Comparison { in_domain(&scene.with_laplacian()) } else { in_domain(scene) }
            })
        };
        group("heading", keyed(equation, |equation| math(&equation)))
    }

    fn description(self) -> Message {
        let described = self.solved.read(|solved| {
            let ([low, high], triangles) = (solved.range?, solved.report.mesh.as_ref()?.triangles);
            Some(msg!(
                "shown.description",
                field = Message::new(solved.field.key()),
                low = low,
                high = high,
                triangles = triangles
            ))
        });
        described.flatten().unwrap_or(msg!("page.picture"))
    }
}

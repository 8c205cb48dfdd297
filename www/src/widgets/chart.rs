//! A chart on a canvas, with its title and legend in HTML, and handles that the pointer or the keyboard can move.

use common::figure::{
    Chart, ChartStyle, Figure, Frame, Ink, Stroke, {self},
};
use common::geometry::{Point, add, distance, sub};
use plotters::prelude::IntoDrawingArea;
use plotters_canvas::CanvasBackend;
use web_sys::{Element, HtmlCanvasElement, KeyboardEvent, MouseEvent, PointerEvent};

use super::enlarge::enlarge_button;
use super::layout::keyed;
use super::on_show::Shown;
use super::readout::readout;
use crate::prelude::*;

/// A press that moves no further than this, in pixels, is still a click.
pub const SLIP: f64 = 8.0;

/// Points on a chart that the user can move. All positions are in the chart's own units.
#[derive(Clone)]
pub struct Handles {
    /// The message key of a handle's name. The message has an `{index}` placeholder.
    pub label: &'static str,
    /// Whether they move only along x. A swipe up or down from one then scrolls.
    pub is_sideways: bool,
    pub points: Rc<dyn Fn() -> Vec<Point>>,
    pub moved: Rc<dyn Fn(usize, Point)>,
    /// Called to add a point: on a double click on the chart, or Insert or + on a handle.
    pub added: Option<Rc<dyn Fn(Point)>>,
    /// Called to remove a point: on a double click on its handle, or Delete.
    pub removed: Option<Rc<dyn Fn(usize)>>,
}

pub fn chart(chart: impl Fn() -> Option<Chart> + 'static) -> View {
    chart_with_handles(chart, None)
}

pub fn chart_with_handles(chart: impl Fn() -> Option<Chart> + 'static, handles: Option<Handles>) -> View {
    figure_of(create_selector(chart), handles)
}

fn figure_of(chart: ReadSignal<Option<Chart>>, handles: Option<Handles>) -> View {
    let title = move || chart.with(|chart| Some(chart.as_ref()?.title.clone()));
    let mut canvas = html::canvas().attr("role", "img").attr("aria-label", move || title().map(t).unwrap_or_default());
    let surface: HtmlCanvasElement = dom::element(&mut canvas);
    let mut plot = div().class("plot").children(canvas);
    let element: Element = dom::element(&mut plot);
    let (size, frame) = (dom::size_of(&element), create_signal(None));
    dom::on_frame(
        move || {
            app().appearance.track();
            chart.track();
            (size.get(), app().language.get())
        },
        move |(size, _)| frame.set(chart.with(|chart| draw(chart.as_ref(), &surface, size))),
    );

    let value = value_at_pointer(&element, size, chart, *frame);
    let handles = handles.map(|handles| handle_layer(handles, element, *frame));
    let mut whole = html::figure();
    let shown = Shown::register(dom::element(&mut whole), move || chart.get_clone().map(Figure::Chart));
    let (toggle, downloads) = super::downloads::chart_downloads(shown, chart);
    let enlarge = enlarge_button(dom::element(&mut whole), move || Some(title()?.key.to_string()));
    let caption = html::figcaption().children((span().class("title").children(say_live(title)), enlarge, toggle));
    whole
        .class("chart")
        .attr("data-control", move || title().map(|title| title.key))
        .children((caption, downloads, plot.children((handles, value)), legend(chart)))
        .into()
}

/// The current style for charts: the page's language, theme and font size.
fn style(canvas: &Element, scale: f64) -> ChartStyle {
    let size = dom::type_scale_of(canvas);
    ChartStyle {
        language: app().language.get(),
        dark: app().dark.get(),
        scale,
        font_size: 12.0 * size,
        line_width: 2.0 * size,
    }
}

fn draw(chart: Option<&Chart>, canvas: &HtmlCanvasElement, size: [f64; 2]) -> Option<Frame> {
    // plotters draws on whole pixels, so curves are smooth only with at least two for each CSS pixel.
    let ratio = dom::pixel_ratio();
    let scale = if ratio < 2.0 { 2.0 * ratio } else { ratio };
    dom::fit_canvas(canvas, size, scale);
    let context = dom::context_of(canvas)?;
    context.clear_rect(0.0, 0.0, canvas.width().into(), canvas.height().into());
    context.set_line_join("round");
    let chart = chart.filter(|_| size[0].min(size[1]) > 60.0)?;
    figure::draw(chart, &CanvasBackend::with_canvas_object(canvas.clone())?.into_drawing_area(), &style(canvas, scale))
        .ok()
}

/// While presenting, and after a tap, the coordinates of the chart's point that is nearest to the pointer.
fn value_at_pointer(
    plot: &Element,
    size: ReadSignal<[f64; 2]>,
    chart: ReadSignal<Option<Chart>>,
    frame: ReadSignal<Option<Frame>>,
) -> View {
    /// How far from the pointer a point may be, in pixels.
    const REACH: f64 = 60.0;
    let pointer = create_signal(None);
    for name in ["pointermove", "pointerdown", "pointerleave", "pointercancel"] {
        let element = plot.clone();
        dom::listen(plot, name, move |event: PointerEvent| {
            let is_finger = event.pointer_type() == "touch";
            let is_over = matches!(name, "pointermove" | "pointerdown") && (is_finger || app().presenting.get());
            if !(is_finger && name == "pointerleave") {
                pointer.set(is_over.then(|| dom::position_in(&element, &event)));
            }
        });
    }
    let nearest = create_selector(move || {
        let (pointer, frame) = (pointer.get()?, frame.get()?);
        let gap = |point: &Point| distance(frame.to_pixel(*point), pointer);
        let is_near = |point: &Point| gap(point) < REACH && frame.contains(frame.to_pixel(*point));
        chart.get_clone()?.points().filter(is_near).min_by(|a, b| gap(a).total_cmp(&gap(b)))
    });
    let text = move || Some(msg!("shown.point", point = nearest.get()?));
    readout(size, move || Some(frame.get()?.to_pixel(nearest.get()?)), text)
}

fn legend(chart: ReadSignal<Option<Chart>>) -> View {
    let entries = move || {
        let entry = |series: &figure::Series| Some((series.label.clone()?, series.stroke, series.ink));
        chart.with(|chart| chart.iter().flat_map(|chart| &chart.series).filter_map(entry).collect::<Vec<_>>())
    };
    let entry = |(label, stroke, ink): (Message, Stroke, Ink)| {
        let class = match stroke {
            Stroke::Dashed => "swatch dashed",
            Stroke::Thin => "swatch thin",
            Stroke::Dots => "swatch dots",
            Stroke::Rings => "swatch rings",
            Stroke::Area | Stroke::Bars => "swatch solid",
            Stroke::Line | Stroke::LineAndDots | Stroke::Stems => "swatch",
        };
        let swatch = span().class(class).attr("style", move || format!("color: {}", ink.css(app().dark.get())));
        View::from(html::li().children((swatch, span().children(say(label)))))
    };
    html::ul()
        .class("legend")
        .children(keyed(entries, move |entries| entries.into_iter().map(entry).collect::<Vec<_>>().into()))
        .into()
}

fn handle_layer(handles: Handles, plot: Element, frame: ReadSignal<Option<Frame>>) -> View {
    let source = handles.points.clone();
    let points = create_selector(move || source());
    if let Some(added) = handles.added.clone() {
        let element = plot.clone();
        dom::listen(&plot, "dblclick", move |event: MouseEvent| {
            frame.get().into_iter().for_each(|frame| added(frame.to_data(dom::position_in(&element, &event))));
        });
    }
    keyed(
        move || points.with(Vec::len),
        move |count| (0..count).map(|index| handle(index, &handles, &plot, points, frame)).collect::<Vec<_>>().into(),
    )
}

fn handle(
    index: usize,
    handles: &Handles,
    plot: &Element,
    points: ReadSignal<Vec<Point>>,
    frame: ReadSignal<Option<Frame>>,
) -> View {
    let pixel = move || Some(frame.get()?.to_pixel(points.with(|points| points.get(index).copied())?));
    let Handles { label, is_sideways, moved, added, removed, .. } = handles.clone();
    let mut button = html::button()
        .class("handle")
        .attr("type", "button")
        .attr("data-control", label)
        .attr("data-sideways", is_sideways.to_string())
        .attr("aria-label", move || t(msg!(label, index = index + 1)))
        .attr("style", move || pixel().map_or("display: none".to_owned(), |[x, y]| format!("left: {x}px; top: {y}px")));
    let element: Element = dom::element(&mut button);
    let (held, plot, dragged, deleted) = (element.clone(), plot.clone(), moved.clone(), removed.clone());
    // Where the press began, until it has moved far enough to be a drag.
    let (origin, pressed) = (create_signal(None), plot.clone());
    button
        .on(on::pointerdown, move |event: PointerEvent| {
            _ = element.set_pointer_capture(event.pointer_id());
            origin.set(Some(dom::position_in(&pressed, &event)));
        })
        .on(on::pointermove, move |event: PointerEvent| {
            let at = dom::position_in(&plot, &event);
            let has_slipped = |from: Point| {
                let [across, down] = sub(at, from).map(f64::abs);
                if is_sideways { across < SLIP.max(down) } else { down < SLIP }
            };
            if let Some(frame) = frame.get().filter(|_| held.has_pointer_capture(event.pointer_id()))
                && !origin.get().is_some_and(has_slipped)
            {
                origin.set(None);
                dragged(index, frame.to_data(at));
            }
        })
        .on(on::pointerup, |_| app().end_undo_step())
        .on(on::blur, |_| app().end_undo_step())
        .on(on::dblclick, move |event: MouseEvent| {
            event.stop_propagation();
            deleted.iter().for_each(|removed| removed(index));
        })
        .on(on::keydown, move |event: KeyboardEvent| {
            let (Some(frame), Some(pixel)) = (frame.get(), pixel()) else { return };
            let step = if event.shift_key() { 20.0 } else { 4.0 };
            match (arrow(&event.key()), event.key().as_str(), &added, &removed) {
                (Some([x, y]), ..) => moved(index, frame.to_data(add(pixel, [step * x, -step * y]))),
                (_, "Insert" | "+", Some(added), _) => added(frame.to_data(add(pixel, [12.0, 0.0]))),
                (_, "Delete" | "Backspace", _, Some(removed)) => removed(index),
                _ => return,
            }
            event.prevent_default();
        })
        .into()
}

/// The direction of an arrow key, with y upwards.
pub fn arrow(key: &str) -> Option<Point> {
    match key {
        "ArrowLeft" => Some([-1.0, 0.0]),
        "ArrowRight" => Some([1.0, 0.0]),
        "ArrowUp" => Some([0.0, 1.0]),
        "ArrowDown" => Some([0.0, -1.0]),
        _ => None,
    }
}

//! Ticks, grid lines and the colour scale.

use super::camera::Camera;
use super::primitive::{Align, FONT_SIZE, Layer, Pen, Primitive, Text, Tone};
use crate::figure::{ColourScale, text_width, ticks};
use crate::geometry::{Bounds, Point, add, lerp, norm, scale, sub};
use crate::message::number;
use crate::scene::{Orbit, Window};

/// The spacing of the grid that points snap to, in pixels.
pub const SNAP_SPACING: f64 = 22.0;

/// Where the field and the colour scale go on a canvas. The scale takes whichever side has room to spare.
#[derive(Clone, Copy)]
pub struct Layout {
    size: [f64; 2],
    /// The page's font size relative to the usual one.
    pub zoom: f64,
    frame: Bounds,
    bar: Bounds,
}

impl Layout {
    pub fn new(size @ [width, height]: [f64; 2], zoom: f64) -> Self {
        let part = |min: Point, max: Point| Bounds {
            min: min.map(f64::round),
            max: [0, 1].map(|i| max[i].max(min[i] + 1.0).round()),
        };
        let (left, top) = (46.0 * zoom, 22.0 * zoom);
        if width > 0.9 * height && width > 420.0 * zoom {
            let (right, bottom) = (width - 104.0 * zoom, height - 26.0 * zoom);
            let bar = part([right + 20.0 * zoom, top + 18.0 * zoom], [right + 34.0 * zoom, bottom - 18.0 * zoom]);
            Self { size, zoom, frame: part([left, top], [right, bottom]), bar }
        } else {
            let right = width - 20.0 * zoom;
            let spare = (height - 64.0 * zoom - top - 1.3 * (right - left)).max(0.0);
            let (top, bottom) = (top + spare / 2.0, height - 64.0 * zoom - spare / 2.0);
            let bar = part([left, bottom + 30.0 * zoom], [right, bottom + 41.0 * zoom]);
            Self { size, zoom, frame: part([left, top], [right, bottom]), bar }
        }
    }

    /// The camera that shows `bounds` here. In the 3D view the left margin is for the labels of the field's `range`.
    pub fn camera(
        &self,
        bounds: Bounds,
        range: Option<[f64; 2]>,
        window: Option<Window>,
        orbit: Option<Orbit>,
    ) -> Camera {
        let labels = range.map_or(Vec::new(), |range| labelled_ticks(range, f64::INFINITY));
        let left = ((FONT_SIZE * widest(&labels) + 10.0) * self.zoom).min(0.4 * self.frame.max[0]).round();
        let frame = if orbit.is_some() { Bounds { min: [left, 0.0], ..self.frame } } else { self.frame };
        Camera::new(self.size, frame, bounds, window, orbit)
    }

    /// The top left corner of the field's name.
    pub fn caption(&self) -> Point {
        let zoom = self.zoom;
        match self.is_upright() {
            true => [self.bar.min[0] - 2.0 * zoom, self.bar.min[1] - 28.0 * zoom],
            false => [4.0 * zoom, self.bar.min[1] - 6.0 * zoom],
        }
    }

    fn is_upright(&self) -> bool {
        self.bar.min[0] > self.frame.max[0]
    }
}

fn labelled_ticks(range: [f64; 2], about: f64) -> Vec<(f64, String)> {
    let values = ticks::linear(range, about.clamp(2.0, 12.0) as usize);
    let step = if let [first, second, ..] = values[..] { second - first } else { range[1] - range[0] };
    values.into_iter().map(|value| (value, ticks::label(value, step))).collect()
}

/// The width of the longest label, in ems.
fn widest(ticks: &[(f64, String)]) -> f64 {
    ticks.iter().map(|tick| text_width(&tick.1)).fold(1.0, f64::max)
}

/// The ticks of x or y, and the axis's name. Labels that would be wider than `room` ems count from the first tick, and
/// the name then says so: `y − 4000100`.
fn coordinate_ticks(axis: usize, range: [f64; 2], about: f64, room: f64) -> (Vec<(f64, String)>, String) {
    let (plain, name) = (labelled_ticks(range, about), ["x", "y"][axis]);
    let [(first, origin), (second, _), ..] = &plain[..] else { return (plain, name.to_owned()) };
    if widest(&plain) <= room || first.abs() < 10.0 * (range[1] - range[0]) {
        return (plain, name.to_owned());
    }
    let shifted = plain.iter().map(|tick| (tick.0, ticks::label(tick.0 - first, second - first))).collect();
    (shifted, origin.strip_prefix('−').map_or(format!("{name} − {origin}"), |size| format!("{name} + {size}")))
}

/// Draws the grid lines and ticks of the 2D picture. With `snap`, the grid is the one that points snap to.
pub fn flat_axes(layer: &mut Layer, camera: &Camera, snap: bool) {
    let (Bounds { min: [left, top], max: [right, bottom] }, zoom) = (camera.frame, layer.zoom);
    let across = |axis: usize, value: f64| {
        let at = camera.to_pixel([value; 2])[axis].floor() + 0.5;
        if axis == 0 { vec![[at, top], [at, bottom]] } else { vec![[left, at], [right, at]] }
    };
    for axis in 0..2 {
        let (about, room) = (camera.frame.size()[axis] / (85.0 * zoom), [5.2, 4.4][axis]);
        let (ticks, name) = coordinate_ticks(axis, camera.visible(axis), about, room);
        let (at, align) = match (axis, name.len()) {
            (0, 1) => ([right + 9.0 * zoom, bottom - 1.0], Align::Center),
            (0, _) => ([right, top - 11.0 * zoom], Align::Right),
            _ => ([left - 3.0 * zoom, top - 11.0 * zoom], Align::Left),
        };
        layer.text(&name, at, align, Tone::Ink);
        let step = camera.round_length(SNAP_SPACING);
        let first = (camera.visible(axis)[0] / step).ceil();
        let fine = (0..1000)
            .map(|index| (first + f64::from(index)) * step)
            .take_while(|&value| value <= camera.visible(axis)[1]);
        let lines: Vec<_> = if snap { fine.collect() } else { ticks.iter().map(|tick| tick.0).collect() };
        let pen = Pen::new(Tone::Rule, 1.0);
        layer.lines(lines.into_iter().map(|value| across(axis, value)).collect(), if snap { pen } else { pen.faint() });
        // Close up, the labels of y grow long, and shrink to stay in their margin.
        let size = if axis == 0 { FONT_SIZE } else { size_to_fit(widest(&ticks), left / zoom - 9.0) };
        for (value, label) in ticks {
            let [x, y] = camera.to_pixel([value; 2]);
            let (at, align) = if axis == 0 {
                ([x, bottom + 14.0 * zoom], Align::Center)
            } else {
                ([left - 8.0 * zoom, y], Align::Right)
            };
            let tick = if axis == 0 { vec![[x, bottom], [x, bottom + 4.0]] } else { vec![[left - 4.0, y], [left, y]] };
            layer.lines(vec![tick], Pen::new(Tone::Muted, 1.0));
            layer.styled_text(Text { size, ..Text::new(&label, at, align, Tone::Muted) });
        }
    }
    layer.lines(
        vec![vec![[left - 0.5, top], [left - 0.5, bottom + 0.5], [right, bottom + 0.5]]],
        Pen::new(Tone::Rule, 1.0),
    );
}

/// The size of type at which `ems` take no more than `pixels`, as long as it can be read.
fn size_to_fit(ems: f64, pixels: f64) -> f64 {
    (pixels / ems).clamp(8.0, FONT_SIZE)
}

/// Draws the floor and the two far walls of the box round the 3D surface, as far as they are in the camera's frame.
pub fn surface_axes(layer: &mut Layer, camera: &Camera, range: Option<[f64; 2]>) {
    let (Bounds { min, max }, zoom) = (camera.bounds, layer.zoom);
    let pixel =
        |point: Point, share: f64| Some(camera.project(point, share)).map(|[x, y, _]| [x, y]).unwrap_or_default();
    let corners = [min, [max[0], min[1]], max, [min[0], max[1]]];
    let extreme = |by: &dyn Fn([f64; 3]) -> f64| {
        (0..4)
            .max_by(|&a, &b| by(camera.project(corners[a], 0.0)).total_cmp(&by(camera.project(corners[b], 0.0))))
            .unwrap_or(0)
    };
    let far = extreme(&|[_, y, _]| -y);
    let (near, leftmost) = (corners[(far + 2) % 4], corners[extreme(&|[x, ..]| -x)]);
    let (grid, middle) = (Pen::new(Tone::Rule, 1.0), pixel(camera.bounds.center(), 0.0));
    let mut lines = Layer::new(zoom);
    // A label may stand outside the frame, but only for a place that is in it.
    let mut label = |text: &str, of: Point, at: Point, align, tone| {
        if camera.frame.contains(of) {
            layer.text(text, at, align, tone);
        }
    };

    for axis in 0..2 {
        let on = |edge: Point, value: f64| [0, 1].map(|i| if i == axis { value } else { edge[i] });
        let ends = [min, max].map(|end| pixel(on(near, end[axis]), 0.0));
        let outwards = sub(lerp(ends[0], ends[1], 0.5), middle);
        let beyond = |at: Point, gap: f64| {
            add(at, scale([1.4 * outwards[0], outwards[1]], gap * zoom / norm(outwards).max(1e-9)))
        };
        let about = norm(sub(ends[1], ends[0])) / (70.0 * zoom);
        let (ticks, name) = coordinate_ticks(axis, [min[axis], max[axis]], about, 4.4);
        for (value, text) in ticks {
            let (front, back) = (pixel(on(near, value), 0.0), on(corners[far], value));
            lines.lines(vec![vec![front, pixel(back, 0.0), pixel(back, 1.0)]], grid);
            label(&text, front, beyond(front, 18.0), Align::Center, Tone::Muted);
        }
        let centre = lerp(ends[0], ends[1], 0.5);
        label(&name, centre, beyond(centre, 44.0), Align::Center, Tone::Ink);
    }
    lines.lines(vec![(0..5).map(|i| pixel(corners[i % 4], 0.0)).collect()], Pen::new(Tone::Muted, 1.0));
    if let Some([low, high]) = range.filter(|&range| !ColourScale::new(range).is_constant()) {
        lines.lines(vec![vec![pixel(leftmost, 0.0), pixel(leftmost, 1.0)]], Pen::new(Tone::Muted, 1.0));
        for (value, text) in labelled_ticks([low, high], norm(sub(pixel(min, 1.0), pixel(min, 0.0))) / (40.0 * zoom)) {
            let share = (value - low) / (high - low);
            lines.lines(vec![[3, 0, 1].map(|turn| pixel(corners[(far + turn) % 4], share)).into()], grid);
            let tick = pixel(leftmost, share);
            label(&text, tick, add(tick, [-7.0 * zoom, -4.0 * zoom]), Align::Right, Tone::Muted);
        }
    }
    layer.primitives.insert(0, Primitive::Clipped(vec![camera.frame.corners().into()], lines.primitives));
}

/// Draws the colour scale, with the least and greatest value at its ends and round values between.
pub fn colour_bar(layer: &mut Layer, layout: &Layout, colours: ColourScale) {
    let (Bounds { min: [left, _], max: [right, bottom] }, zoom, upright) =
        (layout.bar, layer.zoom, layout.is_upright());
    let (length, [low, high]) = (layout.bar.size()[usize::from(upright)], colours.range);
    let stops = (0..=32).map(|stop| colours.colour(f64::from(stop) / 32.0)).collect();
    layer.primitives.push(Primitive::Gradient(layout.bar, stops));
    let mut write = |share: f64, label: &str, tone| {
        let (x, y) = (left + share * length, bottom - share * length);
        let tick = if upright { vec![[right, y], [right + 4.0, y]] } else { vec![[x, bottom], [x, bottom + 4.0]] };
        layer.lines(vec![tick], Pen::new(Tone::Muted, 1.0));
        match upright {
            true => {
                let size = size_to_fit(text_width(label), (layout.size[0] - right) / zoom - 9.0);
                layer.styled_text(Text { size, ..Text::new(label, [right + 7.0 * zoom, y], Align::Left, tone) });
            }
            false => layer.text(
                label,
                [x, bottom + 13.0 * zoom],
                if share == 1.0 {
                    Align::Right
                } else if share == 0.0 {
                    Align::Left
                } else {
                    Align::Center
                },
                tone,
            ),
        }
    };
    if colours.is_constant() {
        return write(0.5, &number::brief(high, 4), Tone::Ink);
    }
    let room = zoom * if upright { 18.0 } else { 84.0 };
    for (value, label) in labelled_ticks([low, high], length / (70.0 * zoom)) {
        let share = (value - low) / (high - low);
        if share.min(1.0 - share) * length > room {
            write(share, &label, Tone::Muted);
        }
    }
    let digits = 3 + (low.abs().max(high.abs()) / (high - low)).log10().max(0.0) as usize;
    for (share, value) in [(0.0, low), (1.0, high)] {
        write(share, &number::brief(if value.abs() < 1e-12 * (high - low) { 0.0 } else { value }, digits), Tone::Ink);
    }
}

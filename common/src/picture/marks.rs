//! What is drawn over the picture. Positions are in the plane; widths and radii are in pixels.

use super::camera::Camera;
use super::primitive::{Align, Layer, Pen, Primitive, Text, Tone};
use super::{OutlinePart, PictureFacts};
use crate::figure::raster::{HATCH_SPACING, HATCH_STROKES};
use crate::geometry::{Bounds, Point, add, distance, scale, sub};
use crate::message::number;
use crate::scene::{Condition, PlaneScene, SideCondition};

/// More labels on conflicts than this would hide one another.
const CONFLICT_LABELS: usize = 12;

/// A shape or a label drawn over the picture.
#[derive(Clone, PartialEq)]
pub enum Mark {
    Lines(Vec<Vec<Point>>, Pen),
    Fill(Vec<Vec<Point>>, Pen),
    /// Polygons shaded with slanting lines.
    Hatch(Vec<Vec<Point>>),
    /// Cells of the mesh, by their closed outlines. Those too small to outline without hiding the mesh are tinted.
    Cells(Vec<Vec<Point>>, Tone),
    Dot(Point, f64, Tone),
    /// A hollow dot, for what can be dragged.
    Handle(Point, f64, Tone),
    Ring(Point, f64, Tone),
    /// Arrows, each from its first point to its second.
    Arrows(Vec<[Point; 2]>, Tone),
    /// Text centred on a point, moved by some pixels.
    Label(Point, [f64; 2], String, Tone),
    /// Like `Label`, but larger and on a background, for the few numbers that matter most.
    Tag(Point, [f64; 2], String, Tone),
}

impl Mark {
    /// Lines with a border in the background colour, so that they show on any field.
    pub fn outlined(paths: Vec<Vec<Point>>, tone: Tone, width: f64) -> [Self; 2] {
        [Self::Lines(paths.clone(), Pen::new(Tone::Paper, 2.0 * width)), Self::Lines(paths, Pen::new(tone, width))]
    }

    /// The boundary and the inner curves, with a kind of line for each kind of condition.
    pub fn boundary(scene: &PlaneScene, parts: &[OutlinePart]) -> [Self; 7] {
        let [mut dirichlet, mut neumann, mut robin, mut periodic, mut inner] = [const { Vec::new() }; 5];
        for part in parts {
            let is_named = || scene.boundary.iter().any(|entry| part.names.contains(&entry.on));
            match scene.condition_on(&part.names) {
                _ if part.is_inner && !is_named() => &mut inner,
                _ if part.is_inner => &mut dirichlet,
                SideCondition::Given(Condition::Dirichlet(_)) => &mut dirichlet,
                SideCondition::Given(Condition::Neumann(_)) => &mut neumann,
                SideCondition::Given(Condition::Robin(_)) => &mut robin,
                SideCondition::Periodic(_) => &mut periodic,
            }
            .extend(part.paths.iter().cloned());
        }
        // A thin line of ink would be lost in the dark end of the colours.
        let is_slit = |part: &&OutlinePart| part.names.iter().any(|name| name.starts_with("slit"));
        let slits: Vec<_> = parts.iter().filter(is_slit).flat_map(|part| part.paths.clone()).collect();
        [
            Self::Lines(inner.clone(), Pen::new(Tone::Paper, 3.0)),
            Self::Lines(inner, Pen::new(Tone::Ink, 1.2)),
            Self::Lines([&neumann[..], &robin[..], &periodic[..], &slits[..]].concat(), Pen::new(Tone::Paper, 5.0)),
            Self::Lines(dirichlet, Pen::new(Tone::Ink, 2.0)),
            Self::Lines(neumann, Pen::new(Tone::Accent, 3.5).dashed([8.0, 7.0])),
            Self::Lines(robin, Pen::new(Tone::Warm, 4.0).dashed([0.1, 7.0])),
            Self::Lines(periodic, Pen::new(Tone::Ink, 2.5).dashed([3.0, 5.5])),
        ]
    }

    /// A ring with a dot at each point source.
    pub fn sources(scene: &PlaneScene) -> impl Iterator<Item = Self> {
        scene
            .sources
            .iter()
            .flat_map(|source| [Self::Handle(source.at, 6.0, Tone::Ink), Self::Dot(source.at, 2.8, Tone::Ink)])
    }

    /// Where this is a handle that is large enough for a finger to aim at.
    pub fn grip(&self) -> Option<Point> {
        match *self {
            Self::Handle(at, radius, _) if radius >= 4.0 => Some(at),
            _ => None,
        }
    }

    /// Hatching where the equation is not elliptic.
    pub fn non_elliptic(solved: &PictureFacts) -> Self {
        Self::Hatch(solved.non_elliptic.clone())
    }

    /// Rings where the data are finer than the mesh, and where the Dirichlet data give two values, labelled with both.
    pub fn warnings(solved: &PictureFacts) -> Vec<Self> {
        let ring = |at: Point| [Self::Ring(at, 12.5, Tone::Paper), Self::Ring(at, 11.0, Tone::Warm)];
        let mut marks: Vec<Self> = solved.report.unresolved.iter().copied().flat_map(ring).collect();
        let conflicts = &solved.report.conflicts;
        for conflict in conflicts {
            marks.extend(ring(conflict.at));
            if conflicts.len() <= CONFLICT_LABELS {
                let text = conflict.values.map(|value| number::brief(value, 3)).join(" ≠ ");
                marks.push(Self::Tag(conflict.at, towards(conflict.at, solved.bounds.center()), text, Tone::Warm));
            }
        }
        marks
    }
}

/// The offset in pixels that puts a label beside a point, on the side where the picture has room for it.
pub fn towards(from: Point, centre: Point) -> [f64; 2] {
    let [x, y] = sub(centre, from);
    [36_f64.copysign(x), -22_f64.copysign(y)]
}

impl Layer {
    /// Adds a mark, as the camera sees it.
    pub fn mark(&mut self, mark: &Mark, camera: &Camera) {
        let (to_pixel, zoom) = (|point| camera.to_pixel(point), self.zoom);
        let pixels =
            |paths: &[Vec<Point>]| paths.iter().map(|path| path.iter().copied().map(to_pixel).collect()).collect();
        let beside = |at: &Point, offset: &Point| add(to_pixel(*at), scale(*offset, zoom));
        match mark {
            Mark::Lines(paths, pen) => self.lines(pixels(paths), *pen),
            Mark::Fill(polygons, pen) => self.primitives.push(Primitive::Fill(pixels(polygons), *pen)),
            Mark::Hatch(polygons) if polygons.is_empty() => {}
            Mark::Hatch(polygons) => self.clipped(pixels(polygons), |layer| layer.hatching(camera.size)),
            Mark::Cells(outlines, tone) => self.cells(pixels(outlines), *tone),
            Mark::Dot(at, radius, tone) => self.circle(to_pixel(*at), *radius, Some(*tone), Pen::new(Tone::Paper, 1.5)),
            Mark::Handle(at, radius, tone) => {
                self.circle(to_pixel(*at), *radius, Some(Tone::Paper), Pen::new(*tone, 2.0))
            }
            Mark::Ring(at, radius, tone) => self.circle(to_pixel(*at), *radius, None, Pen::new(*tone, 2.5)),
            Mark::Arrows(arrows, tone) => {
                let paths: Vec<_> =
                    arrows.iter().flat_map(|arrow| arrow_paths(arrow.map(to_pixel), 7.0 * zoom)).collect();
                self.lines(paths.clone(), Pen::new(Tone::Paper, 3.4));
                self.lines(paths, Pen::new(*tone, 1.5));
            }
            Mark::Tag(at, ..) | Mark::Label(at, ..)
                if !camera.frame.grown(self.margin + 1.0).contains(to_pixel(*at)) => {}
            Mark::Tag(at, offset, text, tone) => {
                let text = Text { size: 14.0, bold: true, ..Text::new(text, beside(at, offset), Align::Center, *tone) };
                let text = self.placed(text, camera);
                let ([x, y], reach) = (text.at, 3.6 * zoom * (text.text.chars().count() as f64 - 0.9));
                self.lines(vec![vec![[x - reach, y], [x + reach, y]]], Pen::new(Tone::Paper, 22.0));
                self.styled_text(text);
            }
            Mark::Label(at, offset, text, tone) => {
                let border = Some(Pen::new(Tone::Paper, 4.0));
                let text = Text { border, ..Text::new(text, beside(at, offset), Align::Center, *tone) };
                self.styled_text(self.placed(text, camera));
            }
        }
    }

    /// A label, moved if the edge of the frame would cut it.
    fn placed(&self, text: Text, camera: &Camera) -> Text {
        let mut scaled = Text { size: text.size * self.zoom, ..text.clone() };
        scaled.move_within(camera.frame.grown(self.margin - 2.0));
        Text { at: scaled.at, ..text }
    }

    fn hatching(&mut self, [width, height]: [f64; 2]) {
        let spacing = HATCH_SPACING * self.zoom;
        let offsets = (0..).map(|line| f64::from(line) * spacing).take_while(|&x| x < width + height);
        let lines: Vec<_> = offsets.map(|x| vec![[x, 0.0], [x - 0.5 * height, height]]).collect();
        for ((width, opacity), grey) in HATCH_STROKES.into_iter().zip([255, 25]) {
            self.lines(lines.clone(), Pen { opacity, ..Pen::new(Tone::Rgb([grey; 3]), width) });
        }
    }

    fn cells(&mut self, outlines: Vec<Vec<Point>>, tone: Tone) {
        let is_small = |outline: &Vec<Point>| Bounds::of(outline).diameter() < 18.0 * self.zoom;
        let (small, large): (Vec<_>, Vec<_>) = outlines.into_iter().partition(is_small);
        let are_few = small.len() + large.len() <= 60;
        self.primitives.push(Primitive::Fill(small, Pen::new(tone, 0.0).faint()));
        if are_few {
            self.lines(large.clone(), Pen::new(Tone::Paper, 3.6));
        }
        self.lines(large, Pen::new(tone, if are_few { 1.8 } else { 1.0 }));
    }
}

fn arrow_paths([tail, tip]: [Point; 2], head: f64) -> [Vec<Point>; 2] {
    let [x, y] = scale(sub(tail, tip), (head / distance(tail, tip)).min(0.4));
    [vec![tail, tip], vec![add(tip, [x - 0.5 * y, y + 0.5 * x]), tip, add(tip, [x + 0.5 * y, y - 0.5 * x])]]
}

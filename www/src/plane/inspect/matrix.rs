//! The inspector for the global matrix: its entries, where they come from, and the effect of the node numbering.

use common::figure::Cell;
use common::geometry::{distance, sub};
use common::inspection::matrix::{Cost, MAX_FILL, MAX_RENUMBERED, MatrixFacts, NUMBERINGS};
use common::scene::{Field, Numbering};
use web_sys::{Element, KeyboardEvent, MouseEvent, PointerEvent, WheelEvent};

use super::sparsity::sparsity;
use super::*;
use crate::scroll;

const NAMES: [&str; 4] =
    ["inspect.matrix.natural", "inspect.matrix.random", "inspect.matrix.banded", "inspect.matrix.reducing"];
const LEAST_SPAN: usize = 4;
/// With at most this many unknowns, the picture has room for the row of each.
const MOST_WITH_ROWS: usize = 30;

#[derive(Clone, Copy)]
struct Explorer {
    facts: Query<MatrixFacts>,
    /// The entry under the pointer, and the first visible row and column at the time the pointer reached it.
    pointed: Signal<Option<[[usize; 2]; 2]>>,
}

pub fn question(plane: Plane) -> View {
    let pointed = create_signal(None);
    let facts = query::<MatrixFacts>(workers().study, move || {
        let mut inspect = selected(InspectView::clone);
        pointed.get().into_iter().for_each(|at| aim(&mut inspect, at));
        job_for(plane, "matrix", inspect)
    });
    let explorer = Explorer { facts, pointed };
    on_click(plane, |inspect, pick| (inspect.entry, inspect.first) = (Some([pick; 2]), None));
    plane.show_field(|| Some(Field::Mesh));
    draw(plane, facts, marks);

    let summary = say_live(move || facts.read(|f| msg!("inspect.matrix.summary", size = f.size, stored = f.stored)));
    let zoom = (
        icon_button(Icon::PLUS, "inspect.matrix.zoom-in", move || explorer.zoom(0.5, None)),
        icon_button(Icon::MINUS, "inspect.matrix.zoom-out", move || explorer.zoom(2.0, None)),
        icon_button(Icon::FIT, "inspect.matrix.whole", || {
            select(|inspect| (inspect.span, inspect.first) = (None, None))
        }),
    );
    let head = group(
        "row spread",
        (span().class("label").attr("data-control", "inspect.matrix.summary").children(summary), group("tools", zoom)),
    );
    let body = move || {
        let key = legend(&[
            ("solid non-zero", "inspect.matrix.entry"),
            ("solid zero", "inspect.matrix.zero"),
            ("solid fill-in", "inspect.matrix.fill"),
        ]);
        let fill = switch("inspect.matrix.show-fill", || selected(|s| s.fill), |fill| select(|s| s.fill = fill));
        let plot = (explorer.plot(), group("row spread wrap", (key, fill)));
        (
            plot,
            explorer.entry(),
            explorer.numberings(),
            answer(facts, limits),
            note("inspect.matrix.about"),
            sign_note(),
        )
            .into()
    };
    let body = keyed(
        move || facts.read(|facts| facts.size) == Some(0),
        move |is_empty| if is_empty { note("inspect.matrix.empty") } else { body() },
    );
    group("stack inspector wide", (head, failure_of(facts), fading(facts, body)))
}

fn aim(inspect: &mut InspectView, [entry, first]: [[usize; 2]; 2]) {
    (inspect.entry, inspect.first, inspect.snap) = (Some(entry.map(Pick::Number)), Some(first), true);
}

impl Explorer {
    /// The size of the matrix, the number of visible rows (and columns), and the first visible row and column.
    fn window(self) -> (usize, usize, [usize; 2]) {
        self.facts.read(|facts| (facts.size, facts.block.span, facts.block.first)).unwrap_or((1, 1, [1; 2]))
    }

    fn place(self) -> [usize; 2] {
        let asked = selected(|s| s.entry.filter(|_| !s.snap)).filter(|_| self.pointed.get().is_none());
        let place = self.facts.read(|facts| {
            let place = facts.entry.as_ref()?.place;
            Some([0, 1].map(|k| number_of(asked.map(|entry| entry[k]), place[k], facts.size)))
        });
        place.flatten().unwrap_or([1; 2])
    }

    fn change(self, change: impl FnOnce(&mut InspectView)) {
        batch(|| {
            self.pointed.set(None);
            select(change);
        });
    }

    /// Selects an entry, and scrolls the matrix only if the entry is not visible.
    fn go_to(self, entry: [usize; 2]) {
        let (size, span, first) = self.window();
        let entry = entry.map(|number| number.min(size).max(1));
        let first = [0, 1].map(|k| first[k].min(entry[k]).max((entry[k] + 1).saturating_sub(span)));
        self.change(|s| (s.entry, s.first, s.snap) = (Some(entry.map(Pick::Number)), Some(first), false));
    }

    /// Zooms about a point given as fractions of the plot's height and width, or else about the selected entry.
    fn zoom(self, factor: f64, about: Option<Point>) {
        let (size, mut span, mut first) = self.window();
        if self.facts.stale.get() {
            // Wheel events come faster than the worker answers, so start from the last window requested.
            selected(|s| (span, first) = (s.span.unwrap_or(size).min(size), s.first.unwrap_or(first)));
        }
        let wanted = if factor < 1.0 { (span as f64 * factor).floor() } else { (span as f64 * factor).ceil() };
        let zoomed = (wanted as usize).max(LEAST_SPAN).min(size);
        let moved = |about: Point| {
            [0, 1].map(|k| (first[k] as f64 + about[k] * (span as f64 - zoomed as f64)).round().max(1.0) as usize)
        };
        self.change(|s| (s.span, s.first) = (Some(zoomed).filter(|&span| span < size), about.map(moved)));
    }

    fn plot(self) -> View {
        let block = create_selector(move || self.facts.read(|facts| facts.block.clone()));
        let (plot, element) = sparsity("inspect.matrix.plot", block, move || vec![self.place()]);
        for (name, value) in [("role", "application"), ("tabindex", "0")] {
            _ = element.set_attribute(name, value);
        }
        self.follow_pointer(&element);
        dom::listen(&element, "keydown", move |event: KeyboardEvent| {
            let [row, column] = self.place();
            match (arrow(&event.key()), event.key().as_str()) {
                (Some([x, y]), _) => self.go_to([row as f64 - y, column as f64 + x].map(|number| number as usize)),
                (_, "+" | "=") => self.zoom(0.5, None),
                (_, "-") => self.zoom(2.0, None),
                _ => return,
            }
            event.prevent_default();
        });
        titled("inspect.matrix.title", plot)
    }

    /// Hovering shows an entry, a click selects it, a drag pans and the wheel zooms.
    fn follow_pointer(self, element: &Element) {
        let plot = create_signal(element.clone());
        let shares = move |event: &MouseEvent| {
            let plot = plot.get_clone();
            let ([x, y], size) = (dom::position_in(&plot, event), plot.get_bounding_client_rect());
            [y / size.height(), x / size.width()]
        };
        let under = move |shares: Point| {
            let (_, span, first) = self.window();
            [[0, 1].map(|k| first[k] + (shares[k].clamp(0.0, 0.9999) * span as f64) as usize), first]
        };
        let pressed = create_signal(None);
        dom::listen(element, "pointerdown", move |event: PointerEvent| {
            _ = plot.get_clone().set_pointer_capture(event.pointer_id());
            pressed.set(Some((shares(&event), self.window().2)));
        });
        dom::listen(element, "pointermove", move |event: PointerEvent| {
            let Some((from, first)) = pressed.get() else { return self.pointed.set(Some(under(shares(&event)))) };
            let (moved, span) = (sub(shares(&event), from), self.window().1 as f64);
            self.change(|s| {
                s.first = Some([0, 1].map(|k| (first[k] as f64 - moved[k] * span).round().max(1.0) as usize))
            });
        });
        dom::listen(element, "pointerup", move |event: PointerEvent| {
            if pressed.take().is_some_and(|(from, _)| distance(from, shares(&event)) < 0.015) {
                let at = under(shares(&event));
                self.change(|inspect| aim(inspect, at));
            }
        });
        dom::listen(element, "pointerleave", move |_: PointerEvent| {
            pressed.set(None);
            self.pointed.set(None);
        });
        dom::listen(element, "wheel", move |event: WheelEvent| {
            // If the whole matrix is visible there is nothing to zoom out to, and the panel scrolls instead.
            let (size, span, _) = self.window();
            if scroll::is_zoom(&event) && (event.delta_y() < 0.0 || (event.delta_y() > 0.0 && span < size)) {
                event.prevent_default();
                self.zoom(if event.delta_y() < 0.0 { 0.8 } else { 1.25 }, Some(shares(&event)));
            }
        });
    }

    fn entry(self) -> View {
        let index = |key, k: usize| {
            let set = move |number: u32| {
                let mut place = self.place();
                place[k] = number as usize;
                self.go_to(place);
            };
            labelled(key, count_field(key, [1, 9_999_999], move || self.place()[k] as u32, set))
        };
        let value = fact("inspect.matrix.value", move || {
            let value = self.facts.read(|facts| Some(facts.entry.as_ref()?.value)).flatten();
            value.map_or(Cell::Empty, |value| Cell::Text(number::brief(value, 5)))
        });
        let place = (index("inspect.matrix.row", 0), index("inspect.matrix.column", 1), value);
        let nodes = say_live(move || {
            let (place, nodes) =
                self.facts.read(|facts| facts.entry.as_ref().map(|entry| (entry.place, entry.nodes)))??;
            let key = if place[0] == place[1] { "inspect.matrix.node" } else { "inspect.matrix.nodes" };
            Some(msg!(key, row = place[0], column = place[1], first = nodes[0].number, second = nodes[1].number))
        });
        let nodes = html::p().class("note").attr("data-control", "inspect.matrix.nodes").children(nodes);
        group("stack chosen-entry", (group("row spread", place), nodes, group("parts", answer(self.facts, parts))))
    }

    /// A table whose rows choose the numbering.
    fn numberings(self) -> View {
        let row = |(numbering, name): (Numbering, &'static str)| {
            let cost = move || {
                self.facts.read(|facts| facts.costs.iter().copied().find(|cost| cost.numbering == numbering))?
            };
            let count = |read: fn(Cost) -> u64| {
                html::td().children(move || {
                    cost().map_or("–".to_owned(), |cost| number::count(read(cost), app().language.get()))
                })
            };
            // The same two nodes stay selected under the new numbering.
            let choose = move || {
                let nodes = self.facts.read(|facts| Some(facts.entry.as_ref()?.nodes)).flatten();
                self.change(|s| {
                    (s.numbering, s.first, s.entry) =
                        (numbering, None, nodes.map(|nodes| nodes.map(|node| Pick::At(node.at))))
                });
            };
            let button = bare_button(name, choose)
                .class("option")
                .pressed(move || self.facts.read(|facts| facts.numbering) == Some(numbering))
                .enabled(move || cost().is_some())
                .children(say(name));
            View::from(html::tr().children((
                html::td().children(button),
                count(|cost| cost.bandwidth as u64),
                count(|cost| cost.fill),
            )))
        };
        let heading = |key| View::from(html::th().attr("scope", "col").children(say(key)));
        let head = ["inspect.matrix.numbering", "inspect.matrix.bandwidth", "inspect.matrix.fill"].map(heading);
        let rows: Vec<_> = NUMBERINGS.into_iter().zip(NAMES).map(row).collect();
        let table = html::table()
            .attr("data-control", "inspect.matrix.numbering")
            .children((html::thead().children(html::tr().children(Vec::from(head))), html::tbody().children(rows)));
        titled("inspect.matrix.numberings", scrolling("", table))
    }
}

fn parts(facts: &MatrixFacts) -> View {
    let Some(entry) = facts.entry.as_ref().filter(|entry| !entry.parts.is_empty()) else {
        return note("inspect.matrix.apart");
    };
    let parts = entry.parts.iter().map(|part| {
        let about = msg!("inspect.matrix.part", triangle = part.triangle, row = part.local[0], column = part.local[1]);
        let content = (span().class("label").children(format!("{}: ", part.triangle)), number::brief(part.value, 4));
        View::from(span().class("part").attr("title", move || t(about.clone())).children(content))
    });
    let omitted = (entry.omitted > 0).then(|| note(msg!("inspect.omitted", count = entry.omitted)));
    (note("inspect.matrix.parts"), parts.collect::<Vec<_>>(), omitted).into()
}

fn limits(facts: &MatrixFacts) -> View {
    let is_dense = facts.costs.iter().any(|cost| cost.numbering == facts.numbering && cost.factor > MAX_FILL as u64);
    let cautions = [
        (facts.size > MAX_RENUMBERED).then(|| msg!("inspect.matrix.limit", limit = MAX_RENUMBERED)),
        is_dense.then(|| msg!("inspect.matrix.fill-limit", limit = MAX_FILL)),
        facts.floating.then(|| msg!("inspect.matrix.floating")),
    ];
    cautions.into_iter().flatten().map(|message| group("caution", say(message))).collect::<Vec<_>>().into()
}

fn marks(facts: &MatrixFacts) -> Vec<Mark> {
    let Some(entry) = &facts.entry else { return Vec::new() };
    let mut marks = Vec::from(shaded(entry.parts.iter().map(|part| part.outline.clone()).collect(), Tone::Accent));
    let is_small = (1..=MOST_WITH_ROWS).contains(&facts.labels.len());
    for (row, node) in (1..).zip(&facts.labels).filter(|(_, node)| !entry.nodes.contains(node)) {
        marks.extend(if is_small { with_row(node, row, 1.0, 2.5, Tone::Muted) } else { named(node, 2.5, Tone::Muted) });
    }
    if is_small {
        marks.extend(entry.parts.iter().map(|part| triangle_name(part.triangle, &part.outline)));
    }
    // The two labels go on opposite sides, since the nodes may be a pixel apart.
    marks.extend(with_row(&entry.nodes[0], entry.place[0], 1.0, 5.5, Tone::Danger));
    if entry.place[0] != entry.place[1] {
        marks.extend(with_row(&entry.nodes[1], entry.place[1], -1.0, 5.5, Tone::Danger));
    }
    marks
}

/// A node labelled with its number and then its row, as `13 → 5`: above right if `side` is 1, and below left if −1.
fn with_row(node: &Node, row: usize, side: f64, radius: f64, tone: Tone) -> [Mark; 2] {
    let text = format!("{} → {row}", node.number);
    let offset = [side * (radius + 3.0 + 3.0 * text.chars().count() as f64), -side * (radius + 6.0)];
    [Mark::Dot(node.at, radius, tone), Mark::Label(node.at, offset, text, Tone::Ink)]
}

//! The inspector that animates the assembly of the global matrix, one triangle at a time.

use common::inspection::Local;
use common::inspection::assembly::{AssemblyFacts, MAX_SHADED};
use common::scene::Field;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};

use super::numbers::{Numbers, pointing};
use super::sparsity::sparsity;
use super::*;

/// A mesh with at most this many triangles is played slowly enough to follow each.
const FEW: usize = 32;

pub fn question(plane: Plane) -> View {
    let facts = ask::<AssemblyFacts>(plane, "assembly");
    let lit = create_signal(Vec::new());
    let pick = |inspect: &mut InspectView, pick| inspect.step = Some(pick);
    on_click(plane, pick);
    plane.show_field(|| Some(Field::Mesh));
    draw(plane, facts, move |facts| marks(plane, facts, &lit.get_clone()));

    let place = create_selector(move || {
        facts.read(|f| [number_of(selected(|s| s.step), f.step, f.triangles), f.triangles]).unwrap_or([1; 2])
    });
    let track = create_selector(move || SliderScale::Linear(0.0, place.get()[1] as f64, 1.0));
    let step = create_selector(move || place.get()[0] as f64);
    let scrub = range_input(msg!("inspect.assembly.step"), track, step, Rc::new(|step| go_to(step as usize)));
    let restart = icon_button(Icon::RESET, "inspect.assembly.restart", || go_to(0));
    let player = group("row", (restart, play_button(place, facts.busy), scrub));

    let block = create_selector(move || facts.read(|facts| facts.block.clone()).flatten());
    let landing = move || {
        let nodes = facts.read(|facts| facts.nodes.clone()).unwrap_or_default();
        nodes.iter().flat_map(|&i| nodes.iter().map(move |&j| [i, j])).collect()
    };
    let pattern = when(
        move || block.with(Option::is_some),
        move || titled("inspect.assembly.pattern", sparsity("inspect.assembly.pattern", block, landing).0),
    );
    let known =
        move || facts.read(|f| f.local.iter().flat_map(|local| &local.nodes).chain(&f.labels).copied().collect());
    let limit = when(move || place.get()[0] > MAX_SHADED, || note(msg!("inspect.assembly.limit", limit = MAX_SHADED)));
    let then = button("inspect.assembly.then", || app().edit_view(|view| view.question = Some("dirichlet".to_owned())));
    let body = (
        pointing(lit, known, answer(facts, tables)),
        pattern,
        note("inspect.assembly.about"),
        limit,
        sign_note(),
        then,
    );
    group(
        "stack inspector wide",
        (stepper("inspect.assembly.step", 0, place, pick), player, failure_of(facts), fading(facts, body)),
    )
}

fn go_to(step: usize) {
    select(|inspect| inspect.step = Some(Pick::Number(step)));
}

fn play_button(place: ReadSignal<[usize; 2]>, busy: ReadSignal<bool>) -> View {
    // Counts starts and stops, so it is odd while playing. A timer stops when it finds that the count has changed.
    let run = create_signal(0_u32);
    let is_playing = move || run.get() % 2 == 1;
    let toggle = move || {
        run.set(run.get() + 1);
        if is_playing() {
            if place.get()[0] == place.get()[1] {
                go_to(0);
            }
            advance(run, run.get(), place, busy);
        }
    };
    let face = keyed(is_playing, |is_playing| match is_playing {
        true => (icon(Icon::PAUSE), say("inspect.assembly.pause")).into(),
        false => (icon(Icon::PLAY), say("inspect.assembly.play")).into(),
    });
    bare_button("inspect.assembly.play", toggle).class("button primary play").children(face).into()
}

fn advance(run: Signal<u32>, own: u32, place: ReadSignal<[usize; 2]>, busy: ReadSignal<bool>) {
    if !run.is_alive() || run.get() != own {
        return;
    }
    let [step, triangles] = place.get();
    if step == triangles {
        return run.set(own + 1);
    }
    if !busy.get() {
        go_to(triangles.min(step + triangles.div_ceil(100)));
    }
    dom::after(if triangles <= FEW { 1400.0 } else { 150.0 }, move || advance(run, own, place, busy));
}

fn tables(facts: &AssemblyFacts) -> View {
    let own: Vec<usize> = facts.local.iter().flat_map(|local| &local.nodes).map(|node| node.number).collect();
    let key = if facts.block.is_some() { "inspect.assembly.landing" } else { "inspect.assembly.global" };
    let sums = Numbers {
        rows: facts.nodes.clone(),
        columns: facts.nodes.clone(),
        values: facts.sums.clone(),
        load: facts.load.clone(),
    };
    let local =
        facts.local.as_ref().map_or_else(|| note("inspect.assembly.start"), |local| element(local, own.clone(), &sums));
    let class = |i, j| if own.contains(&i) && (j == 0 || own.contains(&j)) { "landed" } else { "" };
    let global = (!facts.nodes.is_empty()).then(|| titled(key, sums.show(key, &class)));

    let layout = if facts.table[0].1.len() == 3 { "worked small" } else { "worked" };
    let mut tables = div().class("stack").children((group(layout, (connectivity(facts), local)), global));
    let shown: Element = dom::element(&mut tables);
    if facts.triangles <= FEW || facts.block.is_none() {
        dom::after(0.0, move || set_animation_offsets(&shown));
    }
    tables.into()
}

fn connectivity(facts: &AssemblyFacts) -> View {
    let row = |(triangle, nodes): &(usize, Vec<usize>)| {
        let triangle = *triangle;
        let cells: Vec<View> = nodes.iter().map(|node| html::td().children(node.to_string()).into()).collect();
        let row =
            html::tr().class((triangle == facts.step).then_some("present")).on(on::click, move |_| go_to(triangle));
        View::from(row.children((html::th().attr("scope", "row").children(triangle.to_string()), cells)))
    };
    let heading = |content: View| View::from(html::th().attr("scope", "col").children(content));
    let locals: Vec<_> = (1..=facts.table[0].1.len()).map(|r| heading(r.to_string().into())).collect();
    let head = html::thead().children(html::tr().children((heading(say("inspect.triangle")), locals)));
    let body = html::tbody().children(facts.table.iter().map(row).collect::<Vec<_>>());
    let table =
        html::table().class("connectivity").attr("data-control", "inspect.assembly.table").children((head, body));
    titled("inspect.assembly.table", scrolling("", table))
}

/// The element matrix and load, with rows and columns labelled by their global node numbers.
fn element(local: &Local, nodes: Vec<usize>, sums: &Numbers) -> View {
    let load = local.load.iter().copied().map(Some).collect();
    let numbers = Numbers { load, ..Numbers::dense(nodes, &local.stiffness) };
    titled("inspect.assembly.local", numbers.show_like(sums, "inspect.assembly.local", &|_, _| "thrown"))
}

/// Gives each entry of the element matrix its offset in pixels to its place in the global matrix. The style sheet
/// animates a copy of the entry along that offset.
fn set_animation_offsets(tables: &Element) {
    let Ok(cells) = tables.query_selector_all(".thrown") else { return };
    let aim = |index| {
        let cell: HtmlElement = cells.get(index)?.dyn_into().ok()?;
        let selector = format!(".landed[data-place=\"{}\"]", cell.get_attribute("data-place")?);
        let [from, to] = [&*cell, &tables.query_selector(&selector).ok()??].map(Element::get_bounding_client_rect);
        let (x, y) = (to.x() - from.x() + (to.width() - from.width()) / 2.0, to.y() - from.y());
        cell.style().set_property("--flight", &format!("{x}px {y}px")).ok()?;
        cell.set_attribute("data-flying", &cell.text_content()?).ok()
    };
    (0..cells.length()).for_each(|index| _ = aim(index));
}

fn marks(plane: Plane, facts: &AssemblyFacts, lit: &[Node]) -> Vec<Mark> {
    let mut marks = vec![Mark::Fill(facts.added.clone(), Pen::new(Tone::Muted, 0.0).faint())];
    let own = facts.local.as_ref().map_or(&[][..], |local| &local.nodes);
    if let Some(local) = &facts.local {
        marks.extend(shaded(vec![local.outline.clone()], Tone::Accent));
        if !facts.labels.is_empty() && own.len() < 10 {
            marks.push(triangle_name(local.number, &local.outline));
        }
    }
    marks.extend(facts.labels.iter().filter(|node| !own.contains(node)).flat_map(|node| named(node, 3.0, Tone::Muted)));
    if !facts.labels.is_empty() || is_legible(plane, own) {
        marks.extend(own.iter().flat_map(|node| named(node, 5.0, Tone::Accent)));
    } else {
        marks.extend(own.first().map(|node| Mark::Ring(node.at, 18.0, Tone::Accent)));
    }
    marks.extend(rings(lit));
    marks
}

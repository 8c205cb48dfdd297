//! The inspector for a triangle: its node numbers, shape, affine map, quadrature points and element matrices.

use common::contour::Contour;
use common::figure::{Cell, Table};
use common::geometry::lerp;
use common::inspection::reference::REFERENCE;
use common::inspection::triangle::{Sample, TriangleFacts};
use common::scene::{ElementKind, Field};

use super::numbers::{Numbers, affine_map, pair};
use super::sketch::{Sketch, label_outside};
use super::*;

pub fn question(plane: Plane) -> View {
    let facts = ask::<TriangleFacts>(plane, "triangle");
    let pick = |inspect: &mut InspectView, pick| inspect.triangle = Some(pick);
    on_click(plane, pick);
    plane.show_field(|| Some(Field::Mesh));
    draw(plane, facts, move |facts| {
        if is_legible(plane, &facts.local.nodes) {
            return own_marks(facts, false);
        }
        let mut marks = Vec::from(shaded(vec![facts.local.outline.clone()], Tone::Accent));
        marks.extend((!is_legible(plane, &facts.local.nodes[..3])).then_some(Mark::Ring(
            facts.shape.circle.center,
            18.0,
            Tone::Accent,
        )));
        marks
    });

    let place = create_selector(move || {
        let number = |facts: &TriangleFacts| number_of(selected(|s| s.triangle), facts.local.number, facts.triangles);
        facts.read(|facts| [number(facts), facts.triangles]).unwrap_or([1; 2])
    });
    let bounds = move || facts.read(|facts| Bounds::of(&facts.local.outline));
    let sketch = |key, bounds: Box<dyn Fn() -> Option<Bounds>>, marks: fn(&TriangleFacts) -> Vec<Mark>| {
        titled(key, Sketch::new(key, bounds, move || facts.read(marks)).frame)
    };
    let sketches = (
        sketch("inspect.triangle.reference", Box::new(|| None), reference_marks),
        sketch("inspect.triangle.own", Box::new(bounds), |facts| own_marks(facts, true)),
    );
    let key = legend(&[
        ("rings", "inspect.triangle.matrix-points"),
        ("dots load-point", "inspect.triangle.load-points"),
        ("thin dashed", "inspect.triangle.circle"),
    ]);
    let size = |key, value: fn(&TriangleFacts) -> f64| {
        fact(key, move || facts.read(|facts| Cell::Text(number::brief(value(facts), 4))).unwrap_or(Cell::Empty))
    };
    let sizes = (
        size("inspect.triangle.area", |facts| facts.shape.area),
        size("inspect.triangle.h", |facts| facts.shape.h),
        size("inspect.triangle.rho", |facts| facts.shape.rho),
        size("inspect.ratio", |facts| facts.shape.h / facts.shape.rho),
    );
    let map = answer(facts, |facts| {
        (affine_map(facts.shape.map, facts.shape.corners[0]), facts.curved.then(|| note("inspect.triangle.curved")))
            .into()
    });
    let points = fold("inspect.triangle.points", create_signal(false), move || {
        let matrix =
            table(move || facts.read(|facts| rule_table("inspect.triangle.matrix-rule", &facts.matrix_points)));
        (matrix, table(move || facts.read(|facts| rule_table("inspect.triangle.load-rule", &facts.load_points)))).into()
    });
    let head = group("row spread", (stepper("inspect.triangle", 1, place, pick), zoom_button(bounds)));
    let body = (
        (group("row even sketches", sketches), key, group("tiles", sizes), map),
        (answer(facts, matrices), sign_note(), table(move || facts.read(node_table)), points),
    );
    group(
        "stack inspector wide",
        (head, failure_of(facts), fading(facts, body), crate::plane::sources::caution("source.in-load")),
    )
}

fn sample_marks(facts: &TriangleFacts, place: fn(&Sample) -> Point) -> impl Iterator<Item = Mark> {
    let rings = facts.matrix_points.iter().map(move |sample| Mark::Handle(place(sample), 4.0, Tone::Ink));
    rings.chain(facts.load_points.iter().map(move |sample| Mark::Dot(place(sample), 2.8, Tone::Danger)))
}

fn reference_marks(facts: &TriangleFacts) -> Vec<Mark> {
    let mut marks = Vec::from(shaded(vec![[0, 1, 2, 0].map(|r| REFERENCE[r]).to_vec()], Tone::Muted));
    marks.extend(sample_marks(facts, |sample| sample.reference));
    for (number, &at) in (1..).zip(&facts.reference_nodes) {
        marks.extend([Mark::Dot(at, 4.0, Tone::Ink), label_outside(REFERENCE, at, format!("{number}"), Tone::Ink)]);
    }
    marks
}

fn own_marks(facts: &TriangleFacts, in_detail: bool) -> Vec<Mark> {
    let corners = facts.shape.corners;
    let mut marks = Vec::from(shaded(vec![facts.local.outline.clone()], Tone::Accent));
    marks.push(Mark::Lines(
        vec![Contour::circle(facts.shape.circle).path()],
        Pen::new(Tone::Ink, 1.0).dashed([3.0, 4.0]),
    ));
    if in_detail {
        marks.extend(sample_marks(facts, |sample| sample.at));
    }
    // Only where the sides have no nodes is there room to name them.
    if in_detail && facts.local.nodes[0].at == corners[0] && facts.local.nodes.len() == 3 {
        for (r, name) in ["e₁", "e₂", "e₃"].into_iter().enumerate() {
            let along = |share| lerp(corners[(r + 1) % 3], corners[(r + 2) % 3], share);
            marks.push(Mark::Arrows(vec![[along(0.3), along(0.7)]], Tone::Ink));
            marks.push(label_outside(corners, along(0.5), name.to_owned(), Tone::Muted));
        }
    }
    for node in &facts.local.nodes {
        marks.push(Mark::Dot(node.at, 4.5, tone_of(node)));
        marks.push(label_outside(corners, node.at, node.number.to_string(), Tone::Ink));
    }
    marks
}

/// The element matrices, each as a formula and as numbers.
fn matrices(facts: &TriangleFacts) -> View {
    let local = &facts.local;
    let (closed_stiffness, closed_mass) =
        match PlaneScene::read(|scene| (scene.element, scene.edge_node.unwrap_or(0.5) == 0.5)) {
            (ElementKind::P1, _) => (r"=\frac{\mathbf e_r\cdot\mathbf e_s}{4|K|}", r"=\frac{|K|}{12}(1+\delta_{rs})"),
            (ElementKind::CrouzeixRaviart, true) => {
                (r"=\frac{\mathbf e_r\cdot\mathbf e_s}{|K|}", r"=\frac{|K|}{3}\delta_{rs}")
            }
            _ => ("", ""),
        };
    let stiffness = if facts.laplacian {
        [
            r"S^K_{rs}=\textstyle\int_K\nabla\varphi_s\cdot\nabla\varphi_r",
            if local.has_natural_side { "" } else { closed_stiffness },
        ]
    } else {
        [
            r"S^K_{rs}=\textstyle\int_K A\nabla\varphi_s\cdot\nabla\varphi_r",
            r"+\textstyle\int_K(\mathbf{b}\cdot\nabla\varphi_s+c\,\varphi_s)\,\varphi_r",
        ]
    };
    let sum =
        if facts.curved || local.has_natural_side { "" } else { r"\approx|K|\textstyle\sum_q w_q\,(f\varphi_r)(x_q)" };
    let numbers: Vec<usize> = (1..=local.nodes.len()).collect();
    let load = Numbers { rows: Vec::new(), ..Numbers::dense(numbers.clone(), std::slice::from_ref(&local.load)) };
    let part = |key, formula: [&str; 2], numbers: Numbers| {
        let lines: Vec<_> = formula.into_iter().filter(|tex| !tex.is_empty()).map(|tex| math(&tex_row(tex))).collect();
        let class = if numbers.columns.len() == 3 { "worked small" } else { "worked" };
        let mut whole = div().class(class);
        let formula = html::figure().children((caption(key, dom::element(&mut whole)), group("terms lines", lines)));
        View::from(whole.children((formula, numbers.show(key, &|r, s| if r == s { "diagonal" } else { "" }))))
    };
    (
        part("inspect.triangle.stiffness", stiffness, Numbers::dense(numbers.clone(), &local.stiffness)),
        part(
            "inspect.triangle.mass",
            [r"M^K_{rs}=\textstyle\int_K\varphi_s\varphi_r", closed_mass],
            Numbers::dense(numbers, &facts.mass),
        ),
        part("inspect.triangle.load", [r"F^K_r=\textstyle\int_K f\varphi_r", sum], load),
        local.has_natural_side.then(|| note("inspect.triangle.natural")),
    )
        .into()
}

fn node_table(facts: &TriangleFacts) -> Table {
    let head = ["inspect.triangle.local", "inspect.triangle.global", "inspect.node.position", "inspect.triangle.side"];
    let row = |(r, node): (usize, &Node)| {
        let side = facts.shape.sides.get(r).map_or(Cell::Empty, |&side| Cell::Text(pair(side)));
        vec![Cell::Count(r + 1), Cell::Count(node.number), Cell::Text(pair(node.at)), side]
    };
    let rows = facts.local.nodes.iter().enumerate().map(row).collect();
    Table { title: msg!("inspect.triangle.nodes"), head: head.map(Message::new).into(), rows }
}

fn rule_table(key: &'static str, samples: &[Sample]) -> Table {
    let head = ["inspect.triangle.reference-point", "inspect.triangle.point", "inspect.triangle.weight"];
    let row = |sample: &Sample| {
        vec![Cell::Text(pair(sample.reference)), Cell::Text(pair(sample.at)), Cell::Number(sample.weight, 4)]
    };
    Table { title: msg!(key), head: head.map(Message::new).into(), rows: samples.iter().map(row).collect() }
}

//! The controls for the mesh and the choice of finite element.

use common::scene::{EdgeShape, ElementKind, LoadRule, MeshSize, PlaneScene, Text, grid_size, limits, round_to};

use super::state::Plane;
use crate::prelude::*;
use crate::widgets::*;

pub const ELEMENTS: [(ElementKind, &str); 4] = [
    (ElementKind::P1, "element.p1"),
    (ElementKind::P2, "element.p2"),
    (ElementKind::P3, "element.p3"),
    (ElementKind::CrouzeixRaviart, "element.cr"),
];

const RULES: [(LoadRule, &str); 4] = [
    (LoadRule::Auto, "element.rule.auto"),
    (LoadRule::Vertices, "element.rule.vertices"),
    (LoadRule::Barycentre, "element.rule.barycentre"),
    (LoadRule::Midpoints, "element.rule.midpoints"),
];

pub fn mesh(plane: Plane) -> View {
    let is_grid = || PlaneScene::read(|scene| scene.mesh.grid.is_some());
    let is_rectangle = move || {
        plane.shapes.with(|shapes| shapes.len() == 1)
            && PlaneScene::read(|scene| scene.contours()?.as_rectangle()).is_some()
    };
    let kinds = [(false, "meshing.delaunay"), (true, "meshing.grid")];
    let kind = when(
        move || is_grid() || is_rectangle(),
        move || choice("meshing.kind", &kinds, is_grid, move |grid| set_grid(plane, grid)),
    );
    let first_mesh = keyed(
        move || (PlaneScene::read(|scene| scene.mesh.triangles.is_empty()), is_grid(), is_graded()),
        move |state| match state {
            (false, ..) => listed(),
            (_, true, _) => grid_cells(),
            (.., true) => size_formula(plane),
            _ => size_slider(plane),
        },
    );
    let set_element = |element| {
        PlaneScene::edit(|scene| {
            scene.element = element;
            scene.edge_node = scene.edge_node.filter(|_| element == ElementKind::CrouzeixRaviart);
        });
    };
    let element = choice("element.title", &ELEMENTS, || PlaneScene::read(|scene| scene.element), set_element);
    let curved = when(
        move || has_curved_elements(plane),
        || {
            let set = |curved| {
                PlaneScene::edit(|scene| scene.edges = if curved { EdgeShape::Curved } else { EdgeShape::Straight })
            };
            switch("element.curved", || PlaneScene::read(|scene| scene.edges == EdgeShape::Curved), set)
        },
    );
    block(
        "meshing.title",
        (kind, first_mesh, refinement(plane), shaping(plane), labelled("element.title", element), curved),
    )
}

/// Lists the changes to the mesh that were made in a question, each with a button to clear it. They stay in force under
/// every other question, so the user must be able to see them here.
fn shaping(plane: Plane) -> View {
    let row = |key: &'static str, count: ReadSignal<Option<usize>>, clear: fn(&mut PlaneScene)| {
        when(
            move || count.get().is_some(),
            move || {
                let words = span().children(say_live(move || Some(msg!(key, count = count.get()?))));
                let clear = button("shaped.clear", move || PlaneScene::edit(clear)).class("link");
                div().class("row spread shaped").attr("data-control", key).children((words, clear)).into()
            },
        )
    };
    let counted = |count: fn(&PlaneScene) -> usize| {
        create_selector(move || Some(PlaneScene::read(count)).filter(|&count| count > 0))
    };
    let steps = create_selector(move || {
        let steps = || plane.report(|report| report.adapt.len().saturating_sub(1)).unwrap_or(0);
        PlaneScene::read(|scene| scene.study.adapt.is_some()).then(steps)
    });
    vec![
        row("shaped.staggered", counted(|scene| scene.mesh.stagger.into()), |scene| {
            scene.mesh.stagger = false;
            scene.mesh.moved.clear();
        }),
        row("shaped.moved", counted(|scene| scene.mesh.moved.len()), |scene| scene.mesh.moved.clear()),
        row("shaped.brushed", counted(|scene| scene.mesh.brush.len()), |scene| scene.mesh.brush.clear()),
        row("shaped.adapted", steps, |scene| scene.study.adapt = None),
    ]
    .into()
}

/// The menu of quadrature rules for the load vector.
pub fn load_rule() -> View {
    let chosen = || {
        PlaneScene::read(|scene| {
            RULES.iter().find(|rule| rule.0 == scene.quadrature).map_or("", |rule| rule.1).to_owned()
        })
    };
    let choose = |key: String| {
        RULES.iter().filter(|rule| rule.1 == key).for_each(|rule| PlaneScene::edit(|scene| scene.quadrature = rule.0))
    };
    labelled("element.rule", menu("element.rule", || RULES.map(|(_, key)| Entry::new(key, key)).into(), chosen, choose))
}

fn has_curved_elements(plane: Plane) -> bool {
    let has_curve = plane.shapes.with(|shapes| shapes.iter().any(|(_, contour)| contour.is_curved()));
    PlaneScene::read(|scene| {
        (has_curve || !scene.mesh.curved.is_empty()) && matches!(scene.element, ElementKind::P2 | ElementKind::P3)
    })
}

fn listed() -> View {
    let words = say_live(|| match PlaneScene::read(|scene| scene.mesh.finer.len()) {
        0 => Some(msg!("meshing.listed")),
        finer => Some(msg!("meshing.series", count = finer + 1)),
    });
    html::p().class("note").children(words).into()
}

fn diameter(plane: Plane) -> Option<f64> {
    plane.shapes.with(|shapes| Some(shapes.first()?.1.bounds().diameter()))
}

fn is_graded() -> bool {
    PlaneScene::read(|scene| matches!(scene.mesh.size, Some(MeshSize::Formula(_))))
}

fn set_size(scene: &mut PlaneScene, size: MeshSize) {
    (scene.mesh.size, scene.mesh.grid, scene.mesh.stagger) = (Some(size), None, false);
    scene.mesh.moved.clear();
}

/// The switch between one size for the whole mesh and a formula.
pub fn grading_switch(plane: Plane) -> View {
    let set = move |is_graded| {
        let size = size(plane);
        let size = if is_graded { MeshSize::Formula(Text(size.to_string())) } else { MeshSize::Number(size) };
        PlaneScene::edit(|scene| set_size(scene, size));
        _ = is_graded.then(|| plane.reveal("meshing.formula"));
    };
    when(|| PlaneScene::read(|scene| scene.mesh.triangles.is_empty()), move || switch("meshing.graded", is_graded, set))
}

fn size_formula(plane: Plane) -> View {
    let field = FormulaField::<PlaneScene> {
        label: "symbol.h",
        path: Box::new(|_| "mesh.size".into()),
        get: Box::new(
            |scene| if let Some(MeshSize::Formula(size)) = &scene.mesh.size { Some(size.clone()) } else { None },
        ),
        set: Box::new(|scene, size| size.into_iter().for_each(|size| set_size(scene, MeshSize::Formula(size)))),
        blank: Blank::Unfinished(""),
    };
    let content = (field.show(plane.refusal), note("meshing.formula"));
    div().class("stack").attr("data-control", "meshing.formula").children(content).into()
}

/// The size of the first mesh. A scene need not give one, and the solver then chooses.
fn size(plane: Plane) -> f64 {
    let chosen = || {
        plane
            .report(|report| Some(report.h()? * 2_f64.powi(PlaneScene::read(|scene| scene.mesh.refine as i32))))
            .flatten()
    };
    PlaneScene::read(|scene| scene.mesh.size.as_ref()?.as_number())
        .or_else(|| Some(round_to(chosen()?, 2)))
        .unwrap_or(0.1)
}

fn size_slider(plane: Plane) -> View {
    let track = move || {
        let diameter = diameter(plane).unwrap_or(1.0);
        SliderScale::Logarithmic(diameter / 3.0, diameter / 250.0)
    };
    let set = |size| PlaneScene::edit_live("size", |scene| set_size(scene, MeshSize::Number(size)));
    let check = |size: f64| {
        let area = PlaneScene::read(|scene| scene.contours().map_or(0.0, |domain| domain.area()));
        // Even equilateral triangles of this size would be too many.
        let least = round_to((4.0 / 3_f64.sqrt() * area.abs() / limits::TRIANGLES as f64).sqrt(), 2);
        if size > least { Ok(()) } else { Err(msg!("meshing.size-least", least = least)) }
    };
    checked_slider("meshing.size", track, move || size(plane), set, check)
}

fn grid_cells() -> View {
    let cells = || PlaneScene::read(|scene| scene.mesh.grid.unwrap_or([1, 1]));
    let set = |cells| {
        PlaneScene::edit_live("grid", |scene| {
            scene.mesh.grid = Some(cells);
            scene.mesh.moved.clear();
        });
    };
    let along = |axis: usize, key| {
        count_field(
            key,
            [1, 1_000_000],
            move || cells()[axis],
            move |count| set([0, 1].map(|i| if i == axis { count } else { cells()[i] })),
        )
    };
    // The slider keeps the proportions that the grid had when they were last typed, which rounding would let drift.
    let proportion = create_signal(1.0);
    let slide = move |nx: f64| {
        let [x, y] = cells().map(f64::from);
        if (x * proportion.get()).round().max(1.0) != y {
            proportion.set(y / x);
        }
        set([nx, nx * proportion.get()].map(|count| count.round().max(1.0) as u32));
    };
    let range_input = range_input(
        msg!("meshing.cells"),
        *create_signal(SliderScale::Logarithmic(1.0, 200.0)),
        create_selector(move || cells()[0].into()),
        Rc::new(slide),
    );
    let boxes = group("row counts", (along(0, "meshing.cells-x"), "×", along(1, "meshing.cells-y")));
    slider_layout(msg!("meshing.cells"), "meshing.cells", boxes, range_input)
}

fn set_grid(plane: Plane, is_grid: bool) {
    let size = size(plane);
    PlaneScene::edit(|scene| {
        let Some(bounds) = scene.contours().map(|domain| domain.bounds()) else { return };
        let cells = bounds.size().map(|length| (length * std::f64::consts::SQRT_2 / size).round().max(1.0) as u32);
        (scene.mesh.size, scene.mesh.grid) = match (scene.mesh.grid, is_grid) {
            (None, true) => (None, Some(cells)),
            (Some(cells), false) => (Some(MeshSize::Number(grid_size(bounds, cells))), None),
            _ => return,
        };
        scene.mesh.stagger = false;
        scene.mesh.moved.clear();
    });
}

fn refinement(plane: Plane) -> View {
    let coarser = move || {
        let (mut mesh, size) = (PlaneScene::read(|scene| scene.mesh.clone()), size(plane));
        if mesh.grid.is_none() && mesh.triangles.is_empty() {
            mesh.size.get_or_insert(MeshSize::Number(size));
        }
        let is_coarsest = mesh.size.is_some() && mesh.refine == 0 && 2.0 * size >= diameter(plane).unwrap_or(0.0);
        mesh.coarsened().filter(|_| !is_coarsest)
    };
    let step = |symbol, key, action: Box<dyn Fn()>| {
        bare_button(key, action).class("button").children((icon(symbol), say(key)))
    };
    let coarsen = step(
        Icon::MINUS,
        "meshing.coarsen",
        Box::new(move || _ = coarser().map(|mesh| PlaneScene::edit(|scene| scene.mesh = mesh))),
    );
    let too_fine =
        move || plane.refusal.with(|refusal| refusal.as_ref().is_some_and(|refusal| refusal.field.starts_with("mesh")));
    let refine = step(Icon::PLUS, "meshing.refine", Box::new(|| PlaneScene::edit(|scene| scene.mesh.refine += 1)));
    let times = say_live(|| {
        Some(PlaneScene::read(|scene| scene.mesh.refine as usize))
            .filter(|&times| times > 0)
            .map(|times| msg!("meshing.refined", times = times))
    });
    let buttons =
        group("row even", (coarsen.enabled(move || coarser().is_some()), refine.enabled(move || !too_fine())));
    (buttons, html::p().class("note").children(times)).into()
}

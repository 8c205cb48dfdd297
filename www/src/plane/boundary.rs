//! The boundary conditions: which part has which, and boxes for the data of the part that is selected.

use common::contour::ShapeId;
use common::geometry::{Point, add, distance, norm, sub};
use common::picture::OutlinePart;
use common::scene::{Condition, Domain, PlaneScene, SideCondition, is_region_edge, names_of};

use super::outline;
use super::state::Plane;
use crate::prelude::*;
use crate::subject::{boundary_part, describe};
use crate::widgets::*;

/// The most parts that a list shows. On a longer outline, a side is chosen by clicking on it.
const LISTED: usize = 60;

pub fn boundary(plane: Plane) -> View {
    let open = fold_state::<PlaneScene>(|scene| !scene.boundary.is_empty());
    let part = create_selector(move || plane.part.get_clone().unwrap_or("all".to_owned()));
    plane.opens_for("boundary.editor", open);
    let choose = move |name: String| {
        plane.selection.set(None);
        plane.part.set(Some(name).filter(|name| name != "all"));
    };
    on_show_fault(move || faulty_part(plane).into_iter().for_each(choose));
    problem_fold("boundary.title", open, &["boundary"], plane.refusal, move || {
        let entries =
            move || parts(plane, part.get_clone()).into_iter().map(|name| Entry::new(&name, describe(&name))).collect();
        let picker = menu("boundary.part", entries, move || part.get_clone(), choose);
        let editor = keyed(move || part.get_clone(), move |part| editor(plane, part));
        let editor = div().class("stack").attr("data-control", "boundary.editor").children((picker, editor));
        (editor, exceptions(plane), note("boundary.hint")).into()
    })
}

/// The part whose condition the solver has refused.
fn faulty_part(plane: Plane) -> Option<String> {
    let field = plane.refusal.get_clone()?.field;
    scene(|scene| boundary_part(scene, &field))
}

fn parts(plane: Plane, selected: String) -> Vec<String> {
    let mut names = vec!["all".to_owned()];
    PlaneScene::read(|scene| {
        for id in scene.domain.iter().flat_map(Domain::ids).take(LISTED) {
            let sides = Some(scene.chain(id).map_or(0, |chain| chain.courses.len()))
                .filter(|count| (2..=LISTED).contains(count));
            names.extend([None].into_iter().chain((0..sides.unwrap_or(0)).map(Some)).map(|side| id.part_name(side)));
        }
    });
    let of_mesh = plane
        .solved
        .read(|solved| solved.outline.iter().flat_map(|part| part.names.clone()).take(LISTED).collect::<Vec<_>>());
    for name in of_mesh.into_iter().flatten().chain([selected]) {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    names
}

fn editor(plane: Plane, part: String) -> View {
    let part = create_signal(part);
    let is_inner = move || {
        let name = part.get_clone();
        let is_own = |own: &OutlinePart| own.is_inner && own.names.contains(&name);
        is_region_edge(&name) || plane.solved.read(|solved| solved.outline.iter().any(is_own)) == Some(true)
    };
    let partner =
        create_selector(move || match PlaneScene::read(|scene| scene.condition_on(&names_of(&part.get_clone()))) {
            SideCondition::Periodic(other) => Some(other),
            SideCondition::Given(_) => None,
        });
    keyed(is_inner, move |is_inner| match is_inner {
        true => inner_curve(plane, part),
        false => {
            (when(move || partner.with(Option::is_none), move || given(plane, part)), periodic(plane, part, partner))
                .into()
        }
    })
}

/// The path and the value of the condition in force on a part.
fn find(scene: &PlaneScene, part: Signal<String>) -> (String, Condition) {
    let names = names_of(&part.get_clone());
    let condition = scene.condition_on(&names).given().cloned().unwrap_or_default();
    (format!("boundary.{}", scene.entry_on(&names).unwrap_or(usize::MAX)), condition)
}

fn given(plane: Plane, part: Signal<String>) -> View {
    let form = |kind: ConditionKind| form(kind.name());
    let set = move |scene: &mut PlaneScene, condition| scene.set_condition(&part.get_clone(), condition);
    condition_editor(move |scene| find(scene, part), set, form, plane.refusal)
}

/// A curve inside the domain has no condition, or Dirichlet data.
fn inner_curve(plane: Plane, part: Signal<String>) -> View {
    let names = move || names_of(&part.get_clone());
    let is_fixed = move || PlaneScene::read(|scene| scene.boundary.iter().any(|entry| names().contains(&entry.on)));
    let fix = move |is_fixed| {
        PlaneScene::edit(|scene| match is_fixed {
            true => scene.set_condition(&part.get_clone(), Condition::default()),
            false => names().iter().for_each(|name| scene.clear_condition(name)),
        })
    };
    let data = move || {
        let set = move |scene: &mut PlaneScene, g| scene.set_condition(&part.get_clone(), Condition::Dirichlet(g));
        let g = FormulaField::<PlaneScene> {
            label: "symbol.g",
            path: Box::new(move |scene| format!("{}.dirichlet", find(scene, part).0)),
            get: Box::new(move |scene| Some(find(scene, part).1.data().clone())),
            set: Box::new(move |scene, g| g.into_iter().for_each(|g| set(scene, g))),
            blank: Blank::Unfinished("0"),
        };
        (form("dirichlet"), g.show(plane.refusal)).into()
    };
    (switch("boundary.fix-inner", is_fixed, fix), when(is_fixed, data)).into()
}

/// The switch that pairs a side with another, shown if there is one to pair it with.
fn periodic(plane: Plane, part: Signal<String>, partner: ReadSignal<Option<String>>) -> View {
    let others = create_selector(move || {
        let mut others = translates(&outline::parts(plane), &part.get_clone());
        others.extend(partner.get_clone().filter(|partner| !others.contains(partner)));
        others
    });
    let pair = move |other: Option<String>| {
        PlaneScene::edit(|scene| match other {
            Some(other) => scene.set_condition(&part.get_clone(), SideCondition::Periodic(other)),
            None => scene.clear_condition(&part.get_clone()),
        })
    };
    let is_periodic = move || partner.with(Option::is_some);
    let controls = move || {
        let toggle = move |is_on: bool| pair(others.get_clone().into_iter().find(|_| is_on));
        let details = move || {
            let entries = move || others.get_clone().iter().map(|name| Entry::new(name, describe(name))).collect();
            let chosen = move || partner.get_clone().unwrap_or_default();
            (form("periodic"), menu("boundary.partner", entries, chosen, move |other| pair(Some(other)))).into()
        };
        (switch("boundary.periodic", is_periodic, toggle), when(is_periodic, details)).into()
    };
    when(move || others.with(|others| !others.is_empty()), controls)
}

/// The sides that are as long as this one and run the opposite way. Whether they match throughout is the solver's to say.
fn translates(parts: &[OutlinePart], name: &str) -> Vec<String> {
    let course = |name: &str| {
        let paths = parts.iter().filter(|part| !part.is_inner && part.names.iter().any(|own| own == name));
        let steps =
            paths.flat_map(|part| &part.paths).flat_map(|path| path.windows(2)).map(|ends| sub(ends[1], ends[0]));
        steps.fold(([0.0; 2], 0.0), |(sum, length): (Point, f64), step| (add(sum, step), length + norm(step)))
    };
    let ((shift, length), shape) = (course(name), |name: &str| ShapeId::of_part(name).map(|(id, _)| id));
    let is_translate = |other: &&String| {
        let (back, other_length) = course(other);
        distance(shift, back.map(|x| -x)) < 1e-6 * norm(shift) && (other_length - length).abs() < 1e-2 * length
    };
    let is_side = !matches!(shape(name), Some(ShapeId::Slit(_))) && parts.len() <= 20 * LISTED;
    let names =
        parts.iter().filter_map(|part| part.names.last()).filter(|other| is_side && shape(other) == shape(name));
    let mut found: Vec<String> = names.filter(is_translate).cloned().collect();
    found.dedup();
    found
}

/// The line in which the picture draws a kind of condition, and what the condition says.
fn form(kind: &str) -> View {
    group("row centred", (swatch(kind), say(msg!(format!("boundary.{kind}.form")))))
}

fn swatch(kind: &str) -> View {
    span().class(format!("swatch {kind}")).into()
}

/// The parts that have a condition of their own.
fn exceptions(plane: Plane) -> View {
    let listed = || {
        PlaneScene::read(|scene| {
            let entries = scene.entries_in_force().into_iter().map(|index| &scene.boundary[index]);
            let mut own = entries.filter(|entry| entry.on != "all");
            let shown = own.by_ref().take(LISTED).map(|entry| (entry.on.clone(), kind_name(&entry.condition)));
            (shown.collect::<Vec<_>>(), own.count())
        })
    };
    let row = move |(name, kind): (String, &'static str)| {
        let content = (
            swatch(kind),
            span().children(say(describe(&name))),
            span().class("note").children(say(msg!(format!("boundary.{kind}")))),
        );
        let (removed, own) = (name.clone(), Some(name.clone()));
        let select = bare_button("boundary.select", move || plane.pick(Some(name.clone()), None))
            .attr("data-faulty", move || (faulty_part(plane) == own).to_string());
        let remove = icon_button(Icon::CLOSE, "boundary.remove", move || {
            PlaneScene::edit(|scene| scene.boundary.retain(|entry| entry.on != removed))
        });
        group("row spread", (select.class("entry").children(content), remove))
    };
    keyed(listed, move |(entries, more)| {
        let more =
            (more > 0).then(|| View::from(html::p().class("note").children(say(msg!("boundary.more", count = more)))));
        (entries.into_iter().map(row).collect::<Vec<_>>(), more).into()
    })
}

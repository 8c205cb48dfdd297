//! The boundary conditions: which part has which, and boxes for the data of the part that is selected.

use super::Plane;
use super::editor::Selection;
use super::equation::fold_state;
use crate::scene::edit::{named_part, part_name};
use crate::scene::{Condition, Robin, Scene, Text};
use crate::web::page::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Dirichlet,
    Neumann,
    Robin,
}

const KINDS: [(Kind, &str); 3] =
    [(Kind::Dirichlet, "boundary.dirichlet"), (Kind::Neumann, "boundary.neumann"), (Kind::Robin, "boundary.robin")];

impl Kind {
    pub fn of(condition: &Condition) -> Self {
        match condition {
            Condition::Dirichlet(_) => Self::Dirichlet,
            Condition::Neumann(_) => Self::Neumann,
            Condition::Robin(_) => Self::Robin,
        }
    }

    /// Its key in the scene.
    fn name(self) -> &'static str {
        ["dirichlet", "neumann", "robin"][self as usize]
    }

    fn with_data(self, g: Text) -> Condition {
        match self {
            Self::Dirichlet => Condition::Dirichlet(g),
            Self::Neumann => Condition::Neumann(g),
            Self::Robin => Condition::Robin(Robin { alpha: "1".into(), g }),
        }
    }
}

pub fn boundary(plane: Plane) -> View {
    let open = fold_state(|scene| !scene.boundary.is_empty());
    let part = create_selector(move || match plane.selection.get_clone() {
        Some(Selection::Part(name)) => name,
        _ => "all".to_owned(),
    });
    create_effect(move || {
        if matches!(plane.selection.get_clone(), Some(Selection::Part(_))) {
            dom::soon(move || _ = open.is_alive().then(|| open.set(true)));
            dom::after(0.0, || dom::reveal("boundary.editor"));
        }
    });
    fold("boundary.title", open, move || {
        let choose = move |name: String| plane.selection.set((name != "all").then_some(Selection::Part(name)));
        let entries =
            move || parts(plane, part.get_clone()).into_iter().map(|name| Entry::new(&name, describe(&name))).collect();
        let picker = menu("boundary.part", entries, move || part.get_clone(), choose);
        let editor = keyed(move || part.get_clone(), move |part| editor(plane, part));
        let editor = div().class("stack").attr("data-control", "boundary.editor").children((picker, editor));
        (editor, exceptions(plane), note("boundary.hint")).into()
    })
}

fn parts(plane: Plane, selected: String) -> Vec<String> {
    /// Longer outlines are too long for a menu; their sides are chosen by a click.
    const LISTED: usize = 60;
    let mut names = vec!["all".to_owned()];
    scene(|scene| {
        for shape in 0..scene.domain.as_ref().map_or(0, |domain| (domain.holes.len() + 1).min(LISTED)) {
            let sides = Some(scene.vertex_count(shape)).filter(|&count| count <= LISTED).unwrap_or(0);
            names.extend([None].into_iter().chain((0..sides).map(Some)).map(|side| part_name(shape, side)));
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

pub fn describe(name: &str) -> Message {
    match named_part(name) {
        Some((0, None)) => msg!("boundary.outer"),
        Some((hole, None)) => msg!("boundary.hole", hole = hole),
        Some((shape, Some(side))) => msg!("boundary.side", shape = describe(&part_name(shape, None)), side = side + 1),
        None if name == "all" => msg!("boundary.all"),
        None => msg!("boundary.named", name = name),
    }
}

/// The names that a part goes by: its own, and its shape's if it is a side.
pub fn names_of(part: &str) -> Vec<String> {
    [part.to_owned()].into_iter().chain(named_part(part).map(|(shape, _)| part_name(shape, None))).collect()
}

fn editor(plane: Plane, part: String) -> View {
    let part = create_signal(part);
    let in_force = move |scene: &Scene| part.with(|part| scene.condition_on(&names_of(part)));
    let change = move |scene: &mut Scene, change: &dyn Fn(&mut Condition)| {
        let mut condition = in_force(scene).1;
        change(&mut condition);
        scene.set_condition(&part.get_clone(), condition);
    };
    let kind = create_selector(move || Kind::of(&scene(in_force).1));
    let set_kind = move |new: Kind| {
        if new != kind.get() {
            app().edit(|scene| change(scene, &|condition| *condition = new.with_data(condition.data_mut().clone())));
        }
    };
    let field = move |label, key: &'static str, place: fn(&mut Condition) -> Option<&mut Text>| {
        FormulaField {
            label,
            path: Box::new(move |scene| {
                format!("boundary.{}.{}{key}", in_force(scene).0.unwrap_or(usize::MAX), kind.get().name())
            }),
            get: Box::new(move |scene| place(&mut in_force(scene).1).cloned()),
            set: Box::new(move |scene, text| {
                change(scene, &|condition| _ = place(condition).zip(text.clone()).map(|(old, new)| *old = new))
            }),
            blank: Blank::Unfinished("0"),
        }
        .show(plane.refusal)
    };
    let data = keyed(
        move || kind.get(),
        move |kind| {
            let alpha = (kind == Kind::Robin).then(|| {
                field("symbol.alpha", ".alpha", |condition| {
                    if let Condition::Robin(robin) = condition { Some(&mut robin.alpha) } else { None }
                })
            });
            let g =
                field("symbol.g", if kind == Kind::Robin { ".g" } else { "" }, |condition| Some(condition.data_mut()));
            (group("row centred", (swatch(kind), say(msg!(format!("boundary.{}.form", kind.name()))))), alpha, g).into()
        },
    );
    (choice("boundary.kind", &KINDS, move || kind.get(), set_kind), data).into()
}

fn swatch(kind: Kind) -> View {
    span().class(format!("swatch {}", kind.name())).into()
}

/// The parts that have a condition of their own.
fn exceptions(plane: Plane) -> View {
    let listed = || {
        scene(|scene| {
            scene
                .boundary
                .iter()
                .filter(|entry| entry.on != "all")
                .map(|entry| (entry.on.clone(), Kind::of(&entry.condition)))
                .collect::<Vec<_>>()
        })
    };
    let row = move |(name, kind): (String, Kind)| {
        let content = (
            swatch(kind),
            span().children(say(describe(&name))),
            span().class("note").children(say(KINDS[kind as usize].1)),
        );
        let removed = name.clone();
        let select = bare_button("boundary.select", move || plane.selection.set(Some(Selection::Part(name.clone()))));
        let remove = icon_button(Icon::CLOSE, "boundary.remove", move || {
            app().edit(|scene| scene.boundary.retain(|entry| entry.on != removed))
        });
        group("row spread", (select.class("entry").children(content), remove))
    };
    keyed(listed, move |entries| entries.into_iter().map(row).collect::<Vec<_>>().into())
}

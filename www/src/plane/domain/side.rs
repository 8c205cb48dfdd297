//! How one side runs: straight, as an arc, or along a typed curve.

use common::contour::ShapeId;
use common::scene::{Course, CurveText, PlaneScene, Shape, Text, Window};

use crate::plane::state::Plane;
use crate::plane::tools::vertex_count;
use crate::prelude::*;
use crate::widgets::*;

/// How far a side is bent at first, in half chords.
const BULGE: f64 = 0.4;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Straight,
    Arc,
    Typed,
}

/// A circle is one arc, and has no course of its own.
fn course(scene: &PlaneScene, id: ShapeId, side: usize) -> Option<Course> {
    scene.chain(id)?.courses.get(side).cloned()
}

fn kind(id: ShapeId, side: usize) -> Kind {
    match PlaneScene::read(|scene| course(scene, id, side)) {
        Some(Course::Straight) => Kind::Straight,
        Some(Course::Typed(_)) => Kind::Typed,
        _ => Kind::Arc,
    }
}

/// The controls for one of a shape's sides, which `asked` chooses.
pub fn editor(plane: Plane, id: ShapeId, asked: Signal<usize>) -> View {
    let count = create_selector(move || PlaneScene::read(|scene| vertex_count(scene, id)).max(1));
    let side = create_selector(move || asked.get().min(count.get() - 1));
    let picker = keyed(
        move || count.get() as u32,
        move |count| {
            let set = move |number: u32| asked.set(number as usize - 1);
            let field = move || count_field("outline.side-number", [1, count], move || side.get() as u32 + 1, set);
            (count > 1).then(|| labelled("outline.side-number", field())).into()
        },
    );
    let controls = keyed(
        move || side.get(),
        move |side| {
            let details = keyed(
                move || (kind(id, side), super::coordinates::is_circle(id)),
                move |state| match state {
                    (Kind::Arc, false) => labelled("outline.through", through(id, side)),
                    (Kind::Typed, _) => formulas(plane, id, side),
                    _ => View::new(),
                },
            );
            (kinds(plane, id, side), details).into()
        },
    );
    div().class("stack").attr("data-control", "outline.side").children((picker, controls)).into()
}

/// The choice of how a side runs. It offers only what would leave the shape an inside.
pub fn kinds(plane: Plane, id: ShapeId, side: usize) -> View {
    let options = move || {
        let chain = PlaneScene::read(|scene| scene.chain(id));
        let count = chain.as_ref().map_or(0, |chain| chain.courses.len());
        let mut courses = chain.iter().flat_map(|chain| chain.courses.iter().enumerate());
        let has_other_curve = courses.any(|(other, course)| other != side && *course != Course::Straight);
        let straight = (count > 2 || has_other_curve).then_some((Kind::Straight, "outline.straight"));
        let arc = (count != 1).then_some((Kind::Arc, if count == 0 { "outline.circle" } else { "outline.arc" }));
        [straight, arc, Some((Kind::Typed, "outline.typed"))].into_iter().flatten().collect::<Vec<_>>()
    };
    let set = move |new: Kind| {
        if new != kind(id, side) {
            PlaneScene::edit(|scene| set_kind(scene, id, side, new));
        }
        if new == Kind::Typed {
            plane.reveal("outline.side");
        }
        // The handle of a new arc must be in the picture.
        let middle =
            PlaneScene::read(|scene| Some(scene.chain(id).filter(|chain| side < chain.courses.len())?.middle(side)));
        let holds = |window: &Window| {
            middle.is_none_or(|middle| (0..2).all(|i| (middle[i] - window.center[i]).abs() < 0.48 * window.width))
        };
        app().edit_view(|view| view.window = view.window.filter(|window| new != Kind::Arc || holds(window)));
    };
    keyed(options, move |options| choice("outline.course", &options, move || kind(id, side), set))
}

fn set_kind(scene: &mut PlaneScene, id: ShapeId, side: usize, kind: Kind) {
    let course = match (scene.chain(id), scene.shape(id), kind) {
        (None, Some(Shape::Circle(circle)), Kind::Typed) => Course::Typed(CurveText::of_circle(circle)),
        (Some(chain), _, Kind::Typed) => Course::Typed(chain.as_typed(side)),
        (Some(mut chain), Some(shape), Kind::Arc) => {
            let area = shape.contour(id, &scene.parameters, 0.0).map_or(1.0, |contour| contour.signed_area());
            chain.set_bulge(side, BULGE.copysign(area));
            chain.courses.swap_remove(side)
        }
        _ => Course::Straight,
    };
    scene.set_course(id, side, course);
}

fn through(id: ShapeId, side: usize) -> View {
    let get = move || match PlaneScene::read(|scene| course(scene, id, side)) {
        Some(Course::Through(point)) => point,
        _ => [0.0; 2],
    };
    point_field(get, move |step, to| {
        PlaneScene::edit_live(step, |scene| scene.set_course(id, side, Course::Through(to)))
    })
}

fn formulas(plane: Plane, id: ShapeId, side: usize) -> View {
    let text =
        move |scene: &PlaneScene| if let Course::Typed(text) = course(scene, id, side)? { Some(text) } else { None };
    let field = |label, key: &'static str, place: fn(&mut CurveText) -> &mut Text| {
        let set = move |scene: &mut PlaneScene, new: Option<Text>| {
            if let Some((mut text, new)) = text(scene).zip(new) {
                *place(&mut text) = new;
                scene.set_course(id, side, Course::Typed(text));
            }
        };
        let field = FormulaField::<PlaneScene> {
            label,
            path: Box::new(move |_| format!("{}.sides.{side}.{key}", id.field())),
            get: Box::new(move |scene| Some(place(&mut text(scene)?).clone())),
            set: Box::new(set),
            blank: Blank::Unfinished("0"),
        };
        field.show(plane.refusal)
    };
    let range = (field("symbol.t0", "t.0", |text| &mut text.t[0]), field("symbol.t1", "t.1", |text| &mut text.t[1]));
    let x = field("symbol.x-of-t", "curve.0", |text| &mut text.curve[0]);
    (x, field("symbol.y-of-t", "curve.1", |text| &mut text.curve[1]), group("pairs", range)).into()
}

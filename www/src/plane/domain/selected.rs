//! The bar under the picture, with the controls of what is selected.

use common::contour::ShapeId;
use common::scene::PlaneScene;

use super::coordinates::{is_circle, radius, vertex, vertex_row};
use super::{removal, side};
use crate::plane::editor::remove;
use crate::plane::sources;
use crate::plane::state::Plane;
use crate::plane::tools::{Target, vertex_of};
use crate::prelude::*;
use crate::subject::describe;
use crate::widgets::*;

pub fn selected(plane: Plane) -> View {
    let subject = move || {
        let target = plane.selection.get()?;
        let exists = PlaneScene::read(|scene| match target {
            Target::Source(index) => index < scene.sources.len(),
            Target::Vertex(id, number) | Target::Side(id, Some(number)) => vertex_of(scene, id, number).is_some(),
            Target::Side(id, None) | Target::Shape(id) => scene.shape(id).is_some(),
        });
        exists.then(|| (target, target.shape().is_some_and(is_circle)))
    };
    keyed(subject, move |subject| {
        let bin = move |key, target| View::from(icon_button(Icon::DELETE, key, move || remove(plane, target)));
        let bin_of = move |id| (id != ShapeId::Outer).then(|| bin(removal(id), Target::Shape(id)));
        let content: View = match subject {
            None => return View::new(),
            Some((target @ Target::Source(index), _)) => {
                (say("source.at"), sources::place(index), bin("source.remove", target)).into()
            }
            Some((Target::Vertex(id, _) | Target::Shape(id), true)) => {
                (say("outline.centre"), vertex(id, 0), say("outline.radius"), radius(id), bin_of(id)).into()
            }
            Some((Target::Vertex(id, number), _)) => (say("outline.vertex"), vertex_row(id, number)).into(),
            Some((Target::Shape(id) | Target::Side(id @ ShapeId::Slit(_), _), _)) => {
                (say(describe(&id.name())), bin_of(id)).into()
            }
            Some((Target::Side(id, number), _)) => {
                let name =
                    number.map_or_else(|| describe(&id.name()), |number| msg!("outline.this-side", side = number + 1));
                (say(name), side::kinds(plane, id, number.unwrap_or(0))).into()
            }
        };
        div().class("row selected").attr("data-control", "outline.selected").children(content).into()
    })
}

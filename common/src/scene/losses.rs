//! What an edit has removed from a scene. It is found by comparing the scenes, so no edit can remove it in silence.

use std::collections::HashMap;

use super::{
    Boundary, Condition, Diffusion, Domain, IntervalScene, PlaneScene, Renumbering, Scene, Shape, ShapeSide, names_of,
};
use crate::contour::ShapeId;

/// Something that the user had put into a scene, and that a later scene lacks.
#[derive(Clone, Debug, PartialEq)]
pub enum Loss {
    Shape(ShapeId),
    /// That of the region of this name.
    Material(String),
    PointSources,
    /// The formulas of a side.
    TypedCurve,
    Condition(Boundary),
    ListedMesh,
    MeshSize,
    Grid,
    Stagger,
    /// Vertices of the mesh that were dragged or typed.
    PlacedNodes,
    EdgeNode,
    /// The entries of a matrix A other than the first.
    MatrixEntries,
    /// The α of a Robin condition.
    Alpha,
    Nudges,
}

impl Scene {
    /// What this scene has and `after` lacks, other than a value that was simply typed over.
    pub fn losses(&self, after: &Self) -> Vec<Loss> {
        match (self.as_plane().zip(after.as_plane()), self.as_interval().zip(after.as_interval())) {
            (Some((before, after)), _) => in_the_plane(before, after),
            (_, Some((before, after))) => on_an_interval(before, after),
            _ => Vec::new(),
        }
    }
}

fn in_the_plane(before: &PlaneScene, after: &PlaneScene) -> Vec<Loss> {
    let (old, new) = (&before.mesh, &after.mesh);
    let is_reshaped = before.domain != after.domain || old.triangles != new.triangles;
    let loses_entries = match (&before.equation.a, &after.equation.a) {
        (Some(Diffusion::Matrix([[xx, xy], [yx, yy]])), Some(Diffusion::Scalar(_))) => {
            xx != yy || [xy, yx].iter().any(|entry| entry.0.trim() != "0")
        }
        _ => false,
    };
    let named: HashMap<&str, &Boundary> = after.boundary.iter().map(|entry| (entry.on.as_str(), entry)).collect();
    let in_force = before.entries_in_force().into_iter().map(|index| &before.boundary[index]);
    let mut entries = in_force.filter_map(|old| Some((old, named.get(old.on.as_str())?)));
    let is_edited_in_place = !is_reshaped && before.boundary.len() == after.boundary.len();
    let others = [
        (Loss::ListedMesh, !old.triangles.is_empty() && new.triangles.is_empty()),
        (Loss::PointSources, is_reshaped && after.sources.len() < before.sources.len()),
        (Loss::TypedCurve, is_reshaped && typed_curves(after) < typed_curves(before)),
        (Loss::MeshSize, is_reshaped && old.size.is_some() && new.size.is_none()),
        (Loss::Grid, is_reshaped && old.grid.is_some() && new.grid.is_none()),
        (Loss::Stagger, old.stagger && new.grid.is_none()),
        (Loss::PlacedNodes, !old.moved.is_empty() && new.moved.is_empty()),
        (Loss::EdgeNode, before.element != after.element && before.edge_node.is_some() && after.edge_node.is_none()),
        (Loss::MatrixEntries, loses_entries),
        (
            Loss::Alpha,
            is_edited_in_place
                && entries
                    .any(|(old, new)| old.given().zip(new.given()).is_some_and(|(old, new)| loses_alpha(old, new))),
        ),
    ];
    let of_domain = if is_reshaped { shapes_and_their_data(before, after) } else { Vec::new() };
    of_domain.into_iter().chain(those_that_hold(others)).collect()
}

fn typed_curves(scene: &PlaneScene) -> usize {
    let shapes =
        scene.domain.iter().flat_map(|domain| [&domain.outer].into_iter().chain(&domain.holes).chain(&domain.regions));
    let sides = shapes.flat_map(|shape| if let Shape::Sides(sides) = shape { &sides[..] } else { &[] });
    sides.filter(|side| matches!(side, ShapeSide::Curve(_))).count()
}

fn shapes_and_their_data(before: &PlaneScene, after: &PlaneScene) -> Vec<Loss> {
    let renumbering = Renumbering::between(before, after);
    let in_force: HashMap<&str, usize> =
        after.entries_in_force().into_iter().map(|index| (after.boundary[index].on.as_str(), index)).collect();
    let is_kept = |entry: &Boundary| {
        renumbering.part(&entry.on).is_some_and(|part| {
            let names = names_of(&part);
            let index = names.iter().map(String::as_str).chain(["all"]).filter_map(|name| in_force.get(name)).max();
            let now = index.map(|&index| after.boundary[index].condition.clone()).unwrap_or_default();
            now.given() == entry.given()
        })
    };
    let entries = if before.boundary == after.boundary { Vec::new() } else { before.entries_in_force() };
    let conditions = entries.into_iter().map(|index| &before.boundary[index]).filter(|entry| !is_kept(entry)).cloned();
    let has_material = |name: String| after.materials.iter().any(|material| material.region == name);
    let regions = before.materials.iter().map(|material| material.region.clone());
    let materials = regions.filter(|name| !renumbering.part(name).is_some_and(has_material));
    let shapes = before.domain.iter().flat_map(Domain::ids).filter(|&id| renumbering.shape(id).is_none());
    shapes.map(Loss::Shape).chain(conditions.map(Loss::Condition)).chain(materials.map(Loss::Material)).collect()
}

fn on_an_interval(before: &IntervalScene, after: &IntervalScene) -> Vec<Loss> {
    let ends = [(&before.left, &after.left), (&before.right, &after.right)];
    let mut ends = ends.into_iter().filter_map(|(old, new)| old.as_ref().zip(new.as_ref()));
    those_that_hold([
        (Loss::PlacedNodes, !before.mesh.points.is_empty() && after.mesh.points.is_empty()),
        (Loss::Nudges, !before.study.line.nudges.is_empty() && after.study.line.nudges.is_empty()),
        (Loss::Alpha, ends.any(|(old, new)| loses_alpha(old, new))),
    ])
    .collect()
}

/// An α of 1 is no loss, since that is what a new Robin condition gets.
fn loses_alpha(before: &Condition, after: &Condition) -> bool {
    matches!(before, Condition::Robin(robin) if robin.alpha.0.trim() != "1") && !matches!(after, Condition::Robin(_))
}

fn those_that_hold<const N: usize>(cases: [(Loss, bool); N]) -> impl Iterator<Item = Loss> {
    cases.into_iter().filter_map(|(loss, holds)| holds.then_some(loss))
}

#[cfg(test)]
mod tests {
    use super::*;
    use ShapeId::{Hole, Outer};

    fn plate() -> PlaneScene {
        let json = r#"{"domain": {"outer": {"polygon": [[0, 0], [2, 0], [4, 0], [4, 2], [0, 2]]},
            "holes": [{"circle": {"center": [1, 1], "radius": 0.2}}, {"circle": {"center": [3, 1], "radius": 0.2}}]},
            "boundary": [{"on": "outer.2", "neumann": "1"}, {"on": "outer.3", "dirichlet": "3"},
                {"on": "hole1", "neumann": "0"}, {"on": "hole2", "neumann": "0"}]}"#;
        serde_json::from_str(json).unwrap()
    }

    /// The holes that an edit removes, as `#1`, and the parts whose conditions it removes.
    fn lost(edit: impl Fn(&mut PlaneScene)) -> Vec<String> {
        let mut after = plate();
        edit(&mut after);
        let name = |loss| match loss {
            Loss::Shape(hole) => format!("#{}", hole.index() + 1),
            Loss::Condition(entry) => entry.on,
            other => format!("{other:?}"),
        };
        in_the_plane(&plate(), &after).into_iter().map(name).collect()
    }

    #[test]
    fn an_edit_that_only_renumbers_loses_nothing() {
        assert_eq!(lost(|scene| scene.insert_vertex(Outer, 0, [1.0, -1.0])), [""; 0]);
        assert_eq!(lost(|scene| scene.remove_vertex(Outer, 1)), [""; 0]);
        assert_eq!(lost(|scene| scene.remove_vertex(Outer, 0)), [""; 0]);
        assert_eq!(lost(|scene| scene.set_condition("outer.2", Condition::default())), [""; 0]);
    }

    #[test]
    fn what_is_removed_is_named_as_it_was_before() {
        assert_eq!(lost(|scene| scene.remove_vertex(Outer, 2)), ["outer.3"]);
        assert_eq!(lost(|scene| scene.remove_shape(Hole(0))), ["#1", "hole1"]);
        let left_half = Shape::Polygon(vec![[0.0, 0.0], [2.0, 0.0], [2.0, 2.0], [0.0, 2.0]]);
        assert_eq!(lost(|scene| scene.set_outline(left_half.clone())), ["#2", "outer.2", "outer.3", "hole2"]);
    }

    #[test]
    fn an_outline_that_crosses_itself_keeps_the_holes() {
        let crossed = Shape::Polygon(vec![[0.0, 0.0], [4.0, 0.0], [4.0, 2.0], [-1.0, 2.0], [-1.0, 3.0], [0.0, 3.0]]);
        assert_eq!(lost(|scene| scene.set_outline(crossed.clone())), ["outer.2", "outer.3"]);
    }
}

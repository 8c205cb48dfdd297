//! Changes to a plane scene that keep the rest of it meaningful: sides keep their conditions, regions their materials,
//! and the mesh its size. Vertices and sides count from 0.

use super::chain::{Chain, Course};
use super::domain::{Domain, Shape, ShapeSide};
use super::mesh::{MeshSize, PlaneMesh};
use super::{PlaneEquation, PlaneScene};
use crate::contour::{Contours, ShapeId};
use crate::geometry::{Bounds, Circle, Point, add};
use crate::scene::{Boundary, Condition, InspectView, SideCondition, Text, round_to, tidy};

/// A shape, or one of its sides.
type Part = (ShapeId, Option<usize>);

impl PlaneScene {
    pub fn shape(&self, id: ShapeId) -> Option<Shape> {
        self.domain.as_ref()?.shape(id)
    }

    /// A shape's vertices and sides. `None` for a circle.
    pub fn chain(&self, id: ShapeId) -> Option<Chain> {
        Chain::of(&self.shape(id)?, !matches!(id, ShapeId::Slit(_)), &self.parameters)
    }

    /// The domain's curves, if there is a domain and its formulas can be read.
    pub fn contours(&self) -> Option<Contours> {
        self.domain.as_ref()?.contours(&self.parameters).ok()
    }

    /// Replaces the outline. Holes and point sources that no longer fit inside it go. An outline that crosses itself
    /// has no inside yet, and keeps them all.
    pub fn set_outline(&mut self, outer: Shape) {
        let parameters = self.parameters.clone();
        let with_holes = |holes| Domain { holes, ..Domain::within(outer.clone()) }.checked(&parameters);
        if let Ok(alone) = with_holes(Vec::new()) {
            let holes = self.domain.as_ref().map(|domain| domain.holes.clone()).unwrap_or_default();
            for (index, hole) in holes.into_iter().enumerate().rev() {
                if with_holes(vec![hole]).is_err() {
                    self.remove_shape(ShapeId::Hole(index));
                }
            }
            self.sources.retain(|source| alone.contains(source.at));
        }
        if !self.mesh.triangles.is_empty() {
            (self.mesh, self.domain) = (PlaneMesh::default(), None);
            self.materials.clear();
            self.boundary.retain(|entry| entry.parts().all(|part| part == "all" || part == "outer"));
        }
        self.rename_parts(|(shape, side)| (shape != ShapeId::Outer || side.is_none()).then_some((shape, side)));
        self.domain.get_or_insert_with(|| Domain::within(outer.clone()));
        self.change_domain(|domain| domain.outer = outer);
    }

    /// Takes the domain or the listed mesh of `file`, and keeps the equation, the element and the exact solution.
    /// Conditions stay on the whole boundary and on the outline. They and materials stay on what the file also names.
    pub fn set_geometry(&mut self, file: Self) {
        let is_kept = |part: &str| ["all", "outer"].contains(&part) || file.mesh.names.contains_key(part);
        self.boundary.retain(|entry| entry.parts().all(is_kept));
        self.materials.retain(|material| file.mesh.regions.contains_key(&material.region));
        (self.domain, self.mesh) = (file.domain, file.mesh);
        // These refer to places in the old domain, or to the size of its mesh.
        self.probes.clear();
        self.sources.clear();
        (self.study.cut, self.study.adapt, self.study.levels) = (None, None, file.study.levels);
        self.view.window = None;
        self.view.inspect = InspectView::default();
    }

    /// Adds a hole, a region or a slit after the others of its `kind`, and returns which it is.
    pub fn add_shape(&mut self, kind: ShapeId, shape: Shape) -> ShapeId {
        let id = kind.with_index(self.domain.as_ref().map_or(0, |domain| domain.count_like(kind)));
        self.change_domain(|domain| domain.set_shape(id, Some(shape)));
        id
    }

    pub fn remove_shape(&mut self, id: ShapeId) {
        if id == ShapeId::Outer || self.shape(id).is_none() {
            return;
        }
        self.change_domain(|domain| domain.set_shape(id, None));
        let is_later = |shape: ShapeId| shape.kind() == id.kind() && shape > id;
        self.rename_parts(|(shape, side)| {
            (shape != id).then(|| (shape.with_index(shape.index() - usize::from(is_later(shape))), side))
        });
    }

    /// Moves a vertex, or a circle's centre.
    pub fn move_vertex(&mut self, id: ShapeId, vertex: usize, to: Point) {
        self.change_circle(id, |circle| circle.center = to);
        self.change_chain(id, |chain| chain.move_vertex(vertex, to));
    }

    pub fn move_shape(&mut self, id: ShapeId, by: Point) {
        self.change_circle(id, |circle| circle.center = add(circle.center, by).map(tidy));
        self.change_chain(id, |chain| chain.shift(by));
    }

    pub fn set_radius(&mut self, id: ShapeId, radius: f64) {
        self.change_circle(id, |circle| circle.radius = radius);
    }

    /// Makes a side straight, an arc or a typed curve. Its neighbours follow the ends of a typed curve.
    /// A circle is one side, and can become a typed curve.
    pub fn set_course(&mut self, id: ShapeId, side: usize, course: Course) {
        if let (Some(Shape::Circle(_)), Course::Typed(text)) = (self.shape(id), &course) {
            let shape = Shape::Sides(vec![ShapeSide::Curve(text.clone())]);
            return self.change_domain(|domain| domain.set_shape(id, Some(shape)));
        }
        if !matches!(id, ShapeId::Slit(_)) {
            self.change_chain(id, |chain| chain.courses.get_mut(side).map(|old| *old = course));
            let parameters = self.parameters.clone();
            self.change_chain(id, |chain| chain.close(&parameters));
        }
    }

    /// Makes straight sides and arcs end where their typed neighbours now do, after a parameter has changed.
    pub fn follow_curves(&mut self) {
        for id in self.domain.iter().flat_map(Domain::ids).collect::<Vec<_>>() {
            if self.chain(id).is_some_and(|chain| chain.courses.iter().any(|course| matches!(course, Course::Typed(_))))
            {
                self.change_chain(id, |_| ());
            }
        }
    }

    /// Splits a side in two, and both halves keep its condition.
    pub fn insert_vertex(&mut self, id: ShapeId, side: usize, at: Point) {
        if self.change_chain(id, |chain| chain.insert_vertex(side, at)) != Some(true) {
            return;
        }
        self.rename_parts(|(shape, old)| Some((shape, old.map(|old| old + usize::from(shape == id && old > side)))));
        let is_own = |entry: &Boundary| entry.on == id.part_name(Some(side)) && entry.given().is_some();
        if let Some(index) = self.boundary.iter().rposition(is_own) {
            let half = Boundary { on: id.part_name(Some(side + 1)), ..self.boundary[index].clone() };
            self.boundary.insert(index + 1, half);
        }
    }

    /// Joins the two sides at a vertex into one. It gets the first one's own condition, or else the second's.
    /// A shape keeps the vertices that it needs.
    pub fn remove_vertex(&mut self, id: ShapeId, vertex: usize) {
        let Some(chain) = self.chain(id).filter(|chain| chain.can_lose(vertex)) else { return };
        self.change_chain(id, |chain| chain.remove_vertex(vertex));
        let (count, gone) = (chain.vertices.len(), vertex.min(chain.courses.len() - 1));
        let [first, second] = [(vertex + count - 1) % count, vertex].map(|side| id.part_name(Some(side)));
        let are_joined = chain.courses.len() == count || (1..count - 1).contains(&vertex);
        if are_joined && self.boundary.iter().all(|entry| entry.on != first) {
            self.boundary.iter_mut().filter(|entry| entry.on == second).for_each(|entry| entry.on.clone_from(&first));
        }
        self.rename_parts(|(shape, side)| match side {
            Some(side) if shape == id => (side != gone).then(|| (shape, Some(side - usize::from(side > gone)))),
            _ => Some((shape, side)),
        });
    }

    /// Replaces the problem by −Δu = 0 with the boundary values of `u`. The domain, mesh and element stay.
    pub fn pose_patch_test(&mut self, u: Text) {
        self.equation = PlaneEquation { f: Some("0".into()), ..PlaneEquation::default() };
        self.boundary = vec![Boundary { on: "all".to_owned(), condition: Condition::Dirichlet("auto".into()).into() }];
        self.materials.clear();
        self.sources.clear();
        (self.exact, self.derive_from) = (Some(u), None);
    }

    /// The u of the patch test, if that is the scene's problem.
    pub fn posed_patch_test(&self) -> Option<&Text> {
        let mut posed = Self::default();
        posed.pose_patch_test(self.exact.clone()?);
        let is_uniform = self.materials.is_empty() && self.sources.is_empty();
        self.exact.as_ref().filter(|_| is_uniform && self.equation == posed.equation && self.boundary == posed.boundary)
    }

    fn change_circle(&mut self, id: ShapeId, change: impl FnOnce(&mut Circle)) {
        if let Some(Shape::Circle(mut circle)) = self.shape(id) {
            change(&mut circle);
            self.change_domain(|domain| domain.set_shape(id, Some(Shape::Circle(circle))));
        }
    }

    fn change_chain<T>(&mut self, id: ShapeId, change: impl FnOnce(&mut Chain) -> T) -> Option<T> {
        let mut chain = self.chain(id)?;
        let outcome = change(&mut chain);
        self.change_domain(|domain| domain.set_shape(id, Some(chain.into_shape())));
        Some(outcome)
    }

    /// A grid gives way to a Delaunay mesh of the same h, unless the domain is still a plain rectangle.
    fn change_domain(&mut self, change: impl FnOnce(&mut Domain)) {
        let before = self.mesh.grid.and_then(|_| self.contours()).map(|contours| contours.bounds());
        let Some(domain) = &mut self.domain else { return };
        change(domain);
        self.mesh.moved.clear();
        let is_plain = |contours: Contours| contours.as_rectangle().is_some() && contours.all().count() == 1;
        if let Some((bounds, cells)) = before.zip(self.mesh.grid).filter(|_| !self.contours().is_some_and(is_plain)) {
            (self.mesh.grid, self.mesh.stagger) = (None, false);
            self.mesh.size = Some(MeshSize::Number(grid_size(bounds, cells)));
        }
    }

    /// Renames the shapes and sides in conditions and materials. One on a part that has gone goes too.
    fn rename_parts(&mut self, rename: impl Fn(Part) -> Option<Part>) {
        let is_renamed = |name: &mut String| {
            ShapeId::of_part(name)
                .is_none_or(|part| rename(part).map(|(shape, side)| *name = shape.part_name(side)).is_some())
        };
        self.materials.retain_mut(|material| is_renamed(&mut material.region));
        self.boundary.retain_mut(|entry| match &mut entry.condition {
            SideCondition::Periodic(other) => is_renamed(&mut entry.on) && is_renamed(other),
            SideCondition::Given(_) => is_renamed(&mut entry.on),
        });
    }
}

/// The longest edge of a grid on this rectangle, to two digits.
pub fn grid_size(rectangle: Bounds, [nx, ny]: [u32; 2]) -> f64 {
    let [width, height] = rectangle.size();
    round_to((width / f64::from(nx.max(1))).hypot(height / f64::from(ny.max(1))), 2)
}

#[cfg(test)]
mod tests {
    use super::*;
    use ShapeId::{Hole, Outer, Region, Slit};

    fn square() -> PlaneScene {
        let json = r#"{"mesh": {"grid": [10, 10]},
            "domain": {"outer": {"polygon": [[0, 0], [1, 0], [1, 1], [0, 1]]}},
            "boundary": [{"on": "outer.2", "neumann": "2"}, {"on": "outer.4", "dirichlet": "4"}]}"#;
        serde_json::from_str(json).unwrap()
    }

    fn parts(scene: &PlaneScene) -> Vec<&str> {
        scene.boundary.iter().map(|entry| entry.on.as_str()).collect()
    }

    #[test]
    fn sides_keep_their_conditions_as_vertices_come_and_go() {
        let mut scene = square();
        scene.insert_vertex(Outer, 1, [1.2, 0.5]);
        assert_eq!(parts(&scene), ["outer.2", "outer.3", "outer.5"]);
        scene.remove_vertex(Outer, 2);
        assert_eq!(scene.boundary, square().boundary);
        scene.remove_vertex(Outer, 0);
        assert_eq!(parts(&scene), ["outer.1", "outer.3"]);
        scene.remove_vertex(Outer, 0);
        assert_eq!(scene.chain(Outer).unwrap().vertices.len(), 3);
    }

    #[test]
    fn holes_keep_their_conditions_and_a_grid_gives_way() {
        let mut scene = square();
        for x in [0.25, 0.75] {
            scene.add_shape(Hole(0), Shape::Circle(Circle { center: [x, 0.5], radius: 0.1 }));
        }
        assert_eq!((scene.mesh.grid, &scene.mesh.size), (None, &Some(MeshSize::Number(0.14))));
        scene.set_condition("hole2", Condition::Neumann("1".into()));
        scene.set_outline(Shape::Polygon(vec![[0.5, 0.0], [1.0, 0.0], [1.0, 1.0], [0.5, 1.0]]));
        assert_eq!(parts(&scene), ["hole1"]);
        assert_eq!(scene.domain.unwrap().holes.len(), 1);
    }

    #[test]
    fn a_wider_condition_leaves_the_exceptions_in_force() {
        let mut scene = square();
        scene.set_condition("outer", Condition::Neumann("1".into()));
        scene.set_condition("all", Condition::Dirichlet("5".into()));
        assert_eq!(parts(&scene), ["all", "outer", "outer.2", "outer.4"]);
        assert_eq!(scene.condition_on(&["outer".into(), "outer.1".into()]), Condition::Neumann("1".into()).into());
    }

    #[test]
    fn a_condition_on_either_periodic_side_ends_the_pairing() {
        let (mut scene, side) = (square(), |number: usize| Outer.names(Some(number - 1)));
        scene.set_condition("outer.2", SideCondition::Periodic("outer.4".into()));
        scene.set_condition("all", Condition::Neumann("0".into()));
        assert_eq!(parts(&scene), ["all", "outer.2"]);
        assert_eq!(scene.condition_on(&side(4)), SideCondition::Periodic("outer.2".into()));
        scene.insert_vertex(Outer, 2, [0.5, 1.2]);
        assert_eq!(scene.condition_on(&side(2)), SideCondition::Periodic("outer.5".into()));
        scene.boundary.push(Boundary { on: "outer.5".into(), condition: SideCondition::default() });
        assert_eq!(scene.condition_on(&side(2)), Condition::Neumann("0".into()).into());
    }

    #[test]
    fn regions_keep_their_materials_and_slits_their_conditions() {
        let mut scene = square();
        for x in [0.25, 0.75] {
            let id = scene.add_shape(Region(0), Shape::Circle(Circle { center: [x, 0.5], radius: 0.1 }));
            scene.change_material(&id.name(), |material| material.f = Some(Text(x.to_string())));
        }
        scene.remove_shape(Region(0));
        assert_eq!(serde_json::json!(scene.materials), serde_json::json!([{"in": "region1", "f": "0.75"}]));

        scene.add_shape(Slit(0), Shape::Polygon(vec![[0.1, 0.1], [0.3, 0.1], [0.5, 0.2], [0.7, 0.1]]));
        scene.set_condition("slit1.2", Condition::Neumann("0".into()));
        [3, 0, 0].into_iter().for_each(|vertex| scene.remove_vertex(Slit(0), vertex));
        assert_eq!(parts(&scene), ["outer.2", "outer.4", "slit1.1"]);
        assert_eq!(scene.domain.unwrap().slits, [[[0.3, 0.1], [0.5, 0.2]]]);
    }

    #[test]
    fn an_arc_keeps_its_shape_and_sides_follow_a_typed_curve() {
        let (mut scene, area) = (square(), |scene: &PlaneScene| scene.contours().unwrap().area());
        scene.set_course(Outer, 1, Course::Through([1.5, 0.5]));
        scene.move_vertex(Outer, 2, [1.0, 2.0]);
        assert!((area(&scene) - 1.5 - std::f64::consts::FRAC_PI_2).abs() < 1e-3);
        let before = area(&scene);
        scene.insert_vertex(Outer, 1, [2.0, 1.0]);
        scene.set_course(Outer, 1, Course::Typed(scene.chain(Outer).unwrap().as_typed(1)));
        assert!((area(&scene) - before).abs() < 1e-3);

        let mut scene = square();
        scene.set_course(Outer, 1, Course::Through([1.3, 0.5]));
        scene.set_course(Outer, 1, Course::Typed(scene.chain(Outer).unwrap().as_typed(1)));
        scene.set_course(Outer, 1, Course::Straight);
        assert_eq!(scene.domain, square().domain);

        let circle = Circle { center: [0.0; 2], radius: 1.0 };
        scene.set_outline(Shape::Circle(circle));
        for (end, sides, share) in [("2π", 1, 1.0), ("π", 2, 0.5), ("2π", 1, 1.0)] {
            let curve = crate::scene::CurveText::of_circle(circle).curve;
            scene.set_course(Outer, 0, Course::Typed(crate::scene::CurveText { curve, t: ["0".into(), end.into()] }));
            assert!(
                scene.chain(Outer).unwrap().courses.len() == sides
                    && (area(&scene) - share * std::f64::consts::PI).abs() < 1e-2
            );
        }

        let mut scene = square();
        scene.parameters.insert("a".into(), 2.0);
        let curve = serde_json::from_str(r#"{"curve": ["1 - t", "a + t (1 - t)"], "t": [0, 1]}"#).unwrap();
        let ShapeSide::Curve(text) = curve else { panic!("no curve") };
        scene.set_course(Outer, 2, Course::Typed(text));
        assert!((area(&scene) - 2.0 - 1.0 / 6.0).abs() < 1e-3);
        scene.parameters.insert("a".into(), 3.0);
        scene.follow_curves();
        assert!((area(&scene) - 3.0 - 1.0 / 6.0).abs() < 1e-3);
    }
}

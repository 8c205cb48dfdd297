//! Changes to a plane scene that keep the rest of it meaningful: sides keep their conditions, and the mesh its size.
//!
//! Shapes are numbered with the outline as 0, so that shape 1 is `hole1`. Vertices and sides count from 0.

use std::collections::HashSet;

use super::{PlaneEquation, PlaneMesh, PlaneScene};
use crate::geometry::{Bounds, Domain, Point, Shape, add};
use crate::scene::{Boundary, Condition, InspectView, Text, round_to, tidy};

/// The scene's name for a shape, or for one of its sides.
pub fn part_name(shape: usize, side: Option<usize>) -> String {
    let name = if shape == 0 { "outer".to_owned() } else { format!("hole{shape}") };
    side.map_or(name.clone(), |side| format!("{name}.{}", side + 1))
}

/// The inverse of [`part_name`].
pub fn named_part(name: &str) -> Option<(usize, Option<usize>)> {
    let (shape, side) = match name.split_once('.') {
        Some((shape, side)) => (shape, Some(side.parse::<usize>().ok()?.checked_sub(1)?)),
        None => (name, None),
    };
    Some((if shape == "outer" { 0 } else { shape.strip_prefix("hole")?.parse().ok()? }, side))
}

/// The names that refer to a part of the boundary: its own, and its shape's if it is a side.
pub fn names_of(part: &str) -> Vec<String> {
    [part.to_owned()].into_iter().chain(named_part(part).map(|(shape, _)| part_name(shape, None))).collect()
}

impl PlaneScene {
    pub fn shape(&self, shape: usize) -> Option<&Shape> {
        self.domain.as_ref()?.shapes().nth(shape)
    }

    /// The condition in force on a part of the boundary that goes by these names, and the entry that gives it.
    pub fn condition_on(&self, names: &[String]) -> (Option<usize>, Condition) {
        let index = self.boundary.iter().rposition(|entry| entry.on == "all" || names.contains(&entry.on));
        (index, index.map(|index| self.boundary[index].condition.clone()).unwrap_or_default())
    }

    /// The places in `boundary` of the entries that no later one overrides, in order.
    pub fn entries_in_force(&self) -> Vec<usize> {
        let mut later = HashSet::new();
        let mut is_in_force = |part: &str| {
            let is_overridden = later.contains("all") || names_of(part).iter().any(|name| later.contains(name));
            later.insert(part.to_owned());
            !is_overridden
        };
        let mut places: Vec<usize> =
            (0..self.boundary.len()).rev().filter(|&i| is_in_force(&self.boundary[i].on)).collect();
        places.reverse();
        places
    }

    /// Gives a part a condition. Entries go from the widest part to the narrowest, so that exceptions stay in force.
    pub fn set_condition(&mut self, on: &str, condition: Condition) {
        let covers = |wide: &str, part: &str| wide == "all" || part.starts_with(&format!("{wide}."));
        self.boundary.retain(|entry| entry.on != on);
        let after_wider = self.boundary.iter().rposition(|entry| covers(&entry.on, on)).map_or(0, |index| index + 1);
        let narrower = self.boundary[after_wider..].iter().position(|entry| covers(on, &entry.on));
        let index = narrower.map_or(self.boundary.len(), |index| after_wider + index);
        self.boundary.insert(index, Boundary { on: on.to_owned(), condition });
    }

    /// Replaces the outline. Holes that no longer fit inside it go. An outline that crosses itself has no inside yet,
    /// and keeps them all.
    pub fn set_outline(&mut self, outer: Shape) {
        let is_valid_with = |holes| Domain { outer: outer.clone(), holes }.check().is_ok();
        let holes = self.domain.as_ref().filter(|_| is_valid_with(Vec::new())).map(|domain| domain.holes.clone());
        for (index, hole) in holes.unwrap_or_default().into_iter().enumerate().rev() {
            if !is_valid_with(vec![hole]) {
                self.remove_hole(index + 1);
            }
        }
        if !self.mesh.triangles.is_empty() {
            self.mesh = PlaneMesh::default();
            self.domain = None;
            self.boundary.retain(|entry| entry.on == "all" || entry.on == "outer");
        }
        self.rename_parts(|shape, side| (shape > 0 || side.is_none()).then_some((shape, side)));
        self.domain.get_or_insert(Domain { outer: outer.clone(), holes: Vec::new() });
        self.reshape(0, |shape| *shape = outer);
    }

    /// Takes the domain or the listed mesh of `file`, and keeps the equation, the element and the exact solution.
    /// Conditions stay on the whole boundary, on the outline, and on the parts that the file also names.
    pub fn set_geometry(&mut self, file: Self) {
        self.boundary.retain(|entry| ["all", "outer"].contains(&&*entry.on) || file.mesh.names.contains_key(&entry.on));
        (self.domain, self.mesh) = (file.domain, file.mesh);
        // These refer to places in the old domain, or to the size of its mesh.
        self.probes.clear();
        (self.study.cut, self.study.adapt, self.study.levels) = (None, None, None);
        self.view.window = None;
        self.view.inspect = InspectView::default();
    }

    pub fn add_hole(&mut self, hole: Shape) {
        self.change_domain(|domain| domain.holes.push(hole));
    }

    pub fn remove_hole(&mut self, hole: usize) {
        if hole == 0 || self.shape(hole).is_none() {
            return;
        }
        self.change_domain(|domain| drop(domain.holes.remove(hole - 1)));
        self.rename_parts(|shape, side| (shape != hole).then(|| (shape - usize::from(shape > hole), side)));
    }

    /// Moves a polygon's vertex, or a circle's centre.
    pub fn move_vertex(&mut self, shape: usize, vertex: usize, to: Point) {
        self.reshape(shape, |shape| match shape {
            Shape::Polygon(points) => points.iter_mut().skip(vertex).take(1).for_each(|point| *point = to),
            Shape::Circle(circle) => circle.center = to,
        });
    }

    pub fn move_shape(&mut self, shape: usize, by: Point) {
        let moved = |point: Point| add(point, by).map(tidy);
        self.reshape(shape, |shape| match shape {
            Shape::Polygon(points) => points.iter_mut().for_each(|point| *point = moved(*point)),
            Shape::Circle(circle) => circle.center = moved(circle.center),
        });
    }

    pub fn set_radius(&mut self, shape: usize, radius: f64) {
        self.reshape(shape, |shape| {
            if let Shape::Circle(circle) = shape {
                circle.radius = radius;
            }
        });
    }

    /// Splits a side in two, and both halves keep its condition.
    pub fn insert_vertex(&mut self, shape: usize, side: usize, at: Point) {
        if side >= self.vertex_count(shape) {
            return;
        }
        self.reshape_polygon(shape, |points| points.insert(side + 1, at));
        self.rename_parts(|s, old| Some((s, old.map(|old| old + usize::from(s == shape && old > side)))));
        if let Some(index) = self.boundary.iter().rposition(|entry| entry.on == part_name(shape, Some(side))) {
            let half = Boundary { on: part_name(shape, Some(side + 1)), ..self.boundary[index].clone() };
            self.boundary.insert(index + 1, half);
        }
    }

    /// Joins the two sides at a vertex into one. It gets the first one's own condition, or else the second's.
    /// A triangle keeps its vertices.
    pub fn remove_vertex(&mut self, shape: usize, vertex: usize) {
        let count = self.vertex_count(shape);
        if count <= 3 || vertex >= count {
            return;
        }
        self.reshape_polygon(shape, |points| _ = points.remove(vertex));
        let [first, second] = [(vertex + count - 1) % count, vertex].map(|side| part_name(shape, Some(side)));
        if self.boundary.iter().all(|entry| entry.on != first) {
            self.boundary.iter_mut().filter(|entry| entry.on == second).for_each(|entry| entry.on.clone_from(&first));
        }
        self.rename_parts(|s, side| match side {
            Some(side) if s == shape => (side != vertex).then(|| (s, Some(side - usize::from(side > vertex)))),
            _ => Some((s, side)),
        });
    }

    pub fn vertex_count(&self, shape: usize) -> usize {
        match self.shape(shape) {
            Some(Shape::Polygon(points)) => points.len(),
            _ => 0,
        }
    }

    /// Replaces the problem by −Δu = 0 with the boundary values of `u`. The domain, mesh and element stay.
    pub fn pose_patch_test(&mut self, u: Text) {
        self.equation = PlaneEquation { f: Some("0".into()), ..PlaneEquation::default() };
        self.boundary = vec![Boundary { on: "all".to_owned(), condition: Condition::Dirichlet("auto".into()) }];
        (self.exact, self.derive_from) = (Some(u), None);
    }

    /// The u of the patch test, if that is the scene's problem.
    pub fn posed_patch_test(&self) -> Option<&Text> {
        let mut posed = Self::default();
        posed.pose_patch_test(self.exact.clone()?);
        self.exact.as_ref().filter(|_| self.equation == posed.equation && self.boundary == posed.boundary)
    }

    fn reshape_polygon(&mut self, shape: usize, change: impl FnOnce(&mut Vec<Point>)) {
        self.reshape(shape, |shape| {
            if let Shape::Polygon(points) = shape {
                change(points);
            }
        });
    }

    fn reshape(&mut self, shape: usize, change: impl FnOnce(&mut Shape)) {
        self.change_domain(|domain| {
            std::iter::once(&mut domain.outer).chain(&mut domain.holes).nth(shape).map(change);
        });
    }

    /// A grid whose domain stops being a rectangle gives way to a Delaunay mesh of the same h.
    fn change_domain(&mut self, change: impl FnOnce(&mut Domain)) {
        let Some(domain) = &mut self.domain else { return };
        let before = domain.bounds();
        change(domain);
        self.mesh.moved.clear();
        if let Some(cells) = self.mesh.grid.take_if(|_| domain.as_rectangle().is_none()) {
            self.mesh.size = Some(grid_size(before, cells));
            self.mesh.stagger = false;
        }
    }

    fn rename_parts(&mut self, rename: impl Fn(usize, Option<usize>) -> Option<(usize, Option<usize>)>) {
        self.boundary.retain_mut(|entry| {
            let Some((shape, side)) = named_part(&entry.on) else { return true };
            rename(shape, side).map(|(shape, side)| entry.on = part_name(shape, side)).is_some()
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
    use crate::geometry::Circle;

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
        scene.insert_vertex(0, 1, [1.2, 0.5]);
        assert_eq!(parts(&scene), ["outer.2", "outer.3", "outer.5"]);
        scene.remove_vertex(0, 2);
        assert_eq!(scene.boundary, square().boundary);
        scene.remove_vertex(0, 0);
        assert_eq!(parts(&scene), ["outer.1", "outer.3"]);
        scene.remove_vertex(0, 0);
        assert_eq!(scene.vertex_count(0), 3);
    }

    #[test]
    fn holes_keep_their_conditions_and_a_grid_gives_way() {
        let mut scene = square();
        for x in [0.25, 0.75] {
            scene.add_hole(Shape::Circle(Circle { center: [x, 0.5], radius: 0.1 }));
        }
        assert_eq!((scene.mesh.grid, scene.mesh.size), (None, Some(0.14)));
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
        assert_eq!(scene.condition_on(&["outer".into(), "outer.1".into()]).1, Condition::Neumann("1".into()));
    }
}

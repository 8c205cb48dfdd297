//! Boxes for A, b and c, and for f in a region.

use common::scene::{Diffusion, Material, PlaneScene, Text};

use super::state::Plane;
use crate::prelude::*;
use crate::widgets::*;

/// The equation's coefficients, or those of one region.
#[derive(Clone, Copy)]
pub struct Coefficients(Option<Signal<String>>);

impl Coefficients {
    pub const OF_EQUATION: Self = Self(None);

    pub fn of_region(name: String) -> Self {
        Self(Some(create_signal(name)))
    }

    fn get(self, scene: &PlaneScene) -> Material {
        let common::scene::PlaneEquation { a, b, c, f, .. } = scene.equation.clone();
        self.0.map_or(Material { region: String::new(), a, b, c, f }, |name| scene.material(&name.get_clone()))
    }

    fn change(self, scene: &mut PlaneScene, change: impl FnOnce(&mut Material)) {
        if let Some(name) = self.0 {
            return scene.change_material(&name.get_clone(), change);
        }
        let mut own = self.get(scene);
        change(&mut own);
        (scene.equation.a, scene.equation.b, scene.equation.c) = (own.a, own.b, own.c);
    }

    /// The box for the formula at `key`, such as `A.0.1`. In a region, an empty one leaves the equation's formula.
    fn field(
        self,
        (label, key): (&'static str, String),
        get: impl Fn(Material) -> Option<Text> + Clone + 'static,
        set: impl Fn(&mut Material, Option<Text>) + 'static,
        blank: Blank,
    ) -> FormulaField<PlaneScene> {
        let gives = get.clone();
        let path = move |scene: &PlaneScene| match self.0.map(|name| name.get_clone()) {
            None => format!("equation.{key}"),
            Some(name) => {
                let index = scene.materials.iter().rposition(|own| own.region == name && gives(own.clone()).is_some());
                format!("materials.{}.{key}", index.unwrap_or(usize::MAX))
            }
        };
        FormulaField {
            label,
            path: Box::new(path),
            get: Box::new(move |scene| get(self.get(scene))),
            set: Box::new(move |scene, text| self.change(scene, |own| set(own, text))),
            blank,
        }
    }

    fn blank(self, in_equation: Blank) -> Blank {
        if self.0.is_some() { Blank::Absent("material.inherited") } else { in_equation }
    }

    pub fn operator(self, plane: Plane) -> View {
        let is_matrix = move || PlaneScene::read(|scene| matches!(self.get(scene).a, Some(Diffusion::Matrix(_))));
        let shapes = [(false, "equation.scalar"), (true, "equation.matrix")];
        let shape = choice("equation.diffusion", &shapes, is_matrix, move |is_matrix| self.set_matrix(is_matrix));
        let a = keyed(is_matrix, move |is_matrix| match is_matrix {
            true => group(
                "pairs",
                Vec::from([(0, 0), (0, 1), (1, 0), (1, 1)].map(|(i, j)| self.entry_of_a(i, j).show(plane.refusal))),
            ),
            false => self.scalar_a().show(plane.refusal),
        });
        let b = group("pairs", Vec::from([0, 1].map(|i| self.entry_of_b(i).show(plane.refusal))));
        let blank = self.blank(Blank::Absent("field.zero"));
        let c = self.field(("symbol.c", "c".into()), |own| own.c, |own, c| own.c = c, blank);
        (labelled("equation.diffusion", shape), a, b, c.show(plane.refusal)).into()
    }

    pub fn source(self, plane: Plane) -> View {
        let blank = Blank::Absent("material.inherited");
        self.field(("symbol.f", "f".into()), |own| own.f, |own, f| own.f = f, blank).show(plane.refusal)
    }

    fn set_matrix(self, is_matrix: bool) {
        let diagonal = |a: Text| Diffusion::Matrix([[a.clone(), "0".into()], ["0".into(), a]]);
        PlaneScene::edit(|scene| {
            let inherited = scene.equation.a.clone().unwrap_or(Diffusion::Scalar("1".into()));
            self.change(scene, |own| {
                own.a = match (own.a.take().or(is_matrix.then_some(inherited)), is_matrix) {
                    (Some(Diffusion::Scalar(a)), true) => Some(diagonal(a)),
                    (Some(Diffusion::Matrix([[a, _], _])), false) => Some(Diffusion::Scalar(a)),
                    (a, _) => a,
                }
            });
        });
    }

    fn scalar_a(self) -> FormulaField<PlaneScene> {
        let get = |own: Material| if let Some(Diffusion::Scalar(a)) = own.a { Some(a) } else { None };
        self.field(
            ("symbol.A", "A".into()),
            get,
            |own, a| own.a = a.map(Diffusion::Scalar),
            self.blank(Blank::Unfinished("1")),
        )
    }

    fn entry_of_a(self, i: usize, j: usize) -> FormulaField<PlaneScene> {
        let label = [["symbol.A11", "symbol.A12"], ["symbol.A21", "symbol.A22"]][i][j];
        let get =
            move |own: Material| if let Some(Diffusion::Matrix(a)) = own.a { Some(a[i][j].clone()) } else { None };
        let set = move |own: &mut Material, text| {
            if let (Some(Diffusion::Matrix(a)), Some(text)) = (&mut own.a, text) {
                a[i][j] = text;
            }
        };
        self.field((label, format!("A.{i}.{j}")), get, set, Blank::Unfinished("0"))
    }

    /// A region has both entries of b or neither, so there the other starts as the equation's.
    fn entry_of_b(self, i: usize) -> FormulaField<PlaneScene> {
        let inherited = move || {
            let of_equation = untrack(|| PlaneScene::read(|scene| scene.equation.b.clone()));
            of_equation.filter(|_| self.0.is_some()).unwrap_or(["0".into(), "0".into()])
        };
        let set = move |own: &mut Material, text: Option<Text>| {
            let (mut b, is_cleared) = (own.b.take().unwrap_or_else(inherited), text.is_none());
            b[i] = text.unwrap_or("".into());
            let is_usual =
                |k: usize| b[k].0.trim() == inherited()[k].0.trim() || (self.0.is_some() && b[k].0.is_empty());
            let is_dropped = (is_cleared || self.0.is_none()) && is_usual(0) && is_usual(1);
            own.b = (!is_dropped).then_some(b);
        };
        let blank = if self.0.is_some() { Blank::Absent("material.same") } else { Blank::Unfinished("0") };
        self.field((["symbol.b1", "symbol.b2"][i], format!("b.{i}")), move |own| Some(own.b?[i].clone()), set, blank)
    }
}

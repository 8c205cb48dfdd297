//! From the formulas of a scene to the boundary value problem that `fem` takes.

use std::collections::{BTreeMap, HashMap};

use common::formula::{Formula, Scope, Variables};
use common::message::{Refusal, msg};
use common::report::Warning;
use common::scene::{
    Diffusion, PlaneEquation, PlaneScene, Sign, Text, {self},
};

use crate::fem::plane::problem::{Condition, Operator, Problem};

/// A scene's formulas, parsed.
pub struct Equation {
    pub bvp: Problem,
    pub sign: f64,
    pub exact: Option<Formula>,
    pub warnings: Vec<Warning>,
}

impl Equation {
    /// `parameters` are the scene's, or those of a step of a sweep.
    pub fn read(scene: &PlaneScene, parameters: &BTreeMap<String, f64>) -> Result<Self, Refusal> {
        let sign = if scene.equation.sign == Sign::Minus { 1.0 } else { -1.0 };
        let scope = Scope { variables: Variables::Plane, parameters };
        let mut reader = Reader { scope, sign, derive_from: None, flux: None, warnings: Vec::new() };
        let exact = scene.exact.as_ref().map(|text| reader.parse(text, "exact")).transpose()?;
        let derive_from = scene.derive_from.as_ref().map(|text| reader.parse(text, "derive_from")).transpose()?;
        reader.derive_from = derive_from.or_else(|| exact.clone());

        let operator = reader.operator(&scene.equation)?;
        let f = match &scene.equation.f {
            Some(text) if text.is_auto() => operator.apply(reader.derive_from("equation.f")?).named("equation.f"),
            text => reader.signed(text.as_ref(), 1.0, "equation.f")?,
        };
        let mut boundary = vec![("all".to_owned(), Condition::Dirichlet(Formula::constant(0.0)))];
        // A listed mesh's `outer` need not hold a part called `outer.2`, so only equal names and `all` override here.
        let last: HashMap<&str, usize> = scene.boundary.iter().map(|entry| entry.on.as_str()).zip(0..).collect();
        for (index, entry) in scene.boundary.iter().enumerate() {
            let is_overridden = [entry.on.as_str(), "all"].iter().any(|name| last.get(name) > Some(&index));
            let condition = match is_overridden && entry.condition.data().is_auto() {
                true => Condition::Dirichlet(Formula::constant(0.0)),
                false => reader.condition(&entry.condition, &operator, &format!("boundary.{index}"))?,
            };
            boundary.push((entry.on.clone(), condition));
        }
        Ok(Self { bvp: Problem { operator, f, boundary }, sign, exact, warnings: reader.warnings })
    }
}

/// Parses formulas, and gathers their warnings.
struct Reader<'a> {
    scope: Scope<'a>,
    sign: f64,
    derive_from: Option<Formula>,
    /// Its flux A∇u, once an entry has needed that.
    flux: Option<[Formula; 2]>,
    warnings: Vec<Warning>,
}

impl Reader<'_> {
    fn parse(&mut self, text: &Text, field: &str) -> Result<Formula, Refusal> {
        let formula = Formula::parse(&text.0, field, &self.scope)?;
        for message in formula.warnings() {
            let warning = Warning::new("ambiguous-formula", message.clone());
            if !self.warnings.contains(&warning) {
                self.warnings.push(warning);
            }
        }
        Ok(formula)
    }

    /// Parses b, c or f, and negates it if the equation must be negated to begin with −div(A∇u).
    fn signed(&mut self, text: Option<&Text>, default: f64, field: &str) -> Result<Formula, Refusal> {
        let formula = text.map_or(Ok(Formula::constant(default)), |text| self.parse(text, field))?;
        Ok(if self.sign < 0.0 { (-formula).named(field) } else { formula })
    }

    fn derive_from(&self, field: &str) -> Result<&Formula, Refusal> {
        self.derive_from.as_ref().ok_or_else(|| Refusal::new(field, msg!("plane.auto-needs-exact")))
    }

    fn operator(&mut self, equation: &PlaneEquation) -> Result<Operator, Refusal> {
        let mut operator = Operator::constant(1.0, 0.0);
        match &equation.a {
            None => {}
            Some(Diffusion::Scalar(text)) => {
                operator.a[0][0] = self.parse(text, "equation.A")?;
                operator.a[1][1] = operator.a[0][0].clone();
            }
            Some(Diffusion::Matrix(rows)) => {
                for (i, j) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                    operator.a[i][j] = self.parse(&rows[i][j], &format!("equation.A.{i}.{j}"))?;
                }
            }
        }
        for (i, text) in equation.b.iter().flatten().enumerate() {
            operator.b[i] = self.signed(Some(text), 0.0, &format!("equation.b.{i}"))?;
        }
        operator.c = self.signed(equation.c.as_ref(), 0.0, "equation.c")?;
        Ok(operator)
    }

    fn condition(&mut self, typed: &scene::Condition, operator: &Operator, entry: &str) -> Result<Condition, Refusal> {
        let (alpha, text, field) = match typed {
            scene::Condition::Dirichlet(text) => {
                let field = &format!("{entry}.dirichlet");
                let g = if text.is_auto() {
                    self.derive_from(field)?.derived().named(field)
                } else {
                    self.parse(text, field)?
                };
                return Ok(Condition::Dirichlet(g));
            }
            scene::Condition::Neumann(text) => (Formula::constant(0.0), text, format!("{entry}.neumann")),
            scene::Condition::Robin(robin) => {
                (self.parse(&robin.alpha, &format!("{entry}.robin.alpha"))?, &robin.g, format!("{entry}.robin.g"))
            }
        };
        if !text.is_auto() {
            return Ok(Condition::Natural { alpha, g: self.parse(text, &field)?, flux: None });
        }
        let u = self.derive_from(&field)?.clone();
        let flux = self.flux.get_or_insert_with(|| operator.flux(&u)).clone().map(|component| component.named(&field));
        Ok(Condition::Natural { g: (alpha.clone() * u).named(&field), alpha, flux: Some(flux) })
    }
}

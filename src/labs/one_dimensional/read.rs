//! From a scene's text to a boundary value problem.

use std::collections::BTreeMap;

use common::formula::{Formula, Scope, Variables};
use common::message::{Refusal, msg};
use common::report::Warning;
use common::scene::{Condition, IntervalScene, Sign, Text};

use crate::fem::line::{End, NORMALS, Panels, Problem, values};

/// Parses a scene's formulas, and keeps what they warn of.
pub struct Reader<'a> {
    parameters: &'a BTreeMap<String, f64>,
    pub warnings: Vec<Warning>,
}

impl<'a> Reader<'a> {
    pub fn new(parameters: &'a BTreeMap<String, f64>) -> Self {
        Self { parameters, warnings: Vec::new() }
    }

    pub fn parse(&mut self, text: &str, field: &str) -> Result<Formula, Refusal> {
        let formula = Formula::parse(text, field, &Scope { variables: Variables::Line, parameters: self.parameters })?;
        self.warnings
            .extend(formula.warnings().iter().map(|warning| Warning::new("ambiguous-formula", warning.clone())));
        Ok(formula)
    }

    /// Parses a function, and refuses it unless it is finite inside the interval.
    /// The `panels`, which are the subintervals for quadrature, are refined to resolve it.
    pub fn function(&mut self, text: &str, field: &str, panels: &mut Panels) -> Result<Formula, Refusal> {
        let formula = self.parse(text, field)?;
        let inside = Panels::new(panels.grid.interval()).samples();
        values(&formula, &inside[1..inside.len() - 1])?;
        panels.resolve(&formula);
        match panels.pole(&formula) {
            Some(x) => Err(Refusal::new(field, msg!("line.pole", x = x))),
            None => Ok(formula),
        }
    }

    /// The problem, and its exact solution if one is given.
    pub fn bvp(&mut self, scene: &IntervalScene) -> Result<(Problem, Option<Formula>), Refusal> {
        let equation = &scene.equation;

        let mut panels = Panels::new(scene.checked_ends()?);

        let derives_f = equation.f.as_ref().is_some_and(Text::is_auto);
        let mut read = |text: Option<&Text>, field: &str, default: f64| {
            text.map_or(Ok(Formula::constant(default)), |text| self.function(&text.0, field, &mut panels))
        };
        let signed =
            |formula: Formula, field| if equation.sign == Sign::Plus { (-formula).named(field) } else { formula };
        let k = read(equation.k.as_ref(), "equation.k", 1.0)?;
        let b = signed(read(equation.b.as_ref(), "equation.b", 0.0)?, "equation.b");
        let c = signed(read(equation.c.as_ref(), "equation.c", 0.0)?, "equation.c");
        let f = signed(read(equation.f.as_ref().filter(|_| !derives_f), "equation.f", 1.0)?, "equation.f");
        let exact = scene.exact.as_ref().map(|text| read(Some(text), "exact", 0.0)).transpose()?;
        let derive_from = scene.derive_from.as_ref().map(|text| read(Some(text), "derive_from", 0.0)).transpose()?;

        let mut bvp = Problem { k, b, c, f, ends: [End::Value(0.0); 2], panels, poles: None };
        // The solution's slope is the flux over k.
        bvp.panels.resolve(&(Formula::constant(1.0) / bvp.k.clone()));
        for u in exact.iter().chain(&derive_from) {
            bvp.panels.resolve(&u.derivative(0));
        }
        let derive_from = derive_from.as_ref().or(exact.as_ref());
        if derives_f {
            bvp.f = bvp.operator(needed(derive_from, "equation.f")?).named("equation.f");
            bvp.panels.resolve(&bvp.f);
        }
        for (side, condition) in [&scene.left, &scene.right].into_iter().enumerate() {
            if let Some(condition) = condition {
                bvp.ends[side] = self.end(condition, side, &bvp, derive_from)?;
            }
        }
        bvp.find_poles()?;
        Ok((bvp, exact))
    }

    fn end(
        &mut self,
        condition: &Condition,
        side: usize,
        bvp: &Problem,
        derive_from: Option<&Formula>,
    ) -> Result<End, Refusal> {
        let point = [bvp.interval()[side], 0.0];
        let field = |key: &str| format!("{}.{key}", ["left", "right"][side]);
        let alpha = match condition {
            Condition::Robin(robin) => self.parse(&robin.alpha.0, &field("robin.alpha"))?.try_at(point)?,
            _ => 0.0,
        };
        let mut datum = |text: &Text, key: &str, derive: &dyn Fn(&Formula) -> Formula| {
            let field = field(key);
            let formula = if text.is_auto() {
                derive(needed(derive_from, &field)?).named(&field)
            } else {
                self.parse(&text.0, &field)?
            };
            // At the centre of a radial equation, a solution such as sin(x)/x has only a limit.
            let takes_limit = text.is_auto() && bvp.pole_strengths(side).is_some();
            formula.try_at(point).or_else(|refusal| if takes_limit { bvp.limit(&formula, side) } else { Err(refusal) })
        };
        let flux = |u: &Formula| Formula::constant(NORMALS[side]) * bvp.flux(u) + Formula::constant(alpha) * u.clone();
        Ok(match condition {
            Condition::Dirichlet(g) => End::Value(datum(g, "dirichlet", &Formula::clone)?),
            Condition::Neumann(g) => End::Flux { alpha, g: datum(g, "neumann", &flux)? },
            Condition::Robin(robin) => End::Flux { alpha, g: datum(&robin.g, "robin.g", &flux)? },
        })
    }
}

fn needed<'a>(function: Option<&'a Formula>, field: &str) -> Result<&'a Formula, Refusal> {
    function.ok_or_else(|| Refusal::new(field, msg!("line.auto-needs-exact")))
}

//! From a scene's text to a boundary value problem.

use crate::fem::line::{End, NORMALS, Panels, Problem, values};
use crate::formula::{Formula, Scope, Variables};
use crate::labs::report::Warning;
use crate::message::{Refusal, msg};
use crate::scene::{Condition, Convection, Scene, Sign, Text};

/// Parses a scene's formulas, and keeps what they warn of.
pub struct Reader<'a> {
    scene: &'a Scene,
    pub warnings: Vec<Warning>,
}

impl<'a> Reader<'a> {
    pub fn new(scene: &'a Scene) -> Self {
        Self { scene, warnings: Vec::new() }
    }

    pub fn parse(&mut self, text: &str, field: &str) -> Result<Formula, Refusal> {
        let formula =
            Formula::parse(text, field, &Scope { variables: Variables::Line, parameters: &self.scene.parameters })?;
        self.warnings
            .extend(formula.warnings().iter().map(|warning| Warning::new("ambiguous-formula", warning.clone())));
        Ok(formula)
    }

    /// Parses a function, fits the panels to it, and refuses it unless it is finite inside the interval.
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
    pub fn problem(&mut self) -> Result<(Problem, Option<Formula>), Refusal> {
        let (scene, equation) = (self.scene, &self.scene.equation);

        let mut panels = Panels::new(super::interval(scene)?);
        let b = if let Some(Convection::Scalar(b)) = &equation.b { Some(b) } else { None };
        let derives_f = equation.f.as_ref().is_some_and(Text::is_auto);
        let mut read = |text: Option<&Text>, field: &str, default: f64| {
            text.map_or(Ok(Formula::constant(default)), |text| self.function(&text.0, field, &mut panels))
        };
        let signed =
            |formula: Formula, field| if equation.sign == Sign::Plus { (-formula).named(field) } else { formula };
        let k = read(equation.k.as_ref(), "equation.k", 1.0)?;
        let b = signed(read(b, "equation.b", 0.0)?, "equation.b");
        let c = signed(read(equation.c.as_ref(), "equation.c", 0.0)?, "equation.c");
        let f = signed(read(equation.f.as_ref().filter(|_| !derives_f), "equation.f", 1.0)?, "equation.f");
        let exact = scene.exact.as_ref().map(|text| read(Some(text), "exact", 0.0)).transpose()?;

        let mut problem = Problem { k, b, c, f, ends: [End::Value(0.0); 2], panels };
        // The solution's slope is the flux over k.
        problem.panels.resolve(&(Formula::constant(1.0) / problem.k.clone()));
        if let Some(u) = &exact {
            problem.panels.resolve(&u.derivative(0));
        }
        if derives_f {
            problem.f = problem.operator(needed(exact.as_ref(), "equation.f")?).named("equation.f");
            problem.panels.resolve(&problem.f);
        }
        for (side, condition) in [&scene.left, &scene.right].into_iter().enumerate() {
            if let Some(condition) = condition {
                problem.ends[side] = self.end(condition, side, &problem, exact.as_ref())?;
            }
        }
        Ok((problem, exact))
    }

    fn end(
        &mut self,
        condition: &Condition,
        side: usize,
        problem: &Problem,
        exact: Option<&Formula>,
    ) -> Result<End, Refusal> {
        let point = [problem.interval()[side], 0.0];
        let field = |key: &str| format!("{}.{key}", ["left", "right"][side]);
        let alpha = match condition {
            Condition::Robin(robin) => self.parse(&robin.alpha.0, &field("robin.alpha"))?.try_at(point)?,
            _ => 0.0,
        };
        let mut datum = |text: &Text, key: &str, derive: &dyn Fn(&Formula) -> Formula| {
            let field = field(key);
            let formula = if text.is_auto() {
                derive(needed(exact, &field)?).named(&field)
            } else {
                self.parse(&text.0, &field)?
            };
            formula.try_at(point)
        };
        let flux =
            |u: &Formula| Formula::constant(NORMALS[side]) * problem.flux(u) + Formula::constant(alpha) * u.clone();
        Ok(match condition {
            Condition::Dirichlet(g) => End::Value(datum(g, "dirichlet", &Formula::clone)?),
            Condition::Neumann(g) => End::Flux { alpha, g: datum(g, "neumann", &flux)? },
            Condition::Robin(robin) => End::Flux { alpha, g: datum(&robin.g, "robin.g", &flux)? },
        })
    }
}

fn needed<'a>(exact: Option<&'a Formula>, field: &str) -> Result<&'a Formula, Refusal> {
    exact.ok_or_else(|| Refusal::new(field, msg!("line.auto-needs-exact")))
}

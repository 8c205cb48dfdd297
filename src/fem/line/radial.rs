//! Radial equations, such as u″ + u′/x = f with u′(0) = 0: b has a simple pole at an end where u′ = 0.
//!
//! Near such an end a, b = β/(x − a), and b u′ tends to β u″(a).

use std::borrow::Cow;

use common::formula::{Formula, Scope, Variables};
use common::message::{Refusal, msg};

use super::problem::Poles;
use super::{End, NORMALS, Problem, values};

impl Problem {
    /// Sets `poles`. Refuses a pole at an end whose given flux is not 0, or a pole that is not simple.
    pub fn find_poles(&mut self) -> Result<(), Refusal> {
        let residues = [self.residue(0)?, self.residue(1)?];
        let mut factors = Vec::new();
        for (side, end) in self.interval().into_iter().enumerate() {
            let Some(residue) = residues[side] else { continue };
            let power = self.radial_power(side, residue).clamp(0.0, 1.0);
            factors.push(format!("((x - ({end:?}))/({:?}))^{power:.6}", -NORMALS[side] * self.length()));
        }
        if !factors.is_empty() {
            let scope = Scope { variables: Variables::Line, parameters: &Default::default() };
            self.poles = Some(Poles { residues, weight: Formula::parse(&factors.join("*"), "equation.b", &scope)? });
        }
        Ok(())
    }

    /// β, if b has a pole at this end.
    pub fn pole(&self, side: usize) -> Option<f64> {
        self.poles.as_ref()?.residues[side]
    }

    /// A pole with m < 0. The solutions 1 and |x − a|^(1 − m) are both flat there, so u′ = 0 is no condition at all.
    pub fn pole_without_condition(&self) -> Option<f64> {
        let side = (0..2).find(|&side| self.pole(side).is_some_and(|residue| self.radial_power(side, residue) < 0.0));
        side.map(|side| self.interval()[side])
    }

    /// A pole with m ≥ 1 at which u is given. Only one solution is bounded there, so its value cannot be chosen.
    /// A double pole of c, as in Bessel's equation, makes that value 0.
    pub fn pole_with_value(&self) -> Option<f64> {
        let is_overdetermined = |&side: &usize| {
            let (end, x) = (self.interval()[side], [self.inside(side, 1e-9, 1.0), 0.0]);
            self.ends[side].is_value()
                && self.pole_strengths(side).is_some_and(|[near, _]| self.radial_power(side, near) > 0.999)
                && (self.c.at(x) / self.k.at(x)).abs() * (x[0] - end).powi(2) < 1e-3
        };
        (0..2).find(is_overdetermined).map(|side| self.interval()[side])
    }

    /// The same problem, multiplied by the weight w: −(w k u′)′ + (w b + w′ k) u′ + w c u = w f.
    /// Without the weight, ∫ b u′ v is infinite for a basis function u that is not flat at the pole.
    pub fn weighted(&self) -> Cow<'_, Self> {
        let Some(Poles { weight, .. }) = &self.poles else { return Cow::Borrowed(self) };
        let [k, b, c, f] = [&self.k, &self.b, &self.c, &self.f].map(|formula| formula.clone() * weight.clone());
        Cow::Owned(Self { k, b: b + self.k.clone() * weight.derivative(0), c, f, poles: None, ..self.clone() })
    }

    /// A formula at points of the interval, with its limit at a pole of b.
    pub fn values_or_limits(&self, formula: &Formula, x: &[f64]) -> Result<Vec<f64>, Refusal> {
        let mut found = values(formula, &self.off_poles(x))?;
        for (value, &x) in found.iter_mut().zip(x) {
            if let Some(side) = self.pole_at(x) {
                *value = self.limit(formula, side)?;
            }
        }
        Ok(found)
    }

    /// The points, with any that is at a pole moved just inside the interval.
    pub fn off_poles(&self, x: &[f64]) -> Vec<f64> {
        x.iter().map(|&x| self.pole_at(x).map_or(x, |side| self.inside(side, 1e-9, 1.0))).collect()
    }

    fn pole_at(&self, x: f64) -> Option<usize> {
        (0..2).find(|&side| self.pole(side).is_some() && x == self.interval()[side])
    }

    /// The point some steps in from an end, where a step is a share of the interval.
    fn inside(&self, side: usize, share: f64, steps: f64) -> f64 {
        let step = (share * self.length()).max(self.panels.grid.finest_width());
        self.interval()[side] - NORMALS[side] * steps * step
    }

    /// The m of u″ + (m/x) u′, which is 1 in a disc and 2 in a ball.
    fn radial_power(&self, side: usize, residue: f64) -> f64 {
        -residue / self.k.at([self.inside(side, 1e-9, 1.0), 0.0])
    }

    /// (x − a) b at two points close to an end a, if b grows towards it at least as a simple pole does.
    pub fn pole_strengths(&self, side: usize) -> Option<[f64; 2]> {
        let strength = |x: f64| (x - self.interval()[side]) * self.b.at([x, 0.0]);
        let [near, far] = [1.0, 2.0].map(|steps| strength(self.inside(side, 1e-9, steps)));
        (near.abs() > 0.999 * far.abs() && self.radial_power(side, near).abs() > 1e-6).then_some([near, far])
    }

    fn residue(&self, side: usize) -> Result<Option<f64>, Refusal> {
        let (End::Flux { alpha, g }, Some([near, far])) = (self.ends[side], self.pole_strengths(side)) else {
            return Ok(None);
        };
        let end = self.interval()[side];
        // A derived flux may miss 0 by round-off.
        let is_flat = alpha == 0.0 && g.abs() <= 1e-9 * self.panels.typical(&self.f) * self.length();
        if !is_flat || (near / far - 1.0).abs() > 1e-3 {
            return Err(Refusal::new("equation.b", msg!("line.pole-needs-zero-slope", x = end)));
        }
        Ok(Some(2.0 * near - far))
    }

    /// The value at an end, or else the limit by extrapolation. Long steps are tried first, as they cancel least.
    pub fn limit(&self, formula: &Formula, side: usize) -> Result<f64, Refusal> {
        let (end, typical) = ([self.interval()[side], 0.0], self.panels.typical(formula));
        let at = |share, steps| formula.at([self.inside(side, share, steps), 0.0]);
        let is_small = |difference: f64, value: f64| difference.abs() <= 1e-6 * (typical + value.abs());
        if is_small(formula.at(end) - at(1e-9, 1.0), at(1e-9, 1.0)) {
            return formula.try_at(end);
        }
        let extrapolated = |share| {
            let [a, b, c] = [1.0, 2.0, 3.0].map(|steps| at(share, steps));
            is_small(a - 2.0 * b + c, a).then_some(3.0 * (a - b) + c)
        };
        [1e-4, 1e-6, 1e-8].into_iter().find_map(extrapolated).map_or_else(|| formula.try_at(end), Ok)
    }
}

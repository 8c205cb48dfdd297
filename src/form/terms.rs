//! An integrand as a sum of terms: coefficient × derivative of the trial function × derivative of the test function.

use common::formula::{Formula, Input, Operand, Role};
use common::message::{Refusal, msg};

use super::Integral;

/// Which of the trial and the test function a form has.
#[derive(Clone, Copy, PartialEq)]
pub enum Arity {
    Bilinear,
    Linear,
    Functional,
}

impl Arity {
    /// How many of the two it has.
    pub fn arguments(self) -> u32 {
        match self {
            Self::Bilinear => 2,
            Self::Linear => 1,
            Self::Functional => 0,
        }
    }
}

pub struct Term {
    pub coefficient: Formula,
    pub trial: Option<Operand>,
    pub test: Option<Operand>,
}

impl Integral {
    /// The terms. As the integrand is linear in each argument, a term's coefficient is its derivative with respect
    /// to the term's two operands.
    pub fn terms(&self, arity: Arity) -> Result<Vec<Term>, Refusal> {
        let integrand = &self.integrand;
        let fits = |role, is_wanted| {
            if is_wanted { integrand.is_linear_in(role) } else { operands(integrand, role).is_empty() }
        };
        let (has_trial, has_test) = (arity == Arity::Bilinear, arity != Arity::Functional);
        if !(fits(Role::Trial, has_trial) && fits(Role::Test, has_test)) {
            let message = match arity {
                Arity::Bilinear => msg!("form.not-bilinear"),
                Arity::Linear => msg!("form.not-linear"),
                Arity::Functional => msg!("form.not-a-number"),
            };
            return Err(Refusal::new("form", message));
        }
        let mut terms = Vec::new();
        for (test, factor) in factors(integrand, Role::Test, has_test) {
            for (trial, coefficient) in factors(&factor, Role::Trial, has_trial) {
                terms.push(Term { coefficient, trial, test });
            }
        }
        terms.retain(|term| term.coefficient.as_constant() != Some(0.0));
        Ok(terms)
    }
}

/// Each operand of a role, with what multiplies it. If the form has no such function, just the formula.
fn factors(formula: &Formula, role: Role, is_present: bool) -> Vec<(Option<Operand>, Formula)> {
    if !is_present {
        return vec![(None, formula.clone())];
    }
    operands(formula, role).into_iter().map(|operand| (Some(operand), formula.partial(operand))).collect()
}

fn operands(formula: &Formula, role: Role) -> Vec<Operand> {
    let operand = |input| if let Input::Operand(operand) = input { Some(operand) } else { None };
    formula.inputs().into_iter().filter_map(operand).filter(|operand| operand.role == role).collect()
}

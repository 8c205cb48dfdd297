//! What a scene must satisfy beyond its types. Formulas and geometry are left to the solver: the page stores
//! half-typed formulas and crossing outlines, and must be able to open them again.
//!
//! Numbers must be finite. JSON has no NaN or infinity, so a scene that held one could be stored but not read back.

use std::collections::BTreeMap;

use super::limits::LEVELS;
use crate::formula::{check_parameter_name, quoted};
use crate::message::{Message, Refusal, msg};

const MAX_PARAMETERS: usize = 200;

/// The result of a check: nothing, or the reason why the scene is refused.
pub type Checked = Result<(), Refusal>;

pub fn parameters(parameters: &BTreeMap<String, f64>) -> Checked {
    let too_many = || msg!("scene.too-many-parameters", limit = MAX_PARAMETERS);
    require(parameters.len() <= MAX_PARAMETERS, "parameters", too_many)?;
    for (name, value) in parameters {
        let field = format!("parameters.{}", quoted(name.chars()));
        check_parameter_name(name).map_err(|message| Refusal::new(&field, message))?;
        finite(&field, &[*value])?;
    }
    Ok(())
}

pub fn levels(levels: Option<u32>) -> Checked {
    let is_in_range = levels.is_none_or(|levels| (1..=LEVELS).contains(&levels));
    require(is_in_range, "study.levels", || between(1.0, LEVELS.into()))
}

pub fn length(field: &str, count: usize, limit: usize) -> Checked {
    require(count <= limit, field, || msg!("scene.too-many-entries", list = field, count = count, limit = limit))
}

pub fn require(holds: bool, field: &str, message: impl FnOnce() -> Message) -> Checked {
    if holds { Ok(()) } else { Err(Refusal::new(field, message())) }
}

pub fn finite(field: &str, values: &[f64]) -> Checked {
    require(are_finite(values), field, || msg!("scene.not-finite"))
}

/// Refuses the first item of a list that is not finite, by its index.
pub fn each_finite<T>(field: &str, items: &[T], is_finite: impl Fn(&T) -> bool) -> Checked {
    let fault = items.iter().position(|item| !is_finite(item));
    fault.map_or(Ok(()), |index| Err(Refusal::new(format!("{field}.{index}"), msg!("scene.not-finite"))))
}

pub fn are_finite(values: &[f64]) -> bool {
    values.iter().all(|value| value.is_finite())
}

pub fn between(low: f64, high: f64) -> Message {
    msg!("scene.between", low = low, high = high)
}

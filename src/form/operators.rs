//! The symbols and the operators that integrands are written with. A vector is a list of formulas.

use std::borrow::Borrow;

use common::formula::{Formula, Input, Operand, Role, Side};

fn function(role: Role, component: u8) -> Formula {
    Formula::input(Input::Operand(Operand { role, side: None, component, derivative: [0; 3] }))
}

/// A component of the trial function. Components are counted through all the fields of the space.
pub fn trial(component: u8) -> Formula {
    function(Role::Trial, component)
}

pub fn test(component: u8) -> Formula {
    function(Role::Test, component)
}

/// A component of one of the functions that are given when the form is assembled.
pub fn known(index: u8, component: u8) -> Formula {
    function(Role::Known(index), component)
}

/// One of the numbers that are given when the form is assembled.
pub fn parameter(index: u8) -> Formula {
    Formula::input(Input::Parameter(index))
}

/// n
pub fn normal(dimension: usize) -> Vec<Formula> {
    (0..dimension as u8).map(|axis| Formula::input(Input::Normal(axis))).collect()
}

/// h
pub fn diameter() -> Formula {
    Formula::input(Input::Diameter)
}

pub fn grad(u: &Formula, dimension: usize) -> Vec<Formula> {
    (0..dimension).map(|axis| u.derivative(axis)).collect()
}

pub fn div(w: &[Formula]) -> Formula {
    w.iter().enumerate().map(|(axis, component)| component.derivative(axis)).sum()
}

pub fn dot(a: &[impl Borrow<Formula>], b: &[impl Borrow<Formula>]) -> Formula {
    a.iter().zip(b).map(|(a, b)| a.borrow() * b.borrow()).sum()
}

/// w⁺ − w⁻
pub fn jump(w: &Formula) -> Formula {
    w.on(Side::Plus) - w.on(Side::Minus)
}

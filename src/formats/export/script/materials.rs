//! The coefficients as pieces of code. Each triangle has the number of its material, on which they may depend.

use std::collections::BTreeSet;

use common::formula::Dialect;
use common::message::{Refusal, msg};

use super::{Plane, Script, code, joined, quoted};
use crate::fem::plane::problem::is_zero;
use crate::fem::plane::subdomain::Subdomain;

/// The name and the code of f, and of each coefficient that some material has.
pub fn coefficients(subdomains: &[Subdomain], dialect: Dialect) -> Result<Vec<(String, String)>, Refusal> {
    let operators = || subdomains.iter().map(|own| own.operator);
    let is_scalar = operators().all(|operator| {
        let [a11, a12, a21, a22] = operator.diffusion();
        is_zero(a12) && is_zero(a21) && is_zero(&(a11 - a22))
    });
    // Each name comes with a place among the operator's coefficients, after which is f.
    let mut names = if is_scalar { vec![("A", 0)] } else { vec![("A11", 0), ("A12", 1), ("A21", 2), ("A22", 3)] };
    if operators().any(|operator| operator.has_convection()) {
        names.extend([("b1", 4), ("b2", 5)]);
    }
    names.extend(operators().any(|operator| !is_zero(&operator.c)).then_some(("c", 6)));
    let define = |(name, place): (&str, usize)| {
        let own_code = |own: &Subdomain| code(own.operator.coefficients().get(place).unwrap_or(&own.f), dialect);
        Ok((name.to_owned(), by_material(subdomains, dialect, own_code)?))
    };
    names.into_iter().chain([("f", 7)]).map(define).collect()
}

/// Code that chooses among the materials' own, which are asked for in order.
pub fn by_material(
    subdomains: &[Subdomain],
    dialect: Dialect,
    own_code: impl FnMut(&Subdomain) -> Result<String, Refusal>,
) -> Result<String, Refusal> {
    let codes: Vec<String> = subdomains.iter().map(own_code).collect::<Result<_, _>>()?;
    let first = &codes[0];
    let others: Vec<_> =
        subdomains.iter().map(|own| own.index).zip(&codes).filter(|(_, code)| *code != first).collect();
    if dialect == Dialect::NumPy && !others.is_empty() {
        let tests = joined(others.iter().map(|(number, _)| format!("m == {number}")), ", ");
        return Ok(format!("np.select([{tests}], [{}], {first})", joined(others.iter().map(|other| other.1), ", ")));
    }
    Ok(others.iter().rfold(first.clone(), |rest, (number, code)| format!("(region == {number} ? {code} : {rest})")))
}

/// Comments that say which regions have each value of the variable that holds the material's number.
pub fn introduce(script: &mut Script, plane: &Plane, variable: &str) {
    let mesh = &plane.space().mesh;
    for own in plane.problem.subdomains(mesh) {
        let tags: BTreeSet<usize> = own.cells().map(|cell| mesh.cell_tag(cell) as usize).collect();
        let name = |tag: usize| joined(mesh.regions.get(tag).into_iter().flatten().map(|name| quoted(name)), " ∩ ");
        let (number, names) = (own.index.to_string(), joined(tags.into_iter().map(name), ", "));
        let message = match own.index {
            0 => msg!("export.script.first-material", variable = variable),
            _ => msg!("export.script.material", variable = variable, number = number, names = names),
        };
        script.comment("", &message);
    }
}

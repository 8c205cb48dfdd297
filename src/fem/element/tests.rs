//! What every element must satisfy, on every cell and in every orientation.

use super::*;

fn all_bases(mut check: impl FnMut(&Element, &Basis)) {
    let listed = [Interval, Triangle, Quadrilateral, Tetrahedron].into_iter().flat_map(Element::all_on);
    for element in listed.chain(Element::with_edge_node("CR", Triangle, 0.2)) {
        element.bases.iter().for_each(|basis| check(&element, basis));
    }
}

/// A point inside every reference cell, moved along one axis.
fn inner_point(cell: ReferenceCell, axis: usize, step: f64) -> Coordinates {
    let coordinate = |k: usize| if k < cell.dimension() { [0.23, 0.41, 0.17][k] } else { 0.0 };
    cell.coordinates([0, 1, 2].map(|k| coordinate(k) + if k == axis { step } else { 0.0 }))
}

#[test]
fn each_basis_function_is_dual_to_its_degree_of_freedom() {
    all_bases(|element, basis| {
        for (i, dof) in basis.dofs.iter().enumerate() {
            for j in 0..element.size() {
                let at_node = |derivative, component| basis.functions(derivative, component)[j].at(&dof.node);
                let measured = match dof.functional {
                    Functional::Value => at_node(Derivative::Value, 0),
                    Functional::Slope => at_node(Derivative::First(0), 0),
                    Functional::Flux(n) => (0..2).map(|c| n[c] * at_node(Derivative::Value, c)).sum(),
                };
                assert!((measured - f64::from(i == j)).abs() < 1e-14, "{} on {:?}", element.name, element.cell);
            }
        }
    });
}

#[test]
fn the_functions_of_values_are_a_partition_of_unity() {
    all_bases(|element, basis| {
        if element.mapping != Mapping::Piola {
            let values = basis.at(Derivative::Value, inner_point(element.cell, 0, 0.0)).zip(&basis.dofs);
            let sum: f64 = values.filter(|(_, dof)| dof.functional == Functional::Value).map(|(phi, _)| phi).sum();
            assert!((sum - 1.0).abs() < 1e-14, "{} on {:?}", element.name, element.cell);
        }
    });
}

#[test]
fn derivatives_agree_with_differences() {
    const STEP: f64 = 1e-6;
    all_bases(|element, basis| {
        for derivative in Derivative::up_to(2, element.cell) {
            let (lower, axis) = match derivative {
                Derivative::Value => continue,
                Derivative::First(axis) => (Derivative::Value, axis),
                Derivative::Second(axis, other) => (Derivative::First(other), axis),
            };
            for component in 0..element.components() {
                for (slope, function) in
                    basis.functions(derivative, component).iter().zip(basis.functions(lower, component))
                {
                    let [before, here, after] = [-STEP, 0.0, STEP].map(|step| inner_point(element.cell, axis, step));
                    let difference = (function.at(&after) - function.at(&before)) / (2.0 * STEP);
                    assert!((slope.at(&here) - difference).abs() < 1e-8, "{} on {:?}", element.name, element.cell);
                }
            }
        }
    });
}

#[test]
fn entities_of_one_dimension_have_equally_many_degrees_of_freedom() {
    all_bases(|element, _| {
        let total: usize = (0..=3).map(|d| element.per_entity(d) * element.cell.entities(d).len()).sum();
        assert_eq!(total, element.size(), "{} on {:?}", element.name, element.cell);
    });
}

//! One field at the points of a block: its basis functions on the cells, or a known function made of them.

use common::formula::Operand;

use super::jacobian::ChainTerm;
use super::map::MapValues;
use super::tabulation::Tabulation;
use crate::fem::blocks::Points;
use crate::fem::element::{Functional, Mapping};
use crate::fem::function::Function;
use crate::fem::pack::{LANES, Lanes, Pack};
use crate::fem::space::Field;

pub struct FieldValues<'a> {
    pub field: &'a Field,
    pub tables: Vec<Table>,
    basis: Tabulation,
    /// `None` if it is the basis that is wanted.
    known: Option<Known<'a>>,
    /// Whether the derivatives of each order are constant on the reference cell.
    is_constant: [bool; 3],
    chain: Vec<ChainTerm>,
}

struct Known<'a> {
    function: &'a Function,
    /// Its degrees of freedom on each cell, and its derivatives on the reference cell.
    nodal: Vec<Pack>,
    reference: Tabulation,
}

/// One derivative of one component.
pub struct Table {
    pub operand: Operand,
    /// At each point in turn, the value of each basis function, or that of the known function.
    values: Vec<Lanes>,
    /// How many values each point has.
    pub width: usize,
    /// Whether the values are the same at all the points of the block. A basis then has only those at the first.
    pub is_constant: bool,
    /// Whether the values are those on the reference cell, and for which points they were last copied.
    is_unmapped: bool,
    version: usize,
    axes: Vec<usize>,
}

impl Table {
    /// The values at point `q`.
    #[inline]
    pub fn at(&self, q: usize) -> &[Lanes] {
        &self.values[if self.is_constant { 0 } else { self.width * q }..][..self.width]
    }

    /// A known function's values at all the points.
    pub fn all(&self) -> &[Lanes] {
        &self.values
    }
}

impl<'a> FieldValues<'a> {
    /// `operands` are all of this field.
    pub fn new(field: &'a Field, function: Option<&'a Function>, operands: &[Operand]) -> Self {
        let element = &field.element;
        let table = |&operand: &Operand| Table {
            operand,
            values: Vec::new(),
            width: if function.is_some() { 1 } else { element.size() },
            is_constant: false,
            is_unmapped: function.is_none()
                && operand.order() == 0
                && element.mapping == Mapping::Plain
                && !element.is_oriented(),
            version: 0,
            axes: (0..3).flat_map(|axis| std::iter::repeat_n(axis, operand.derivative[axis].into())).collect(),
        };
        let basis = Tabulation::new(element, operands.iter().map(|operand| operand.order()).max().unwrap_or(0));
        let known = function.map(|function| Known {
            function,
            nodal: vec![Pack::ZERO; element.size()],
            reference: basis.of_combination(),
        });
        let is_constant = [0, 1, 2].map(|order| element.has_constant(order));
        Self { field, tables: operands.iter().map(table).collect(), basis, known, is_constant, chain: Vec::new() }
    }

    pub fn update(&mut self, map: &MapValues, points: &Points) {
        let (mapping, count) = (self.field.element.mapping, points.coordinates.len());
        let distinct = |order: usize| if self.is_constant[order] && map.is_affine { 1 } else { count };
        self.basis.update(&map.geometry.mesh, points);
        if let Some(known) = &mut self.known {
            known.read_nodal(self.field, map, points);
            known.reference.combine(&self.basis, &known.nodal, [distinct(0), distinct(1), distinct(2)]);
        }
        for table in &mut self.tables {
            if table.is_unmapped && std::mem::replace(&mut table.version, points.version) == points.version {
                continue;
            }
            let (distinct, component) =
                (distinct(table.axes.len()), usize::from(table.operand.component) - self.field.components.start);
            let kept = if self.known.is_some() { count } else { table.width * distinct };
            table.is_constant = distinct == 1;
            table.values.resize(kept, [0.0; LANES]);
            for q in 0..distinct {
                if q == 0 || !map.is_affine {
                    map.jacobian(q).chain_rule(map.dimension, mapping, component, &table.axes, &mut self.chain);
                }
                let values = &mut table.values[table.width * q..][..table.width];
                push_forward(&self.chain, self.known.as_ref().map_or(&self.basis, |known| &known.reference), q, values);
                if self.known.is_none() {
                    scale_slopes(self.field, map, |i, factor| values[i] = (Pack(values[i]) * factor).0);
                }
            }
            for copy in table.width * distinct..kept {
                table.values[copy] = Pack(table.values[0]).copied().0;
            }
        }
    }
}

impl Known<'_> {
    fn read_nodal(&mut self, field: &Field, map: &MapValues, points: &Points) {
        let (Function { space, values }, cells) = (self.function, &points.cells);
        let (connectivity, per_cell) = (space.connectivity(), space.per_cell);
        for (nodal, i) in self.nodal.iter_mut().zip(field.local.clone()) {
            *nodal = Pack::from_fn(|lane| values[connectivity[per_cell * cells[lane] + i] as usize]);
        }
        scale_slopes(field, map, |i, factor| self.nodal[i] = self.nodal[i] * factor);
    }
}

/// A derivative of each of some functions on the cells, from their derivatives on the reference cell, at point `q`.
#[inline(always)]
fn push_forward(chain: &[ChainTerm], reference: &Tabulation, q: usize, values: &mut [Lanes]) {
    for (index, &(ref factor, derivative, component)) in chain.iter().enumerate() {
        for (value, phi) in values.iter_mut().zip(reference.at(derivative, component, q)) {
            *value = if index == 0 { *factor * *phi } else { Pack(*value) + *factor * *phi }.copied().0;
        }
    }
}

/// The Hermite mapping: has `scale` multiply each basis function of a slope by B.
#[inline(always)]
fn scale_slopes(field: &Field, map: &MapValues, mut scale: impl FnMut(usize, Pack)) {
    if field.element.mapping == Mapping::Hermite {
        let slopes = field.element.dofs().iter().enumerate().filter(|(_, dof)| dof.functional == Functional::Slope);
        slopes.for_each(|(i, _)| scale(i, map.jacobian(0).matrix[0][0]));
    }
}

//! One field at the points of a block: its basis functions on the cells, or a known function made of them.

use common::formula::Operand;

use super::jacobian::Link;
use super::map::MapValues;
use super::tabulation::Tabulation;
use crate::fem::blocks::Points;
use crate::fem::element::{Functional, Mapping};
use crate::fem::function::Function;
use crate::fem::pack::{LANES, Lanes, Pack};
use crate::fem::space::Field;

pub struct FieldValues<'a> {
    pub field: &'a Field,
    /// The known function, if it is not the basis that is wanted.
    function: Option<&'a Function>,
    pub tables: Vec<Table>,
    reference: Tabulation,
    /// The known function's degrees of freedom on each cell.
    nodal: Vec<Pack>,
    links: Vec<Link>,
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
    is_constant_if_affine: bool,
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
            is_constant_if_affine: element.has_constant(operand.order()),
            axes: (0..3).flat_map(|axis| std::iter::repeat_n(axis, operand.derivative[axis].into())).collect(),
        };
        let reference = Tabulation::new(element, operands.iter().map(|operand| operand.order()).max().unwrap_or(0));
        Self {
            field,
            function,
            tables: operands.iter().map(table).collect(),
            reference,
            nodal: Vec::new(),
            links: Vec::new(),
        }
    }

    pub fn update(&mut self, map: &MapValues, points: &Points) {
        self.reference.update(&map.geometry.mesh, points);
        if let Some(function) = self.function {
            self.read_nodal(function, map, points);
        }
        let (element, count) = (&self.field.element, points.coordinates.len());
        for table in &mut self.tables {
            table.is_constant = table.is_constant_if_affine && (map.is_affine || table.is_unmapped);
            if table.is_unmapped && std::mem::replace(&mut table.version, points.version) == points.version {
                continue;
            }
            let component = usize::from(table.operand.component) - self.field.components.start;
            let distinct = if table.is_constant { 1 } else { count };
            table.values.resize(table.width * distinct, [0.0; LANES]);
            for (q, values) in table.values.chunks_exact_mut(table.width).enumerate() {
                if q == 0 || !map.is_affine {
                    map.jacobian(q).chain_rule(map.dimension, element.mapping, component, &table.axes, &mut self.links);
                }
                values.fill([0.0; LANES]);
                for &(ref factor, derivative, component) in &self.links {
                    let basis = self.reference.at(derivative, component, q);
                    if self.function.is_some() {
                        values[0] = (Pack(values[0]) + *factor * Pack::dot(self.nodal.iter().zip(basis))).0;
                    } else {
                        values
                            .iter_mut()
                            .zip(basis)
                            .for_each(|(value, phi)| *value = (Pack(*value) + *factor * *phi).0);
                    }
                }
                if self.function.is_none() {
                    slopes(self.field).for_each(|i| values[i] = (Pack(values[i]) * map.jacobian(0).matrix[0][0]).0);
                }
            }
            if self.function.is_some() {
                let first = table.values[0];
                table.values.resize(count, first);
            }
        }
    }

    fn read_nodal(&mut self, function: &Function, map: &MapValues, points: &Points) {
        let (connectivity, per_cell) = (function.space.connectivity(), function.space.per_cell);
        let nodal =
            |i: usize| Pack::from_fn(|lane| function.values[connectivity[per_cell * points.cells[lane] + i] as usize]);
        self.nodal.clear();
        self.nodal.extend(self.field.local.clone().map(nodal));
        slopes(self.field).for_each(|i| self.nodal[i] = self.nodal[i] * map.jacobian(0).matrix[0][0]);
    }
}

/// The basis functions that the Hermite mapping multiplies by B.
fn slopes(field: &Field) -> impl Iterator<Item = usize> {
    let dofs = if field.element.mapping == Mapping::Hermite { field.element.dofs() } else { &[] };
    (0..dofs.len()).filter(|&i| dofs[i].functional == Functional::Slope)
}

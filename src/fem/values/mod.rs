//! Cell values: all that the element loop needs at the quadrature points of a block. The geometry is found once, each
//! field has a table, and one tape evaluates all the coefficients.

mod field;
mod geometric;
mod jacobian;
mod map;
mod not_finite;
mod other_mesh;
mod tabulation;

use std::ops::Range;
use std::rc::Rc;

use common::formula::{Formula, Input, Operand, Role, Side, Tape};
use common::message::{Refusal, msg};

use super::blocks::Block;
use super::boundary_data::boundary_value;
use super::element::Mapping;
use super::function::Function;
use super::pack::{LANES, Lanes, Pack};
use super::space::Space;
use crate::form::{Domain, Measure};
use crate::mesh::Face;
use field::FieldValues;
pub use field::Table;
use map::{MapNeeds, MapValues};
use other_mesh::OnOtherMesh;

/// The values of a form's known functions, its parameters and the time.
#[derive(Clone, Copy)]
pub struct Inputs<'a> {
    pub functions: &'a [&'a Function],
    pub parameters: &'a [f64],
    pub time: f64,
}

impl Inputs<'_> {
    pub const NONE: Self = Self { functions: &[], parameters: &[], time: 0.0 };
}

pub struct CellValues<'a> {
    space: &'a Space,
    measure: &'a Measure,
    inputs: Inputs<'a>,
    /// One for each side.
    maps: Vec<MapValues<'a>>,
    fields: Vec<FieldValues<'a>>,
    on_other_meshes: Vec<OnOtherMesh<'a>>,
    /// The tape's inputs other than positions and functions, with their values at each point.
    others: Vec<(Input, Vec<Lanes>)>,
    coefficients: Vec<Coefficient>,
    tape: Tape,
    /// How many of the coefficients vary, and the values of each of those at each point.
    varying: usize,
    outputs: Vec<Lanes>,
    registers: Vec<f64>,
    /// The length, area or volume that each point stands for.
    pub dx: Vec<Pack>,
}

/// A derivative of the trial or the test functions, as a place among the tables.
#[derive(Clone, Copy, PartialEq)]
pub struct Argument {
    field: usize,
    table: usize,
    dofs: [usize; 2],
}

impl Argument {
    /// The places of its functions in an element tensor. Those of the minus side follow those of the plus side.
    #[inline(always)]
    pub fn dofs(self) -> Range<usize> {
        self.dofs[0]..self.dofs[1]
    }
}

#[derive(Clone, Copy)]
enum Coefficient {
    Constant(f64),
    /// An output of the tape.
    Varying(usize),
}

impl<'a> CellValues<'a> {
    /// For these coefficients, and these derivatives of the basis functions.
    pub fn new(
        space: &'a Space,
        measure: &'a Measure,
        inputs: Inputs<'a>,
        formulas: &[Formula],
        arguments: impl Iterator<Item = Operand>,
    ) -> Result<Self, Refusal> {
        let (mut varying, mut used) = (Vec::new(), Vec::new());
        let mut coefficient = |formula: &Formula| {
            formula.as_constant().map(Coefficient::Constant).unwrap_or_else(|| {
                let place = varying.iter().position(|other| other == formula).unwrap_or(varying.len());
                if place == varying.len() {
                    used.extend(formula.inputs());
                    varying.push(formula.clone());
                }
                Coefficient::Varying(place)
            })
        };
        let coefficients = formulas.iter().map(&mut coefficient).collect();
        used.extend(arguments.map(|operand| Input::Operand(of_basis(operand))));
        used.sort_unstable();
        used.dedup();

        let (mut operands, mut others, mut needs) = (Vec::new(), Vec::new(), MapNeeds::default());
        for input in used {
            if !measure.domain.has(input) {
                return Err(Refusal::new("form", msg!("form.needs-face")));
            }
            needs.positions |= matches!(input, Input::Coordinate(_) | Input::Inside(..));
            match input {
                Input::Coordinate(_) => {}
                Input::Operand(operand) if operand.order() > 2 => return Err(Refusal::new("form", msg!("form.order"))),
                Input::Operand(operand) => operands.push(operand),
                _ => others.push((input, Vec::new())),
            }
        }

        let function = |operand: &Operand| {
            if let Role::Known(k) = operand.role { Some(inputs.functions[usize::from(k)]) } else { None }
        };
        let field =
            |operand: &Operand| function(operand).map_or(space, |u| &u.space).field_of(operand.component.into());
        needs.hessians =
            operands.iter().any(|o| o.order() + usize::from(field(o).element.mapping == Mapping::Piola) >= 2);
        let (mut fields, mut on_other_meshes) = (Vec::new(), Vec::new());
        for group in operands.chunk_by(|a, b| (a.role, a.side) == (b.role, b.side) && std::ptr::eq(field(a), field(b)))
        {
            match function(&group[0]) {
                Some(u) if !Rc::ptr_eq(&u.space.geometry, &space.geometry) => {
                    needs.positions = true;
                    on_other_meshes.push(OnOtherMesh::new(field(&group[0]), u, group, needs));
                }
                u => fields.push(FieldValues::new(field(&group[0]), u, group)),
            }
        }
        let sides = if measure.domain == Domain::InnerFaces { 2 } else { 1 };
        let maps = (0..sides).map(|_| MapValues::new(&space.geometry, needs)).collect();
        let (tape, varying, (outputs, registers, dx)) = (Tape::of(&varying), varying.len(), Default::default());
        Ok(Self {
            space,
            measure,
            inputs,
            maps,
            fields,
            on_other_meshes,
            others,
            coefficients,
            tape,
            varying,
            outputs,
            registers,
            dx,
        })
    }

    /// Moves on to a block. A datum that is not finite at one of its points is refused.
    pub fn update(&mut self, block: &Block) -> Result<(), Refusal> {
        self.maps.iter_mut().zip(&block.sides).for_each(|(map, points)| map.update(points));
        geometric::weights(&self.measure.domain, &self.maps[0], block, &mut self.dx);
        for field in &mut self.fields {
            let side = index(field.tables[0].operand.side);
            field.update(&self.maps[side], &block.sides[side]);
        }
        for function in &mut self.on_other_meshes {
            let map = &self.maps[0];
            if !self.measure.domain.is_faces() {
                function.update(&map.x[0], &map.x[1]);
                continue;
            }
            // On a slit, the point must be found on this lip.
            let mut inside = [0, 1].map(|axis| map.x[axis].clone());
            (0..2).for_each(|axis| geometric::inside(map, &block.sides[0], axis, 1e4, &mut inside[axis]));
            function.update(&inside[0], &inside[1]);
        }
        for index in 0..self.others.len() {
            let (input, mut values) = (self.others[index].0, std::mem::take(&mut self.others[index].1));
            values.resize(self.dx.len(), [0.0; LANES]);
            self.evaluate(input, block, &mut values)?;
            self.others[index].1 = values;
        }

        if self.varying == 0 || self.run_tape() {
            return Ok(());
        }
        if self.measure.domain.is_faces() {
            self.take_limits(block);
        }
        self.check_data(block)
    }

    /// Evaluates the coefficients that vary, and says whether they are all finite.
    fn run_tape(&mut self) -> bool {
        let (mut outputs, mut registers) = (std::mem::take(&mut self.outputs), std::mem::take(&mut self.registers));
        outputs.resize(self.varying * self.dx.len(), [0.0; LANES]);
        let are_finite =
            self.tape.eval(&|input| self.input(input).as_flattened(), outputs.as_flattened_mut(), &mut registers);
        (self.outputs, self.registers) = (outputs, registers);
        are_finite
    }

    /// The value of one of the coefficients at point `q`.
    #[inline(always)]
    pub fn coefficient(&self, index: usize, q: usize) -> Pack {
        match self.coefficients[index] {
            Coefficient::Constant(value) => Pack::from(value),
            Coefficient::Varying(output) => Pack(self.outputs[output * self.dx.len() + q]).copied(),
        }
    }

    /// Where to find a derivative of the trial or the test functions, which must have been asked for.
    pub fn argument(&self, operand: Operand) -> Argument {
        let (field, table) = self.place_of(of_basis(operand)).expect("the operand was asked for");
        let (local, first) = (&self.fields[field].field.local, index(operand.side) * self.space.per_cell);
        Argument { field, table, dofs: [first + local.start, first + local.end] }
    }

    #[inline(always)]
    pub fn basis(&self, argument: Argument) -> &Table {
        &self.fields[argument.field].tables[argument.table]
    }

    /// The number of cells that each lane has: two for inner faces.
    pub fn sides(&self) -> usize {
        self.maps.len()
    }

    fn place_of(&self, operand: Operand) -> Option<(usize, usize)> {
        let within = |field: &FieldValues| field.tables.iter().position(|table| table.operand == operand);
        self.fields.iter().enumerate().find_map(|(index, field)| Some((index, within(field)?)))
    }

    fn input(&self, input: Input) -> &[Lanes] {
        let values = match input {
            Input::Coordinate(axis) => Some(&self.maps[0].x[usize::from(axis)][..]),
            Input::Operand(operand) => {
                self.place_of(operand).map(|(field, table)| self.fields[field].tables[table].all()).or_else(|| {
                    let mut all = self.on_other_meshes.iter().flat_map(|function| &function.values);
                    all.find(|(own, _)| *own == operand).map(|(_, values)| &values[..])
                })
            }
            _ => self.others.iter().find(|(own, _)| *own == input).map(|(_, values)| &values[..]),
        };
        values.expect("the input was asked for")
    }

    #[inline(never)]
    fn evaluate(&self, input: Input, block: &Block, values: &mut [Lanes]) -> Result<(), Refusal> {
        let (map, points) = (&self.maps[0], &block.sides[0]);
        match input {
            Input::Time => values.as_flattened_mut().fill(self.inputs.time),
            Input::Parameter(k) => values.as_flattened_mut().fill(self.inputs.parameters[usize::from(k)]),
            Input::Diameter => values.fill(geometric::diameter(&self.measure.domain, map, block).0),
            Input::Normal(axis) => geometric::normal(map, points, axis.into(), values),
            Input::Inside(side, axis) => {
                let side = index(Some(side));
                geometric::inside(&self.maps[side], &block.sides[side], axis.into(), 1.0, values);
            }
            Input::BoundaryDatum(k) => {
                let (datum, geometry) = (&self.measure.data[usize::from(k)], &self.space.geometry);
                for (q, values) in values.iter_mut().enumerate() {
                    for (lane, value) in values[..block.len].iter_mut().enumerate() {
                        let face = Face::new(points.cells[lane], points.faces[lane], block.parts[lane]);
                        *value = boundary_value(datum, geometry, &face, points.of_lane(q, lane))?;
                    }
                    let last = values[block.len - 1];
                    values[block.len..].fill(last);
                }
            }
            Input::Coordinate(_) | Input::Operand(_) => unreachable!("these have tables of their own"),
        }
        Ok(())
    }
}

fn index(side: Option<Side>) -> usize {
    usize::from(side == Some(Side::Minus))
}

/// Trial and test functions have the same basis, and so share their tables.
fn of_basis(operand: Operand) -> Operand {
    Operand { role: Role::Test, side: operand.side.filter(|&side| side == Side::Minus), ..operand }
}

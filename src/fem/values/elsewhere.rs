//! A known function on another mesh of the plane, such as a reference solution, at the points of a block.

use common::formula::Operand;

use super::field::FieldValues;
use super::map::{MapValues, Needs};
use crate::fem::blocks::Points;
use crate::fem::function::Function;
use crate::fem::pack::{LANES, Lanes, Pack};
use crate::fem::space::Field;
use crate::fem::tracker::Tracker;
use crate::mesh::Coordinates;

pub struct Elsewhere<'a> {
    /// Each operand, with its value at each point.
    pub values: Vec<(Operand, Vec<Lanes>)>,
    tracker: Tracker<'a>,
    found: Vec<[(usize, Coordinates); LANES]>,
    /// One point of each lane, in the function's own mesh.
    points: Points,
    map: MapValues<'a>,
    field: FieldValues<'a>,
}

impl<'a> Elsewhere<'a> {
    pub fn new(field: &'a Field, function: &'a Function, operands: &[Operand], needs: Needs) -> Self {
        let geometry = &function.space.geometry;
        Self {
            values: operands.iter().map(|&operand| (operand, Vec::new())).collect(),
            tracker: Tracker::new(geometry),
            found: Vec::new(),
            points: Points { coordinates: vec![[Pack::ZERO; 4]], ..Points::default() },
            map: MapValues::new(geometry, Needs { positions: false, ..needs }),
            field: FieldValues::new(field, Some(function), operands),
        }
    }

    pub fn update(&mut self, x: &[Lanes], y: &[Lanes]) {
        self.found.resize(x.len(), Default::default());
        // Lane by lane, each point is near the one before.
        for lane in 0..LANES {
            for (q, found) in self.found.iter_mut().enumerate() {
                found[lane] = self.tracker.locate([x[q][lane], y[q][lane]]);
            }
        }
        self.values.iter_mut().for_each(|(_, values)| values.clear());
        for found in &self.found {
            self.points.cells = found.each_ref().map(|&(cell, _)| cell);
            (0..3).for_each(|r| self.points.coordinates[0][r] = Pack::from_fn(|lane| found[lane].1[r]));
            self.points.version += 1;
            self.map.update(&self.points);
            self.field.update(&self.map, &self.points);
            self.values.iter_mut().zip(&self.field.tables).for_each(|((_, values), table)| values.push(table.all()[0]));
        }
    }
}

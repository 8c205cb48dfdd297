//! A known function on another mesh of the plane, such as a reference solution, at the points of a block.

use common::formula::Operand;

use super::field::FieldValues;
use super::map::{MapNeeds, MapValues};
use crate::fem::blocks::Points;
use crate::fem::function::Function;
use crate::fem::pack::{LANES, Lanes, Pack};
use crate::fem::space::Field;
use crate::fem::tracker::Tracker;
use crate::mesh::Coordinates;

pub struct OnOtherMesh<'a> {
    /// Each operand, with its value at each point.
    pub values: Vec<(Operand, Vec<Lanes>)>,
    tracker: Tracker<'a>,
    /// For each point, its lane and its place in the rule, and where it is in the function's mesh.
    found: Vec<([usize; 2], (usize, Coordinates))>,
    /// One point of each lane, in the function's own mesh.
    points: Points,
    map: MapValues<'a>,
    field: FieldValues<'a>,
}

impl<'a> OnOtherMesh<'a> {
    pub fn new(field: &'a Field, function: &'a Function, operands: &[Operand], needs: MapNeeds) -> Self {
        let geometry = &function.space.geometry;
        Self {
            values: operands.iter().map(|&operand| (operand, Vec::new())).collect(),
            tracker: Tracker::new(geometry),
            found: Vec::new(),
            points: Points { coordinates: vec![[Pack::ZERO; 4]], ..Points::default() },
            map: MapValues::new(geometry, MapNeeds { positions: false, ..needs }),
            field: FieldValues::new(field, Some(function), operands),
        }
    }

    pub fn update(&mut self, x: &[Lanes], y: &[Lanes]) {
        // Lane by lane, each point is near the one before.
        let places = (0..LANES).flat_map(|lane| (0..x.len()).map(move |q| [lane, q]));
        self.found.clear();
        places.for_each(|[lane, q]| self.found.push(([lane, q], self.tracker.locate([x[q][lane], y[q][lane]]))));
        // One curved cell slows a whole block, so those are kept together.
        if self.map.geometry.is_curved() {
            self.found.sort_by_key(|&(_, (cell, _))| self.map.geometry.bend(cell).is_some());
        }
        self.values.iter_mut().for_each(|(_, values)| values.resize(x.len(), [0.0; LANES]));
        for found in self.found.chunks_exact(LANES) {
            for (lane, &(_, (cell, lambda))) in found.iter().enumerate() {
                self.points.cells[lane] = cell;
                (0..3).for_each(|r| self.points.coordinates[0][r].0[lane] = lambda[r]);
            }
            self.points.version += 1;
            self.map.update(&self.points);
            self.field.update(&self.map, &self.points);
            for ((_, values), table) in self.values.iter_mut().zip(&self.field.tables) {
                found.iter().zip(&table.all()[0]).for_each(|(&([lane, q], _), &value)| values[q][lane] = value);
            }
        }
    }
}

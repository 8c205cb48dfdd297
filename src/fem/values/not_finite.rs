//! What to do where a coefficient is not finite: take its limit, or name the datum at fault.

use common::message::Refusal;

use super::{CellValues, geometric};
use crate::fem::blocks::Block;
use crate::fem::boundary_data::{APPROACH, limit};
use crate::mesh::Position;

impl CellValues<'_> {
    /// Where a coefficient has no value on a face, as x ln x has none on x = 0, takes its limit from the plus side.
    #[cold]
    pub(super) fn take_limits(&mut self, block: &Block) {
        let (mut on_face, x) = (self.outputs.clone(), self.maps[0].x.clone());
        let nearer = APPROACH.map(|factor| {
            let mut moved = x.clone();
            for (axis, values) in moved.iter_mut().enumerate() {
                geometric::inside(&self.maps[0], &block.sides[0], axis, factor, values);
            }
            self.maps[0].x = moved;
            self.run_tape();
            self.maps[0].x.clone_from(&x);
            self.outputs.as_flattened().to_vec()
        });
        for (index, value) in on_face.as_flattened_mut().iter_mut().enumerate().filter(|(_, value)| !value.is_finite())
        {
            *value = limit(nearer.each_ref().map(|values| values[index])).unwrap_or(*value);
        }
        self.outputs = on_face;
    }

    /// Refuses the first datum that is not finite where a coefficient is not. If there is none, that is an overflow,
    /// which shows in the result.
    #[cold]
    pub(super) fn check_data(&self, block: &Block) -> Result<(), Refusal> {
        let count = self.dx.len();
        let is_not_finite =
            |&(lane, q): &(usize, usize)| (0..self.varying).any(|k| !self.outputs[k * count + q][lane].is_finite());
        let points = (0..block.len).flat_map(|lane| (0..count).map(move |q| (lane, q))).filter(is_not_finite);
        let mut positions = points.map(|(lane, q)| self.position(block, lane, q));
        positions.try_for_each(|x| self.measure.data.iter().try_for_each(|datum| datum.try_in_space(x).map(drop)))
    }

    fn position(&self, block: &Block, lane: usize, q: usize) -> Position {
        match self.maps[0].x[0].is_empty() {
            true => self.space.geometry.position(block.sides[0].cells[lane], block.sides[0].of_lane(q, lane)),
            false => self.maps[0].x.each_ref().map(|x| x.get(q).map_or(0.0, |x| x[lane])),
        }
    }
}

//! Gives a mesh the tags of its regions, and opens its slits.

use std::collections::HashMap;

use common::contour::{Contours, ShapeId};
use common::message::Refusal;

use super::topology::least_connected;
use super::{Face, Mesh, PartKind, PeriodicSides};

/// The names of the regions of each tag, for a drawn domain with this many regions.
pub fn drawn_region_names(regions: usize) -> Vec<Vec<String>> {
    let names = (0..regions).map(|index| vec![ShapeId::Region(index).name()]);
    [Vec::new()].into_iter().chain(names).take(if regions == 0 { 0 } else { usize::MAX }).collect()
}

impl Mesh {
    /// The last steps for any mesh of a drawn domain.
    pub(super) fn finish_drawn(&mut self, domain: &Contours, periodic: &[PeriodicSides]) -> Result<(), Refusal> {
        self.regions = drawn_region_names(domain.regions.len());
        self.open_slits();
        periodic.iter().try_for_each(|sides| self.pair_sides(sides))
    }

    /// Spreads the tags of some cells to all that can be reached from them without crossing an interface.
    /// Drawn region k has the tag k, and the rest of the domain 0.
    pub(super) fn spread_tags(&mut self, mut pending: Vec<(usize, u32)>) {
        pending.retain(|&(_, tag)| tag != 0);
        if pending.is_empty() {
            return;
        }
        let mut neighbours = self.neighbours();
        for face in self.interfaces.iter().chain(&self.opposites(&self.interfaces)) {
            neighbours[face.cell()][face.side()] = None;
        }
        self.cell_tags = vec![0; self.cell_count()];
        while let Some((cell, tag)) = pending.pop() {
            if std::mem::replace(&mut self.cell_tags[cell], tag) == 0 {
                pending.extend(neighbours[cell].iter().flatten().map(|&other| (other as usize, tag)));
            }
        }
    }

    /// Turns each interface that is on a slit into two edges of the boundary. A vertex gets a copy for each further fan
    /// of triangles that the slits leave round it, so a tip stays single.
    fn open_slits(&mut self) {
        let is_on_slit = |face: &Face| self.parts[face.part as usize].kind == PartKind::Slit;
        let (lips, interfaces): (Vec<Face>, Vec<Face>) = self.interfaces.iter().partition(|face| is_on_slit(face));
        if lips.is_empty() {
            return;
        }
        let lips = [self.opposites(&lips), lips].concat();
        let mut is_cut = vec![false; 3 * self.cell_count()];
        lips.iter().for_each(|lip| is_cut[3 * lip.cell() + lip.side()] = true);

        // The corners of two triangles are joined if they meet across an edge that is not cut.
        let corner = |face: Face, end: usize| (3 * face.cell() + (face.side() + 1 + end) % 3) as u32;
        let whole = self.inner_faces().filter(|[face, _]| !is_cut[3 * face.cell() + face.side()]);
        let fans = least_connected(
            self.cells.len(),
            whole.flat_map(|[a, b]| [0, 1].map(|end| [corner(a, end), corner(b, 1 - end)])),
        );
        let (mut first_fan, mut copies) = (vec![None; self.vertex_count()], HashMap::new());
        for (slot, fan) in fans.into_iter().enumerate() {
            let vertex = self.cells[slot] as usize;
            if *first_fan[vertex].get_or_insert(fan) != fan {
                self.cells[slot] = *copies.entry(fan).or_insert_with(|| {
                    self.coordinates.extend_from_within(2 * vertex..2 * vertex + 2);
                    self.coordinates.len() as u32 / 2 - 1
                });
            }
        }
        self.boundary.extend(lips);
        (self.interfaces, self.edges) = (interfaces, Default::default());
    }
}

//! A tree of nested boxes, to find the few segments or triangles near a place without looking at them all.

use super::{Bounds, Point};

const BRANCHES: usize = 8;

/// A bounding volume hierarchy.
/// The items are sorted along a Z-curve, then boxed in eights, and those boxes in eights, up to the root.
#[derive(Clone, Debug)]
pub struct BoxTree {
    items: Vec<u32>,
    /// From the leaves up.
    levels: Vec<Vec<Bounds>>,
}

impl BoxTree {
    pub fn new(count: usize, bounds_of: impl Fn(usize) -> Bounds) -> Self {
        let whole = (0..count).map(&bounds_of).fold(Bounds::EMPTY, Bounds::union);
        let key = |item: usize| u64::from(z_order(bounds_of(item).center(), &whole)) << 32 | item as u64;
        let mut keys: Vec<u64> = (0..count).map(key).collect();
        keys.sort_unstable();
        let items: Vec<u32> = keys.iter().map(|&key| key as u32).collect();

        let leaf = |items: &[u32]| items.iter().map(|&i| bounds_of(i as usize)).fold(Bounds::EMPTY, Bounds::union);
        let mut levels: Vec<Vec<Bounds>> = vec![items.chunks(BRANCHES).map(leaf).collect()];
        while let Some(top) = levels.last().filter(|top| top.len() > 1) {
            let parent = |boxes: &[Bounds]| boxes.iter().copied().fold(Bounds::EMPTY, Bounds::union);
            levels.push(top.chunks(BRANCHES).map(parent).collect());
        }
        Self { items, levels }
    }

    /// The first answer from `visit`, which sees every item that meets `region`, and some of their neighbours.
    pub fn find<T>(&self, region: Bounds, mut visit: impl FnMut(usize) -> Option<T>) -> Option<T> {
        self.descend(self.levels.len() - 1, 0, &region, &mut visit)
    }

    /// Visits every item that meets `region`, and some of their neighbours.
    pub fn for_each(&self, region: Bounds, mut visit: impl FnMut(usize)) {
        self.find(region, |item| {
            visit(item);
            None::<()>
        });
    }

    fn descend<T>(
        &self,
        level: usize,
        first: usize,
        region: &Bounds,
        visit: &mut impl FnMut(usize) -> Option<T>,
    ) -> Option<T> {
        let nodes = self.levels[level].iter().enumerate().skip(first).take(BRANCHES);
        nodes.filter(|(_, bounds)| bounds.meets(region)).find_map(|(node, _)| match level {
            0 => self.items[node * BRANCHES..].iter().take(BRANCHES).find_map(|&item| visit(item as usize)),
            _ => self.descend(level - 1, node * BRANCHES, region, visit),
        })
    }
}

/// Interleaves the bits of the two coordinates, so that near numbers mean near points.
fn z_order(p: Point, whole: &Bounds) -> u32 {
    let [width, height] = whole.size();
    let spread = |axis: usize| {
        let cell = u32::from(((p[axis] - whole.min[axis]) / width.max(height) * 65_535.0) as u16);
        let steps = [(8, 0x00ff_00ff), (4, 0x0f0f_0f0f), (2, 0x3333_3333), (1, 0x5555_5555)];
        steps.into_iter().fold(cell, |bits, (shift, mask)| (bits | bits << shift) & mask)
    };
    spread(0) | spread(1) << 1
}

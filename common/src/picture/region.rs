//! A part of the domain as a bitmap, from which the 3D surface is hatched.

use crate::geometry::{Bounds, Point, cross, sub};

/// A square bitmap over a picture's own coordinates, in which the domain has diameter 1 and its centre at the origin.
pub struct Region {
    /// By rows from the least y: 255 inside, and 0 outside.
    pub cells: Vec<u8>,
}

impl Region {
    pub const SIDE: usize = 512;

    /// The union of convex polygons, in a domain with these bounds.
    pub fn of(polygons: &[Vec<Point>], bounds: Bounds) -> Self {
        let mut cells = vec![0; Self::SIDE * Self::SIDE];
        let on_grid = |p: &Point| sub(*p, bounds.center()).map(|x| (x / bounds.diameter() + 0.5) * Self::SIDE as f64);
        for polygon in polygons {
            let corners: Vec<Point> = polygon.iter().map(on_grid).collect();
            let Bounds { min, max } = Bounds::of(&corners);
            let span = |axis: usize| min[axis] as usize..(max[axis].ceil() as usize).min(Self::SIDE);
            for (i, j) in span(1).flat_map(|j| span(0).map(move |i| (i, j))) {
                let centre = [i as f64 + 0.5, j as f64 + 0.5];
                let sides = corners.iter().zip(corners.iter().cycle().skip(1));
                let mut turns = sides.map(|(&a, &b)| cross(sub(b, a), sub(centre, a)));
                if turns.clone().all(|turn| turn >= 0.0) || turns.all(|turn| turn <= 0.0) {
                    cells[j * Self::SIDE + i] = 255;
                }
            }
        }
        Self { cells }
    }

    pub fn contains(&self, point: Point) -> bool {
        let [i, j] = point.map(|x| (((x + 0.5) * Self::SIDE as f64) as usize).min(Self::SIDE - 1));
        self.cells[j * Self::SIDE + i] > 0
    }
}

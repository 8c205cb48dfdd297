//! The equilateral lattice that fills the inside of a mesh. It is fixed to the origin and not to the domain, so that
//! dragging the outline changes the mesh only along the sides that move.

use common::geometry::{Bounds, Point, distance_to_segment};

use super::outline::Outline;

/// How near a lattice point may be to the outline, in spacings. Above ½, none encroaches on a segment.
const MARGIN: f64 = 0.55;

/// A row and a column.
type Site = (i64, i64);

/// The points of the equilateral lattice that lie inside a domain.
#[derive(Default)]
pub struct Lattice {
    /// Row by row, from left to right.
    pub points: Vec<Point>,
    sites: Vec<Site>,
    spacing: f64,
}

/// The part of a lattice that is so deep inside that refinement should not reach it. Its triangles are known, so
/// only the band around it needs triangulating. Numbers are places in [`Lattice::points`].
#[derive(Default)]
pub struct Core {
    pub is_deep: Vec<bool>,
    /// The triangles that have a deep vertex.
    pub triangles: Vec<[u32; 3]>,
    /// The edges round them, with the band on the left.
    pub rim: Vec<[u32; 2]>,
}

impl Lattice {
    /// The lattice points inside the outline and clear of it. The work does not depend on the area of its bounds.
    pub fn inside(outline: &Outline, spacing: f64) -> Self {
        let height = row_height(spacing);
        let point = |(row, column): Site| [(column as f64 + shift(row)) * spacing, row as f64 * height];
        let columns =
            |row: i64, from: f64, to: f64| whole_numbers(from / spacing - shift(row), to / spacing - shift(row));

        let (mut crossings, mut too_near) = (Vec::new(), Vec::new());
        for (index, link) in outline.links.iter().enumerate() {
            let ([a, b], is_boundary) = (link.arc.ends, !outline.edge(index).is_inner());
            let Bounds { min, max } = Bounds::of([a, b]).grown(MARGIN * spacing);
            for row in whole_numbers(min[1] / height, max[1] / height) {
                let y = row as f64 * height;
                if is_boundary && (a[1] <= y) != (b[1] <= y) {
                    crossings.push((row, a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0])));
                }
                let sites = columns(row, min[0], max[0]).map(|column| (row, column));
                too_near.extend(sites.filter(|&site| distance_to_segment(point(site), a, b) < MARGIN * spacing));
            }
        }
        crossings.sort_unstable_by(|p, q| p.0.cmp(&q.0).then(p.1.total_cmp(&q.1)));
        too_near.sort_unstable();

        // Along a row, the domain lies between the first crossing and the second, the third and the fourth, and so on.
        let (spans, _) = crossings.as_chunks::<2>();
        let sites =
            spans.iter().flat_map(|&[(row, from), (_, to)]| columns(row, from, to).map(move |column| (row, column)));
        let sites: Vec<Site> = sites.filter(|site| too_near.binary_search(site).is_err()).collect();
        Self { points: sites.iter().copied().map(point).collect(), sites, spacing }
    }

    /// The core whose deep points are more than `depth` spacings from every point of the outline.
    pub fn core(&self, outline: &Outline, depth: f64) -> Core {
        if self.points.is_empty() {
            return Core::default();
        }
        let is_deep = self.deep_points(outline, depth * self.spacing);
        let deep = |site: u32| is_deep[site as usize];
        let (mut triangles, mut rim) = (Vec::with_capacity(2 * self.sites.len()), Vec::new());
        self.for_each_triangle(|[a, b, c]| {
            if deep(a) || deep(b) || deep(c) {
                triangles.push([a, b, c]);
                rim.extend([[b, a], [c, b], [a, c]].into_iter().filter(|&[from, to]| !deep(from) && !deep(to)));
            }
        });
        // An edge with the core on both sides is not on its rim.
        rim.sort_unstable();
        let rim = rim.iter().copied().filter(|&[from, to]| rim.binary_search(&[to, from]).is_err()).collect();
        Core { is_deep, triangles, rim }
    }

    fn deep_points(&self, outline: &Outline, reach: f64) -> Vec<bool> {
        let height = row_height(self.spacing);
        let mut is_deep = vec![true; self.sites.len()];
        for &[x, y] in &outline.points {
            for row in whole_numbers((y - reach) / height, (y + reach) / height) {
                let half_chord = (reach * reach - (row as f64 * height - y).powi(2)).abs().sqrt();
                let [from, to] =
                    [x - half_chord, x + half_chord].map(|x| (x / self.spacing - shift(row)).ceil() as i64);
                let first = self.sites.partition_point(|&site| site < (row, from));
                let near =
                    is_deep[first..].iter_mut().zip(&self.sites[first..]).take_while(|(_, site)| **site < (row, to));
                near.for_each(|(is_deep, _)| *is_deep = false);
            }
        }
        is_deep
    }

    /// Visits the equilateral triangles in order, each anticlockwise from its lowest-numbered vertex.
    fn for_each_triangle(&self, mut visit: impl FnMut([u32; 3])) {
        let find = |place: usize, site: Site| (self.sites.get(place) == Some(&site)).then_some(place as u32);
        let mut above = 0;
        for (here, &(row, column)) in self.sites.iter().enumerate() {
            let leftwards = (row + 1, column - 1 + (row & 1));
            while self.sites.get(above).is_some_and(|&site| site < leftwards) {
                above += 1;
            }
            let up_left = find(above, leftwards);
            let Some(up_right) = find(above + usize::from(up_left.is_some()), (row + 1, leftwards.1 + 1)) else {
                continue;
            };
            if let Some(right) = find(here + 1, (row, column + 1)) {
                visit([here as u32, right, up_right]);
            }
            if let Some(up_left) = up_left {
                visit([here as u32, up_right, up_left]);
            }
        }
    }
}

pub fn row_height(spacing: f64) -> f64 {
    spacing * 3f64.sqrt() / 2.0
}

/// Odd rows are moved along by half a spacing.
fn shift(row: i64) -> f64 {
    if row % 2 == 0 { 0.0 } else { 0.5 }
}

fn whole_numbers(from: f64, to: f64) -> std::ops::RangeInclusive<i64> {
    from.ceil() as i64..=to.floor() as i64
}

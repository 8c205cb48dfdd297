//! The equilateral lattice that fills the inside of a mesh. It is fixed to the origin and not to the domain, so that
//! dragging the outline changes the mesh only along the sides that move.

use super::outline::Outline;
use crate::geometry::{Bounds, Point, distance_to_segment};

/// How near a lattice point may be to the boundary, in spacings. Above ½, none encroaches on a segment.
const MARGIN: f64 = 0.55;

/// The lattice points inside the outline and clear of it. The work does not depend on the area of its bounds.
pub fn inside(outline: &Outline, spacing: f64) -> Vec<Point> {
    let height = spacing * 3f64.sqrt() / 2.0;
    let shift = |row: i64| if row % 2 == 0 { 0.0 } else { 0.5 };
    let point = |(row, column): (i64, i64)| [(column as f64 + shift(row)) * spacing, row as f64 * height];
    let columns = |row: i64, from: f64, to: f64| whole_numbers(from / spacing - shift(row), to / spacing - shift(row));

    let (mut crossings, mut too_near) = (Vec::new(), Vec::new());
    for [a, b] in outline.segments() {
        let Bounds { min, max } = Bounds::of([a, b]).grown(MARGIN * spacing);
        for row in whole_numbers(min[1] / height, max[1] / height) {
            let y = row as f64 * height;
            if (a[1] <= y) != (b[1] <= y) {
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
    sites.filter(|site| too_near.binary_search(site).is_err()).map(point).collect()
}

fn whole_numbers(from: f64, to: f64) -> std::ops::RangeInclusive<i64> {
    from.ceil() as i64..=to.floor() as i64
}

//! The shapes of the triangles: the constants of regularity and quasi-uniformity, and a histogram.

use serde::{Deserialize, Serialize};

use crate::figure::{Axis, Chart, Ink, Series, Stroke};
use crate::geometry::Point;
use crate::mesh::{Mesh, triangle};
use crate::message::msg;

const BINS: usize = 16;

/// The histogram reaches at least this far, so that a good mesh is seen to be good.
const LEAST_REACH: f64 = 4.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MeshQuality {
    /// The greatest h_K/ρ_K.
    pub regularity: f64,
    /// The least h_K over the greatest.
    pub quasi_uniformity: f64,
    /// In degrees.
    pub max_angle: f64,
    /// The corners of a triangle that has the greatest h_K/ρ_K.
    pub worst: [Point; 3],
    pub histogram: Histogram,
}

/// `counts[i]` triangles have h_K/ρ_K between `edges[i]` and `edges[i + 1]`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Histogram {
    pub edges: Vec<f64>,
    pub counts: Vec<usize>,
}

impl MeshQuality {
    pub fn of(mesh: &Mesh) -> Self {
        let (sizes, ratios) = (mesh.quality(), mesh.shape_ratios());
        let worst = (0..ratios.len()).max_by(|&a, &b| ratios[a].total_cmp(&ratios[b])).unwrap_or(0);
        let max_angle = (0..ratios.len()).map(|t| triangle::greatest_angle(mesh.corners(t))).fold(0.0, f64::max);
        Self {
            regularity: sizes.regularity,
            quasi_uniformity: sizes.min_h / sizes.h,
            max_angle: max_angle.to_degrees(),
            worst: mesh.corners(worst),
            histogram: Histogram::new(&ratios, sizes.regularity.max(LEAST_REACH)),
        }
    }

    /// The last bar is ringed, since one bad triangle among thousands would not show.
    pub fn chart(&self) -> Chart {
        let Histogram { edges, counts } = &self.histogram;
        let bar = |(ends, &count): (&[f64], &usize)| [(ends[0] * ends[1]).sqrt(), count as f64];
        let bars: Vec<Point> = edges.windows(2).zip(counts).map(bar).collect();
        let last = bars.iter().rfind(|bar| bar[1] > 0.0).copied();
        let range = edges.first().zip(edges.last()).map(|(&from, &to)| [from, to]);
        let ratio = Axis { range, ..Axis::log(msg!("quality.ratio")) };
        Chart::new(msg!("quality.histogram"), ratio, Axis::linear(msg!("quality.triangles")))
            .with(Series::new(None, bars, Stroke::Bars, Ink::Colour(0)))
            .with(Series::new(None, last.into_iter().collect(), Stroke::Rings, Ink::Colour(1)))
    }
}

impl Histogram {
    /// Bins of equal ratio, from √3, which is an equilateral triangle's, to `reach`.
    fn new(ratios: &[f64], reach: f64) -> Self {
        let least = 3_f64.sqrt();
        let width = (reach / least).ln() / BINS as f64;
        let mut counts = vec![0; BINS];
        ratios.iter().for_each(|ratio| counts[(((ratio / least).ln() / width) as usize).min(BINS - 1)] += 1);
        Self { edges: (0..=BINS).map(|i| least * (width * i as f64).exp()).collect(), counts }
    }
}

//! The weights and the points of rules on the triangle.

use super::gauss::gauss_legendre;
use crate::mesh::{Coordinates, ReferenceCell};

type Weighted = Vec<(f64, Coordinates)>;

/// Dunavant's symmetric rules, and beyond degree 8 Gauss points on rays from a vertex.
pub fn of_degree(degree: usize) -> Weighted {
    let centre = |weight: f64| vec![(weight, ReferenceCell::Triangle.centre())];
    let three = |weight: f64, a: f64| turns(weight, [1.0 - 2.0 * a, a, a]);
    let six =
        |weight: f64, a: f64, b: f64| [turns(weight, [a, b, 1.0 - a - b]), turns(weight, [b, a, 1.0 - a - b])].concat();
    match degree {
        0 | 1 => centre(1.0),
        2 => three(1.0 / 3.0, 1.0 / 6.0),
        3 | 4 => [
            three(0.223_381_589_678_011_47, 0.445_948_490_915_964_9),
            three(0.109_951_743_655_321_87, 0.091_576_213_509_770_74),
        ]
        .concat(),
        5 | 6 => [
            three(0.116_786_275_726_379_37, 0.249_286_745_170_910_43),
            three(0.050_844_906_370_206_82, 0.063_089_014_491_502_23),
            six(0.082_851_075_618_373_57, 0.053_145_049_844_816_945, 0.310_352_451_033_784_4),
        ]
        .concat(),
        7 | 8 => [
            centre(0.144_315_607_677_787_17),
            three(0.095_091_634_267_284_62, 0.459_292_588_292_723_2),
            three(0.103_217_370_534_718_24, 0.170_569_307_751_760_2),
            three(0.032_458_497_623_198_08, 0.050_547_228_317_030_98),
            six(0.027_230_314_174_434_993, 0.008_394_777_409_957_605, 0.263_112_829_634_638_1),
        ]
        .concat(),
        _ => fan([0, 1, 2].map(|r| ReferenceCell::Triangle.vertices()[r]), 1.0, degree, 1),
    }
}

/// Points that crowd towards the vertices, for integrands that are singular at one of them.
pub fn graded(degree: usize) -> Weighted {
    let cell = ReferenceCell::Triangle;
    let middle = [0, 1, 2].map(|side| cell.centre_of(cell.faces()[side]));
    let corner = |r: usize| fan([cell.vertices()[r], middle[(r + 1) % 3], middle[(r + 2) % 3]], 0.25, degree, 2);
    [fan(middle, 0.25, degree, 1), corner(0), corner(1), corner(2)].concat()
}

fn turns(weight: f64, [a, b, c]: [f64; 3]) -> Weighted {
    vec![(weight, [a, b, c, 0.0]), (weight, [c, a, b, 0.0]), (weight, [b, c, a, 0.0])]
}

/// Gauss points on rays from the first corner of a part of the triangle, at distances ρ = s^`power`.
fn fan([apex, from, to]: [Coordinates; 3], area: f64, degree: usize, power: usize) -> Weighted {
    let (rays, mut points) = (gauss_legendre(degree / 2 + 1), Vec::new());
    for (s, radial) in gauss_legendre((power * (degree + 2)).div_ceil(2)) {
        let rho = s.powi(power as i32);
        for &(t, angular) in &rays {
            let point = [0, 1, 2, 3].map(|r| (1.0 - rho) * apex[r] + rho * ((1.0 - t) * from[r] + t * to[r]));
            points.push((2.0 * area * rho * (power as f64 * rho / s) * radial * angular, point));
        }
    }
    points
}

use std::f64::consts::PI;

use super::*;
use crate::linalg::samples::*;
use crate::linalg::vector::dot;

#[track_caller]
fn assert_close(value: f64, exact: f64) {
    assert!((value - exact).abs() <= 1e-7 * exact.abs(), "{value:e} is not {exact:e}");
}

#[test]
fn the_laplacian_has_condition_cot_squared() {
    for (n, factor) in [(2, 1.0), (3, 1.0), (8, -1.0), (8, 1e250), (8, -1e-250), (100, 1.0)] {
        let found = extremes(&changed(&laplacian(n), |_, _, a| factor * a), true).unwrap();
        let exact = spectrum(n, [factor; 2]);
        assert_close(found.min, exact[0]);
        assert_close(found.max, exact[exact.len() - 1]);
        assert_close(found.condition.unwrap(), (PI / 2.0 / n as f64).tan().powi(-2));
        assert_eq!(found.negative, if factor < 0.0 { exact.len() } else { 0 });
    }
}

#[test]
fn the_wave_operator_is_counted_exactly() {
    for n in [2, 3, 4, 9, 16, 61] {
        let matrix = diffusion(n, true, |_, _| [1.0, -1.0]);
        let found = extremes(&matrix, true).unwrap();
        // The kernel has dimension n − 1, and the rest of the spectrum is symmetric.
        assert_eq!((found.negative, found.condition), ((n - 1) * (n - 2) / 2, None));
        assert_close(found.min, spectrum(n, [1.0, -1.0])[0]);
        assert_eq!(count_below(&matrix, 1e-9), Ok(found.negative + n - 1));
    }
}

#[test]
fn counts_follow_the_shift() {
    let (matrix, exact) = (diffusion(40, true, |_, _| [0.7, -1.0]), spectrum(40, [0.7, -1.0]));
    for shift in [-5.0, -0.6, 0.0, 1e-3, 2.0, 3.0] {
        assert_eq!(count_below(&matrix, shift), Ok(exact.partition_point(|&value| value < shift - 1e-12)));
    }
}

#[test]
fn counts_survive_symmetry_that_holds_only_to_round_off() {
    // The entries straddle a power of two, and the zeros of the lower triangle are not zero above it.
    let exact = diffusion(24, true, |_, _| [2.0, -1.9]);
    let mut entries: Vec<_> = exact.entries().map(|(i, j, a)| (i as u32, j as u32, a)).collect();
    entries.iter_mut().filter(|(i, j, _)| j > i && i % 3 != 0).for_each(|entry| entry.2 *= 1.0 - f64::EPSILON);
    entries.extend((0..400).flat_map(|i| [(i, i + 100, 1e-17), (i + 100, i, 0.0)]));
    let negative = spectrum(24, [2.0, -1.9]).partition_point(|&value| value < 0.0);
    assert_eq!(count_below(&Csr::from_triplets(exact.size(), &entries), 0.0), Ok(negative));
}

#[test]
fn multiple_eigenvalues_come_with_orthonormal_vectors() {
    let matrix = laplacian(20);
    let mass = changed(&matrix, |i, j, a| 1e-6 * (if i == j { 12.0 } else { 0.0 } - a));
    let exact: Vec<f64> = spectrum(20, [1.0; 2]).iter().map(|value| 1e6 * value / (12.0 - value)).collect();
    let pairs = nearest(&matrix, Some(&mass), 0.0, 6).unwrap();
    for (k, pair) in pairs.iter().enumerate() {
        assert_close(pair.value, exact[k]);
        let weighted = product(&mass, &pair.vector);
        let scaled: Vec<f64> = weighted.iter().map(|x| pair.value * x).collect();
        assert!(relative_error(&product(&matrix, &pair.vector), &scaled) < 1e-6);
        for (l, other) in pairs.iter().enumerate() {
            assert!((dot(&other.vector, &weighted) - f64::from(k == l)).abs() < 1e-10);
        }
    }
    assert_close(largest(&matrix, Some(&mass)).unwrap(), exact[exact.len() - 1]);
}

#[test]
fn kernels_are_found() {
    let neumann = diffusion(21, false, |_, _| [1.0; 2]);
    let pairs = nearest(&neumann, None, 0.0, 2).unwrap();
    assert!(pairs[0].value.abs() < 1e-13 && relative_error(&pairs[0].vector, &[0.05; 400]) < 1e-8);
    assert_close(pairs[1].value, 4.0 * (PI / 40.0).sin().powi(2));
    assert_eq!(extremes(&neumann, true).map(|found| (found.min, found.condition)), Ok((0.0, None)));

    let pairs = nearest(&diffusion(8, true, |_, _| [1.0, -1.0]), None, 0.0, 9).unwrap();
    assert_eq!(pairs.iter().filter(|pair| pair.value.abs() < 1e-12).count(), 7);
}

#[test]
fn a_penalty_does_not_hide_the_small_eigenvalues() {
    // Penalising the last row and column of unknowns leaves the grid that is one cell smaller.
    let penalised = |i: usize| i % 12 == 11 || i / 12 == 11;
    for shift in [0.0, 0.5] {
        let matrix = changed(&shifted(&laplacian(13), shift), |i, j, a| if i == j && penalised(i) { 1e12 } else { a });
        let (found, exact) = (extremes(&matrix, true).unwrap(), spectrum(12, [1.0; 2]));
        assert_close(found.min, exact[0] - shift);
        assert_eq!(found.negative, exact.partition_point(|&value| value < shift));
    }
}

#[test]
fn random_matrices_agree_with_dense_algebra() {
    for seed in 0..300 {
        let symmetric = seed % 5 < 3;
        let matrix = random(1 + seed as usize % 47, symmetric, seed);
        let full = dense(&matrix);
        let (values, singular) = (((&full + full.transpose()) / 2.0).symmetric_eigenvalues(), full.singular_values());
        let found = extremes(&matrix, symmetric).unwrap();
        assert!((found.min - values.min()).abs() + (found.max - values.max()).abs() < 1e-6, "seed {seed}");
        assert_eq!(found.negative, values.iter().filter(|&&value| value < -1e-11).count(), "seed {seed}");
        match found.condition {
            Some(condition) => assert_close(condition, singular.max() / singular.min()),
            None => assert!(singular.min() < 1e-11, "seed {seed}"),
        }
        if symmetric {
            let mut distances: Vec<f64> = values.iter().map(|value| (value - 1.0).abs()).collect();
            distances.sort_by(f64::total_cmp);
            for (pair, distance) in nearest(&matrix, None, 1.0, 5).unwrap().iter().zip(distances) {
                assert!(((pair.value - 1.0).abs() - distance).abs() < 1e-7, "seed {seed}");
            }
        }
    }
}

#[test]
fn empty_and_broken_matrices_do_not_panic() {
    let empty = identity(0);
    assert_eq!(extremes(&empty, true).map(|found| found.condition), Ok(None));
    assert_eq!((largest(&empty, None), count_below(&empty, 1.0)), (Ok(0.0), Ok(0)));
    assert!(nearest(&empty, None, 0.0, 3).unwrap().is_empty());
    assert_eq!(nearest(&identity(2), None, 1.0, 3).unwrap().len(), 2);
    assert_eq!(extremes(&shifted(&identity(2), f64::NAN), true), Err(Failure::Overflow));
    assert_eq!(largest(&identity(2), Some(&shifted(&identity(2), 1.0))), Err(Failure::Singular));
}

use super::direct::Direct;
use super::ordering::{bandwidth, factor_count, factor_pattern};
use super::samples::*;
use super::vector::noise;
use super::*;

/// Solves for a known rough solution, and returns the method and the error.
fn recover(matrix: &Csr, symmetric: bool) -> Result<(&'static str, f64), Failure> {
    let exact: Vec<f64> = noise(7).take(matrix.size()).collect();
    let mut solver = Solver::new(matrix.clone(), hints(symmetric, Vec::new()))?;
    let x = solver.solve(&product(matrix, &exact))?;
    Ok((solver.method(), relative_error(&x, &exact)))
}

#[track_caller]
fn assert_solved(matrix: &Csr, symmetric: bool, method: &str, tolerance: f64) {
    let (used, error) = recover(matrix, symmetric).unwrap();
    assert!(used == method && error < tolerance, "{used}: {error:e}");
}

/// Solves with a unit load, checks against the direct solver, and returns the method and its iterations.
#[track_caller]
fn against_direct(matrix: &Csr, prolongations: Vec<Prolongation>) -> (&'static str, usize) {
    let load = vec![1.0; matrix.size()];
    let mut solver = Solver::new(matrix.clone(), hints(true, prolongations)).unwrap();
    let exact = Direct::new(matrix, true).unwrap().solve_refined(matrix, &load);
    let error = relative_error(&solver.solve(&load).unwrap(), &exact);
    assert!(error < 1e-9, "{error:e} after {} iterations", solver.iterations());
    (solver.method(), solver.iterations())
}

fn island(jump: f64) -> impl Fn(f64, f64) -> [f64; 2] {
    move |x, y| [if (x - 0.5).hypot(y - 0.5) < 0.25 { jump } else { 1.0 }; 2]
}

#[test]
fn the_directed_edges_of_triangles_give_the_same_pattern() {
    // A square in two triangles, with one corner fixed. The boundary's edges go against those of the triangles.
    let (none, triangles) = (u32::MAX, [[0, 2, 1], [0, 1, u32::MAX]]);
    let found = Csr::pattern_of_directed_edges(3, &triangles, &[[2, 0], [1, 2], [none, 1], [0, none]]);
    assert_eq!(found, Csr::pattern(3, triangles.as_flattened(), 3));
}

#[test]
fn every_entry_is_found_in_rows_of_any_length() {
    let size = 100;
    let entries = (0..size).flat_map(|i| (0..=i).step_by(1 + i as usize % 2).map(move |j| (i, j, f64::from(1 + j))));
    let entries: Vec<_> = entries.collect();
    let matrix = Csr::from_triplets(size as usize, &entries);
    for (i, j) in (0..size).flat_map(|i| (0..size).map(move |j| (i, j))) {
        let is_stored = j <= i && (i % 2 == 0 || j % 2 == 0);
        assert_eq!(matrix.get(i as usize, j as usize), if is_stored { f64::from(1 + j) } else { 0.0 });
    }
}

#[test]
#[should_panic(expected = "the entry is in the pattern")]
fn adding_outside_the_pattern_fails_though_the_next_row_has_that_column() {
    Csr::pattern(8, &[0, 1, 2, 3, 4, 5, 6, 7], 2).add_to_row(1, &[0, 2], |_| 1.0);
}

#[test]
fn the_pattern_joins_rows_that_share_an_element() {
    let mut matrix = Csr::pattern(5, &[2, 0, 1, 3, u32::MAX, 2], 3);
    assert_eq!(matrix.starts, [0, 3, 6, 10, 12, 12]);
    assert_eq!(matrix.columns, [0, 1, 2, 0, 1, 2, 0, 1, 2, 3, 2, 3]);
    matrix.add(2, 3, 1.5);
    matrix.add(2, 3, 1.0);
    assert_eq!((matrix.get(2, 3), matrix.get(0, 3)), (2.5, 0.0));
}

#[test]
fn each_kind_of_matrix_gets_its_method() {
    let matrix = laplacian(20);
    assert_solved(&matrix, true, "cholesky", 1e-12);
    assert_solved(&changed(&matrix, |_, _, a| -a), true, "cholesky", 1e-12);
    assert_solved(&shifted(&matrix, 1.01), true, "lu", 1e-11);
    assert_solved(&changed(&matrix, |i, j, a| if j > i { a / 2.0 } else { a }), false, "lu", 1e-12);
    for symmetric in [true, false] {
        let mut empty = Solver::new(Csr::from_triplets(0, &[]), hints(symmetric, Vec::new())).unwrap();
        assert_eq!(empty.solve(&[]), Ok(Vec::new()));
    }
}

#[test]
fn singular_matrices_are_noticed_through_round_off() {
    for n in [3, 4, 7, 16, 33, 80] {
        let wave = diffusion(n, true, |x, y| [1.0 + 1e-15 * (40.0 * x * y).sin(), -1.0]);
        let neumann = diffusion(n, false, |x, y| [0.1 + x * y, 0.3 + x]);
        let resonant = |k: usize| shifted(&laplacian(n), spectrum(n, [1.0, 1.0])[k]);
        for (case, matrix) in [wave, neumann, resonant(0), resonant(3)].iter().enumerate() {
            for symmetric in [true, false] {
                let outcome = Solver::new(matrix.clone(), hints(symmetric, Vec::new()))
                    .and_then(|mut solver| solver.solve(&vec![1.0; matrix.size()]));
                assert_eq!(outcome.err(), Some(Failure::Singular), "case {case}, n = {n}");
            }
        }
    }
}

#[test]
fn bad_scaling_is_not_singularity() {
    let matrix = laplacian(24);
    for (symmetric, method) in [(true, "cholesky"), (false, "lu")] {
        for factor in [1e-290, 1e290] {
            assert_solved(&changed(&matrix, |_, _, a| factor * a), symmetric, method, 1e-12);
        }
        let robin = changed(&matrix, |i, j, a| if i == j && i < 23 { 1e18 } else { a });
        assert_solved(&robin, symmetric, method, 1e-12);
        assert_solved(&diffusion(24, true, |x, _| [(60.0 * x).exp(); 2]), symmetric, method, 1e-9);
        assert_solved(&diffusion(24, true, |_, _| [1e8, 1e-8]), symmetric, method, 1e-12);
        assert_solved(&diffusion(24, true, island(1e10)), symmetric, method, 1e-3);
    }
    let convection = changed(&matrix, |i, j, a| 1e-9 * a + f64::from(j == i + 1) - f64::from(i == j + 1));
    assert_solved(&convection, false, "lu", 1e-6);
}

#[test]
fn random_matrices_are_solved_or_truly_singular() {
    for seed in 0..600 {
        let symmetric = seed % 5 < 2;
        let matrix = random(1 + seed as usize % 23, symmetric, seed);
        let singular = dense(&matrix).singular_values().min() < 1e-11;
        match recover(&matrix, symmetric) {
            Ok((_, error)) => assert!(!singular && error < 1e-8, "seed {seed}"),
            Err(failure) => assert!(singular && failure == Failure::Singular, "seed {seed}"),
        }
    }
}

#[test]
fn a_large_matrix_with_an_empty_row_or_column_is_singular() {
    let matrix = laplacian(90);
    let no_row = changed(&matrix, |i, _, a| if i == 77 { 0.0 } else { a });
    let no_column = changed(&matrix, |_, j, a| if j == 77 { 0.0 } else { a });
    for matrix in [no_row, no_column, changed(&matrix, |_, _, _| 0.0)] {
        assert_eq!(recover(&matrix, false), Err(Failure::Singular));
    }
}

#[test]
fn numbers_out_of_range_are_refused() {
    for (n, bad) in [(4, f64::NAN), (4, f64::INFINITY), (80, f64::NAN)] {
        let matrix = changed(&laplacian(n), |i, j, a| if i + j == 1 { bad } else { a });
        assert_eq!(recover(&matrix, true), Err(Failure::Overflow));
    }
    let mut solver = Solver::new(Csr::from_triplets(1, &[(0, 0, 1e-300)]), Hints::default()).unwrap();
    assert_eq!(solver.solve(&[1e300]), Err(Failure::Overflow));
}

#[test]
fn multigrid_iterations_do_not_grow_with_the_mesh() {
    for n in [80, 160] {
        let matrix = diffusion(n, true, |x, y| [1.0 + x * y; 2]);
        for levels in [vec![], vec![refinement(n)], vec![refinement(n / 2), refinement(n)]] {
            let (method, iterations) = against_direct(&matrix, levels);
            assert!(method == "multigrid" && iterations <= 13, "{method}: {iterations}");
        }
    }
}

#[test]
fn the_coarse_matrix_from_edges_is_the_triple_product() {
    let mut matrix = shifted(&diffusion(16, true, |x, y| [1.0 + x * y, 3.0 - x]), -0.3);
    for n in [16, 8, 4] {
        let (quick, product) =
            (coarse_matrix::galerkin(&refinement(n), &matrix).unwrap(), refinement(n).galerkin(&matrix));
        assert!((dense(&quick) - dense(&product)).amax() < 1e-13 * dense(&product).amax());
        matrix = quick;
    }
    let far_apart = Csr::from_triplets(225, &[(0, 100, 1.0), (100, 0, 1.0)]);
    assert_eq!(coarse_matrix::galerkin(&refinement(16), &far_apart), None);
}

#[test]
fn multigrid_takes_any_sign_scale_and_load() {
    for factor in [-1.0, 1e-280, -1e280] {
        let matrix = changed(&laplacian(80), |_, _, a| factor * a);
        assert_eq!(against_direct(&matrix, Vec::new()).0, "multigrid");
        assert_solved(&matrix, true, "multigrid", 1e-9);
    }
    let mut solver = Solver::new(laplacian(80), hints(true, Vec::new())).unwrap();
    assert_eq!(solver.solve(&[0.0; 79 * 79]), Ok(vec![0.0; 79 * 79]));
}

#[test]
fn hard_coefficients_do_not_fool_multigrid() {
    let stripes = |x: f64, y: f64| [if (61.0 * x).sin() > 0.3 && (y - 0.5).abs() < 0.4 { 1e4 } else { 1.0 }; 2];
    let matrices = [
        diffusion(80, true, island(1e4)),
        diffusion(80, true, island(1e-10)),
        diffusion(80, true, island(1e10)),
        diffusion(80, true, stripes),
        diffusion(80, true, |_, _| [1.0, 1e-2]),
        diffusion(80, true, |_, _| [1.0, 1e-6]),
        changed(&laplacian(80), |i, j, a| if i == j && i < 79 { 1e12 } else { a }),
        changed(&laplacian(80), |i, j, a| if i == j { 8.0 } else { -a }),
    ];
    for matrix in &matrices {
        against_direct(matrix, Vec::new());
        against_direct(matrix, vec![refinement(40), refinement(80)]);
    }
}

#[test]
fn multigrid_leaves_indefinite_matrices_to_pivoting() {
    assert_eq!(against_direct(&shifted(&laplacian(80), 0.01), vec![refinement(80)]).0, "lu");
    assert_eq!(against_direct(&diffusion(80, true, |_, _| [1.0, -0.37]), Vec::new()).0, "lu");
}

#[test]
fn a_large_neumann_matrix_is_singular_even_with_a_compatible_load() {
    assert_eq!(recover(&diffusion(100, false, |x, y| [0.1 + x * y; 2]), true), Err(Failure::Singular));
}

#[test]
fn plain_conjugate_gradients_take_steps_in_proportion_to_n() {
    let steps = |matrix: Csr| conjugate_gradient_steps(&matrix, &vec![1.0; matrix.size()], 1e-8);
    let (coarse, fine) = (steps(laplacian(32)).unwrap(), steps(laplacian(64)).unwrap());
    assert!((fine as f64 / coarse as f64 - 2.0).abs() < 0.15, "{coarse}, {fine}");
    assert_eq!(steps(changed(&laplacian(32), |_, _, a| -a)), Some(coarse));
    assert_eq!(steps(shifted(&laplacian(32), 1.0)), None);
}

#[test]
fn numberings_change_bandwidth_and_fill_as_theory_says() {
    let renumber = |matrix: &Csr, order: fn(&Csr) -> Vec<u32>| matrix.permuted(&order(matrix));
    let natural = laplacian(31);
    let random = renumber(&natural, ordering::random);
    assert_eq!(bandwidth(&natural), 30);
    // The band fills completely, except in the first row of the grid.
    assert_eq!(factor_count(&natural), 870 * 31 + 59);
    assert!(bandwidth(&random) > 800);
    assert!(bandwidth(&renumber(&random, ordering::reverse_cuthill_mckee)) <= 31);
    assert!(factor_count(&renumber(&random, ordering::fill_reducing)) < factor_count(&natural) / 2);
    assert_eq!(factor_pattern(&natural, 1000), None);
}

#[test]
fn the_predicted_factor_is_that_of_dense_elimination() {
    for seed in 0..60 {
        let size = seed as usize / 2;
        let matrix = random(size, true, seed);
        for numbering in [ordering::random, ordering::reverse_cuthill_mckee, ordering::fill_reducing] {
            let mut order = numbering(&matrix);
            order.sort_unstable();
            assert!(order.into_iter().eq(0..size as u32));
        }
        // In an M-matrix nothing cancels.
        let definite = dense(&changed(&matrix, |_, _, _| -1.0)) + nalgebra::DMatrix::identity(size, size) * 99.0;
        let factor = definite.cholesky().unwrap().l().map(|x| f64::from(x != 0.0));
        assert_eq!(dense(&factor_pattern(&matrix, usize::MAX).unwrap()), factor);
        assert_eq!(factor_count(&matrix) as f64, factor.sum());
    }
}

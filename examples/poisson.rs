//! Solves −Δu = f on the unit square with quadratic elements: `cargo run --example poisson`.

use galerkin_lab::Refusal;
use galerkin_lab::engine::{Expression, Mesh, Space, dot, grad};

/// The L² error on a grid with this many cells each way.
fn error(cells: u32) -> Result<f64, Refusal> {
    let exact = Expression::parse("sin(πx) sin(πy)")?;
    let f = Expression::parse("2π² sin(πx) sin(πy)")?;

    let mesh = Mesh::unit_square(cells)?;
    let space = Space::new(&mesh, "P2")?;
    let (u, v) = (Expression::trial(), Expression::test());
    let system = space.assemble(&dot(&grad(&u), &grad(&v)), &(f * v), &exact)?;
    system.solve()?.l2_error(&exact)
}

fn main() -> Result<(), Refusal> {
    for cells in [4, 8, 16, 32] {
        println!("{cells:2} × {cells:2} cells: error {:.3e}", error(cells)?);
    }
    Ok(())
}

#[test]
fn the_error_falls_with_order_3() {
    assert!(((error(16).unwrap() / error(32).unwrap()).log2() - 3.0).abs() < 0.02);
}

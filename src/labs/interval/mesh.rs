//! A scene's grid, and the finer and coarser ones of a convergence study.

use crate::fem::line::Grid;
use crate::labs::{Observer, Report};
use crate::message::{Refusal, msg};
use crate::scene::{Scene, Site, limits};

pub const DEFAULT_CELLS: u32 = 8;

pub fn abscissae(sites: &[Site]) -> Vec<f64> {
    sites.iter().map(|&(Site::Line(x) | Site::Plane([x, _]))| x).collect()
}

/// The scene's interval; failing that, the span of its listed points; failing that, (0, 1).
pub fn interval(scene: &Scene) -> Result<[f64; 2], Refusal> {
    let ([a, b], field) = match (scene.interval, &abscissae(&scene.mesh.points)[..]) {
        (Some(interval), _) => (interval, "interval"),
        (None, &[first, .., last]) => ([first, last], "mesh.points"),
        _ => return Ok([0.0, 1.0]),
    };
    if a >= b {
        return Err(Refusal::new(field, msg!("line.interval-order")));
    }
    if !(1e-50..=1e50).contains(&(b - a)) || b - a < 1e-10 * a.abs().max(b.abs()) {
        return Err(Refusal::new(field, msg!("line.interval-scale")));
    }
    Ok([a, b])
}

/// The scene's grid, once it and its levels are known to be within the limits for this many unknowns a cell.
pub fn grid(scene: &Scene, per_cell: usize) -> Result<Grid, Refusal> {
    let (mesh, interval) = (&scene.mesh, interval(scene)?);
    let (cells, field) = match (mesh.cells, mesh.points.len()) {
        (Some(0), 0) => return Err(Refusal::new("mesh.cells", msg!("line.no-cells"))),
        (cells, 0) => (cells.unwrap_or(DEFAULT_CELLS) as usize, "mesh.cells"),
        (None, 1) => return Err(Refusal::new("mesh.points", msg!("line.no-cells"))),
        (None, points) => (points - 1, "mesh.points"),
        (Some(_), _) => return Err(Refusal::new("mesh", msg!("line.cells-or-points"))),
    };
    let refine = f64::from(mesh.refine);
    let halvings = refine + f64::from(scene.study.levels.unwrap_or(1).saturating_sub(1));
    for (field, halvings) in [(field, 0.0), ("mesh.refine", refine), ("study.levels", halvings)] {
        if cells as f64 * halvings.exp2() * per_cell as f64 > limits::UNKNOWNS as f64 {
            return Err(Refusal::new(field, msg!("line.too-many-unknowns", limit = limits::UNKNOWNS)));
        }
    }
    let first = if mesh.points.is_empty() { Grid::uniform(interval, cells) } else { listed(scene, interval)? };
    let least = |x: f64| (16.0 * f64::EPSILON * x.abs()).max(1e-40 * first.length()) * halvings.exp2();
    if let Some(ends) = first.vertices.windows(2).find(|ends| ends[1] - ends[0] < least(ends[1])) {
        return Err(Refusal::new(field, msg!("line.cell-too-narrow", x = ends[0])));
    }
    Ok(first.split(1 << mesh.refine))
}

fn listed(scene: &Scene, [a, b]: [f64; 2]) -> Result<Grid, Refusal> {
    let mut vertices = abscissae(&scene.mesh.points);
    let last = vertices.len() - 1;
    for (index, end) in [(0, a), (last, b)] {
        if (std::mem::replace(&mut vertices[index], end) - end).abs() > 1e-9 * (b - a) {
            return Err(Refusal::new("mesh.points", msg!("line.points-span", a = a, b = b)));
        }
    }
    match (1..=last).find(|&i| vertices[i] <= vertices[i - 1]) {
        Some(i) => Err(Refusal::new(format!("mesh.points.{i}"), msg!("line.points-order", x = vertices[i]))),
        None => Ok(Grid { vertices }),
    }
}

/// The report on the scene's grid, with the levels that its study asks for.
pub fn with_levels(
    scene: &Scene,
    grid: &Grid,
    observer: &mut dyn Observer,
    report_on: impl Fn(&Grid) -> Result<Report, Refusal>,
) -> Result<Report, Refusal> {
    let mut report = report_on(grid)?;
    let levels = scene.study.levels.unwrap_or(0);
    for level in 0..levels {
        observer.partial(&report);
        let stage = msg!("line.level", level = level as usize + 1, levels = levels as usize);
        observer.progress(stage, (f64::from(level) - f64::from(levels)).exp2());
        let next = if level == 0 { report.clone() } else { report_on(&grid.split(1 << level))? };
        report.push_level(next);
    }
    Ok(report)
}

/// Every other vertex.
pub fn coarsen(grid: &Grid) -> Grid {
    Grid { vertices: grid.vertices[..grid.cells()].iter().copied().step_by(2).chain([grid.interval()[1]]).collect() }
}

/// Five grids for a live chart, each the last one halved, this one among them. A large grid is the last.
pub fn ladder(grid: &Grid) -> Vec<Grid> {
    let mut grids = vec![grid.clone()];
    while grids.len() < 5 {
        match grids.last().filter(|finest| finest.cells() <= 512) {
            Some(finest) => grids.push(finest.split(2)),
            None => grids.insert(0, coarsen(&grids[0])),
        }
    }
    grids
}

//! One way to write each problem, so that two scenes can be compared by what they mean.

use super::{
    Boundary, Condition, Diffusion, IntervalMesh, IntervalScene, PlaneScene, Quotients, ResidualsScene, Scene,
    SideCondition, Text, USUAL_BULK, View, is_region_edge,
};
use crate::contour::ShapeId;
use crate::formula::{Formula, Scope};
use crate::geometry::Grid;

impl Scene {
    /// The same problem, mesh and method, with every default written out and without the view.
    /// Formulas stay as they were typed: compare them with [`Formula::agrees_with`].
    pub fn canonical(&self) -> Self {
        let (mut scene, scope) = (self.clone(), self.scope());
        *scene.view_mut() = View::default();
        or_default(scene.source_mut(), "1");
        or_default(scene.reaction_mut(), "0");
        match &mut scene {
            Self::Plane(scene) => plane(scene, &scope),
            Self::Line(scene) => scene.method = Some(scene.method()),
            Self::Residuals(scene) => residuals(scene),
            Self::Mixed(scene) => scene.pair = Some(scene.pair()),
        }
        scene.as_interval_mut().into_iter().for_each(|base| interval(base, &scope));
        scene
    }
}

fn or_default(formula: &mut Option<Text>, default: &str) {
    formula.get_or_insert_with(|| default.into());
}

/// Robin's condition with α = 0 is Neumann's.
fn condition(condition: Condition, scope: &Scope) -> Condition {
    let is_zero = |text: &Text| Formula::parse(&text.0, "", scope).is_ok_and(|alpha| alpha.as_constant() == Some(0.0));
    match condition {
        Condition::Robin(robin) if is_zero(&robin.alpha) => Condition::Neumann(robin.g),
        other => other,
    }
}

fn plane(scene: &mut PlaneScene, scope: &Scope) {
    let diagonal = |a: Text| [[a.clone(), "0".into()], ["0".into(), a]];
    scene.equation.a = Some(Diffusion::Matrix(match scene.equation.a.take() {
        None => diagonal("1".into()),
        Some(Diffusion::Scalar(a)) => diagonal(a),
        Some(Diffusion::Matrix(rows)) => rows,
    }));
    scene.equation.b.get_or_insert_with(|| ["0".into(), "0".into()]);
    scene.boundary = conditions_in_force(scene, scope);
    scene.edge_node.get_or_insert(0.5);

    // A plain grid that is refined is the grid with twice the cells each way.
    let mesh = &mut scene.mesh;
    if let Some(grid) = mesh.grid.filter(|_| !mesh.stagger && mesh.moved.is_empty() && mesh.brush.is_empty()) {
        mesh.grid = Some(grid.map(|cells| halved(cells, mesh.refine)));
        mesh.refine = 0;
    }
    scene.study.adapt.take_if(|adapt| adapt.steps == Some(0));
    scene.study.adapt.iter_mut().for_each(|adapt| _ = adapt.bulk.get_or_insert(USUAL_BULK));
    // The line of a cut only chooses what is shown.
    scene.study.cut = None;
}

/// An entry for each side of the domain. For a listed mesh, one for the whole boundary and then its exceptions.
fn conditions_in_force(scene: &PlaneScene, scope: &Scope) -> Vec<Boundary> {
    let entry = |names: &[String]| {
        let condition = match scene.condition_on(names) {
            SideCondition::Given(given) => condition(given, scope).into(),
            periodic => periodic,
        };
        Boundary { on: names[names.len() - 1].clone(), condition }
    };
    let Some(domain) = scene.domain.as_ref().filter(|_| scene.mesh.triangles.is_empty()) else {
        let exceptions = scene.boundary.rsplit(|entry| entry.on == "all").next().unwrap_or_default();
        return [entry(&["all".to_owned()])].into_iter().chain(exceptions.iter().cloned()).collect();
    };
    let sides =
        |id: ShapeId| (0..scene.chain(id).map_or(1, |chain| chain.courses.len())).map(move |side| id.names(Some(side)));
    let has_condition = |names: &Vec<String>| !is_region_edge(&names[0]) || scene.entry_on(names).is_some();
    domain.ids().flat_map(sides).filter(has_condition).map(|names| entry(&names)).collect()
}

/// How many cells there are once each has been halved `refine` times.
fn halved(cells: u32, refine: u32) -> u32 {
    cells.saturating_mul(2_u32.saturating_pow(refine))
}

fn interval(scene: &mut IntervalScene, scope: &Scope) {
    or_default(&mut scene.equation.k, "1");
    or_default(&mut scene.equation.b, "0");
    for end in [&mut scene.left, &mut scene.right] {
        *end = Some(condition(end.take().unwrap_or_default(), scope));
    }
    scene.interval = Some(scene.ends());
    if scene.mesh.points.len() < 2 || (Grid { vertices: scene.mesh.points.clone() }).is_uniform() {
        scene.mesh = IntervalMesh { cells: Some(scene.cell_count() as u32), ..IntervalMesh::default() };
    }
    scene.study.line.quotients.get_or_insert_with(Quotients::default);
    scene.study.line.nudges.retain(|nudge| nudge.by != 0.0);
    scene.study.line.nudges.sort_by(|a, b| a.at.total_cmp(&b.at));
}

fn residuals(scene: &mut ResidualsScene) {
    scene.method = Some(scene.method());
    scene.points = scene.collocation_points();
    scene.points.sort_by(f64::total_cmp);
    scene.family = scene.basis.is_empty().then(|| scene.family());
    or_default(&mut scene.weight, "1");
}

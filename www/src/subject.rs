//! The user's names for the parts of a scene, which refusals and lessons give as paths such as `boundary.0.neumann`.

use common::contour::ShapeId;
use common::message::{Message, Refusal, msg};
use common::scene::{PlaneMesh, Scene};

/// Paths with the message keys of their names. A path that is not listed takes the name of the part that holds it.
const NAMES: &[(&str, &str)] = &[
    ("lab", "subject.lab"),
    ("equation", "subject.equation"),
    ("equation.f", "symbol.f"),
    ("equation.A", "symbol.A"),
    ("equation.A.0.0", "symbol.A11"),
    ("equation.A.0.1", "symbol.A12"),
    ("equation.A.1.0", "symbol.A21"),
    ("equation.A.1.1", "symbol.A22"),
    ("equation.k", "line.k"),
    ("equation.b", "line.b"),
    ("equation.b.0", "symbol.b1"),
    ("equation.b.1", "symbol.b2"),
    ("equation.c", "symbol.c"),
    ("equation.sign", "subject.sign"),
    ("exact", "subject.exact"),
    ("derive_from", "subject.derive-from"),
    ("parameters", "subject.parameters"),
    ("domain", "subject.domain"),
    ("materials", "subject.materials"),
    ("sources", "subject.sources"),
    ("interval", "subject.interval"),
    ("boundary", "subject.boundary"),
    ("left", "subject.left"),
    ("right", "subject.right"),
    ("mesh", "subject.mesh"),
    ("mesh.cells", "subject.cells"),
    ("mesh.grid", "subject.cells"),
    ("mesh.size", "subject.size"),
    ("mesh.refine", "subject.refine"),
    ("mesh.points", "subject.nodes"),
    ("mesh.moved", "subject.nodes"),
    ("element", "subject.element"),
    ("edges", "subject.edges"),
    ("edge_node", "subject.edge-node"),
    ("quadrature", "subject.rule"),
    ("method", "subject.method"),
    ("pair", "subject.pair"),
    ("basis", "subject.basis"),
    ("family", "subject.basis"),
    ("points", "subject.points"),
    ("weight", "subject.weight"),
    ("study", "subject.study"),
    ("study.adapt", "subject.adapt"),
    ("study.line.quotients.function", "symbol.g"),
    ("view.inspect", "subject.function"),
];

/// What the user calls the part of the scene at `path`.
pub fn subject(scene: &Scene, path: &str) -> Message {
    let datum = |place: Message, keys: &[&str]| {
        let datum = Message::new(if keys.last() == Some(&"alpha") { "symbol.alpha" } else { "symbol.g" });
        msg!("subject.datum", datum = datum, place = place)
    };
    match (&path.split('.').collect::<Vec<_>>()[..], boundary_part(scene, path)) {
        (["boundary", _, keys @ ..], Some(part)) => datum(describe(&part), keys),
        ([end @ ("left" | "right"), keys @ ..], _) if formula_at(scene, path).is_some() => {
            datum(msg!(format!("subject.{end}-end")), keys)
        }
        (["materials", _, keys @ ..], _) if formula_at(scene, path).is_some() => {
            let (datum, region) =
                (subject(scene, &format!("equation.{}", keys.join("."))), material_region(scene, path));
            msg!("subject.datum", datum = datum, place = describe(&region.unwrap_or_default()))
        }
        (["sources", index, "strength"], _) => {
            let place = msg!("source.numbered", number = index.parse().map_or(1, |index: usize| index + 1));
            msg!("subject.datum", datum = msg!("symbol.q"), place = place)
        }
        (["domain", .., "curve" | "t", _], _) => msg!("subject.curve"),
        (["parameters", name], _) => msg!("subject.parameter", name = *name),
        (["basis", index], _) => msg!("subject.basis-function", index = index.parse().map_or(1, |i: usize| i + 1)),
        _ => {
            let listed = NAMES.iter().rfind(|(listed, _)| is_within(path, listed));
            Message::new(listed.map_or("subject.other", |(_, key)| key))
        }
    }
}

/// The refusal's message, after the name of the formula that it is about, if it is about one.
pub fn with_subject(scene: &Scene, refusal: &Refusal) -> Message {
    match formula_at(scene, &refusal.field) {
        Some(_) => msg!("subject.fault", subject = subject(scene, &refusal.field), cause = refusal.message.clone()),
        None => refusal.message.clone(),
    }
}

/// Whether `path` is `part` or lies inside it.
pub fn is_within(path: &str, part: &str) -> bool {
    path.strip_prefix(part).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

/// The part of the boundary whose condition holds `path`.
pub fn boundary_part(scene: &Scene, path: &str) -> Option<String> {
    let index: usize = path.strip_prefix("boundary.")?.split('.').next()?.parse().ok()?;
    Some(scene.as_plane()?.boundary.get(index)?.on.clone())
}

/// The region whose material holds `path`.
pub fn material_region(scene: &Scene, path: &str) -> Option<String> {
    let index: usize = path.strip_prefix("materials.")?.split('.').next()?.parse().ok()?;
    Some(scene.as_plane()?.materials.get(index)?.region.clone())
}

/// The text at `path`, if that is a formula which the user can type.
pub fn formula_at(scene: &Scene, path: &str) -> Option<String> {
    let mut scene = scene.clone();
    if let Scene::Plane(scene) = &mut scene {
        scene.mesh = PlaneMesh { size: scene.mesh.size.take(), ..PlaneMesh::default() };
    }
    let json: serde_json::Value = serde_json::from_str(&scene.to_json()).ok()?;
    let is_choice = ["lab", "element", "method", "pair"].contains(&path)
        || [".on", ".in", ".periodic"].iter().any(|key| path.ends_with(key));
    Some(json.pointer(&format!("/{}", path.replace('.', "/")))?.as_str()?.to_owned()).filter(|_| !is_choice)
}

/// The name of a part of the boundary, such as `outer.1`, in words for the user.
pub fn describe(name: &str) -> Message {
    match ShapeId::of_part(name) {
        Some((id, Some(side))) => msg!("boundary.side", shape = describe(&id.name()), side = side + 1),
        Some((ShapeId::Outer, _)) => msg!("boundary.outer"),
        Some((ShapeId::Hole(index), _)) => msg!("boundary.hole", hole = index + 1),
        Some((ShapeId::Region(index), _)) => msg!("boundary.region", number = index + 1),
        Some((ShapeId::Slit(index), _)) => msg!("boundary.slit", number = index + 1),
        None if name == "all" => msg!("boundary.all"),
        None => msg!("boundary.named", name = name),
    }
}

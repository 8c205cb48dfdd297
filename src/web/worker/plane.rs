//! The jobs behind the plane lab's picture.

use js_sys::{Float32Array, Uint32Array};

use super::Outbox;
use crate::geometry::{Point, lerp};
use crate::labs::{IS_WHOLE, plane::Session};
use crate::message::Refusal;
use crate::scene::{Field, Scene};
use crate::web::protocol::{Sight, Solved};

pub fn picture(session: &mut Session, scene: &Scene, field: Field, outbox: &mut Outbox) -> Result<(), Refusal> {
    let report = session.solve(scene, outbox)?;
    let picture = session.picture(field, outbox)?;
    let solved = Solved {
        report,
        field,
        bounds: picture.bounds,
        range: picture.range,
        pieces: picture.pieces,
        outline: if scene.mesh.triangles.is_empty() { Vec::new() } else { session.outline() },
        non_elliptic: session.non_elliptic_region(),
        overlay: if IS_WHOLE { session.overlay(&scene.study)? } else { Default::default() },
    };
    let arrays = [Float32Array::from(&picture.points[..]).into(), Uint32Array::from(&picture.triangles[..]).into()];
    outbox.answer_with(&solved, &arrays);
    Ok(())
}

/// Walks along the line of sight to where it first crosses the graph of the field.
pub fn value(session: &mut Session, field: Field, Sight { from, to }: Sight) -> Option<(Point, f64)> {
    const STEPS: u32 = 600;
    if from.0 == to.0 {
        return Some((from.0, session.value_at(field, from.0)?));
    }
    let mut was_above = None;
    (0..=STEPS).find_map(|step| {
        let share = f64::from(step) / f64::from(STEPS);
        let point = lerp(from.0, to.0, share);
        let value = session.value_at(field, point);
        let above = value.map(|value| from.1 + share * (to.1 - from.1) > value);
        let crossed = std::mem::replace(&mut was_above, above)? != above?;
        Some((point, value?)).filter(|_| crossed)
    })
}

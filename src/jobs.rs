//! The jobs that the page sends to a worker. Nothing here knows about browsers: `bin/worker` passes the messages.

use common::geometry::{Point, lerp};
use common::message::Refusal;
use common::picture::{FieldView, PictureFacts};
use common::protocol::{Job, Sight, Slot};
use common::scene::{Field, PlaneScene, Scene};
use serde_json::{Value, json};

use crate::formats;
use crate::formats::export::picture::Plot;
use crate::labs::plane::Session;
use crate::labs::{self, Exported};
pub use crate::labs::{Observer, Unobserved};
pub use crate::linalg::memory::with_limit as with_memory_limit;

/// Does one job at a time, and keeps its last problems solved so that the next job can reuse them.
#[derive(Default)]
pub struct Solver {
    /// One for each [`Slot`].
    sessions: [Session; 2],
}

/// The result of a job.
pub struct Answer {
    /// The result as JSON. A number that is not finite is null here, so the page cannot read it as a result.
    pub value: Value,
    pub arrays: Arrays,
}

/// The parts of an answer that are too large for JSON.
pub enum Arrays {
    None,
    Picture { points: Vec<f32>, triangles: Vec<u32> },
    File(Vec<u8>),
}

impl Solver {
    /// Does one job. `file` holds the bytes that came with it.
    pub fn run(&mut self, job: Job, file: &[u8], observer: &mut dyn Observer) -> Result<Answer, Refusal> {
        let main = &mut self.sessions[Slot::Main as usize];
        let value = match job {
            Job::Picture { scene, field, slot } => {
                return picture(&mut self.sessions[slot as usize], &scene, field, slot, observer);
            }
            Job::Export { scene, format, language } => {
                let Exported { bytes, warning } = labs::export(&scene, format, language, observer)?;
                return Ok(Answer { value: json!(warning), arrays: Arrays::File(bytes) });
            }
            Job::FieldsAsSvg(fields) => json!(fields_as_svg(&fields, file)),
            Job::Import(files) => import(&files, file)?,
            Job::Report(scene) => match &*scene {
                Scene::Plane(scene) => json!(main.solve(scene, observer)?),
                other => json!(labs::solve(other, observer)?),
            },
            Job::MainFigures(scene) => json!(labs::main_figures(&scene)?),
            Job::SideFigures(scene) => json!(labs::side_figures(&scene)?),
            Job::Value { sight, field, slot } => json!(value(&mut self.sessions[slot as usize], field, sight)),
            Job::Errors(scene) => json!(main.errors_by_level(&scene, observer)?),
            Job::Levels { scene, further } => json!(main.solve_levels(&scene, further, observer)?),
            Job::Numbers(requests) => {
                json!(requests.iter().map(|request| labs::numbers(request, main, observer)).collect::<Vec<_>>())
            }
            Job::Experiment { name, scene } => main.answer(&name, &scene, observer)?,
        };
        Ok(Answer { value, arrays: Arrays::None })
    }

    /// Uses an idle moment to make the next solve quicker, should only f or g change.
    pub fn prepare_for_new_data(&mut self) {
        self.sessions.iter_mut().for_each(Session::prepare_for_new_data);
    }
}

fn import(names_and_lengths: &[(String, usize)], mut bytes: &[u8]) -> Result<Value, Refusal> {
    let mut files = Vec::new();
    for (name, length) in names_and_lengths {
        files.push((name.as_str(), bytes.split_off(..*length).unwrap_or_default()));
    }
    let import = formats::open(&files)?;
    Ok(json!((import.scene.to_json(), import.is_whole_scene, import.notes)))
}

fn picture(
    session: &mut Session,
    scene: &PlaneScene,
    field: Field,
    slot: Slot,
    observer: &mut dyn Observer,
) -> Result<Answer, Refusal> {
    let report = match slot {
        Slot::Main => session.solve(scene, observer)?,
        Slot::Comparison => session.solve_with_laplacian(scene, observer)?,
    };
    let picture = session.picture(field, observer)?;
    let facts = PictureFacts {
        report,
        field,
        bounds: picture.bounds,
        range: picture.range,
        pieces: picture.pieces,
        outline: session
            .outline()
            .into_iter()
            .filter(|part| part.is_inner || !scene.mesh.triangles.is_empty())
            .collect(),
        regions: session.regions(),
        non_elliptic: session.non_elliptic_region(),
        overlay: session.overlay()?,
    };
    Ok(Answer { value: json!(facts), arrays: Arrays::Picture { points: picture.points, triangles: picture.triangles } })
}

/// Draws the arrays that the page shows, rather than solving again, since its scene may have moved on.
fn fields_as_svg(fields: &[(FieldView, [usize; 2])], arrays: &[u8]) -> Vec<String> {
    let mut words = arrays.as_chunks::<4>().0.iter().copied();
    let draw = |(view, lengths): &(FieldView, [usize; 2])| {
        let points: Vec<_> = words.by_ref().take(lengths[0]).map(f32::from_ne_bytes).collect();
        let triangles: Vec<_> = words.by_ref().take(lengths[1]).map(u32::from_ne_bytes).collect();
        Plot { view, points: &points, triangles: &triangles }.to_svg()
    };
    fields.iter().map(draw).collect()
}

/// Walks along the line of sight to where it first crosses the graph of the field.
fn value(session: &mut Session, field: Field, Sight { from, to }: Sight) -> Option<(Point, f64)> {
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

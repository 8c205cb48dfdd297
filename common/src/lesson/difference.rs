//! Where two scenes differ in meaning. How a default, a formula or a mesh is written makes no difference.

use serde_json::{Map, Value};

use super::patch::json;
use crate::formula::Formula;
use crate::geometry::{Bounds, Point};
use crate::scene::{Scene, Text};

/// The path of the first key that differs between two scenes of one lab, outside the paths in `ignored`.
pub fn first_difference(old: &Scene, new: &Scene, ignored: &[String]) -> Option<String> {
    // A parameter that only the new scene has matters only through the formulas that use it.
    let mut canonical = new.canonical();
    canonical.parameters_mut().retain(|name, _| old.parameters().contains_key(name));
    let comparison = Comparison { scenes: [old, new], points: sample_points(old), ignored };
    comparison.difference("", &json(&old.canonical()), &json(&canonical))
}

struct Comparison<'a> {
    scenes: [&'a Scene; 2],
    /// Where formulas are compared.
    points: Vec<Point>,
    ignored: &'a [String],
}

impl Comparison<'_> {
    fn difference(&self, path: &str, old: &Value, new: &Value) -> Option<String> {
        if old == new || self.ignored.iter().any(|ignored| ignored == path) {
            return None;
        }
        let mut keys = [old, new].into_iter().filter_map(Value::as_object).flat_map(Map::keys).peekable();
        if keys.peek().is_some() {
            let inner =
                |key: &String| self.difference(format!("{path}.{key}").trim_start_matches('.'), &old[key], &new[key]);
            return keys.find_map(inner);
        }
        let is_same = match (old, new) {
            (Value::Array(old), Value::Array(new)) => {
                old.len() == new.len()
                    && old.iter().zip(new).all(|(old, new)| self.difference(path, old, new).is_none())
            }
            (Value::String(old), Value::String(new)) => self.are_same_formula([old, new]),
            // Stretching an interval and shrinking it again leaves round-off in the points on it.
            _ => old.as_f64().zip(new.as_f64()).is_some_and(|(old, new)| (old - new).abs() <= 1e-12 * old.abs()),
        };
        (!is_same).then(|| path.to_owned())
    }

    fn are_same_formula(&self, texts: [&str; 2]) -> bool {
        match [0, 1].map(|k| Formula::parse(texts[k], "", &self.scenes[k].scope())) {
            [Ok(old), Ok(new)] => old.agrees_with(&new, &self.points),
            _ => texts.iter().all(|&text| Text::from(text).is_auto()),
        }
    }
}

/// Points that fill the interval, or the domain's bounds, evenly. Irrational steps keep them off any lattice.
fn sample_points(scene: &Scene) -> Vec<Point> {
    let bounds = match scene {
        Scene::Plane(scene) => {
            scene.contours().map_or_else(|| Bounds::of(scene.mesh.points.iter()), |domain| domain.bounds())
        }
        _ => Bounds::of(scene.as_interval().into_iter().flat_map(|base| base.ends()).map(|x| [x, 0.0])),
    };
    let steps = [2_f64.sqrt(), 3_f64.sqrt()];
    let point = |n| [0, 1].map(|axis| bounds.min[axis] + bounds.size()[axis] * (f64::from(n) * steps[axis]).fract());
    (1..=200).map(point).collect()
}

//! The npm package: `solve(scene)`.

use js_sys::{Error, Function, JSON, Reflect};
use wasm_bindgen::prelude::*;

use crate::message::{Refusal, msg};
use crate::scene::Scene;

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = include_str!("api.d.ts");

/// Solves a scene, given as an object or as JSON text. Bad input throws an `Error` with a `field`.
#[wasm_bindgen(unchecked_return_type = "Report")]
pub fn solve(#[wasm_bindgen(unchecked_param_type = "Scene | string")] scene: &JsValue) -> Result<JsValue, JsValue> {
    let report = read(scene).and_then(|scene| crate::solve(&scene)).map_err(thrown)?;
    JSON::parse(&serde_json::to_string(&report).map_err(JsError::from)?)
}

fn read(scene: &JsValue) -> Result<Scene, Refusal> {
    // JSON would write NaN as null, and null reads as "not given".
    let keep_non_finite = Closure::<dyn Fn(JsValue, JsValue) -> JsValue>::new(|_, value: JsValue| {
        value.as_f64().filter(|number| !number.is_finite()).map_or(value, |number| vec![number.to_string()].into())
    });
    let replacer: &Function = keep_non_finite.as_ref().unchecked_ref();
    let text = scene.as_string().or_else(|| JSON::stringify_with_replacer(scene, replacer).ok()?.as_string());
    Scene::from_json(&text.ok_or_else(|| Refusal::new("scene", msg!("api.not-json")))?)
}

fn thrown(refusal: Refusal) -> JsValue {
    let error = Error::new(&refusal.to_string());
    _ = Reflect::set(&error, &"field".into(), &refusal.field().into());
    error.into()
}

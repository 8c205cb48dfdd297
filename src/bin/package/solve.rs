//! `solve(scene)`, the one function that the package exports.

use common::message::{Language, msg};
use galerkin_lab::Scene;
use js_sys::{Error, Function, JSON, Reflect};
use serde::Serialize;
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = include_str!("../../../npm/types.d.ts");

/// Solves a scene, given as an object or as JSON text. Bad input throws an `Error` with a `field`.
#[wasm_bindgen(unchecked_return_type = "Report")]
pub fn solve(#[wasm_bindgen(unchecked_param_type = "Scene | string")] scene: &JsValue) -> Result<JsValue, JsValue> {
    let text = json_text(scene).ok_or_else(|| error("scene", &msg!("api.not-json").text(Language::English)))?;
    let report = Scene::from_json(&text).and_then(|scene| galerkin_lab::solve(&scene));
    let report = report.map_err(|refusal| error(refusal.field(), &refusal.to_string()))?;
    Ok(report.serialize(&Serializer::json_compatible())?)
}

fn json_text(scene: &JsValue) -> Option<String> {
    // An object is read as the JSON that it would be saved as, which also refuses one that contains itself.
    // JSON would write NaN as null, and null reads as "not given".
    let keep_non_finite = Closure::<dyn Fn(JsValue, JsValue) -> JsValue>::new(|_, value: JsValue| {
        value.as_f64().filter(|number| !number.is_finite()).map_or(value, |number| vec![number.to_string()].into())
    });
    let replacer: &Function = keep_non_finite.as_ref().unchecked_ref();
    scene.as_string().or_else(|| JSON::stringify_with_replacer(scene, replacer).ok()?.as_string())
}

fn error(field: &str, message: &str) -> JsValue {
    let error = Error::new(message);
    _ = Reflect::set(&error, &"field".into(), &field.into());
    error.into()
}

//! The functions of `database.js`, which keeps works and meshes in IndexedDB. Each fails if storage is full or blocked.

use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_namespace = workDatabase)]
extern "C" {
    #[wasm_bindgen(catch)]
    pub async fn list() -> Result<JsValue, JsValue>;

    #[wasm_bindgen(catch)]
    pub async fn mesh(key: &str) -> Result<JsValue, JsValue>;

    #[wasm_bindgen(catch)]
    pub async fn save(work: JsValue, owner: &str, alone: bool, mesh: &JsValue) -> Result<JsValue, JsValue>;

    #[wasm_bindgen(catch)]
    pub async fn forget(work: JsValue) -> Result<JsValue, JsValue>;
}

//! Prints the JSON Schemas of the scene and the report, for `scripts/generate-types.mjs`.

use galerkin_common::schema;

fn main() {
    println!("{}", serde_json::json!({"scene": schema::scene(), "report": schema::report()}));
}

//! JSON Schemas of the scene and the report, made from their types. `scripts/generate-types.mjs` writes them out.

use std::borrow::Cow;

use schemars::generate::SchemaSettings;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde_json::{Value, json};

use crate::geometry::Point;
use crate::message::Message;
use crate::report::{Norm, Norms, Report};
use crate::scene::{
    Boundary, IntervalScene, Lab, LineScene, MixedScene, PlaneScene, ResidualsScene, Robin, ShapeSide, Text, VERSION,
};

/// What [`crate::scene::Scene::from_json`] reads.
pub fn scene() -> Value {
    let mut generator = SchemaSettings::draft07().for_deserialize().into_generator();
    let base = IntervalScene::json_schema(&mut generator).to_value();
    let mut labs = Vec::new();
    for lab in Lab::ALL {
        let (name, own) = match lab {
            Lab::Plane => ("PlaneScene", PlaneScene::json_schema(&mut generator)),
            Lab::Line => ("LineScene", LineScene::json_schema(&mut generator)),
            Lab::Residuals => ("ResidualsScene", ResidualsScene::json_schema(&mut generator)),
            Lab::Mixed => ("MixedScene", MixedScene::json_schema(&mut generator)),
        };
        let header = json!({"version": {"const": VERSION}, "lab": {"const": lab.name()}});
        let parts = [Some(&header), (lab != Lab::Plane).then(|| &base["properties"]), own.get("properties")];
        let properties: serde_json::Map<_, _> =
            parts.into_iter().flatten().filter_map(Value::as_object).flat_map(Clone::clone).collect();
        let schema = json!({"type": "object", "properties": properties, "required": ["version", "lab"], "additionalProperties": false});
        generator.definitions_mut().insert(name.to_owned(), schema);
        labs.push(json!({"$ref": format!("#/definitions/{name}")}));
    }
    json!({
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "Scene",
        "description": "One problem for Galerkin Lab.",
        "oneOf": labs,
        "definitions": generator.take_definitions(true),
    })
}

/// What solving a scene writes.
pub fn report() -> Value {
    SchemaSettings::draft07().for_serialize().into_generator().into_root_schema_for::<Report>().to_value()
}

impl JsonSchema for Text {
    fn schema_name() -> Cow<'static, str> {
        "Formula".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        let description =
            "Text in the formula language, a number, or \"auto\" where the value can be derived from `exact`.";
        json_schema!({"type": ["string", "number"], "description": description})
    }
}

impl JsonSchema for Boundary {
    fn schema_name() -> Cow<'static, str> {
        "Boundary".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let (formula, robin) = (generator.subschema_for::<Text>(), generator.subschema_for::<Robin>());
        let side = json_schema!({"type": "string"});
        let kinds = [("dirichlet", &formula), ("neumann", &formula), ("robin", &robin), ("periodic", &side)].map(|(kind, data)| {
            let properties = json!({"on": {"type": "string"}, kind: data});
            json!({"type": "object", "properties": properties, "required": ["on", kind], "additionalProperties": false})
        });
        json_schema!({"description": "A condition on a named part of the boundary.", "oneOf": kinds})
    }
}

impl JsonSchema for ShapeSide {
    fn schema_name() -> Cow<'static, str> {
        "ShapeSide".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let pair = generator.subschema_for::<[Text; 2]>();
        let (line, arc) = (generator.subschema_for::<[Point; 2]>(), generator.subschema_for::<[Point; 3]>());
        let kinds = [json!({"line": line}), json!({"arc": arc}), json!({"curve": pair, "t": pair})].map(|properties| {
            let keys: Vec<&String> = properties.as_object().into_iter().flat_map(|keys| keys.keys()).collect();
            json!({"type": "object", "properties": properties, "required": keys, "additionalProperties": false})
        });
        let description = "A straight side, an arc of a circle through three points, or the curve (x(t), y(t)).";
        json_schema!({"description": description, "oneOf": kinds})
    }
}

/// A report that leaves the solver has its messages in words.
impl JsonSchema for Message {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        "Message".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({"type": "string"})
    }
}

impl JsonSchema for Norms {
    fn schema_name() -> Cow<'static, str> {
        "Norms".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let norms = Norm::json_schema(generator).to_value();
        let names = norms["enum"].as_array().into_iter().flatten().filter_map(Value::as_str);
        let properties: serde_json::Map<_, _> =
            names.map(|name| (name.to_owned(), json!({"type": "number"}))).collect();
        json_schema!({"type": "object", "properties": properties})
    }
}

//! A JSON document as it was written. Unlike `serde_json::Value`, it keeps repeated keys, so that they can be
//! refused, and it is compact enough for a listed mesh of two million triangles.

use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};

use crate::formula::quoted;
use crate::message::{Message, msg, number};

#[derive(Debug)]
pub enum Json {
    Null,
    Bool(bool),
    Number(f64),
    Text(Box<str>),
    List(Box<[Json]>),
    Object(Vec<(Box<str>, Json)>),
}

impl Json {
    pub fn get(&self, key: &str) -> Option<&Self> {
        let Self::Object(entries) = self else { return None };
        entries.iter().find(|entry| *entry.0 == *key).map(|entry| &entry.1)
    }

    /// Removes the key at a path through objects, and returns a document that holds that key alone.
    pub fn extract(&mut self, path: &[String]) -> Option<Self> {
        let (Self::Object(entries), [key, rest @ ..]) = (self, path) else { return None };
        let index = entries.iter().position(|entry| *entry.0 == **key)?;
        let value = if rest.is_empty() { entries.remove(index).1 } else { entries[index].1.extract(rest)? };
        Some(Self::Object(vec![(key.as_str().into(), value)]))
    }

    /// The value in a few words, for a refusal.
    pub fn described(&self) -> Message {
        match self {
            Self::Null => msg!("scene.found-literal", value = "null"),
            Self::Bool(value) => msg!("scene.found-literal", value = value.to_string()),
            Self::Number(value) => msg!("scene.found-literal", value = number::brief(*value, 12)),
            Self::Text(text) => msg!("scene.found-text", text = quoted(text.chars())),
            Self::List(items) => msg!("scene.found-list", length = items.len()),
            Self::Object(_) => msg!("scene.an-object"),
        }
    }
}

impl<'de> Deserialize<'de> for Json {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Builder)
    }
}

struct Builder;

impl<'de> Visitor<'de> for Builder {
    type Value = Json;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("JSON")
    }

    fn visit_unit<E>(self) -> Result<Json, E> {
        Ok(Json::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Json, E> {
        Ok(Json::Bool(value))
    }

    fn visit_i64<E>(self, value: i64) -> Result<Json, E> {
        Ok(Json::Number(value as f64))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Json, E> {
        Ok(Json::Number(value as f64))
    }

    fn visit_f64<E>(self, value: f64) -> Result<Json, E> {
        Ok(Json::Number(value))
    }

    fn visit_str<E>(self, text: &str) -> Result<Json, E> {
        Ok(Json::Text(text.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Json, A::Error> {
        std::iter::from_fn(|| list.next_element().transpose()).collect::<Result<_, _>>().map(Json::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut object: A) -> Result<Json, A::Error> {
        std::iter::from_fn(|| object.next_entry().transpose()).collect::<Result<_, _>>().map(Json::Object)
    }
}

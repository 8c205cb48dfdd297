//! Hands a [`Json`] document to serde, and notes the path to whatever goes wrong.
//!
//! It is stricter than `serde_json`, which would take a list for an object or the last of two equal keys.
//! It is kinder in one way: 4.0 is a whole number.

use std::collections::HashSet;
use std::slice;

use serde::de::value::{MapAccessDeserializer, StrDeserializer};
use serde::de::{DeserializeOwned, DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use super::json::Json;
use super::mismatch::Mismatch;
use crate::formula::quoted;
use crate::message::{Message, msg};

type Read<T> = Result<T, Mismatch>;

impl Json {
    /// Goes on if this is the kind of value that is `wanted`.
    fn visit_if<'de, V: Visitor<'de>>(&self, fits: bool, wanted: &'static str, visitor: V) -> Read<V::Value> {
        if fits { self.deserialize_any(visitor) } else { Err(Mismatch::expected(Message::new(wanted), self)) }
    }

    fn whole(&self) -> Read<u32> {
        match *self {
            Self::Number(value) if value > f64::from(u32::MAX) => {
                Err(Mismatch::new(msg!("scene.too-great", value = value)))
            }
            Self::Number(value) if value >= 0.0 && value.fract() == 0.0 => Ok(value as u32),
            _ => Err(Mismatch::expected(msg!("scene.a-whole-number"), self)),
        }
    }
}

impl<'de> Deserializer<'de> for &Json {
    type Error = Mismatch;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        match self {
            Json::Null => visitor.visit_unit(),
            Json::Bool(value) => visitor.visit_bool(*value),
            Json::Number(value) if value.fract() == 0.0 && value.abs() < 1e15 => visitor.visit_i64(*value as i64),
            Json::Number(value) => visitor.visit_f64(*value),
            Json::Text(text) => visitor.visit_str(text),
            Json::List(items) => visitor.visit_seq(Items { items, next: 0 }),
            Json::Object(entries) => visitor.visit_map(Entries::new(entries)),
        }
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        self.visit_if(matches!(self, Json::Bool(_)), "scene.true-or-false", visitor)
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        self.visit_if(matches!(self, Json::Number(_)), "scene.a-number", visitor)
    }

    fn deserialize_u32<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_u32(self.whole()?)
    }

    /// A `usize`, which has 32 bits in the browser, and must read the same everywhere.
    fn deserialize_u64<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        self.deserialize_u32(visitor)
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        self.visit_if(matches!(self, Json::Text(_)), "scene.a-text", visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        if matches!(self, Json::Null) { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Read<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        self.visit_if(matches!(self, Json::List(_)), "scene.a-list", visitor)
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, length: usize, visitor: V) -> Read<V::Value> {
        match self {
            Json::List(items) if items.len() == length => self.deserialize_any(visitor),
            _ => Err(Mismatch::expected(msg!("scene.a-list-of", length = length), self)),
        }
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        self.visit_if(matches!(self, Json::Object(_)), "scene.an-object", visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Read<V::Value> {
        self.deserialize_map(visitor)
    }

    /// A choice is a word, as `"P2"` is, or an object with one key, as `{"neumann": "0"}` is.
    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, known: &'static [&'static str], visitor: V) -> Read<V::Value> {
        let one_key = || Mismatch::new(msg!("scene.exactly-one", keys = known.join(", ")));
        match self {
            Json::Text(word) if known.contains(&&**word) => {
                visitor.visit_enum(StrDeserializer::<Mismatch>::new(word)).map_err(|_| one_key())
            }
            Json::Text(word) => visitor.visit_enum(StrDeserializer::new(word)),
            Json::Object(entries) => match entries.iter().find(|entry| !known.contains(&&*entry.0)) {
                Some((key, _)) => Err(Mismatch::unknown_field(key, known).under(key)),
                None if entries.len() == 1 => visitor.visit_enum(MapAccessDeserializer::new(Entries::new(entries))),
                None => Err(one_key()),
            },
            _ => Err(Mismatch::expected(msg!("scene.one-of", known = known.join(", ")), self)),
        }
    }

    serde::forward_to_deserialize_any! {
        i8 i16 i32 i64 i128 u8 u16 u128 f32 char str bytes byte_buf unit unit_struct tuple_struct identifier ignored_any
    }
}

/// An object whose keys belong to several structs. Serde's `flatten` would lose the path to a fault.
pub struct SharedObject<'a> {
    entries: &'a [(Box<str>, Json)],
    known: Vec<&'static str>,
}

impl<'a> SharedObject<'a> {
    pub fn new(document: &'a Json) -> Read<Self> {
        let Json::Object(entries) = document else { return Err(Mismatch::expected(msg!("scene.an-object"), document)) };
        Ok(Self { entries, known: Vec::new() })
    }

    /// Allows keys that have been read elsewhere.
    pub fn allowing(mut self, keys: &[&'static str]) -> Self {
        self.known.extend(keys);
        self
    }

    /// Reads a struct from those keys that it has.
    pub fn read<T: DeserializeOwned>(&mut self) -> Read<T> {
        T::deserialize(self)
    }

    pub fn refuse_other_keys(self) -> Read<()> {
        let other = self.entries.iter().find(|entry| !self.known.contains(&&*entry.0));
        other.map_or(Ok(()), |(key, _)| Err(Mismatch::unknown(key, &self.known).under(key)))
    }
}

impl<'de> Deserializer<'de> for &mut SharedObject<'_> {
    type Error = Mismatch;

    fn deserialize_struct<V: Visitor<'de>>(self, _: &str, keys: &'static [&'static str], visitor: V) -> Read<V::Value> {
        self.known.extend(keys);
        visitor.visit_map(Entries { only: Some(keys), ..Entries::new(self.entries) })
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_map(Entries::new(self.entries))
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option unit unit_struct
        newtype_struct seq tuple tuple_struct map enum identifier ignored_any
    }
}

struct Items<'a> {
    items: &'a [Json],
    next: usize,
}

impl<'de> SeqAccess<'de> for Items<'_> {
    type Error = Mismatch;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Read<Option<S::Value>> {
        let index = self.next;
        self.next += 1;
        let read = |item| seed.deserialize(item).map_err(|error: Mismatch| error.about(item).under(index));
        self.items.get(index).map(read).transpose()
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.items.len().saturating_sub(self.next))
    }
}

struct Entries<'a> {
    rest: slice::Iter<'a, (Box<str>, Json)>,
    current: (&'a str, &'a Json),
    seen: HashSet<&'a str>,
    /// If present, the other keys are passed over.
    only: Option<&'static [&'static str]>,
}

impl<'a> Entries<'a> {
    fn new(entries: &'a [(Box<str>, Json)]) -> Self {
        Self { rest: entries.iter(), current: ("", &Json::Null), seen: HashSet::new(), only: None }
    }
}

impl<'de> MapAccess<'de> for Entries<'_> {
    type Error = Mismatch;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Read<Option<S::Value>> {
        let is_wanted = |entry: &&(Box<str>, Json)| self.only.is_none_or(|only| only.contains(&&*entry.0));
        let Some((key, value)) = self.rest.find(is_wanted) else { return Ok(None) };
        self.current = (key, value);
        if !self.seen.insert(key) {
            return Err(Mismatch::new(msg!("scene.repeated-key", key = quoted(key.chars()))).under(key));
        }
        seed.deserialize(StrDeserializer::new(key)).map(Some).map_err(|error: Mismatch| error.under(key))
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Read<S::Value> {
        let (key, value) = self.current;
        seed.deserialize(value).map_err(|error| error.about(value).under(key))
    }
}

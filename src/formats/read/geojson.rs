//! GeoJSON: the polygons of a geometry, a feature or a collection.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use common::geometry::{Point, signed_area};
use common::message::{Refusal, msg};
use common::scene::{limits, without_comments};
use serde_json::Value;

use super::drawing::{self, Figure, Paint};
use super::file::File;
use super::outcome::{Geometry, Notes, note_list, refuse, too_many_vertices};
use super::piece::Piece;
use super::text::excerpt;

/// Far more than the vertices of the largest outline need. Parsed values take much more memory than their text.
const MOST_VALUES: usize = 100 * limits::OUTLINE_VERTICES;

#[derive(Default)]
struct Reader {
    figures: Vec<Figure>,
    /// Each feature is a zone.
    names: Vec<String>,
    left_out: BTreeSet<String>,
    has_altitudes: bool,
}

/// Whether a JSON text is a map rather than a scene.
pub fn is_meant(text: &str) -> bool {
    let has = |word: &str| text.contains(&format!("\"{word}\""));
    has("type")
        && ["coordinates", "features", "geometry", "arcs"].into_iter().any(has)
        && !(has("lab") && has("version"))
}

pub fn read(file: &File, notes: &mut Notes) -> Result<Geometry, Refusal> {
    if file.text().matches([',', '[']).count() > MOST_VALUES {
        return Err(too_many_vertices());
    }
    let root: Value = serde_json::from_str(&without_comments(file.text()))
        .map_err(|error| refuse(msg!("import.malformed", format = "GeoJSON", line = error.line())))?;
    if root["type"] == "Topology" {
        return Err(refuse(msg!("import.foreign", format = "TopoJSON", advice = msg!("import.convert-map"))));
    }
    let mut reader = Reader::default();
    reader.object(&root)?;
    let Reader { mut figures, mut names, left_out, has_altitudes } = reader;
    if figures.is_empty() {
        return Err(refuse(msg!("import.no-polygons")));
    }
    note_list(notes, "import.left-out", left_out);
    notes.extend(has_altitudes.then(|| msg!("import.altitudes")));
    if names.len() == 1 {
        names.clear();
    }
    // Features have no order, so a smaller one goes on top of a larger, which would hide it.
    let area = |figure: &Figure| {
        let outer: Vec<Point> = figure.loops.iter().take(1).flatten().map(|piece| piece.ends[0]).collect();
        signed_area(&outer).abs()
    };
    figures.sort_by_cached_key(|figure| Reverse(area(figure).to_bits()));
    drawing::geometry(&figures, &names, notes)
}

impl Reader {
    fn object(&mut self, object: &Value) -> Result<(), Refusal> {
        let coordinates = &object["coordinates"];
        let is_closed = |line: &[Value]| line.len() > 3 && line.first() == line.last();
        match object["type"].as_str().unwrap_or_default() {
            "FeatureCollection" => list(&object["features"])?.iter().try_for_each(|feature| self.object(feature)),
            "GeometryCollection" => list(&object["geometries"])?.iter().try_for_each(|part| self.object(part)),
            "Feature" => {
                let name = ["name", "Name", "NAME"].into_iter().find_map(|key| object["properties"][key].as_str());
                self.names.push(name.map_or_else(|| (self.names.len() + 1).to_string(), str::to_owned));
                if object["geometry"].is_null() { Ok(()) } else { self.object(&object["geometry"]) }
            }
            "Polygon" => self.polygon(list(coordinates)?),
            "MultiPolygon" => list(coordinates)?.iter().try_for_each(|rings| self.polygon(list(rings)?)),
            "LineString" if is_closed(list(coordinates)?) => self.polygon(std::slice::from_ref(coordinates)),
            kind @ ("Point" | "MultiPoint" | "LineString" | "MultiLineString") => {
                self.left_out.insert(kind.to_owned());
                Ok(())
            }
            _ => Err(unexpected(&object["type"])),
        }
    }

    fn polygon(&mut self, rings: &[Value]) -> Result<(), Refusal> {
        let mut loops = Vec::new();
        for ring in rings {
            let points: Vec<Point> =
                list(ring)?.iter().map(|position| self.point(position)).collect::<Result<_, _>>()?;
            loops.push(points.iter().zip(points.iter().cycle().skip(1)).map(|(&a, &b)| Piece::line([a, b])).collect());
        }
        self.figures.push(Figure { loops, is_even_odd: true, paint: Paint::Fill(self.names.len().saturating_sub(1)) });
        Ok(())
    }

    fn point(&mut self, position: &Value) -> Result<Point, Refusal> {
        self.has_altitudes |= position[2].as_f64().is_some_and(|altitude| altitude != 0.0);
        position[0].as_f64().zip(position[1].as_f64()).map(Into::into).ok_or_else(|| unexpected(position))
    }
}

fn list(value: &Value) -> Result<&[Value], Refusal> {
    value.as_array().map(Vec::as_slice).ok_or_else(|| unexpected(value))
}

fn unexpected(value: &Value) -> Refusal {
    refuse(msg!("import.geojson-value", found = excerpt(&value.to_string())))
}

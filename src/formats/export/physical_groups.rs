//! The physical groups of a Gmsh file: one for each name of a curve, and one for each name of a region.

use std::collections::{BTreeMap, BTreeSet};

use super::put;
use crate::mesh::Mesh;

pub struct Groups<'a> {
    curves: BTreeMap<&'a str, usize>,
    surfaces: BTreeMap<&'a str, usize>,
    /// The group of the cells that are in no region, if there are any.
    rest: Option<usize>,
    /// The groups of each tag's cells.
    of_tags: Vec<Vec<usize>>,
}

impl<'a> Groups<'a> {
    pub fn new(mesh: &'a Mesh) -> Self {
        let parts: BTreeSet<_> = mesh.boundary.iter().chain(&mesh.interfaces).map(|edge| edge.part).collect();
        let tags: BTreeSet<_> = (0..mesh.cell_count()).map(|cell| mesh.cell_tag(cell) as usize).collect();
        let names_of = |tag: usize| mesh.regions.get(tag).map_or(&[][..], Vec::as_slice);
        let curves = numbered(parts.into_iter().flat_map(|part| &mesh.parts[part as usize].names), 1);
        let surfaces = numbered(tags.iter().flat_map(|&tag| names_of(tag)), curves.len() + 1);
        let rest = tags.iter().any(|&tag| names_of(tag).is_empty()).then_some(curves.len() + surfaces.len() + 1);
        let groups = |tag: usize| match names_of(tag) {
            [] => rest.into_iter().collect(),
            names => names.iter().filter_map(|name| surfaces.get(name.as_str()).copied()).collect(),
        };
        let of_tags = (0..mesh.regions.len().max(1)).map(groups).collect();
        Self { curves, surfaces, rest, of_tags }
    }

    pub fn of_curve(&self, name: &str) -> usize {
        self.curves[name]
    }

    pub fn of_tag(&self, tag: u32) -> &[usize] {
        &self.of_tags[tag as usize]
    }

    /// The section `$PhysicalNames`. A region and its edge have one name, in two dimensions.
    pub fn names(&self) -> String {
        let mut taken: BTreeSet<String> = self.curves.keys().chain(self.surfaces.keys()).map(|&n| n.into()).collect();
        let mut unused = |mut name: String| {
            while !taken.insert(name.clone()) {
                name.push('_');
            }
            name
        };
        let mut file = String::new();
        put!(file, "$PhysicalNames\n{}", self.curves.len() + self.surfaces.len() + self.rest.iter().len());
        for (dimension, groups) in [(1, &self.curves), (2, &self.surfaces)] {
            for (&name, tag) in groups {
                // The format has no way to escape these.
                let plain = name.replace(|char: char| char.is_control() || matches!(char, '"' | '\\'), "_");
                put!(file, "{dimension} {tag} \"{}\"", if plain == name { plain } else { unused(plain) });
            }
        }
        if let Some(tag) = self.rest {
            put!(file, "2 {tag} \"{}\"", unused("domain".to_owned()));
        }
        file + "$EndPhysicalNames\n"
    }
}

/// Numbers the names in the order in which they first come.
fn numbered<'a>(names: impl Iterator<Item = &'a String>, first: usize) -> BTreeMap<&'a str, usize> {
    let mut numbers = BTreeMap::new();
    for name in names {
        let next = first + numbers.len();
        numbers.entry(name.as_str()).or_insert(next);
    }
    numbers
}

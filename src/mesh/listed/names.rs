//! The named curves and regions of a listed mesh. Edges share a part, and triangles a tag, if they share all their names.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use common::message::{Refusal, msg};
use common::scene::ListedMesh;

use crate::mesh::{Face, Mesh, Part, PartKind};

/// The names of each edge that has any, by its ends in increasing order.
pub type EdgeNames<'a> = BTreeMap<[u32; 2], Vec<&'a str>>;

pub fn key([a, b]: [u32; 2]) -> [u32; 2] {
    [a.min(b), a.max(b)]
}

/// `renumbered` is the new number of each point that a triangle uses.
pub fn of_edges<'a>(listed: &'a ListedMesh, renumbered: &[Option<u32>]) -> EdgeNames<'a> {
    let mut given = EdgeNames::new();
    for (name, edges) in listed.names.iter() {
        for ends in edges.iter().filter_map(|&[a, b]| Some([renumbered[a as usize]?, renumbered[b as usize]?])) {
            let list = given.entry(key(ends)).or_default();
            if list.last() != Some(&name.as_str()) {
                list.push(name);
            }
        }
    }
    given
}

/// The names of the regions of each tag, as [`Mesh::listed`] numbers the tags.
pub fn region_names(listed: &ListedMesh) -> Result<Vec<Vec<String>>, Refusal> {
    Ok(tags(listed)?.0)
}

/// The names of each tag, in order with the empty list first, and the tag of each triangle.
pub fn tags(listed: &ListedMesh) -> Result<(Vec<Vec<String>>, Vec<u32>), Refusal> {
    if listed.regions.is_empty() {
        return Ok(Default::default());
    }
    // Each set of names is a smaller set with one more name.
    let (mut sets, mut tags) = (vec![None::<(usize, &str)>], vec![0; listed.triangles.len()]);
    for (name, triangles) in listed.regions.iter() {
        let (first_new, mut with_name) = (sets.len(), HashMap::new());
        for &triangle in triangles {
            let unknown = || msg!("mesh.bad-triangle", index = triangle.to_string(), count = listed.triangles.len());
            let tag = tags.get_mut(triangle as usize).ok_or_else(|| Refusal::new("mesh.regions", unknown()))?;
            if *tag < first_new {
                *tag = *with_name.entry(*tag).or_insert_with_key(|&smaller| {
                    sets.push(Some((smaller, name)));
                    sets.len() - 1
                });
            }
        }
    }
    let names_of = |set: usize| {
        let steps = std::iter::successors(sets[set], |&(smaller, _)| sets[smaller]);
        steps.map(|(_, name)| name.to_owned()).collect::<BTreeSet<_>>().into_iter().collect::<Vec<_>>()
    };
    let used: BTreeSet<usize> = tags.iter().copied().chain([0]).collect();
    let ordered: BTreeMap<Vec<String>, usize> = used.into_iter().map(|set| (names_of(set), set)).collect();
    let places: HashMap<usize, u32> = ordered.values().copied().zip(0..).collect();
    Ok((ordered.into_keys().collect(), tags.iter().map(|set| places[set]).collect()))
}

impl Mesh {
    /// Until now a boundary edge's `part` is its loop. A given name such as `outer` wins over the same name made up for
    /// a loop. Inner edges that have a name, or are between two regions, become interfaces.
    pub(super) fn name_parts(&mut self, loops: &[String], given: &EdgeNames, lips: &BTreeSet<[u32; 2]>) {
        let names_of = |face: &Face| given.get(&key(self.ends(face))).cloned().unwrap_or_default();
        let taken: BTreeSet<&str> = self.boundary.iter().flat_map(names_of).collect();
        let on_boundary = self.boundary.iter().map(|edge| match loops[edge.part as usize].as_str() {
            _ if lips.contains(&self.ends(edge)) => (*edge, PartKind::Slit, names_of(edge)),
            own if taken.contains(own) => (*edge, PartKind::Boundary, names_of(edge)),
            own => (*edge, PartKind::Boundary, [vec![own], names_of(edge)].concat()),
        });
        let mut is_named = vec![false; self.vertex_count()];
        given.keys().for_each(|&[vertex, _]| is_named[vertex as usize] = true);
        let inner = self.inner_faces().filter_map(|[face, other]| {
            let names = if is_named[key(self.ends(&face))[0] as usize] { names_of(&face) } else { Vec::new() };
            (!names.is_empty() || self.cell_tag(face.cell()) != self.cell_tag(other.cell())).then_some((
                face,
                PartKind::Inner,
                names,
            ))
        });
        let faces: Vec<_> = on_boundary.chain(inner).collect();

        let mut numbers = BTreeMap::new();
        self.boundary.clear();
        for (face, kind, names) in faces {
            let part = *numbers.entry((kind, names)).or_insert_with_key(|(_, names)| {
                self.parts.push(Part { names: names.iter().map(|&name| name.to_owned()).collect(), kind });
                self.parts.len() as u32 - 1
            });
            if kind == PartKind::Inner { &mut self.interfaces } else { &mut self.boundary }.push(Face { part, ..face });
        }
    }
}

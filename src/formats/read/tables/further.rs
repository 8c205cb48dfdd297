//! The tables beside a mesh's nodes and cells: parts of its boundary, the materials of its cells, or values.

use std::collections::BTreeSet;

use common::message::{Refusal, msg};

use super::super::groups::Label;
use super::super::listing::Listing;
use super::super::numbering::Numbering;
use super::super::outcome::{Notes, refuse};
use super::layouts::{self, Layout};
use super::matrix::Matrix;
use super::{Role, Sheet};

/// The ends of each edge, and its label.
type Edges = Vec<([u32; 2], Option<Label>)>;

/// A mesh to which such tables are added.
pub struct Target<'a> {
    listing: &'a mut Listing,
    numbering: &'a Numbering,
    /// Every side of every triangle, with its ends in order. An edge inside the mesh is there twice.
    sides: Vec<[u32; 2]>,
    /// For each triangle, the row of cells that it comes from.
    owners: Vec<usize>,
    /// Whether the tables of cells number their rows, as the others then do too.
    is_numbered: bool,
}

impl<'a> Target<'a> {
    pub fn new(listing: &'a mut Listing, numbering: &'a Numbering, cells: &[(&Sheet, Layout)]) -> Self {
        let sides = listing.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
        let mut sides: Vec<_> = sides.map(|[a, b]| [a.min(b), a.max(b)]).collect();
        sides.sort_unstable();
        let rows = cells.iter().flat_map(|(_, layout)| layout.matrix.rows().map(|_| layout.columns.len()));
        let owners = rows.enumerate().flat_map(|(row, nodes)| std::iter::repeat_n(row, 1 + usize::from(nodes == 4)));
        let is_numbered = cells.iter().all(|(_, layout)| layout.is_numbered());
        Self { listing, numbering, sides, owners: owners.collect(), is_numbered }
    }

    /// Edges or nodes get `name`. A note tells of any reading that the table's shape leaves in doubt.
    pub fn add(&mut self, sheet: &Sheet, name: &str, notes: &mut Notes) -> Result<(), Refusal> {
        let (matrix, own) = (&sheet.matrix, || Label::Name(name.to_owned()));
        let (nodes, cells) = (self.listing.points.len(), self.owners.last().map_or(0, |last| last + 1));
        let (list, is_boundary) = (matrix.as_list(), sheet.role == Some(Role::Boundary));
        let is_whole = matrix.has_indices(0..matrix.width);
        let mut note = |key| notes.push(sheet.file.about(msg!(key)));

        let is_labels = sheet.role == Some(Role::Regions) || (is_whole && 2 * distinct(list) <= list.len());
        if list.len() == cells && is_labels && !is_boundary {
            note("import.cell-labels");
            let mut owners = self.owners.iter().zip(0..);
            return owners.try_for_each(|(&row, triangle)| self.listing.regions.add(list[row], triangle));
        }
        if list.len() == nodes && list.contains(&1.0) && list.iter().all(|flag| [0.0, 1.0].contains(flag)) {
            note("import.node-flags");
            let mut flagged = list.iter().zip(0..).filter(|&(&flag, _)| flag == 1.0);
            return flagged.try_for_each(|(_, node)| self.listing.nodes.add(own(), node));
        }

        let (mut edges, mut listed) = (self.edges(matrix), self.nodes(list));
        if edges.is_some() && listed.is_some() && list.len() > 2 && distinct(list) == list.len() {
            // `1 2 3` is three nodes, or an edge with its number or its label.
            note(if self.is_numbered { "import.row-as-edge" } else { "import.row-as-nodes" });
            edges = edges.filter(|_| self.is_numbered);
        }
        if let Some(edges) = edges {
            for (ends, label) in edges {
                [own()].into_iter().chain(label).try_for_each(|label| self.listing.edges.add(label, ends))?;
            }
            return Ok(());
        }
        let is_one_each =
            |count| list.len() == count || (!is_whole && [matrix.height(), matrix.width].contains(&count));
        let is_nodes = listed.is_some() && 2 * distinct(list) > list.len();
        if !is_boundary && !is_nodes && (is_one_each(nodes) || is_one_each(cells)) {
            note("import.values-table");
            return Ok(());
        }
        if listed.is_none() {
            listed = self.nodes_with_values(matrix).inspect(|_| note("import.node-values"));
        }
        let listed = listed.filter(|_| sheet.role != Some(Role::Regions)).ok_or_else(|| self.refusal(sheet))?;
        listed.into_iter().try_for_each(|node| self.listing.nodes.add(own(), node))
    }

    fn node(&self, number: f64) -> Option<u32> {
        self.numbering.find(number as u64).filter(|_| number >= 0.0 && number.fract() == 0.0)
    }

    fn nodes(&self, numbers: &[f64]) -> Option<Vec<u32>> {
        numbers.iter().map(|&number| self.node(number)).collect::<Option<_>>().filter(|_| !numbers.is_empty())
    }

    /// Edges with a slip in them must not pass for these, so the values have to be unlike the numbers of nodes.
    fn nodes_with_values(&self, matrix: &Matrix) -> Option<Vec<u32>> {
        if matrix.width != 2 || !matrix.names.is_empty() {
            return None;
        }
        let (numbers, values): (Vec<f64>, Vec<f64>) = matrix.rows().map(|row| (row[0], row[1])).unzip();
        let like_nodes: Vec<f64> = values.into_iter().filter(|&value| self.node(value).is_some()).collect();
        self.nodes(&numbers).filter(|_| 2 * distinct(&like_nodes) <= numbers.len())
    }

    /// The rows as pairs of nodes, if those exist.
    fn pairs(&self, layout: &Layout) -> Option<Edges> {
        layout.labelled_rows().map(|(ends, label)| Some(([self.node(ends[0])?, self.node(ends[1])?], label))).collect()
    }

    /// Edges on the boundary are a likelier reading than edges inside.
    fn edges(&self, matrix: &Matrix) -> Option<Edges> {
        let uses = |&([a, b], _): &([u32; 2], _)| {
            let edge = [a.min(b), a.max(b)];
            self.sides.partition_point(|&other| other <= edge) - self.sides.partition_point(|&other| other < edge)
        };
        let readings = layouts::of_edges(matrix).into_iter().filter_map(|layout| self.pairs(&layout));
        readings
            .filter(|edges| edges.iter().all(|edge| uses(edge) > 0))
            .min_by_key(|edges| edges.iter().map(uses).max())
    }

    /// Edges between nodes that no cell has are not at fault themselves.
    fn refusal(&self, sheet: &Sheet) -> Refusal {
        let used: BTreeSet<u32> = self.listing.triangles.as_flattened().iter().copied().collect();
        let layouts = layouts::of_edges(&sheet.matrix);
        let mut ends =
            layouts.iter().find_map(|layout| self.pairs(layout)).into_iter().flatten().flat_map(|edge| edge.0);
        match self.listing.unused_nodes() {
            1.. if ends.any(|node| !used.contains(&node)) => {
                refuse(msg!("import.needs-more-elements", file = sheet.file.title()))
            }
            _ => sheet.file.blame(refuse(msg!("import.not-edges"))),
        }
    }
}

fn distinct(values: &[f64]) -> usize {
    values.iter().map(|value| value.to_bits()).collect::<BTreeSet<_>>().len()
}

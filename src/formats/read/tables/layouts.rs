//! The ways in which the columns of a table may hold nodes, cells or edges. The likelier come first.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::ops::Range;

use super::super::groups::Label;
use super::matrix::Matrix;

/// One way to read a table: some columns of data, which a row's number may precede and a label may follow.
#[derive(Clone)]
pub struct Layout<'a> {
    pub matrix: Cow<'a, Matrix>,
    pub columns: Range<usize>,
    pub label: Option<usize>,
}

impl Layout<'_> {
    pub fn is_numbered(&self) -> bool {
        self.columns.start > 0
    }

    /// The data and the label of each row.
    pub fn rows(&self) -> impl Iterator<Item = (&[f64], Option<f64>)> {
        self.matrix.rows().map(|row| (&row[self.columns.clone()], self.label.map(|column| row[column])))
    }

    /// The same, with a row's name as its label.
    pub fn labelled_rows(&self) -> impl Iterator<Item = (&[f64], Option<Label>)> {
        let name = |row: usize| self.matrix.names.get(row).cloned().map(Label::Name);
        self.rows().enumerate().map(move |(row, (data, label))| (data, name(row).or(label.map(Label::from))))
    }

    fn has_distinct_nodes(&self) -> bool {
        let is_distinct = |nodes: &[f64]| (1..nodes.len()).all(|k| !nodes[..k].contains(&nodes[k]));
        self.matrix.has_indices(self.columns.clone()) && self.rows().all(|(nodes, _)| is_distinct(nodes))
    }

    fn distinct_values(&self, columns: Range<usize>) -> BTreeSet<u64> {
        self.matrix.rows().flat_map(|row| &row[columns.clone()]).map(|&value| value as u64).collect()
    }
}

/// The layouts with one of these numbers of columns of data.
fn layouts<'a>(matrix: &'a Matrix, counts: &[usize]) -> Vec<Layout<'a>> {
    let (mut layouts, labels) = (Vec::new(), usize::from(matrix.names.is_empty()));
    for matrix in matrix.orientations() {
        for start in [1, 0].into_iter().filter(|&start| start == 0 || matrix.is_numbered()) {
            for end in
                counts.iter().map(|count| start + count).filter(|end| (*end..=end + labels).contains(&matrix.width))
            {
                let label = (end < matrix.width).then_some(end);
                layouts.push(Layout { matrix: matrix.clone(), columns: start..end, label });
            }
        }
    }
    layouts
}

/// x and y. A further column is a z, or else a marker.
pub fn of_nodes(matrix: &Matrix) -> Vec<Layout<'_>> {
    let mut found = layouts(matrix, &[2]);
    found.retain(|layout| layout.matrix.height() >= 3);
    found
}

/// Triangles of three nodes or six, or quadrilaterals.
pub fn of_cells(matrix: &Matrix) -> Vec<Layout<'_>> {
    // A few labels repeat, where a fourth corner is hardly ever the same.
    let has_corners = |layout: &Layout| {
        let Range { start, end } = layout.columns;
        end - start == 3
            || (layout.has_distinct_nodes() && 4 * layout.distinct_values(end - 1..end).len() >= layout.matrix.height())
    };
    let mut found = layouts(matrix, &[6, 4, 3]);
    found.retain(|layout| layout.matrix.has_indices(layout.columns.clone()) && has_corners(layout));
    found
}

pub fn of_edges(matrix: &Matrix) -> Vec<Layout<'_>> {
    // MATLAB's PDE Toolbox has the number of the side in the fifth of seven rows.
    let toolbox = matrix.orientations().filter(|matrix| matrix.width == 7);
    let mut found: Vec<_> = toolbox.map(|matrix| Layout { matrix, columns: 0..2, label: Some(4) }).collect();
    found.extend(layouts(matrix, &[2]));
    // A few edges could pass for many things if their table were turned on its side.
    found.retain(|layout| {
        layout.has_distinct_nodes() && (layout.matrix.width <= matrix.width || layout.matrix.width == 7)
    });
    found
}

/// Whether whole numbers are joined up as the nodes of cells or of edges are, and as coordinates hardly ever are.
pub fn is_connectivity(matrix: &Matrix) -> bool {
    let is_mesh = |layout: &Layout| {
        let (nodes, cells) = (layout.distinct_values(layout.columns.clone()), layout.matrix.height());
        let has_no_gaps = nodes.first().zip(nodes.last()).is_some_and(|(&a, &b)| a <= 1 && b - a < nodes.len() as u64);
        layout.has_distinct_nodes() && has_no_gaps && nodes.len() <= cells * (layout.columns.len() - 2) + 2
    };
    let is_chain = |layout: &Layout| {
        let mut uses: HashMap<u64, usize> = HashMap::new();
        layout.rows().flat_map(|(ends, _)| ends).for_each(|&node| *uses.entry(node as u64).or_default() += 1);
        let starts: HashSet<u64> = layout.rows().map(|(ends, _)| ends[0] as u64).collect();
        let links = layout.rows().filter(|(ends, _)| starts.contains(&(ends[1] as u64))).count();
        let is_long = layout.matrix.height() > 3 || !uses.contains_key(&0);
        is_long && uses.values().all(|&uses| uses <= 2) && 2 * links >= layout.matrix.height()
    };
    // A short list of vertices is too easily something else when it is transposed.
    let is_upright = |layout: &&Layout| layout.matrix.width == matrix.width || matrix.width > 4;
    of_cells(matrix).iter().filter(is_upright).any(is_mesh) || of_edges(matrix).iter().filter(is_upright).any(is_chain)
}

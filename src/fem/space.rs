//! The space V_h: a mesh, an element, and a global number for every node.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use common::geometry::{Point, triangle};

use super::element::{Barycentric, Basis, Element};
use super::map::{Bend, Map, bend_side};
use super::quadrature::Rule;
use crate::mesh::{Locator, Mesh};

const STRAIGHT: u32 = u32::MAX;

/// Degrees of freedom are numbered vertices first, then edge by edge, then triangle by triangle.
pub struct Space {
    pub mesh: Rc<Mesh>,
    pub element: Element,
    /// The number of degrees of freedom.
    pub size: usize,
    /// Triangles on a circle that were left straight, because bending would have folded them.
    pub unbent: usize,
    /// The connectivity table. Empty for P1, whose table is the mesh's own.
    table: Vec<u32>,
    bends: Vec<Bend>,
    /// Each triangle's place in `bends`. Empty if all are straight.
    bend_of: Vec<u32>,
    locator: OnceCell<Locator>,
}

impl Space {
    /// With `curved`, elements of degree 2 and more follow circular boundaries.
    pub fn new(mesh: Rc<Mesh>, element: Element, curved: bool) -> Self {
        let (size, table) = number_nodes(&mesh, &element);
        let (bends, bend_of, locator) = Default::default();
        let mut space = Self { mesh, element, size, unbent: 0, table, bends, bend_of, locator };
        if curved && element.degree > 1 {
            space.follow_circles();
        }
        space
    }

    pub fn triangles(&self) -> std::ops::Range<usize> {
        0..self.mesh.triangles.len()
    }

    /// The connectivity table: the degrees of freedom of each triangle in turn.
    #[inline]
    pub fn connectivity(&self) -> &[u32] {
        if self.table.is_empty() { self.mesh.triangles.as_flattened() } else { &self.table }
    }

    #[inline]
    pub fn dofs(&self, triangle: usize) -> &[u32] {
        let n = self.element.size();
        &self.connectivity()[n * triangle..n * (triangle + 1)]
    }

    pub fn is_curved(&self) -> bool {
        !self.bends.is_empty()
    }

    #[inline]
    pub fn is_bent(&self, triangle: usize) -> bool {
        self.bend_of.get(triangle).is_some_and(|&place| place != STRAIGHT)
    }

    /// The area that the curved triangles have beyond that of the straight ones.
    pub fn area_of_bends(&self) -> f64 {
        let rule = Rule::of_degree(2 * self.element.degree);
        let bases = &self.tabulate(&rule.points)[0];
        let gain = |map: Map| {
            let terms = bases.iter().zip(&rule.weights).map(|(phi, weight)| weight * map.jacobian(phi).determinant);
            terms.sum::<f64>() / 2.0 - triangle::area(map.corners)
        };
        (0..self.bend_of.len()).filter(|&t| self.is_bent(t)).map(|t| gain(self.map(t))).sum()
    }

    #[inline(always)]
    pub fn map(&self, triangle: usize) -> Map<'_> {
        let bend = self.bend_of.get(triangle).and_then(|&place| self.bends.get(place as usize));
        Map { corners: self.mesh.corners(triangle), bend }
    }

    /// The element as a triangle sees it. A node off the midpoint is measured from its edge's lower-numbered end,
    /// so that both neighbours put it in one place.
    #[inline]
    pub fn element_on(&self, triangle: usize) -> Element {
        if self.is_skewed() { self.oriented(self.orientation(triangle)) } else { self.element }
    }

    /// The basis at each of `points`, for each orientation that a triangle can have.
    pub fn tabulate(&self, points: &[Barycentric]) -> Vec<Vec<Basis>> {
        let table = |element: Element| points.iter().map(|&lambda| element.basis(lambda)).collect();
        (0..if self.is_skewed() { 8 } else { 1 }).map(|orientation| table(self.oriented(orientation))).collect()
    }

    /// Bit r is set if side r runs against its edge, and that matters to the basis.
    #[inline]
    pub fn orientation(&self, triangle: usize) -> usize {
        if !self.is_skewed() {
            return 0;
        }
        (0..3).map(|side| usize::from(runs_backwards(self.mesh.triangles[triangle], side)) << side).sum()
    }

    pub fn point(&self, triangle: usize, lambda: Barycentric) -> Point {
        let map = self.map(triangle);
        if map.bend.is_some() { map.point(lambda, &self.element.basis(lambda)) } else { map.straight_point(lambda) }
    }

    /// Where each degree of freedom lies.
    pub fn nodes(&self) -> Cow<'_, [Point]> {
        if self.table.is_empty() {
            return Cow::Borrowed(&self.mesh.points);
        }
        let mut nodes = vec![[0.0; 2]; self.size];
        for triangle in self.triangles() {
            let element = self.element_on(triangle);
            for (i, &dof) in self.dofs(triangle).iter().enumerate() {
                nodes[dof as usize] = self.point(triangle, element.node(i));
            }
        }
        Cow::Owned(nodes)
    }

    /// Whether `p` is in a straight triangle of the mesh.
    pub fn covers(&self, p: Point) -> bool {
        self.locator().find(&self.mesh, p).is_some()
    }

    /// The triangle that holds `p`, or else the nearest, with the coordinates that its map takes to `p`.
    pub fn locate(&self, p: Point) -> (usize, Barycentric) {
        let locator = self.locator();
        let (triangle, straight) = locator.find(&self.mesh, p).unwrap_or_else(|| locator.nearest(&self.mesh, p));
        (triangle, self.map(triangle).pull_back(&self.element, p, straight))
    }

    /// The coordinates that a triangle's map takes to `p`.
    pub fn coordinates(&self, triangle: usize, p: Point) -> Barycentric {
        let map = self.map(triangle);
        map.pull_back(&self.element, p, triangle::barycentric(map.corners, p))
    }

    fn locator(&self) -> &Locator {
        self.locator.get_or_init(|| Locator::new(&self.mesh))
    }

    #[inline]
    fn is_skewed(&self) -> bool {
        self.element.side_node[0] != 0.5
    }

    fn oriented(&self, orientation: usize) -> Element {
        let t = self.element.side_node;
        let side_node = [0, 1, 2].map(|side| if orientation >> side & 1 == 1 { 1.0 - t[side] } else { t[side] });
        let mut element = self.element;
        element.side_node = side_node;
        element
    }

    fn follow_circles(&mut self) {
        let mut bends = BTreeMap::<usize, Bend>::new();
        for edge in &self.mesh.boundary {
            if let Some(circle) = self.mesh.circle_of(edge) {
                let triangle = edge.triangle as usize;
                let corners = self.mesh.corners(triangle);
                bend_side(bends.entry(triangle).or_default(), &self.element, corners, edge.side.into(), circle);
            }
        }
        for (triangle, bend) in bends {
            if (Map { corners: self.mesh.corners(triangle), bend: Some(&bend) }).folds(&self.element) {
                self.unbent += 1;
                continue;
            }
            self.bend_of.resize(self.mesh.triangles.len(), STRAIGHT);
            self.bend_of[triangle] = self.bends.len() as u32;
            self.bends.push(bend);
        }
    }
}

/// Whether a side runs from its higher-numbered vertex to its lower.
pub fn runs_backwards(vertices: [u32; 3], side: usize) -> bool {
    vertices[(side + 1) % 3] > vertices[(side + 2) % 3]
}

/// The number of degrees of freedom, and the connectivity table.
fn number_nodes(mesh: &Mesh, element: &Element) -> (usize, Vec<u32>) {
    if element.per_side == 0 {
        return (mesh.points.len(), Vec::new());
    }
    let edges = mesh.edges();
    let per_side = element.per_side as u32;
    let first_on_edges = (element.per_vertex * mesh.points.len()) as u32;
    let mut next = first_on_edges + per_side * edges.ends.len() as u32;
    let mut table = Vec::with_capacity(element.size() * mesh.triangles.len());
    for (&vertices, sides) in mesh.triangles.iter().zip(&edges.of_triangle) {
        table.extend(&vertices[..3 * element.per_vertex]);
        for (side, edge) in sides.iter().enumerate() {
            let along = |j| if runs_backwards(vertices, side) { per_side - 1 - j } else { j };
            table.extend((0..per_side).map(|j| first_on_edges + per_side * edge + along(j)));
        }
        table.extend(next..next + element.inside as u32);
        next += element.inside as u32;
    }
    (next as usize, table)
}

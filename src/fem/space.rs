//! The space V_h: one or more fields on a mesh, and a global number for each of their degrees of freedom.

use std::borrow::Cow;
use std::ops::Range;
use std::rc::Rc;

use common::geometry::Point;

use super::element::{Basis, Element};
use super::geometry::Geometry;
use crate::mesh::{Coordinates, Mesh, ReferenceCell};

/// Degrees of freedom are numbered field by field. Within one, those of the vertices come first, then those of the
/// edges, the faces and the cells.
pub struct Space {
    pub mesh: Rc<Mesh>,
    pub geometry: Rc<Geometry>,
    pub fields: Vec<Field>,
    /// The number of degrees of freedom.
    pub size: usize,
    /// How many of them each cell has.
    pub per_cell: usize,
    /// The connectivity table. Empty if it is the mesh's own, as it is for P1.
    table: Vec<u32>,
}

/// One element's share of a space. A vector of Lagrange functions is a field for each of its components.
pub struct Field {
    pub element: Element,
    /// Its components among those of the whole space.
    pub components: Range<usize>,
    /// Its degrees of freedom among those of a cell.
    pub local: Range<usize>,
}

impl Space {
    /// A space of one field. With `curved`, elements of degree 2 and more follow curved edges.
    pub fn new(mesh: Rc<Mesh>, element: Element, curved: bool) -> Self {
        Self::product(Geometry::new(mesh, if curved { element.degree } else { 1 }), [element])
    }

    pub fn product(geometry: Rc<Geometry>, elements: impl IntoIterator<Item = Element>) -> Self {
        let (mut fields, mut components, mut local) = (Vec::new(), 0..0, 0..0);
        for element in elements {
            assert_eq!(element.cell, geometry.mesh.reference, "the element is for these cells");
            components = components.end..components.end + element.components();
            local = local.end..local.end + element.size();
            fields.push(Field { element, components: components.clone(), local: local.clone() });
        }
        let mesh = geometry.mesh.clone();
        let mut space =
            Self { size: mesh.vertex_count(), mesh, geometry, fields, per_cell: local.end, table: Vec::new() };
        if space.fields.len() > 1 || space.element() != &space.geometry.linear {
            (space.size, space.table) = space.number_dofs();
        }
        space
    }

    /// The element of the first field, which for a scalar space is the only one.
    #[inline]
    pub fn element(&self) -> &Element {
        &self.fields[0].element
    }

    /// Whether it is one field of P1 on triangles, the commonest space, for which some steps have a quicker way.
    pub fn is_p1_on_triangles(&self) -> bool {
        self.table.is_empty() && self.mesh.reference == ReferenceCell::Triangle && !self.geometry.is_curved()
    }

    /// The field that has a component.
    pub fn field_of(&self, component: usize) -> &Field {
        self.fields.iter().find(|field| field.components.contains(&component)).expect("the space has the component")
    }

    /// The highest degree of its elements.
    pub fn degree(&self) -> usize {
        self.fields.iter().map(|field| field.element.degree).max().unwrap_or(0)
    }

    pub fn cells(&self) -> Range<usize> {
        0..self.mesh.cell_count()
    }

    /// The connectivity table: the degrees of freedom of each cell in turn.
    #[inline]
    pub fn connectivity(&self) -> &[u32] {
        if self.table.is_empty() { self.mesh.connectivity() } else { &self.table }
    }

    #[inline]
    pub fn dofs(&self, cell: usize) -> &[u32] {
        &self.connectivity()[self.per_cell * cell..][..self.per_cell]
    }

    /// An element's basis as a cell sees it.
    #[inline]
    pub fn basis_on<'a>(&self, element: &'a Element, cell: usize) -> &'a Basis {
        element.basis(if element.is_oriented() { self.mesh.orientation(cell) } else { 0 })
    }

    /// Where on the reference cell the node of a scalar space's i-th basis function on a cell is.
    pub fn node(&self, cell: usize, i: usize) -> Coordinates {
        self.basis_on(self.element(), cell).dofs[i].node
    }

    /// Where each degree of freedom of a scalar space in the plane lies.
    pub fn nodes(&self) -> Cow<'_, [Point]> {
        if self.table.is_empty() {
            return Cow::Borrowed(self.mesh.points());
        }
        let mut nodes = vec![[f64::NAN; 2]; self.size];
        for cell in self.cells().rev() {
            for (i, &dof) in self.dofs(cell).iter().enumerate() {
                if nodes[dof as usize][0].is_nan() {
                    nodes[dof as usize] = self.geometry.point(cell, self.node(cell, i));
                }
            }
        }
        Cow::Owned(nodes)
    }

    /// The number of degrees of freedom, and the connectivity table.
    fn number_dofs(&self) -> (usize, Vec<u32>) {
        let (mesh, mut size) = (&self.mesh, 0);
        let mut table = vec![0; self.per_cell * mesh.cell_count()];
        for Field { element, local, .. } in &self.fields {
            for dimension in (0..=mesh.dimension()).filter(|&dimension| element.per_entity(dimension) > 0) {
                let (entities, count) = (mesh.entities(dimension), element.per_entity(dimension));
                let of_cells = entities.of_cells.chunks_exact(mesh.reference.entities(dimension).len());
                // Each degree of freedom on such an entity: its place in the cell, its entity, and its place on that.
                let mut places: Vec<[usize; 3]> = Vec::new();
                for (i, dof) in element.dofs().iter().enumerate().filter(|(_, dof)| dof.entity.0 == dimension) {
                    let earlier = places.iter().filter(|&&[_, entity, _]| entity == dof.entity.1).count();
                    places.push([local.start + i, dof.entity.1, earlier]);
                }
                // Neighbours may run along their edge in opposite directions, and must agree on the order of its nodes.
                let has_direction = dimension == 1 && mesh.dimension() > 1 && count > 1;
                for (cell, (row, numbers)) in table.chunks_exact_mut(self.per_cell).zip(of_cells).enumerate() {
                    let orientation = if has_direction { mesh.orientation(cell) } else { 0 };
                    for &[i, entity, place] in &places {
                        let place = if orientation >> entity & 1 == 1 { count - 1 - place } else { place };
                        row[i] = (size + count * numbers[entity] as usize + place) as u32;
                    }
                }
                size += count * entities.count;
            }
        }
        (size, table)
    }
}

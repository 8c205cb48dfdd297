//! The boundary conditions as pieces of code.

use common::formula::{Dialect, Formula};
use common::message::{Refusal, msg};

use super::boundary_values::{Datum, Reader, Sample};
use super::labels::Labels;
use super::materials::by_material;
use super::{Plane, Script, quoted};
use crate::fem::boundary_data::{boundary_value, value_or_limit};
use crate::fem::plane::problem::{Condition, is_zero};
use crate::fem::plane::subdomain::Subdomain;
use crate::fem::plane::triangle::on_side;
use crate::mesh::{Coordinates, Face};

/// A boundary condition with its label in the script. Labels count from 1, and at a corner the higher one applies.
pub struct Labelled {
    pub label: usize,
    /// As a string literal.
    pub name: String,
    pub is_dirichlet: bool,
    pub alpha: Option<String>,
    /// Neumann and Robin data may use the normal and the material.
    pub g: String,
    /// Whether the data jump across the side, and so are read just inside the domain.
    pub is_from_inside: bool,
    /// Whether the script reads them beside a curve, where the solver reads them on it.
    pub is_off_curve: bool,
}

/// The edges on which one condition holds.
struct Side<'a> {
    plane: &'a Plane<'a>,
    reader: &'a Reader<'a>,
    edges: Vec<Face>,
    field: String,
}

/// The code of α, if there is one, and of g; and whether they are read from inside.
type Data = (Option<String>, String, bool);

impl Labelled {
    pub fn all(
        plane: &Plane,
        labels: &Labels,
        subdomains: &[Subdomain],
        reader: &Reader,
    ) -> Result<Vec<Self>, Refusal> {
        let (space, mut conditions) = (plane.space(), Vec::new());
        // The label of the last Dirichlet condition at each node.
        let mut fixed_by = vec![0; space.size];
        for &(edge, label) in &labels.edges {
            if labels.entry(label).is_some_and(|entry| plane.problem.boundary[entry].1.is_dirichlet()) {
                let dofs = space.element().dofs_on(edge.side()).map(|i| space.dofs(edge.cell())[i] as usize);
                dofs.for_each(|dof| fixed_by[dof] = label.max(fixed_by[dof]));
            }
        }
        for (label, &entry) in (1..).zip(&labels.entries) {
            let (name, condition) = &plane.problem.boundary[entry];
            let edges = labels.edges.iter().filter(|edge| edge.1 == label).map(|edge| edge.0).collect();
            let side = Side { plane, reader, edges, field: format!("boundary.{}", entry.saturating_sub(1)) };
            let (alpha, g, is_from_inside) = match condition {
                Condition::Dirichlet(g) => side.dirichlet(g, |dof| fixed_by[dof] == label)?,
                Condition::Natural { alpha, g, flux } => side.natural([alpha, g], flux.as_deref(), subdomains)?,
            };
            let (is_dirichlet, is_off_curve) = (condition.is_dirichlet(), side.is_off_curve(condition));
            conditions.push(Self { label, name: quoted(name), is_dirichlet, alpha, g, is_from_inside, is_off_curve });
        }
        Ok(conditions)
    }

    pub fn introduce(&self, script: &mut Script) {
        let key = match (self.is_dirichlet, &self.alpha) {
            (true, _) => "export.script.dirichlet",
            (false, None) => "export.script.neumann",
            (false, Some(_)) => "export.script.robin",
        };
        script.comment("", &msg!(key, label = self.label.to_string(), name = self.name.as_str()));
    }
}

impl Side<'_> {
    fn dirichlet(&self, g: &Formula, has_last_word: impl Fn(usize) -> bool) -> Result<Data, Refusal> {
        let space = self.plane.space();
        let mut values: Vec<_> =
            (0..).zip(&self.plane.u.values).map(|(dof, &u)| has_last_word(dof).then_some(u)).collect();
        for edge in &self.edges {
            let nodes = space.element().dofs_on(edge.side());
            for i in nodes.filter(|&i| g.is_typed() && !self.is_on_curve(edge, space.node(edge.cell(), i))) {
                values[space.dofs(edge.cell())[i] as usize] = None;
            }
        }
        let datum = Datum { formula: g, samples: self.reader.at_nodes(|dof| values[dof]), is_nodal: true };
        let (mut codes, is_from_inside) = self.reader.read(&[datum], &format!("{}.dirichlet", self.field))?;
        Ok((None, codes.remove(0), is_from_inside))
    }

    fn natural(
        &self,
        [alpha, g]: [&Formula; 2],
        fluxes: Option<&[[Formula; 2]]>,
        subdomains: &[Subdomain],
    ) -> Result<Data, Refusal> {
        let mut data =
            vec![self.along_edges(alpha, fluxes.is_some(), None), self.along_edges(g, fluxes.is_some(), None)];
        for (fluxes, own) in fluxes.iter().flat_map(|fluxes| subdomains.iter().map(move |own| (fluxes, own))) {
            data.extend(fluxes[own.index].iter().map(|component| self.along_edges(component, true, Some(own))));
        }
        let (codes, is_from_inside) = self.reader.read(&data, &self.field)?;
        let (dialect, mut components) = (self.reader.dialect, codes[2..].iter());
        let [nx, ny] = normal(dialect);
        let mut term = |n: &str| components.next().map(|component| format!("({component})*{n}")).unwrap_or_default();
        let flux = fluxes.map(|_| by_material(subdomains, dialect, |_| Ok(format!("{} + {}", term(nx), term(ny)))));
        let g = match flux.transpose()? {
            None => codes[1].clone(),
            Some(flux) if is_zero(g) => flux,
            Some(flux) => format!("{flux} + ({})", codes[1]),
        };
        Ok(((!is_zero(alpha)).then(|| codes[0].clone()), g, is_from_inside))
    }

    /// Samples of a Neumann or Robin datum, on the edges of one material if that is given. Of the points of a Gauss rule,
    /// only an edge's midpoint is apt to be special.
    fn along_edges<'a>(&self, formula: &'a Formula, is_derived: bool, own: Option<&Subdomain>) -> Datum<'a> {
        let geometry = &self.plane.space().geometry;
        let sample = |(edge, t): (&Face, f64)| {
            let (cell, lambda) = (edge.cell(), on_side(edge.side(), t));
            let value = match is_derived {
                true if formula.may_jump() => Some(formula.at(self.reader.inside(cell, lambda))),
                true => value_or_limit(formula, geometry, cell, lambda).ok(),
                false if self.is_on_curve(edge, lambda) => boundary_value(formula, geometry, edge, lambda).ok(),
                false => None,
            };
            Some(Sample { cell, lambda, value: value.filter(|value| value.is_finite())? })
        };
        let edges = self.edges.iter().filter(|edge| own.is_none_or(|own| own.has(edge.cell())));
        let samples = edges.flat_map(|edge| [(edge, 0.2843), (edge, 0.5)]).filter_map(sample).collect();
        Datum { formula, samples, is_nodal: false }
    }

    /// Whether a point of an edge is on the true side.
    fn is_on_curve(&self, edge: &Face, lambda: Coordinates) -> bool {
        let space = self.plane.space();
        let point = space.geometry.point(edge.cell(), lambda);
        space.mesh.arc_of(edge).is_none_or(|arc| arc.distance_to(point) <= self.reader.near)
    }

    fn is_off_curve(&self, condition: &Condition) -> bool {
        let space = self.plane.space();
        let follows_curve = self.reader.dialect == Dialect::NumPy && space.geometry.is_curved() && space.degree() == 2;
        let has_nodes_on_curve = space.element().per_entity(1) == 0 || follows_curve;
        condition.data().iter().any(|datum| datum.is_typed() && datum.as_constant().is_none())
            && !(condition.is_dirichlet() && has_nodes_on_curve)
            && self.edges.iter().any(|edge| space.mesh.arc_of(edge).is_some())
    }
}

pub fn normal(dialect: Dialect) -> [&'static str; 2] {
    if dialect == Dialect::NumPy { ["n[0]", "n[1]"] } else { ["N.x", "N.y"] }
}

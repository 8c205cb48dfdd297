//! The boundary-value problem −div(A∇u) + b·∇u + c u = f.

use std::collections::{BTreeMap, HashMap};

use common::formula::Formula;
use common::geometry::{self, Point};

use crate::fem::dirichlet::Dirichlet;
use crate::form::{div, dot, grad};
use crate::mesh::{Face, Mesh, Part, PartKind};

#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    /// The equation's own, then those of regions.
    pub materials: Vec<Material>,
    /// For each tag of the mesh's cells, a place in `materials`. Beyond its end that is 0.
    pub material_of: Vec<usize>,
    pub sources: Vec<PointSource>,
    /// Conditions by the name of the part that they hold on. Later ones override earlier ones, and the first
    /// holds wherever on the boundary no other does.
    pub boundary: Vec<(String, Condition)>,
    /// The names of the periodic sides, each with the number of conditions in `boundary` that it overrides.
    pub periodic: Vec<(String, usize)>,
}

/// The equation in some of the cells.
#[derive(Clone, Debug, PartialEq)]
pub struct Material {
    pub operator: Operator,
    pub f: Formula,
}

/// `strength` × δ, as part of f.
#[derive(Clone, Debug, PartialEq)]
pub struct PointSource {
    pub at: Point,
    pub strength: f64,
    /// Its place among the scene's.
    pub index: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Operator {
    pub a: [[Formula; 2]; 2],
    pub b: [Formula; 2],
    pub c: Formula,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Condition {
    /// u = g
    Dirichlet(Formula),
    /// (A∇u)·n + αu = g + flux·n: Robin, or Neumann if α = 0. `flux` carries data derived from an exact solution,
    /// for each material.
    Natural { alpha: Formula, g: Formula, flux: Option<Vec<[Formula; 2]>> },
}

impl Problem {
    /// The same equation everywhere, with one condition on the whole boundary.
    pub fn uniform(operator: Operator, f: Formula, condition: Condition) -> Self {
        let (materials, boundary) = (vec![Material { operator, f }], vec![("all".to_owned(), condition)]);
        Self { materials, material_of: Vec::new(), sources: Vec::new(), boundary, periodic: Vec::new() }
    }

    /// The place in `materials` of a cell's.
    #[inline]
    pub fn material_index(&self, mesh: &Mesh, cell: usize) -> usize {
        self.material_of.get(mesh.cell_tag(cell) as usize).copied().unwrap_or(0)
    }

    pub fn material(&self, mesh: &Mesh, cell: usize) -> &Material {
        &self.materials[self.material_index(mesh, cell)]
    }

    pub fn operators(&self) -> impl Iterator<Item = &Operator> + Clone {
        self.materials.iter().map(|material| &material.operator)
    }

    pub fn is_symmetric(&self) -> bool {
        self.operators().all(Operator::is_symmetric)
    }

    /// For each part of the mesh, the place in `boundary` of the condition that holds there. There is none on a
    /// periodic side, nor on an inner curve unless Dirichlet data name it.
    pub fn entries(&self, mesh: &Mesh) -> Vec<Option<usize>> {
        let last: HashMap<&str, usize> = self.boundary.iter().map(|(name, _)| name.as_str()).zip(0..).collect();
        let periodic: HashMap<&str, usize> =
            self.periodic.iter().map(|(name, count)| (name.as_str(), *count)).collect();
        let entry = |part: &Part| {
            let names = || part.names.iter().map(String::as_str);
            let named = names().filter(|&name| name != "all").filter_map(|name| last.get(name).copied()).max();
            if part.kind == PartKind::Inner {
                return named.filter(|&entry| self.boundary[entry].1.is_dirichlet());
            }
            let entry = named.max(last.get("all").copied()).unwrap_or(0);
            Some(entry)
                .filter(|&entry| names().filter_map(|name| periodic.get(name)).all(|&overridden| entry >= overridden))
        };
        mesh.parts.iter().map(entry).collect()
    }

    /// The condition on each part of the mesh, if it has one.
    pub fn conditions(&self, mesh: &Mesh) -> Vec<Option<&Condition>> {
        self.entries(mesh).into_iter().map(|entry| Some(&self.boundary[entry?].1)).collect()
    }

    /// Whether u has Dirichlet data on the whole boundary.
    pub fn is_clamped(&self, mesh: &Mesh) -> bool {
        let mut parts = mesh.parts.iter().zip(self.conditions(mesh));
        parts.all(|(part, condition)| part.kind == PartKind::Inner || condition.is_some_and(Condition::is_dirichlet))
    }

    /// The pairs of faces on which u takes the same values.
    pub fn twins<'a>(&self, mesh: &'a Mesh) -> impl Iterator<Item = [Face; 2]> + use<'a> {
        let entries = if mesh.twins.is_empty() { Vec::new() } else { self.entries(mesh) };
        mesh.twin_faces().filter(move |faces| faces.iter().all(|face| entries[face.part as usize].is_none()))
    }

    /// Each condition that holds somewhere, with its parts. They are in order, so that the later has the last word.
    pub fn conditions_in_force(&self, mesh: &Mesh) -> impl Iterator<Item = (&Condition, Vec<u32>)> + use<'_> {
        let (mut parts_of, mut derived) = (BTreeMap::<usize, Vec<u32>>::new(), HashMap::new());
        for (part, mut entry) in (0..).zip(self.entries(mesh)).filter_map(|(part, entry)| Some((part, entry?))) {
            // Derived conditions with one α are one condition, whose long formulas are then compiled only once.
            if let Condition::Natural { alpha, flux: Some(_), .. } = &self.boundary[entry].1
                && let Some(alpha) = alpha.as_constant()
            {
                entry = *derived.entry(alpha.to_bits()).or_insert(entry);
            }
            parts_of.entry(entry).or_default().push(part);
        }
        parts_of.into_iter().map(|(entry, parts)| (&self.boundary[entry].1, parts))
    }

    /// How many of the conditions in force have data that vary, and at least 1.
    pub fn varying_conditions(&self, mesh: &Mesh) -> usize {
        let varies =
            |(condition, _): &(&Condition, _)| condition.data().iter().any(|datum| datum.as_constant().is_none());
        self.conditions_in_force(mesh).filter(varies).count().max(1)
    }

    /// The Dirichlet conditions, as the engine takes them.
    pub fn dirichlet(&self, mesh: &Mesh) -> Vec<Dirichlet> {
        let fixing = |(condition, parts): (&Condition, Vec<u32>)| match condition {
            Condition::Dirichlet(g) => Some(Dirichlet::scalar(parts, g.clone())),
            Condition::Natural { .. } => None,
        };
        self.conditions_in_force(mesh).filter_map(fixing).collect()
    }

    /// Each Dirichlet edge, inner ones too, with its g, in the order of the conditions.
    pub fn dirichlet_edges<'a>(&'a self, mesh: &'a Mesh) -> Vec<(&'a Face, &'a Formula)> {
        let entries = self.entries(mesh);
        let with_data = |edge: &'a Face| match &self.boundary[entries[edge.part as usize]?].1 {
            Condition::Dirichlet(g) => Some((edge, g)),
            Condition::Natural { .. } => None,
        };
        let mut edges: Vec<_> = mesh.boundary.iter().chain(&mesh.interfaces).filter_map(with_data).collect();
        edges.sort_by_key(|(edge, _)| entries[edge.part as usize]);
        edges
    }

    /// The coefficients and f of every material.
    pub fn inner_data(&self) -> impl Iterator<Item = &Formula> {
        self.materials.iter().flat_map(Material::data)
    }

    /// Whether c and every α are constants with the sign of A. By the maximum principle, nothing can then resonate.
    pub fn is_damped(&self, sign: f64) -> bool {
        let mut reactions = self
            .boundary
            .iter()
            .filter_map(|(_, condition)| condition.alpha())
            .chain(self.operators().map(|operator| &operator.c));
        reactions.all(|reaction| reaction.as_constant().is_some_and(|value| sign * value >= 0.0))
    }

    /// Whether the two differ at most in f, the point sources and g.
    pub fn has_same_matrix(&self, other: &Self) -> bool {
        fn form((name, condition): &(String, Condition)) -> (&String, Option<&Formula>) {
            (name, condition.alpha())
        }
        self.operators().eq(other.operators())
            && (&self.material_of, &self.periodic) == (&other.material_of, &other.periodic)
            && self.boundary.iter().map(form).eq(other.boundary.iter().map(form))
    }
}

impl Material {
    /// A by rows, then b, c and f.
    pub fn data(&self) -> impl Iterator<Item = &Formula> {
        self.operator.coefficients().into_iter().chain([&self.f])
    }
}

impl Condition {
    pub fn is_dirichlet(&self) -> bool {
        matches!(self, Self::Dirichlet(_))
    }

    /// All its formulas. Of a natural condition, α is the first and g the second.
    pub fn data(&self) -> Vec<&Formula> {
        match self {
            Self::Dirichlet(g) => vec![g],
            Self::Natural { alpha, g, flux } => [alpha, g].into_iter().chain(flux.iter().flatten().flatten()).collect(),
        }
    }

    pub fn g(&self) -> &Formula {
        let (Self::Dirichlet(g) | Self::Natural { g, .. }) = self;
        g
    }

    /// `None` for a Dirichlet condition.
    pub fn alpha(&self) -> Option<&Formula> {
        match self {
            Self::Dirichlet(_) => None,
            Self::Natural { alpha, .. } => Some(alpha),
        }
    }
}

impl Operator {
    /// −div(a∇u) + c u with constant coefficients. The mass matrix is that of a = 0 and c = 1.
    pub fn constant(a: f64, c: f64) -> Self {
        let matrix = [[a, 0.0], [0.0, a]].map(|row| row.map(Formula::constant));
        Self { a: matrix, b: [0.0; 2].map(Formula::constant), c: Formula::constant(c) }
    }

    /// A by rows.
    pub fn diffusion(&self) -> [&Formula; 4] {
        [&self.a[0][0], &self.a[0][1], &self.a[1][0], &self.a[1][1]]
    }

    /// A by rows, then b, then c.
    pub fn coefficients(&self) -> [&Formula; 7] {
        let [a11, a12, a21, a22] = self.diffusion();
        [a11, a12, a21, a22, &self.b[0], &self.b[1], &self.c]
    }

    pub fn has_convection(&self) -> bool {
        !self.b.iter().all(is_zero)
    }

    pub fn is_symmetric(&self) -> bool {
        !self.has_convection() && is_zero(&(&self.a[0][1] - &self.a[1][0]))
    }

    /// A∇u, symbolically.
    pub fn flux(&self, u: &Formula) -> [Formula; 2] {
        let gradient = grad(u, 2);
        self.a.each_ref().map(|row| dot(row, &gradient))
    }

    /// −div(A∇u) + b·∇u + c u, symbolically.
    pub fn apply(&self, u: &Formula) -> Formula {
        dot(&self.b, &grad(u, 2)) + &self.c * u - div(&self.flux(u))
    }

    /// c − ½ div b: what multiplies v² in a(v, v), once the convection is integrated by parts.
    pub fn reaction(&self) -> Formula {
        (&self.c - 0.5 * div(&self.b)).named("equation.b")
    }
}

pub fn is_zero(formula: &Formula) -> bool {
    formula.as_constant() == Some(0.0)
}

/// A v, with A given by rows.
#[inline]
pub fn times([a11, a12, a21, a22]: [f64; 4], v: Point) -> Point {
    [geometry::dot([a11, a12], v), geometry::dot([a21, a22], v)]
}

//! The boundary-value problem −div(A∇u) + b·∇u + c u = f.

use std::collections::{BTreeMap, HashMap};

use common::formula::Formula;
use common::geometry::{self, Point};

use crate::fem::dirichlet::Dirichlet;
use crate::form::{div, dot, grad};
use crate::mesh::{Face, Mesh};

#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    pub operator: Operator,
    pub f: Formula,
    /// Conditions by the name of the part that they hold on. Later ones override earlier ones, and the first
    /// holds wherever no other does.
    pub boundary: Vec<(String, Condition)>,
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
    /// (A∇u)·n + αu = g + flux·n: Robin, or Neumann if α = 0. `flux` carries data derived from an exact solution.
    Natural { alpha: Formula, g: Formula, flux: Option<[Formula; 2]> },
}

impl Problem {
    /// For each part of the mesh's boundary, the place in `boundary` of the condition that holds there.
    pub fn entries(&self, mesh: &Mesh) -> Vec<usize> {
        let last: HashMap<&str, usize> = self.boundary.iter().map(|(name, _)| name.as_str()).zip(0..).collect();
        let entry = |names: &[String]| {
            names.iter().map(String::as_str).chain(["all"]).filter_map(|name| last.get(name).copied()).max()
        };
        mesh.parts.iter().map(|part| entry(&part.names).unwrap_or(0)).collect()
    }

    /// The condition on each part of the mesh's boundary.
    pub fn conditions(&self, mesh: &Mesh) -> Vec<&Condition> {
        self.entries(mesh).into_iter().map(|entry| &self.boundary[entry].1).collect()
    }

    /// Each condition that holds somewhere, with its parts. They are in order, so that the later has the last word.
    pub fn conditions_in_force(&self, mesh: &Mesh) -> impl Iterator<Item = (&Condition, Vec<u32>)> + use<'_> {
        let (mut parts_of, mut derived) = (BTreeMap::<usize, Vec<u32>>::new(), HashMap::new());
        for (part, mut entry) in (0..).zip(self.entries(mesh)) {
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

    /// Each Dirichlet edge with its g, in the order of the conditions.
    pub fn dirichlet_edges<'a>(&'a self, mesh: &'a Mesh) -> Vec<(&'a Face, &'a Formula)> {
        let entries = self.entries(mesh);
        let with_data = |edge: &'a Face| match &self.boundary[entries[edge.part as usize]].1 {
            Condition::Dirichlet(g) => Some((edge, g)),
            Condition::Natural { .. } => None,
        };
        let mut edges: Vec<_> = mesh.boundary.iter().filter_map(with_data).collect();
        edges.sort_by_key(|(edge, _)| entries[edge.part as usize]);
        edges
    }

    /// The coefficients and f.
    pub fn inner_data(&self) -> impl Iterator<Item = &Formula> {
        self.operator.coefficients().into_iter().chain([&self.f])
    }

    /// Whether c and every α are constants with the sign of A. By the maximum principle, nothing can then resonate.
    pub fn is_damped(&self, sign: f64) -> bool {
        let mut reactions =
            self.boundary.iter().filter_map(|(_, condition)| condition.alpha()).chain([&self.operator.c]);
        reactions.all(|reaction| reaction.as_constant().is_some_and(|value| sign * value >= 0.0))
    }

    /// Whether the two differ at most in f and g.
    pub fn has_same_matrix(&self, other: &Self) -> bool {
        fn form((name, condition): &(String, Condition)) -> (&String, Option<&Formula>) {
            (name, condition.alpha())
        }
        self.operator == other.operator && self.boundary.iter().map(form).eq(other.boundary.iter().map(form))
    }
}

impl Condition {
    /// All its formulas. Of a natural condition, α is the first and g the second.
    pub fn data(&self) -> Vec<&Formula> {
        match self {
            Self::Dirichlet(g) => vec![g],
            Self::Natural { alpha, g, flux } => [alpha, g].into_iter().chain(flux.iter().flatten()).collect(),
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

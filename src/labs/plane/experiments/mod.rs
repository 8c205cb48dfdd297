//! The plane's experiments. `docs/experiments.md` describes them.

mod cea;
mod characteristics;
mod comparison;
mod conditioning;
mod cut;
mod estimate;
mod flux;
mod inspect;
mod matrices;
#[cfg(test)]
mod mesh_tests;
pub mod modes;
mod overlay;
mod patch;
mod prediction;
mod quality;
mod spectrum;
mod sweep;
#[cfg(test)]
mod theory_tests;

use super::session::Plane;
use crate::labs::experiment::Entry;

pub const EXPERIMENTS: &[Entry<Plane>] = &[
    Entry::of::<quality::TriangleShapes>("quality"),
    Entry::of::<patch::Patch>("patch"),
    Entry::of::<patch::EdgeNodeSweep>("edge-node"),
    Entry::of::<estimate::ErrorEstimate>("estimate"),
    Entry::of::<flux::FluxBalance>("flux"),
    Entry::of::<cut::LineCut>("cut"),
    Entry::of::<cea::CeasLemma>("cea"),
    Entry::of::<spectrum::ExtremeEigenvalues>("spectrum"),
    Entry::of::<conditioning::ConditionNumbers>("conditioning"),
    Entry::of::<modes::FirstEigenvalue>("poincare"),
    Entry::of::<modes::ModesNearZero>("modes"),
    Entry::of::<prediction::PredictedOrders>("prediction"),
    Entry::of::<characteristics::Characteristics>("characteristics"),
    Entry::of::<sweep::ParameterSweep>("sweep"),
    Entry::of::<comparison::Comparison>("comparison"),
    Entry::of::<inspect::node::NodeInspector>("node"),
    Entry::of::<inspect::triangle::TriangleInspector>("triangle"),
    Entry::of::<inspect::matrix::MatrixInspector>("matrix"),
    Entry::of::<inspect::assembly::AssemblyInspector>("assembly"),
    Entry::of::<inspect::dirichlet::DirichletInspector>("dirichlet"),
    Entry::of::<inspect::reference::ReferenceInspector>("reference"),
    Entry::of::<inspect::quadrature::QuadratureInspector>("quadrature"),
];

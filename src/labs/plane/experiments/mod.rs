//! The plane's experiments. `docs/experiments.md` describes them.

mod cea;
mod characteristics;
mod comparison;
mod conditioning;
mod cut;
mod estimate;
mod flux;
mod galerkin;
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

use common::inspection::assembly::AssemblyFacts;
use common::inspection::dirichlet::DirichletFacts;
use common::inspection::matrix::MatrixFacts;
use common::inspection::node::NodeFacts;
use common::inspection::triangle::TriangleFacts;

use super::session::Plane;
use crate::labs::experiment::Entry;
use inspect::Inspector;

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
    Entry::of::<Inspector<NodeFacts>>("node"),
    Entry::of::<Inspector<TriangleFacts>>("triangle"),
    Entry::of::<Inspector<MatrixFacts>>("matrix"),
    Entry::of::<Inspector<AssemblyFacts>>("assembly"),
    Entry::of::<Inspector<DirichletFacts>>("dirichlet"),
    Entry::of::<inspect::reference::ReferenceInspector>("reference"),
    Entry::of::<inspect::quadrature::QuadratureInspector>("quadrature"),
    Entry::of::<inspect::reference::ReferenceInspector>("scaling"),
    Entry::of::<inspect::conformity::HangingNode>("hanging"),
    Entry::of::<inspect::conformity::Unisolvence>("unisolvence"),
    Entry::of::<galerkin::Constants>("constants"),
    Entry::of::<galerkin::Consistency>("consistency"),
];

//! The plane lab's equation, −div(A∇u) + b·∇u + c u = f on triangles: its weak form for the engine, and what theory
//! says of it. `docs/method.md` is the guide.

pub mod approximation;
pub mod characteristics;
pub mod claim;
pub mod conflicts;
pub mod corners;
pub mod ellipticity;
pub mod errors;
pub mod estimator;
pub mod flux;
pub mod problem;
pub mod pure_neumann;
pub mod reference;
pub mod resolution;
pub mod resonance;
pub mod sampling;
pub mod smoothness;
pub mod sources;
pub mod subdomain;
pub mod system;
mod transfer;
pub mod triangle;
pub mod verification;
pub mod weak_form;

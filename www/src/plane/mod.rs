//! The plane lab: −div(A∇u) + b·∇u + c u = f on a domain that the student draws.

mod adaptivity;
mod boundary;
mod coefficients;
mod conflicts;
mod cut;
mod domain;
mod editor;
mod ellipticity;
mod equation;
mod errors;
mod event;
mod experiments;
mod flux;
mod hint;
mod inspect;
mod marks;
mod materials;
mod mesh;
mod outline;
mod patch;
pub mod picture;
mod quality;
mod selection;
mod sources;
mod state;
mod status;
mod toolbar;
mod tools;

use common::protocol::Slot;

use crate::prelude::*;
use crate::widgets::*;
use state::Plane;

const QUESTIONS: &[Question<Plane>] = &[
    Question { id: "errors", group: "question.group.accuracy", show: errors::question },
    Question { id: "convergence", group: "question.group.accuracy", show: experiments::accuracy::convergence },
    Question { id: "cea", group: "question.group.accuracy", show: experiments::accuracy::cea },
    Question { id: "quality", group: "question.group.accuracy", show: quality::question },
    Question { id: "adaptivity", group: "question.group.accuracy", show: adaptivity::question },
    Question { id: "patch", group: "question.group.accuracy", show: patch::question },
    Question { id: "constants", group: "question.group.hypotheses", show: experiments::galerkin::constants },
    Question { id: "consistency", group: "question.group.hypotheses", show: experiments::galerkin::consistency },
    Question { id: "conformity", group: "question.group.hypotheses", show: experiments::galerkin::conformity },
    Question { id: "hanging", group: "question.group.hypotheses", show: inspect::conformity::hanging },
    Question { id: "unisolvence", group: "question.group.hypotheses", show: inspect::conformity::unisolvence },
    Question { id: "scaling", group: "question.group.hypotheses", show: inspect::reference::scaling },
    Question { id: "conditioning", group: "question.group.stability", show: experiments::conditioning::conditioning },
    Question { id: "poincare", group: "question.group.stability", show: experiments::conditioning::poincare },
    Question { id: "ellipticity", group: "question.group.stability", show: ellipticity::question },
    Question { id: "spectrum", group: "question.group.stability", show: experiments::spectrum::spectrum },
    Question { id: "characteristics", group: "question.group.stability", show: experiments::spectrum::characteristics },
    Question { id: "node", group: "question.group.inside", show: inspect::node::question },
    Question { id: "triangle", group: "question.group.inside", show: inspect::triangle::question },
    Question { id: "matrix", group: "question.group.inside", show: inspect::matrix::question },
    Question { id: "assembly", group: "question.group.inside", show: inspect::assembly::question },
    Question { id: "dirichlet", group: "question.group.inside", show: inspect::dirichlet::question },
    Question { id: "reference", group: "question.group.inside", show: inspect::reference::question },
    Question { id: "quadrature", group: "question.group.inside", show: inspect::quadrature::question },
    Question { id: "flux", group: "question.group.solution", show: flux::question },
    Question { id: "cut", group: "question.group.solution", show: cut::question },
];

pub fn lab() -> View {
    let plane = Plane::new();
    errors_come_from(plane.errors.value);
    editor::attach(plane);
    selection::attach(plane);
    conflicts::attach(plane);
    let controls = (
        equation::equation(plane),
        parameters(),
        mesh::mesh(plane),
        materials::materials(plane),
        sources::sources(plane),
        equation::operator(plane),
        boundary::boundary(plane),
        equation::exact_solution(plane),
        domain::domain(plane),
    );
    let laplacian = when(|| view(|view| view.compare), move || picture::picture(plane, Slot::Comparison));
    let stages = group(
        "stages",
        (
            group("pair", (laplacian, picture::picture(plane, Slot::Main))),
            ellipticity::close_comparison(),
            toolbar::notices(plane),
        ),
    );
    let picture = (toolbar::toolbar(plane), stages, hint::hint(plane, || question_on_show(QUESTIONS).id));

    let results = (errors::summary(plane), questions(QUESTIONS, plane));
    lab_layout(LabLayout {
        problem: equation::in_one_line,
        controls: controls.into(),
        picture: picture.into(),
        results: results.into(),
        status: status::status(plane),
    })
}

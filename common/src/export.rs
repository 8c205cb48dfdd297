//! The kinds of file that a scene can be exported as.

use serde::{Deserialize, Serialize};

use crate::scene::Lab;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub enum Format {
    /// The picture
    Svg,
    /// The convergence chart
    ConvergenceSvg,
    /// The table of errors, for a spreadsheet
    Csv,
    /// The table of errors, for a report
    Latex,
    /// Mesh and solution, for ParaView
    Vtu,
    /// Mesh, boundary names and solution
    Gmsh,
    /// The matrix on the unknowns, as Matrix Market
    Matrix,
    /// The right-hand side, as Matrix Market
    Load,
    /// The problem as a FreeFEM script
    Freefem,
    /// The problem as a Python script
    ScikitFem,
}

impl Format {
    pub const ALL: [Self; 10] = [
        Self::Svg,
        Self::ConvergenceSvg,
        Self::Csv,
        Self::Latex,
        Self::Vtu,
        Self::Gmsh,
        Self::Matrix,
        Self::Load,
        Self::Freefem,
        Self::ScikitFem,
    ];

    pub fn suits(self, lab: Lab) -> bool {
        match self {
            Self::Svg | Self::ConvergenceSvg | Self::Csv | Self::Latex => true,
            Self::Matrix | Self::Load | Self::ScikitFem => matches!(lab, Lab::Plane | Lab::Line),
            Self::Vtu | Self::Gmsh | Self::Freefem => lab == Lab::Plane,
        }
    }

    /// The catalogue key of a short label.
    pub fn key(self) -> &'static str {
        self.names().0
    }

    pub fn file_name(self) -> &'static str {
        self.names().1
    }

    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Svg => ("export.svg", "picture.svg"),
            Self::ConvergenceSvg => ("export.convergence-svg", "convergence.svg"),
            Self::Csv => ("export.csv", "table.csv"),
            Self::Latex => ("export.latex", "table.tex"),
            Self::Vtu => ("export.vtu", "solution.vtu"),
            Self::Gmsh => ("export.gmsh", "solution.msh"),
            Self::Matrix => ("export.matrix", "matrix.mtx"),
            Self::Load => ("export.load", "load.mtx"),
            Self::Freefem => ("export.freefem", "problem.edp"),
            Self::ScikitFem => ("export.scikit-fem", "problem.py"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::message::{Language, Message};

    #[test]
    fn every_format_has_a_label() {
        for key in Format::ALL.map(Format::key) {
            assert_ne!(Message::new(key).text(Language::Italian), key);
        }
    }
}

//! The kinds of file that a scene can be exported as, and the text of a saved scene.

use serde::{Deserialize, Serialize};

use crate::message::{Message, msg};
use crate::scene::{Lab, limits};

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

/// A scene's JSON with a line for each key. Lists of numbers stay on one line, without spaces, since a mesh at the
/// limit of triangles fits the limit of a file only so.
pub fn indented(json: &str) -> String {
    let mut text = String::with_capacity(json.len() + 1024);
    // For each open bracket, whether its items have a line each.
    let mut open: Vec<bool> = Vec::new();
    let (mut in_string, mut is_escaped) = (false, false);
    let new_line = |text: &mut String, open: &[bool]| text.extend(["\n", &"  ".repeat(open.len())]);
    let mut chars = json.chars().peekable();
    while let Some(char) = chars.next() {
        if !in_string && matches!(char, '}' | ']') && open.pop() == Some(true) {
            new_line(&mut text, &open);
        }
        text.push(char);
        match char {
            _ if is_escaped => is_escaped = false,
            '\\' => is_escaped = true,
            '"' => in_string = !in_string,
            _ if in_string => {}
            '{' | '[' => open.push(matches!((char, chars.peek()), ('{', Some('"')) | ('[', Some('{')))),
            ':' => text.push(' '),
            _ => {}
        }
        if !in_string && matches!(char, '{' | '[' | ',') && open.last() == Some(&true) {
            new_line(&mut text, &open);
        }
    }
    text + "\n"
}

/// A warning, if a scene or a mesh of this many bytes could not be opened again.
pub fn too_large(bytes: usize) -> Option<Message> {
    let [size, megabytes] = [bytes, limits::FILE_BYTES].map(|bytes| bytes.div_ceil(1_000_000));
    (bytes > limits::FILE_BYTES).then(|| msg!("export.too-large", size = size, megabytes = megabytes))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::message::Language;

    #[test]
    fn a_saved_scene_has_a_line_for_each_key_and_none_in_a_list_of_numbers() {
        let json = r#"{"a":[[0,1],[2,3]],"b":[{"on":"{,\":[\\"}],"c":{}}"#;
        let lines = ["{", r#"  "a": [[0,1],[2,3]],"#, r#"  "b": ["#, "    {", r#"      "on": "{,\":[\\""#, "    }"];
        assert_eq!(indented(json), lines.join("\n") + "\n  ],\n  \"c\": {}\n}\n");
    }

    #[test]
    fn only_a_file_over_the_limit_is_warned_of() {
        assert_eq!(too_large(limits::FILE_BYTES), None);
        assert!(too_large(limits::FILE_BYTES + 1).unwrap().text(Language::English).contains("101 MB"));
    }

    #[test]
    fn every_format_has_a_label() {
        for key in Format::ALL.map(Format::key) {
            assert_ne!(Message::new(key).text(Language::Italian), key);
        }
    }
}

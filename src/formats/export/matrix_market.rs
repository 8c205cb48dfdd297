//! Matrix Market files, with every digit of each number.

use common::message::{Language, Message};

use super::put;
use crate::linalg::Csr;

/// The file for a matrix, with every stored entry above and below the diagonal.
pub fn matrix(matrix: &Csr, notes: &[Message], language: Language) -> String {
    let mut file = heading("coordinate", notes, language);
    put!(file, "{0} {0} {1}", matrix.size(), matrix.values.len());
    for row in 0..matrix.size() {
        matrix.row(row).for_each(|(column, value)| put!(file, "{} {} {value:?}", row + 1, column + 1));
    }
    file
}

pub fn column(values: &[f64], notes: &[Message], language: Language) -> String {
    let mut file = heading("array", notes, language);
    put!(file, "{} 1", values.len());
    values.iter().for_each(|value| put!(file, "{value:?}"));
    file
}

fn heading(layout: &str, notes: &[Message], language: Language) -> String {
    let mut heading = format!("%%MatrixMarket matrix {layout} real general\n");
    notes.iter().for_each(|note| put!(heading, "% {}", note.text(language)));
    heading
}

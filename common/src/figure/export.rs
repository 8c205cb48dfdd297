//! Tables as CSV and LaTeX. In both, what a user typed stays text.

use super::label::lowered;
use super::{Cell, Remark, Table};
use crate::message::{Language, Message, Run, msg};

/// Who is to read a CSV file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CsvDialect {
    /// RFC 4180, with commas and decimal points in both languages.
    Program,
    /// As Excel expects it: with a byte-order mark, and in Italian with semicolons and decimal commas.
    Spreadsheet,
}

impl Table {
    /// Numbers have all their digits. Remarks go in a last column, so that every row is still a row of the table.
    pub fn to_csv(&self, remarks: &[Remark], dialect: CsvDialect, language: Language) -> String {
        let is_spreadsheet = dialect == CsvDialect::Spreadsheet;
        let (separator, point) = if is_spreadsheet && language == Language::Italian { (";", ",") } else { (",", ".") };
        let number =
            |value: f64| if value.is_finite() { format!("{value:?}").replace('.', point) } else { String::new() };
        let field = |cell: &Cell| match *cell {
            Cell::Empty => String::new(),
            Cell::Count(count) => count.to_string(),
            Cell::Number(value, _) | Cell::Fixed(value, _) => number(value),
            // A spreadsheet would read 1/3 as a date.
            Cell::Fraction(numerator, denominator) if is_spreadsheet => number(numerator as f64 / denominator as f64),
            Cell::Fraction(..) | Cell::Text(_) | Cell::Label(_) => csv_text(&cell.text(language), dialect),
        };
        let line = |row: &[Cell], last: Cell| {
            let last = (!remarks.is_empty()).then_some(&last);
            row.iter().chain(last).map(field).collect::<Vec<_>>().join(separator) + "\r\n"
        };
        let head: Vec<Cell> = self.head.iter().cloned().map(Cell::Label).collect();
        let note = remarks.iter().map(|remark| remark.message().text(language)).collect::<Vec<_>>().join(" ");
        let body: String = self.rows.iter().map(|row| line(row, Cell::Text(note.clone()))).collect();
        [if is_spreadsheet { "\u{feff}" } else { "" }, &line(&head, Cell::Label(msg!("figure.note"))), &body].concat()
    }

    /// A `table` that needs no package. Numbers have the digits that the page shows, and remarks end the caption.
    pub fn to_latex(&self, remarks: &[Remark], language: Language) -> String {
        let columns = self.rows.iter().map(Vec::len).fold(self.head.len().max(1), usize::max);
        let is_text = |cell: &Cell| matches!(cell, Cell::Text(_) | Cell::Label(_));
        let has_text = |column| self.rows.iter().any(|row| row.get(column).is_some_and(is_text));
        let alignment: String = (0..columns).map(|column| if has_text(column) { 'l' } else { 'r' }).collect();
        let cell = |cell: &Cell| match cell {
            Cell::Empty => String::new(),
            Cell::Count(count) => count.to_string(),
            Cell::Number(value, _) | Cell::Fixed(value, _) if value.is_nan() => "--".to_owned(),
            Cell::Number(..) | Cell::Fixed(..) | Cell::Fraction(..) => latex_number(&cell.text(language)),
            Cell::Text(text) => latex_text(text),
            Cell::Label(message) => latex_message(message, language),
        };
        let line = |cells: Vec<String>| format!("    {} \\\\\n", cells.join(" & "));
        let head = line(self.head.iter().map(|message| latex_message(message, language)).collect());
        let body: String = self.rows.iter().map(|row| line(row.iter().map(cell).collect())).collect();
        let mut caption = latex_message(&self.title, language);
        for (index, remark) in remarks.iter().enumerate() {
            caption.extend([if index == 0 { ". " } else { " " }, &latex_message(&remark.message(), language)]);
        }
        format!(
            "\\begin{{table}}\n  \\centering\n  \\caption{{{caption}}}\n  \\begin{{tabular}}{{{alignment}}}\n    \\hline\n\
             {head}    \\hline\n{body}    \\hline\n  \\end{{tabular}}\n\\end{{table}}\n"
        )
    }
}

/// An apostrophe goes before text that a spreadsheet would run as a formula, or would turn into a number or a date.
fn csv_text(text: &str, dialect: CsvDialect) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
    let is_whole_number = text.parse::<u32>().is_ok_and(|number| number.to_string() == text);
    let looks_numeric = text.trim_start().starts_with(|char: char| char.is_ascii_digit() || ".,".contains(char))
        && text.chars().all(|char| char.is_ascii_digit() || " .,:/+-%eE".contains(char));
    let would_change = dialect == CsvDialect::Spreadsheet && looks_numeric && !is_whole_number;
    let text = if is_formula || would_change { format!("'{text}") } else { text.to_owned() };
    if text.contains([',', ';', '"', '\t', '\r', '\n']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}

fn latex_message(message: &Message, language: Language) -> String {
    let run = |run| match run {
        Run::Words(words) => latex_text(&words),
        Run::Tex(tex) => format!("${tex}$"),
    };
    message.runs(language).into_iter().map(run).collect()
}

fn latex_number(text: &str) -> String {
    let mut maths = String::new();
    let mut chars = text.chars().peekable();
    while let Some(char) = chars.next() {
        maths += &as_maths(char, &mut chars).unwrap_or_else(|| char.into());
    }
    format!("${maths}$")
}

fn latex_text(text: &str) -> String {
    let mut latex = String::new();
    let mut chars = text.chars().peekable();
    while let Some(char) = chars.next() {
        latex += &match char {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{char}"),
            // After a row's end, these would be read as its options.
            '[' | '*' => format!("{{{char}}}"),
            '\\' => "\\textbackslash{}".to_owned(),
            '^' => "\\textasciicircum{}".to_owned(),
            '~' => "\\textasciitilde{}".to_owned(),
            '\u{202f}' => "\\,".to_owned(),
            _ if char.is_control() => " ".to_owned(),
            _ => as_maths(char, &mut chars).map_or_else(|| char.into(), |maths| format!("${maths}$")),
        };
    }
    latex
}

/// TeX for a character that pdfLaTeX cannot set as text. Consecutive superscript characters become one exponent.
fn as_maths(char: char, rest: &mut std::iter::Peekable<std::str::Chars>) -> Option<String> {
    const SYMBOLS: &str = r"− - × \times · \cdot ‖ \| | | < < > > ≤ \le ≥ \ge ≠ \ne ≈ \approx ± \pm ∞ \infty √ \surd
        ∇ \nabla ∂ \partial ∫ \int → \to ′ ' ″ '' α \alpha β \beta γ \gamma δ \delta ε \varepsilon ζ \zeta η \eta
        θ \theta κ \kappa λ \lambda μ \mu ν \nu ξ \xi π \pi ρ \rho σ \sigma τ \tau φ \varphi χ \chi ψ \psi ω \omega
        Γ \Gamma Δ \Delta Λ \Lambda Π \Pi Σ \Sigma Φ \Phi Ψ \Psi Ω \Omega ₀ {}_0 ₁ {}_1 ₂ {}_2 ₃ {}_3 ₄ {}_4
        ₅ {}_5 ₆ {}_6 ₇ {}_7 ₈ {}_8 ₉ {}_9";
    if let Some(first) = lowered(char) {
        let mut exponent = String::from(first);
        while let Some(next) = rest.next_if(|&next| lowered(next).is_some()) {
            exponent.extend(lowered(next));
        }
        return Some(format!("^{{{exponent}}}"));
    }
    let words = SYMBOLS.split_whitespace();
    let mut pairs = words.clone().step_by(2).zip(words.skip(1).step_by(2));
    pairs.find(|pair| pair.0.starts_with(char)).map(|pair| pair.1.to_owned())
}

//! Charts as tables, and tables as CSV and LaTeX. In both, what a user typed stays text.

use super::label::lowered;
use super::{Cell, Chart, Series, Table};
use crate::geometry::Point;
use crate::message::{Language, Message, Run, msg};

/// The most rows in a chart's table.
const MAX_ROWS: usize = 120;

impl Chart {
    /// The chart as a table, with a row for each point. A long series gives evenly spaced points and its extremes.
    pub fn as_table(&self) -> Table {
        let share = (MAX_ROWS / self.series.len().max(1)).clamp(4, 25);
        let mut rows = Vec::new();
        for (index, series) in self.series.iter().enumerate().take(MAX_ROWS / 4) {
            let name = series.label.clone().unwrap_or_else(|| msg!("figure.numbered-series", number = index + 1));
            let row = |[x, y]: Point| vec![Cell::Label(name.clone()), Cell::Number(x, 4), Cell::Number(y, 4)];
            rows.extend(telling_points(series, share).into_iter().map(row));
        }
        let head = vec![msg!("figure.series"), self.x.label.clone(), self.y.label.clone()];
        Table { title: self.title.clone(), head, rows }
    }
}

fn telling_points(series: &Series, most: usize) -> Vec<Point> {
    let points = series.pieces.iter().flatten().copied();
    let points: Vec<Point> = points.filter(|point| point.iter().all(|value| value.is_finite())).collect();
    if points.len() <= most {
        return points;
    }
    let by_value = |a: &usize, b: &usize| points[*a][1].total_cmp(&points[*b][1]);
    let mut chosen: Vec<usize> = (0..most - 2).map(|step| step * (points.len() - 1) / (most - 3)).collect();
    chosen.extend((0..points.len()).min_by(by_value).into_iter().chain((0..points.len()).max_by(by_value)));
    chosen.sort_unstable();
    chosen.dedup();
    chosen.into_iter().map(|index| points[index]).collect()
}

impl Table {
    /// RFC 4180, with commas and decimal points in both languages, and every digit of each number.
    pub fn to_csv(&self, language: Language) -> String {
        let field = |cell: &Cell| match cell {
            Cell::Count(count) => count.to_string(),
            Cell::Number(value, _) | Cell::Fixed(value, _) if value.is_finite() => format!("{value:?}"),
            Cell::Empty | Cell::Number(..) | Cell::Fixed(..) => String::new(),
            Cell::Text(_) | Cell::Label(_) => csv_text(&cell.text(language)),
        };
        let head: Vec<Cell> = self.head.iter().cloned().map(Cell::Label).collect();
        let line = |row: &Vec<Cell>| row.iter().map(field).collect::<Vec<_>>().join(",") + "\r\n";
        [&head].into_iter().chain(&self.rows).map(line).collect()
    }

    /// A `table` that needs no package. Numbers have the digits that the page shows.
    pub fn to_latex(&self, language: Language) -> String {
        let columns = self.rows.iter().map(Vec::len).fold(self.head.len().max(1), usize::max);
        let is_text = |cell: &Cell| matches!(cell, Cell::Text(_) | Cell::Label(_));
        let has_text = |column| self.rows.iter().any(|row| row.get(column).is_some_and(is_text));
        let alignment: String = (0..columns).map(|column| if has_text(column) { 'l' } else { 'r' }).collect();
        let cell = |cell: &Cell| match cell {
            Cell::Empty => String::new(),
            Cell::Count(count) => count.to_string(),
            Cell::Number(value, _) | Cell::Fixed(value, _) if value.is_nan() => "--".to_owned(),
            Cell::Number(..) | Cell::Fixed(..) => latex_number(&cell.text(language)),
            Cell::Text(text) => latex_text(text),
            Cell::Label(message) => latex_message(message, language),
        };
        let line = |cells: Vec<String>| format!("    {} \\\\\n", cells.join(" & "));
        let head = line(self.head.iter().map(|message| latex_message(message, language)).collect());
        let body: String = self.rows.iter().map(|row| line(row.iter().map(cell).collect())).collect();
        let caption = latex_message(&self.title, language);
        format!(
            "\\begin{{table}}\n  \\centering\n  \\caption{{{caption}}}\n  \\begin{{tabular}}{{{alignment}}}\n    \\hline\n\
             {head}    \\hline\n{body}    \\hline\n  \\end{{tabular}}\n\\end{{table}}\n"
        )
    }
}

/// A spreadsheet would run text that starts like a formula, so that gets an apostrophe in front.
fn csv_text(text: &str) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
    let text = if is_formula { format!("'{text}") } else { text.to_owned() };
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
        Γ \Gamma Δ \Delta Λ \Lambda Π \Pi Σ \Sigma Φ \Phi Ψ \Psi Ω \Omega ₀ {}_0 ₁ {}_1 ₂ {}_2 ₃ {}_3 ₄ {}_4";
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

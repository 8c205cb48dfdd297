//! The figures of a sheet as one SVG picture, in the rows and columns that they have on the page.

use super::document::{FONT_SIZE, MARGIN, Svg};
use super::label::Label;
use super::{Cell, ChartStyle, Figure, Ink, Table};
use crate::message::Language;

const TITLE_SIZE: f64 = 15.0;
const ROW_HEIGHT: f64 = 24.0;

impl Svg {
    pub fn of_figures(figures: &[Figure], columns: usize, language: Language) -> Self {
        let size = match (figures.len(), columns) {
            (1, _) => [640, 440],
            (_, 0 | 1) => [640, 320],
            (_, 2) => [460, 340],
            _ => [380, 320],
        };
        Self::grid(&figures.iter().map(|figure| panel(figure, size, language)).collect::<Vec<_>>(), columns)
    }
}

fn panel(figure: &Figure, size: [u32; 2], language: Language) -> Svg {
    let ink = Ink::Plain.css(false);
    let mut svg = Svg { size: [size[0].into(), MARGIN], content: String::new() };
    match figure {
        Figure::Chart(chart) => {
            return chart.to_svg(&ChartStyle { language, font_size: FONT_SIZE, ..ChartStyle::default() }, size);
        }
        Figure::Table(content) => table(&mut svg, content, None, language),
        Figure::System { table: content, first_block } => table(&mut svg, content, Some(*first_block), language),
        Figure::Note(message) => svg.paragraph(&message.text(language), FONT_SIZE, &ink),
        Figure::Missing(title, cause) => {
            svg.paragraph(&title.text(language), TITLE_SIZE, &ink);
            svg.paragraph(&cause.text(language), FONT_SIZE, &ink);
        }
    }
    svg
}

/// A linear system, which has a `first_block`, gets brackets, a rule before its load, and a tint on its blocks.
fn table(svg: &mut Svg, Table { title, head, rows }: &Table, first_block: Option<usize>, language: Language) {
    let label = |cell: &Cell| match cell {
        Cell::Label(message) => Label::of(message, language),
        cell => Label::plain(&cell.text(language)),
    };
    let head = head.iter().map(|name| Label::of(name, language)).collect();
    let lines: Vec<Vec<Label>> =
        [head].into_iter().chain(rows.iter().map(|row| row.iter().map(label).collect())).collect();
    let columns = lines.iter().map(Vec::len).max().unwrap_or(0);
    let mut edges = vec![0.0];
    for column in 0..columns {
        let widest = lines.iter().filter_map(|line| line.get(column)).map(Label::width).fold(0.0, f64::max);
        edges.push(edges[column] + (FONT_SIZE * (widest + 1.4)).round());
    }
    svg.size[0] = svg.size[0].max(edges[columns] + 2.0 * MARGIN);
    let (left, ink) = (((svg.size[0] - edges[columns]) / 2.0).round(), Ink::Plain.css(false));
    svg.paragraph(&title.text(language), TITLE_SIZE, &ink);

    let top = svg.size[1];
    let (x, y) = (|column: usize| left + edges[column.min(columns)], |row: usize| top + ROW_HEIGHT * (row + 1) as f64);
    let rules = match first_block {
        None => format!("M{} {}H{}", x(0), y(0), x(columns)),
        Some(first) => {
            let (load, end) = (columns.saturating_sub(1), rows.len());
            for (right, bottom, tint) in
                [(load, first, "#fdf3da"), (first + 1, end, "#fdf3da"), (first + 1, first, "#e3eefb")]
            {
                svg.content +=
                    &format!("<path fill=\"{tint}\" d=\"M{0} {1}H{2}V{3}H{0}z\"/>\n", x(1), y(0), x(right), y(bottom));
            }
            [1, load, columns].map(|column| format!("M{} {}V{}", x(column), y(0), y(end))).concat()
        }
    };
    svg.content += &format!("<path fill=\"none\" stroke=\"{ink}\" d=\"{rules}\"/>\n");
    for (row, line) in lines.iter().enumerate() {
        for (column, label) in line.iter().enumerate() {
            svg.label(label, [x(column).midpoint(x(column + 1)), y(row) - ROW_HEIGHT / 2.0], FONT_SIZE, &ink);
        }
    }
    svg.size[1] = y(rows.len()) + MARGIN;
}

//! What the exports of every lab share.

use common::export::Format;
use common::figure::{Cell, CsvDialect, Figure, Remark, Svg, Table};
use common::message::{Language, Message, Refusal, msg};
use common::report::{Norm, Report};

use crate::formats::export::matrix_market;
use crate::linalg::Csr;

/// A file, with what its reader should know that the file cannot say.
pub struct Exported {
    pub bytes: Vec<u8>,
    pub warning: Option<Message>,
}

impl From<String> for Exported {
    fn from(text: String) -> Self {
        Self { bytes: text.into_bytes(), warning: None }
    }
}

/// K u = F on the unknowns.
pub struct LinearSystem {
    pub matrix: Csr,
    pub load: Vec<f64>,
    pub notes: Vec<Message>,
}

impl LinearSystem {
    pub fn write(mut self, sign: f64, format: Format, language: Language) -> Result<String, Refusal> {
        if self.load.is_empty() {
            return Err(Refusal::new("mesh", msg!("export.no-unknowns")));
        }
        self.notes.insert(0, msg!("export.system"));
        self.notes.extend((sign < 0.0).then(|| msg!("export.sign")));
        Ok(match format {
            Format::Load => matrix_market::column(&self.load, &self.notes, language),
            _ => matrix_market::matrix(&self.matrix, &self.notes, language),
        })
    }
}

/// The picture of a sheet's figures. `estimated` is whether errors are measured against a reference solution.
pub fn figures_file(figures: &[Figure], columns: usize, estimated: bool, language: Language) -> Exported {
    let remarks = Vec::from_iter((estimated && figures.iter().any(Figure::shows_errors)).then_some(Remark::Estimated));
    let title = if let [figure] = figures { figure.title().clone() } else { msg!("export.picture") };
    Svg::of_figures(figures, columns, language).with_remarks(&remarks, language).file(&title, language).into()
}

/// Programs read the CSV, so it holds the table alone, and a remark comes beside it as a warning.
pub fn table_file(table: &Table, estimated: bool, format: Format, language: Language) -> Exported {
    let remark = (estimated && Figure::Table(table.clone()).shows_errors()).then_some(Remark::Estimated);
    if format == Format::Latex {
        return table.to_latex(remark.as_slice(), language).into();
    }
    Exported { warning: remark.map(Remark::message), ..table.to_csv(&[], CsvDialect::Program, language).into() }
}

/// The errors on each level. With none to measure, the size of the solution.
pub fn levels_table(report: &Report) -> Result<Table, Refusal> {
    const NORMS: [Norm; 5] = [Norm::L2, Norm::H1Seminorm, Norm::Energy, Norm::MaxNodal, Norm::FluxL2];
    let is_measured = |&norm: &Norm| report.levels.iter().any(|level| level.error(norm).is_some());
    let norms: Vec<Norm> = NORMS.into_iter().filter(is_measured).collect();
    if !norms.is_empty() {
        return Ok(report.convergence_table(&norms));
    }
    let row = |level: &Report| {
        let u = level.u.as_ref()?;
        let facts = [u.min, u.max, u.integral, u.l2, u.h1_seminorm].map(|value| Cell::Number(value, 5));
        Some([Cell::number(level.h()), Cell::Count(level.unknowns)].into_iter().chain(facts).collect())
    };
    let levels = if report.levels.is_empty() { std::slice::from_ref(report) } else { &report.levels };
    let rows: Vec<_> = levels.iter().filter_map(row).collect();
    let head = ["symbol.h", "errors.unknowns", "export.min", "export.max", "export.integral", "export.l2", "export.h1"];
    let table = Table { title: msg!("export.results"), head: head.map(Message::new).to_vec(), rows };
    if table.rows.is_empty() { Err(singular()) } else { Ok(table) }
}

pub fn unsuited(format: Format) -> Refusal {
    Refusal::new("lab", msg!("export.other-lab", format = Message::new(format.key())))
}

pub fn singular() -> Refusal {
    Refusal::new("equation", msg!("export.singular"))
}

pub fn no_errors() -> Refusal {
    Refusal::new("exact", msg!("export.no-errors"))
}

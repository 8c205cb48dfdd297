//! What the exports of every lab share.

use common::export::Format;
use common::figure::{Cell, Chart, ChartStyle, Table};
use common::message::{Language, Message, Refusal, msg};
use common::report::{Against, Norm, Report};

use crate::formats::export::matrix_market;
use crate::linalg::Csr;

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

pub fn chart_file(chart: &Chart, language: Language) -> String {
    chart.to_svg(&ChartStyle { language, font_size: 13.0, ..ChartStyle::default() }, [640, 440])
}

pub fn table_file(table: &Table, format: Format, language: Language) -> String {
    if format == Format::Latex { table.to_latex(language) } else { table.to_csv(language) }
}

/// The errors on each level. With none to measure, the size of the solution.
pub fn levels_table(report: &Report) -> Result<Table, Refusal> {
    const NORMS: [Norm; 5] = [Norm::L2, Norm::H1Seminorm, Norm::Energy, Norm::MaxNodal, Norm::FluxL2];
    let is_measured = |&norm: &Norm| report.levels.iter().any(|level| level.error(norm).is_some());
    let norms: Vec<Norm> = NORMS.into_iter().filter(is_measured).collect();
    if !norms.is_empty() {
        return Ok(Table { title: titled(msg!("errors.table"), report), ..report.convergence_table(&norms) });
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

/// An exported figure's title, which says so if the errors are only estimates from a reference solution.
pub fn titled(title: Message, report: &Report) -> Message {
    let mut errors = report.levels.iter().chain([report]).filter_map(|level| level.errors.as_ref());
    let is_estimated = errors.any(|errors| errors.against == Against::Reference);
    if is_estimated { msg!("export.against-reference", title = title) } else { title }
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

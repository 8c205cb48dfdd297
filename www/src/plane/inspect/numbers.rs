//! Matrices and equations, written out in numbers.

use common::figure::{Cell, Figure, Table, significant_or_zero};
use common::geometry::{Point, norm};
use common::inspection::{Equation, Node};
use common::scene::Pick;

use super::select;
use crate::prelude::*;
use crate::widgets::*;

/// Rows whose largest entries differ by more than this factor cannot share a format.
const MOST_SPREAD: f64 = 20.0;

/// How the entries of one matrix are written: with the same decimals, and a common power of ten taken out.
#[derive(Clone, Copy)]
pub struct Digits {
    exponent: i32,
    /// `None` if the rows differ so much in size that each entry is written with its own digits.
    decimals: Option<usize>,
}

impl Digits {
    /// Chooses the format for these rows, with fewer decimals the more columns the matrix has.
    pub fn of(rows: &[Vec<Option<f64>>], columns: usize) -> Self {
        let size = |row: &Vec<Option<f64>>| row.iter().flatten().fold(0.0, |most: f64, value| most.max(value.abs()));
        let largest = rows.iter().map(size).fold(0.0, f64::max);
        if rows.iter().map(size).any(|size| size > 0.0 && MOST_SPREAD * size < largest) {
            return Self { exponent: 0, decimals: None };
        }
        let (decimals, least) = if columns <= 3 {
            (4, 0.01)
        } else if columns <= 7 {
            (3, 0.1)
        } else {
            (2, 0.49)
        };
        let is_plain = largest == 0.0 || (least..100.0).contains(&largest);
        Self { exponent: if is_plain { 0 } else { (largest.log10() + 1e-9).floor() as i32 }, decimals: Some(decimals) }
    }

    /// Formats one entry. Trailing zeros are dropped only where nothing was rounded, and only zero is written as zero.
    pub fn write(self, value: f64) -> String {
        let scaled = value / 10_f64.powi(self.exponent);
        let Some(decimals) = self.decimals else { return number::brief(scaled, 3) };
        let text = format!("{:.decimals$}", scaled.abs());
        let rounded: f64 = text.parse().unwrap_or_default();
        if rounded == 0.0 {
            return number::brief(scaled, 1);
        }
        let is_exact = (rounded - scaled.abs()).abs() <= 1e-9 * rounded;
        let text = if is_exact { text.trim_end_matches('0').trim_end_matches('.') } else { &text };
        format!("{}{text}", if value < 0.0 { "−" } else { "" })
    }

    /// This format with the power of ten of another, so that two matrices can be compared.
    fn like(self, other: Self) -> Self {
        Self { exponent: other.exponent, ..self }
    }

    /// The power of ten, as a factor to put after the numbers.
    pub fn factor(self) -> Option<String> {
        (self.exponent != 0).then(|| format!("×{}", number::power_of_ten(self.exponent)))
    }
}

/// A matrix with the numbers of its rows and columns, and perhaps a load beside it.
pub struct Numbers {
    /// The numbers that label the rows. Empty for a single row.
    pub rows: Vec<usize>,
    pub columns: Vec<usize>,
    pub values: Vec<Vec<Option<f64>>>,
    pub load: Vec<Option<f64>>,
}

impl Numbers {
    /// A square matrix with every entry present, whose rows and columns are both labelled by `numbers`.
    pub fn dense(numbers: Vec<usize>, matrix: &[Vec<f64>]) -> Self {
        let values = matrix.iter().map(|row| row.iter().copied().map(Some).collect()).collect();
        Self { rows: numbers.clone(), columns: numbers, values, load: Vec::new() }
    }

    /// Shows the matrix. `class` gives a cell's CSS class from its row and column numbers; the load is column 0.
    pub fn show(&self, key: &'static str, class: &dyn Fn(usize, usize) -> &'static str) -> View {
        self.show_like(self, key, class)
    }

    /// The matrix and its load, for an export.
    fn table(&self, key: &'static str) -> Table {
        let plain = |text: String| msg!("line.verbatim", text = text);
        let columns = self.columns.iter().map(|number| plain(number.to_string()));
        let load = (!self.load.is_empty()).then(|| msg!("inspect.load"));
        let row = |(index, values): (usize, &Vec<Option<f64>>)| {
            let cells = values
                .iter()
                .chain(self.load.get(index))
                .map(|value| value.map_or(Cell::Empty, |x| Cell::Number(x, 4)));
            [self.rows.get(index).map_or(Cell::Empty, |&number| Cell::Count(number))].into_iter().chain(cells).collect()
        };
        let head = [plain(String::new())].into_iter().chain(columns).chain(load).collect();
        Table { title: msg!(key), head, rows: self.values.iter().enumerate().map(row).collect() }
    }

    fn digits(&self) -> Digits {
        Digits::of(&self.values, self.columns.len())
    }

    /// Like [`Self::show`], but with the same power of ten taken out as from `other`.
    pub fn show_like(&self, other: &Self, key: &'static str, class: &dyn Fn(usize, usize) -> &'static str) -> View {
        let digits = self.digits().like(other.digits());
        let write = |column: usize, value: &Option<f64>| match *value {
            None => String::new(),
            Some(load) if column == 0 => number::brief(load, 3),
            Some(entry) => digits.write(entry),
        };
        let heading = |scope, number: &usize| View::from(html::th().attr("scope", scope).children(number.to_string()));
        let cell = |i: usize, j: usize, value: &Option<f64>| {
            let cell = html::td().class(class(i, j)).attr("data-place", format!("{i} {j}"));
            let title = value.map(|value| number::brief(value, 10));
            View::from(cell.attr("title", title).children(write(j, value)))
        };
        let row = |(index, values): (usize, &Vec<Option<f64>>)| {
            let i = self.rows.get(index).copied().unwrap_or(0);
            let head = self.rows.get(index).map_or_else(|| html::th().into(), |number| heading("row", number));
            let cells: Vec<_> = self.columns.iter().zip(values).map(|(&j, value)| cell(i, j, value)).collect();
            View::from(html::tr().children((head, cells, self.load.get(index).map(|load| cell(i, 0, load)))))
        };
        let has_load = !self.load.is_empty();
        let columns: Vec<_> = self.columns.iter().map(|number| heading("col", number)).collect();
        let load = has_load.then(|| View::from(html::th().attr("scope", "col").children(say("inspect.load"))));
        let head = html::thead().children(html::tr().children((html::td(), columns, load)));
        let body = html::tbody().children(self.values.iter().enumerate().map(row).collect::<Vec<_>>());
        let foot = digits.factor().map(|factor| {
            let factor = html::td().attr("colspan", (self.columns.len() + 1).to_string()).children(factor);
            View::from(html::tfoot().children(html::tr().children(factor)))
        });

        // The font shrinks until this many characters fit across.
        let label = self.columns.iter().map(|number| number.to_string().len()).max().unwrap_or(0);
        let widest = self.values.iter().flatten().map(|value| write(1, value).chars().count()).fold(label, usize::max);
        let load = self.load.iter().map(|value| write(0, value).chars().count().max(3) + 3).max().unwrap_or(0);
        let characters = self.columns.len() * (widest + 1) + label + 1 + load;
        let (mut frame, table) = (div(), self.table(key));
        Shown::register(dom::element(&mut frame), move || Some(Figure::Table(table.clone())));
        frame
            .class(if has_load { "numbers with-load" } else { "numbers" })
            .attr("data-control", key)
            .attr("style", format!("--characters: {characters}; --widest: {widest}; --load: {load}"))
            .children(html::table().attr("aria-label", move || t(key)).children((head, body, foot)))
            .into()
    }
}

/// The row and column of the cell of [`Numbers`] under an event.
pub fn place_of(event: &web_sys::Event) -> Option<[usize; 2]> {
    let target: web_sys::Element = wasm_bindgen::JsCast::dyn_into(event.target()?).ok()?;
    let place = target.get_attribute("data-place")?;
    let (row, column) = place.split_once(' ')?;
    Some([row.parse().ok()?, column.parse().ok()?])
}

/// Wraps `tables` so that hovering over a cell sets `lit` to the nodes of its row and column, found among `nodes`.
pub fn pointing(
    lit: Signal<Vec<Node>>,
    nodes: impl Fn() -> Option<Vec<Node>> + 'static,
    tables: impl Into<View>,
) -> html::HtmlDiv {
    let point = move |event: web_sys::PointerEvent| {
        let place = place_of(&event).unwrap_or_default();
        lit.set(nodes().into_iter().flatten().filter(|node| place.contains(&node.number)).collect());
    };
    div().class("stack").on(on::pointerover, point).on(on::pointerleave, move |_| lit.set(Vec::new())).children(tables)
}

/// One equation of the system, Σ Kᵢⱼ uⱼ = Fᵢ. Hovering over a term highlights its node, and a click selects it.
pub fn equation(equation: &Equation, lit: Signal<Vec<Node>>) -> View {
    let term = |(index, &(node, entry)): (usize, &(Node, f64))| {
        let sign = match (entry < 0.0, index) {
            (true, _) => "<mo form=\"infix\" lspace=\"0\">−</mo>",
            (false, 0) => "",
            (false, _) => "<mo form=\"infix\" lspace=\"0\">+</mo>",
        };
        let size = Some(number::brief(entry.abs(), 4)).filter(|size| size != "1").unwrap_or_default();
        let class = match (node.fixed, entry == 0.0) {
            (true, _) => "term fixed",
            (false, true) => "term absent",
            (false, false) => "term",
        };
        let term = math(&format!("{sign}<mn>{size}</mn><msub><mi>U</mi><mn>{}</mn></msub>", node.number));
        let term = span().class(class).children(term);
        let pick = move |_| {
            lit.set(Vec::new());
            select(|inspect| inspect.node = Some(Pick::Number(node.number)));
        };
        let term = term.on(on::pointerenter, move |_| lit.set(vec![node])).on(on::click, pick);
        View::from(term.on(on::pointerleave, move |_| lit.set(Vec::new())))
    };
    let terms: Vec<_> = equation.terms.iter().enumerate().map(term).collect();
    let omitted = (equation.omitted > 0).then(|| note(msg!("inspect.omitted", count = equation.omitted)));
    let load = math(&format!("<mo>=</mo><mn>{}</mn>", number::brief(equation.load, 4)));
    div().class("terms").attr("data-control", "inspect.node.row").children((terms, omitted, load)).into()
}

/// x = B_K x̂ + b_K, in numbers.
pub fn affine_map(map: [Point; 2], origin: Point) -> View {
    let matrix = |rows: [&[f64]; 2]| {
        let cell = |value: &f64| format!("<mtd><mn>{}</mn></mtd>", number::brief(*value, 4));
        let rows = rows.map(|row| format!("<mtr>{}</mtr>", row.iter().map(cell).collect::<String>()));
        format!("<mrow><mo>(</mo><mtable>{}</mtable><mo>)</mo></mrow>", rows.concat())
    };
    let (map, origin) = (map.map(without_round_off), without_round_off(origin));
    let (linear, shift) = (matrix([&map[0], &map[1]]), matrix([&origin[..1], &origin[1..]]));
    let row = [tex_row(r"x=B_K\hat x+b_K={}"), linear, tex_row(r"\,\hat x+{}"), shift];
    scrolling("affine", math(&row.concat()))
}

/// A point as the text `(x, y)`.
pub fn pair(point: Point) -> String {
    let [x, y] = without_round_off(point).map(|x| number::brief(x, 4));
    format!("({x}, {y})")
}

/// Sets to 0 a coordinate that is only round-off beside the other, as cos(π/2) is beside sin(π/2).
fn without_round_off(point: Point) -> Point {
    point.map(|x| significant_or_zero(x, 1e-13 * norm(point)))
}

//! A block of a matrix between two axes: as numbers when it is small, and as dots when it is large.

use std::fmt::Write;

use common::figure::ticks;
use common::inspection::block::{Block, Dot};
use web_sys::Element;

use super::numbers::Digits;
use crate::prelude::*;
use crate::widgets::*;

/// Returns the plot, and the DOM element that the entries fill. `marked` entries are ringed, and the first of them has
/// its row and column shaded.
pub fn sparsity(
    key: &'static str,
    block: ReadSignal<Option<Block>>,
    marked: impl Fn() -> Vec<[usize; 2]> + 'static,
) -> (View, Element) {
    let marks = move || {
        let marks =
            |block: &Block| marked().into_iter().enumerate().filter_map(|(k, at)| mark(block, at, k == 0)).collect();
        block.with(|block| block.as_ref().map_or_else(Vec::new, marks))
    };
    let part = move |show: fn(&Block) -> View| {
        keyed(move || block.get_clone(), move |block| block.as_ref().map_or_else(View::new, show))
    };
    let mut entries = div()
        .class("entries")
        .attr("role", "img")
        .attr("aria-label", move || t(key))
        .attr("data-control", key)
        .children((part(dots), marks, part(numbers)));
    let element = dom::element(&mut entries);
    let has_numbers = move || block.with(|block| block.as_ref().is_some_and(|block| !block.values.is_empty()));
    let plot = div()
        .class(move || if has_numbers() { "sparsity with-numbers" } else { "sparsity" })
        .attr("style", move || block.with(|block| block.as_ref().map(sizes)))
        .children((
            group("axis-name across", say("inspect.matrix.columns")),
            group("axis-name down", say("inspect.matrix.rows")),
            part(|block| axis(block, 1)),
            part(|block| axis(block, 0)),
            entries,
            part(|block| group("factor", digits(block).factor().unwrap_or_default())),
        ));
    (plot.into(), element)
}

fn sizes(block: &Block) -> String {
    format!("--span: {}; --digits: {}", block.span, (block.first[0] + block.span).ilog10() + 1)
}

/// How far along an axis the middle of a row or column is, in per cent.
fn percent(block: &Block, axis: usize, number: usize) -> Option<f64> {
    let offset = number.checked_sub(block.first[axis]).filter(|&offset| offset < block.span)?;
    Some(100.0 * (offset as f64 + 0.5) / block.span as f64)
}

fn axis(block: &Block, axis: usize) -> View {
    let (first, end) = (block.first[axis], block.first[axis] + block.span);
    let numbers: Vec<usize> = if block.values.is_empty() {
        let count = if end < 1000 { 5 } else { 2 };
        ticks::linear([first as f64, (end - 1) as f64], count).into_iter().map(|tick| tick as usize).collect()
    } else {
        // Long numbers over neighbouring columns would run together.
        (first..end)
            .step_by(if axis == 1 { (block.span * (end.ilog10() as usize + 2)).div_ceil(64).max(1) } else { 1 })
            .collect()
    };
    let tick = |number: usize| {
        let style = format!("--at: {}%", percent(block, axis, number)?);
        Some(View::from(span().attr("style", style).children(number.to_string())))
    };
    group(
        if axis == 0 { "ticks down" } else { "ticks across" },
        numbers.into_iter().filter_map(tick).collect::<Vec<_>>(),
    )
}

fn mark(block: &Block, [row, column]: [usize; 2], with_cross: bool) -> Option<View> {
    let style = format!("--row: {}%; --column: {}%", percent(block, 0, row)?, percent(block, 1, column)?);
    Some(div().class(if with_cross { "marked cross" } else { "marked" }).attr("style", style).children(span()).into())
}

fn dots(block: &Block) -> View {
    let cells = block.pattern.len();
    // In a small block the dots are drawn separately. In a large one neighbours are merged, which is quicker.
    let (gap, longest) = if cells <= 60 { (0.06, 1) } else { (0.0, cells) };
    let path = |(dot, class): (Dot, &'static str)| {
        let mut path = String::new();
        for (y, row) in block.pattern.iter().enumerate() {
            let mut x = 0;
            for run in row.as_bytes().chunk_by(|a, b| a == b).flat_map(|run| run.chunks(longest)) {
                if run[0] == dot as u8 {
                    let (width, height) = (run.len() as f32 - 2.0 * gap, 1.0 - 2.0 * gap);
                    _ = write!(path, "M{} {}h{width}v{height}h-{width}z", x as f32 + gap, y as f32 + gap);
                }
                x += run.len();
            }
        }
        View::from(html::path().attr("class", class).attr("d", path))
    };
    html::svg()
        .attr("viewBox", format!("0 0 {cells} {cells}"))
        .attr("preserveAspectRatio", "none")
        .children(Vec::from([(Dot::Fill, "fill-in"), (Dot::Zero, "zero"), (Dot::Entry, "non-zero")].map(path)))
        .into()
}

fn digits(block: &Block) -> Digits {
    Digits::of(&block.values, block.span)
}

fn numbers(block: &Block) -> View {
    let digits = digits(block);
    let write = |value: &Option<f64>| value.map_or_else(String::new, |value| digits.write(value));
    let texts: Vec<String> = block.values.iter().flatten().map(write).collect();
    let widest = texts.iter().map(|text| text.chars().count()).fold(1, usize::max);
    let cells: Vec<View> = texts.into_iter().map(|text| span().children(text).into()).collect();
    div().class("cells").attr("style", format!("--widest: {widest}")).children(cells).into()
}

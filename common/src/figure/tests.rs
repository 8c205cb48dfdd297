use plotters::prelude::{IntoDrawingArea, SVGBackend};

use super::label::{Label, Level};
use super::ticks::Ticks;
use super::*;
use crate::geometry::Point;
use crate::message::{Language, Message, msg};

const STROKES: [Stroke; 9] = {
    use Stroke::*;
    [Line, Thin, Dashed, Dots, LineAndDots, Rings, Area, Bars, Stems]
};

/// A key that is not in the catalogue is its own text.
fn words(text: &str) -> Message {
    Message::new(text.to_owned())
}

fn chart(log: bool, points: Vec<Point>, stroke: Stroke) -> Chart {
    let axis = |label| Axis { label: words(label), log, range: None };
    Chart::new(words("Title"), axis("h"), axis("‖u − u_h‖")).with(Series::new(
        words("u_h"),
        points,
        stroke,
        Ink::Colour(0),
    ))
}

fn frame(chart: &Chart, scale: f64) -> Frame {
    let mut svg = String::new();
    let area = SVGBackend::with_string(&mut svg, ((400.0 * scale) as u32, (300.0 * scale) as u32)).into_drawing_area();
    draw(chart, &area, &ChartStyle { scale, ..ChartStyle::default() }).unwrap()
}

fn file(chart: &Chart, size: [u32; 2]) -> String {
    chart.to_svg(&ChartStyle::default(), size).file(&chart.title, Language::English)
}

fn labels(ticks: Ticks) -> String {
    ticks.labelled.into_iter().map(|tick| tick.1).collect::<Vec<_>>().join(" ")
}

#[test]
fn ticks_are_round_numbers_with_the_digits_they_need() {
    assert_eq!(ticks::linear([0.0, 0.35], 4), [0.0, 0.1, 0.2, 0.3]);
    assert_eq!(ticks::linear([2.0, 2.0], 5), [2.0]);
    assert_eq!(ticks::linear([0.0, f64::NAN], 5), [0.0; 0]);
    assert_eq!(labels(Ticks::linear([-1.0, 1.0], 4)), "−1.0 −0.5 0 0.5 1.0");
    assert_eq!(labels(Ticks::linear([0.0, 1.6e-5], 3)), "0 5×10⁻⁶ 1.0×10⁻⁵ 1.5×10⁻⁵");
    assert_eq!(labels(Ticks::linear([1e6, 1e6 + 0.2], 2)), "1000000.0 1000000.1 1000000.2");
    assert_eq!(labels(Ticks::log([0.015, 0.3], 5)), "0.02 0.05 0.1 0.2");
    assert_eq!(labels(Ticks::log([1e-4, 2.0], 5)), "10⁻⁴ 10⁻³ 10⁻² 10⁻¹ 10⁰");
    assert_eq!(labels(Ticks::log([1e-16, 1.0], 4)), "10⁻¹⁶ 10⁻¹² 10⁻⁸ 10⁻⁴ 10⁰");
}

#[test]
fn any_range_gets_a_few_distinct_ticks_inside_it() {
    for case in 0..2000 {
        let wave = |rate: f64| (f64::from(case) * rate).sin();
        let low = 10f64.powf(30.0 * wave(1.0));
        let range = [low, low * (1.0 + 10f64.powf(11.0 * wave(2.3)))];
        let about = 2 + case as usize % 7;
        for ticks in [Ticks::linear(range, about), Ticks::log(range, about), Ticks::linear([-range[1], low], about)] {
            let ticks = ticks.labelled;
            assert!((1..=2 * about + 2).contains(&ticks.len()), "{range:?}: {ticks:?}");
            assert!(ticks.windows(2).all(|pair| pair[0].0 < pair[1].0 && pair[0].1 != pair[1].1), "{ticks:?}");
            assert!(ticks.iter().all(|tick| tick.0.abs() <= range[1] * (1.0 + 1e-8)), "{range:?}: {ticks:?}");
        }
    }
}

#[test]
fn the_frame_maps_both_ways_in_css_pixels() {
    for log in [false, true] {
        let chart = chart(log, vec![[0.01, 1e-4], [1.0, 1.0]], Stroke::LineAndDots);
        let map = frame(&chart, 2.0);
        assert_eq!(map, frame(&chart, 1.0));
        let [low, high] = [[0.01, 1e-4], [1.0, 1.0]].map(|point| map.to_pixel(point));
        assert!(map.contains(low) && map.contains(high) && low[0] < high[0] && low[1] > high[1]);
        let [x, y] = map.to_data(map.to_pixel([0.3, 0.02]));
        assert!((x - 0.3).abs() < 1e-12 && (y - 0.02).abs() < 1e-12);
    }
}

#[test]
fn awkward_data_still_draws() {
    let sets: [&[Point]; 8] = [
        &[],
        &[[1.0, 1.0]],
        &[[0.0, 0.0], [1.0, 0.0]],
        &[[1.0, 3.0], [2.0, 3.0 + 4e-16]],
        &[[1.0, f64::NAN], [2.0, 1.0], [f64::INFINITY, 2.0], [3.0, -1.0]],
        &[[f64::MIN, f64::MAX], [f64::MAX, f64::MIN], [f64::MAX, f64::MAX], [1.0, 1.0]],
        &[[5e-324, 1e-320], [1e-310, 5e-324]],
        &[[1.0, 1e-200], [1.0 + 1e-8, 1e200]],
    ];
    for (points, stroke) in sets.iter().flat_map(|points| STROKES.map(|stroke| (points, stroke))) {
        for (log, range) in [(false, None), (true, None), (false, Some([2.0, 0.5])), (true, Some([0.0, f64::NAN]))] {
            let mut chart = chart(log, points.to_vec(), stroke).with_slope(2.0);
            chart.y.range = range;
            let map = frame(&chart, 1.0);
            let [min, max] = map.corners().map(|corner| map.to_data(corner));
            assert!(min[0] < max[0] && min[1] > max[1], "{points:?}");
            let svg = file(&chart, [0, 200]);
            assert!(!svg.contains("NaN") && svg.len() < 30_000 && svg.ends_with("</svg>\n"), "{points:?}");
        }
    }
}

#[test]
fn a_long_series_is_thinned_but_keeps_its_spike() {
    let point = |i: i32| [f64::from(i), if i == 61_803 { 5.0 } else { f64::from(i).sin() }];
    let mut chart = chart(false, (0..100_000).map(point).collect(), Stroke::Line);
    let whole = chart.series[0].pieces.clone();
    for pieces in [whole[0].chunks(2).map(<[Point]>::to_vec).collect(), whole] {
        chart.series[0].pieces = pieces;
        let map = frame(&chart, 1.0);
        let kept = path::polylines(&chart.series[0], map).concat();
        assert!(kept.len() < 3200 && kept.contains(&map.to_pixel(point(61_803))));
    }
    let rows = chart.short_table().rows;
    assert!(rows.len() <= 25 && rows.iter().any(|row| row[2] == Cell::Number(5.0, 4)));
}

#[test]
fn lines_stop_at_a_fixed_range() {
    let mut chart = chart(false, vec![[0.0, 0.0], [1.0, 2.0], [2.0, 2.0], [3.0, 0.0]], Stroke::Line);
    chart.y.range = Some([0.0, 1.0]);
    let map = frame(&chart, 1.0);
    let parts = path::clipped(&path::polylines(&chart.series[0], map)[0], map);
    let ends = parts.concat().into_iter().map(|pixel| map.to_data(pixel).map(|value| (value * 1e3).round() / 1e3));
    assert_eq!(ends.collect::<Vec<_>>(), [[0.0, 0.0], [0.5, 1.0], [2.5, 1.0], [3.0, 0.0]]);
    assert_eq!(parts.len(), 2);
}

#[test]
fn a_slope_triangle_has_the_slope_that_it_states() {
    for (order, text) in [(2.0, "2"), (2.0 / 3.0, "2/3"), (-0.5, "−1/2"), (0.545, "0.545")] {
        let points = [0.01, 0.1, 1.0].map(|h: f64| [h, h.powf(order)]);
        let svg = file(&chart(true, points.to_vec(), Stroke::Line).with_slope(order), [400, 300]);
        assert!(svg.contains(&format!(">{text}<")), "{text}");
        // The last two polylines are the series and the triangle, whose first and third corners end its hypotenuse.
        let mut gradients = svg.rsplit("<polyline").take(2).map(|line| {
            let numbers = line.split("points=\"").nth(1).unwrap().split([',', ' ']).take(6);
            let numbers: Vec<f64> = numbers.map(|number| number.parse().unwrap()).collect();
            (numbers[5] - numbers[1]) / (numbers[4] - numbers[0])
        });
        assert!((gradients.next().unwrap() / gradients.next().unwrap() - 1.0).abs() < 0.01);
    }
}

#[test]
fn labels_have_real_scripts() {
    let runs = [(Level::Base, "u"), (Level::Below, "h"), (Level::Base, " × 10"), (Level::Above, "−3")];
    assert_eq!(Label::plain("u_h × 10⁻³").0, runs.map(|(level, text)| (level, text.to_owned())));
    assert!(Label::plain(&"long ".repeat(40)).within(10.0).width() <= 10.0);
}

#[test]
fn users_text_stays_text_in_every_export() {
    let typed = "=1+<b>&\"x\", 50% \\input{a}$\u{1}\u{e011}";
    let mut chart = chart(false, vec![[0.5, -1.25e-7]], Stroke::Dots);
    (chart.title, chart.series[0].label) = (words(typed), Some(words(typed)));
    let svg = file(&chart, [600, 300]);
    assert!(!svg.contains("<b>") && !svg.contains('\u{1}') && svg.contains("&lt;b&gt;&amp;"));
    assert_eq!(svg.matches("<tspan").count(), svg.matches("</tspan>").count());

    let table = chart.short_table();
    let csv = table.to_csv(&[], CsvDialect::Program, Language::Italian);
    assert!(
        csv.starts_with("Serie,h,‖u − u_h‖\r\n\"'=1+<b>&\"\"x\"\", 50%") && csv.ends_with("\",0.5,-1.25e-7\r\n"),
        "{csv}"
    );
    let latex = table.to_latex(&[], Language::English);
    assert!(latex.contains(r#"=1+$<$b$>$\&"x", 50\% \textbackslash{}input\{a\}\$"#), "{latex}");
    assert!(latex.contains(r"& $0.5000$ & $-1.250\times10^{-7}$ \\"), "{latex}");
}

#[test]
fn a_table_counts_plainly() {
    let table = Table {
        title: words("T"),
        head: vec![msg!("figure.series")],
        rows: vec![vec![Cell::Count(12_000), Cell::Empty]],
    };
    assert_eq!(table.to_csv(&[], CsvDialect::Program, Language::English), "Series\r\n12000,\r\n");
    assert!(table.to_latex(&[], Language::English).contains("{tabular}{rr}"));
}

#[test]
fn a_spreadsheet_gets_its_own_marks_numbers_for_fractions_and_text_as_text() {
    let row = vec![Cell::Number(-1.5e-7, 3), Cell::Fraction(1, 4), Cell::Text("1-2".into()), Cell::Text("7".into())];
    let table = Table { title: words("T"), head: ["a;b", "‖u‖", "c", "d"].map(words).into(), rows: vec![row] };
    let csv = |language| table.to_csv(&[], CsvDialect::Spreadsheet, language);
    assert_eq!(csv(Language::English), "\u{feff}\"a;b\",‖u‖,c,d\r\n-1.5e-7,0.25,'1-2,7\r\n");
    assert_eq!(csv(Language::Italian), "\u{feff}\"a;b\";‖u‖;c;d\r\n-1,5e-7;0,25;'1-2;7\r\n");
    assert!(table.to_csv(&[], CsvDialect::Program, Language::Italian).ends_with("\r\n-1.5e-7,1/4,1-2,7\r\n"));
}

#[test]
fn every_format_carries_the_remarks() {
    let (chart, language) = (chart(false, vec![[1.0, 2.0]], Stroke::Dots), Language::English);
    let (table, remarks) = (chart.full_table(), [Remark::Stale, Remark::Estimated]);
    let svg = Svg::of_figures(&[Figure::Chart(chart)], 1, language).with_remarks(&remarks, language).content;
    for file in [svg, table.to_latex(&remarks, language), table.to_csv(&remarks, CsvDialect::Spreadsheet, language)] {
        assert!(file.contains("Out of date") && file.contains("estimates"), "{file}");
    }
}

#[test]
fn a_series_outside_the_legend_is_named_after_what_it_shows() {
    let chart = chart(false, vec![[1.0, 2.0]], Stroke::Line)
        .with(Series::new(None, vec![[1.0, 2.0]], Stroke::Rings, Ink::Colour(0)))
        .with(Series::new(None, vec![[0.0, 0.0], [1.0, 0.0]], Stroke::Thin, Ink::Muted))
        .with(Series::new(None, vec![[1.0, 3.0]], Stroke::Bars, Ink::Colour(1)));
    let names: Vec<_> = chart.full_table().rows.iter().map(|row| row[0].text(Language::English)).collect();
    assert_eq!(names, ["u_h", "u_h, ringed point", "‖u − u_h‖"]);
}

//! A report as text for a terminal. It knows no key by name, and labels each value with its path in the JSON.

use serde_json::Value;

const DIGITS: usize = 7;

/// A line for each value, then a table for each list of records, such as the levels of a study.
pub fn write(report: &Value) -> String {
    let mut lines = Vec::new();
    let mut tables = Vec::new();
    for (path, value) in leaves("", report) {
        match value.as_array().filter(|items| items.iter().all(Value::is_object)) {
            Some(records) => tables.push(aligned(&records_table(&path, records))),
            None => lines.push(vec![path, cell(value)]),
        }
    }
    tables.insert(0, aligned(&lines));
    tables.join("\n")
}

/// A column for each record, since a report has many keys and few levels. Sentences get a row each instead.
fn records_table(name: &str, records: &[Value]) -> Vec<Vec<String>> {
    let records: Vec<_> = records.iter().map(|record| leaves("", record)).collect();
    if records.iter().flatten().all(|(_, value)| value.is_string()) {
        let rows = records.iter().map(|record| record.iter().map(|(_, value)| cell(value)).collect());
        return std::iter::once(vec![name.to_owned()]).chain(rows).collect();
    }
    let mut paths: Vec<&String> = Vec::new();
    // The last record tends to have every key, and in the right order.
    for (path, _) in records.iter().rev().flatten() {
        if !paths.contains(&path) {
            paths.push(path);
        }
    }
    let row = |path: &String| {
        let cells = records
            .iter()
            .map(|record| record.iter().find(|leaf| leaf.0 == *path).map_or("–".to_owned(), |leaf| cell(leaf.1)));
        std::iter::once(path.clone()).chain(cells).collect()
    };
    let heading = std::iter::once(name.to_owned()).chain((0..records.len()).map(|index| index.to_string())).collect();
    std::iter::once(heading).chain(paths.into_iter().map(row)).collect()
}

/// Everything inside nested objects, by its dotted path. Empty lists are left out.
fn leaves<'a>(path: &str, value: &'a Value) -> Vec<(String, &'a Value)> {
    let dot = if path.is_empty() { "" } else { "." };
    match value {
        Value::Object(map) => map.iter().flat_map(|(key, inner)| leaves(&format!("{path}{dot}{key}"), inner)).collect(),
        Value::Array(items) if items.is_empty() => Vec::new(),
        _ => vec![(path.to_owned(), value)],
    }
}

fn cell(value: &Value) -> String {
    match value {
        Value::String(text) => printable(text),
        Value::Number(number) if number.is_f64() => number.as_f64().map(rounded).unwrap_or_default(),
        Value::Array(items) => {
            let item = |item: &Value| if item.is_array() { format!("[{}]", cell(item)) } else { cell(item) };
            items.iter().map(item).collect::<Vec<_>>().join(", ")
        }
        // In a table of levels a warning shows as its code, which is its first value.
        Value::Object(map) => map.values().next().map(cell).unwrap_or_default(),
        _ => value.to_string(),
    }
}

/// In ASCII, so that it can be pasted into another program.
fn rounded(value: f64) -> String {
    let value: f64 = format!("{value:.*e}", DIGITS - 1).parse().unwrap_or(value);
    if value == 0.0 || (1e-3..1e7).contains(&value.abs()) { format!("{value}") } else { format!("{value:e}") }
}

fn aligned(rows: &[Vec<String>]) -> String {
    let width = |column: usize| rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.chars().count()).max();
    let widths: Vec<usize> = (0..).map_while(width).collect();
    let line = |row: &Vec<String>| {
        let padded =
            row.iter().zip(&widths).map(|(cell, width)| cell.clone() + &" ".repeat(width + 2 - cell.chars().count()));
        padded.collect::<String>().trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}

/// The text made safe to print, so that a scene cannot send control codes to the terminal.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    #[test]
    fn any_report_is_laid_out_by_its_paths() {
        let report = json!({
            "status": "solved", "u": {"min": -0.073_669_902_07, "l2": 1.5e-9}, "probes": [1.0, 2.5], "none": [],
            "levels": [{"unknowns": 9}, {"unknowns": 49, "order": {"l2": 1.98}}],
            "warnings": [{"code": "odd", "message": "Look\u{1b}out."}],
        });
        let expected = "\
status  solved
u.min   -0.0736699
u.l2    1.5e-9
probes  1, 2.5

levels    0  1
unknowns  9  49
order.l2  –  1.98

warnings
odd       Look out.
";
        assert_eq!(super::write(&report), expected);
    }
}

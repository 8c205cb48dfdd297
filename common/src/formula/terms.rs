//! A formula's MathML in pieces, between which a line may break. Most browsers never break a `<math>` element.

use super::mathml::THIN_SPACE;

/// A shorter formula fits on a line, and keeps the spacing and the tall brackets that only a whole one has.
const SHORT: usize = 600;

/// Splits a long row before each + and − that is not inside a fraction, a power, a root or a list of cases, and
/// between two brackets of a long product.
pub fn terms(row: &str) -> Vec<String> {
    if row.len() < SHORT {
        return vec![row.to_owned()];
    }
    let (mut terms, mut term) = (Vec::new(), String::new());
    // How many elements other than rows are open, and whether what came last can be added to.
    let (mut depth, mut follows_operand) = (0, false);
    for (start, _) in row.match_indices('<') {
        let end = row[start + 1..].find('<').map_or(row.len(), |length| start + 1 + length);
        let piece = &row[start..end];
        let (tag, text) = piece.split_once('>').unwrap_or_default();
        match tag {
            "<mrow" | "</mrow" if depth == 0 => continue,
            _ if tag.starts_with("<mo") && depth == 0 => {
                let is_sign = matches!(text, "+" | "−");
                let follows_bracket =
                    term.trim_end_matches("<mo>\u{2062}</mo>").trim_end_matches(THIN_SPACE).ends_with(")</mo>");
                if (is_sign && follows_operand) || (text == "(" && follows_bracket && term.len() > SHORT / 2) {
                    terms.push(std::mem::take(&mut term));
                }
                term += &match (tag, is_sign && follows_operand, text) {
                    (_, true, _) => format!("<mo form=\"infix\">{text}"),
                    (_, _, "+" | "−") => format!("<mo form=\"prefix\">{text}"),
                    ("<mo", _, "(" | ")" | "|") => format!("<mo stretchy=\"false\">{text}"),
                    _ => piece.to_owned(),
                };
                follows_operand = text == ")";
            }
            _ => {
                follows_operand |= depth == 0;
                term += piece;
            }
        }
        depth += if tag.starts_with("</") { -1 } else { i32::from(!tag.ends_with('/')) };
    }
    terms.push(term);
    terms
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_sum_breaks_between_its_terms_and_loses_nothing() {
        let term = "<mrow><mo>(</mo><mrow><mo>−</mo><mfrac><mrow><mi>x</mi><mo>+</mo><mn>1</mn></mrow><mn>2</mn></mfrac></mrow><mo>)</mo></mrow>";
        let row = [term; 6].join("<mo>−</mo>");
        let words = |row: &str| row.split('<').filter_map(|piece| Some(piece.split_once('>')?.1)).collect::<String>();
        assert_eq!(terms(term), [term]);
        assert_eq!(terms(&row).len(), 6);
        assert_eq!(terms(&[term; 6].join("<mo>\u{2062}</mo>")).len(), 3);
        assert_eq!(words(&terms(&row).concat()), words(&row));
        assert!(terms(&row).iter().all(|term| term.matches("</").count() * 2 == term.matches('<').count()));
    }
}

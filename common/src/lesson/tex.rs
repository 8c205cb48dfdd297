//! Guards on the TeX of a lesson, which anyone may have written, and on the MathML that it becomes.

/// The most commands and groups in one formula. The converter calls itself for each, and its stack is finite.
const MOST_PIECES: usize = 250;

const ELEMENTS: &str = "math mi mn mo ms mtext mspace mrow mfrac msqrt mroot mstyle mpadded mphantom menclose msub msup \
    msubsup munder mover munderover mmultiscripts mprescripts mtable mtr mtd span";

pub fn is_modest(tex: &str) -> bool {
    tex.matches(['\\', '{', '^', '_']).count() <= MOST_PIECES
        && !["newcommand", r"\def", r"\let"].iter().any(|word| tex.contains(word))
}

/// Whether markup has only the elements of mathematics, with no handler and nothing to fetch.
pub fn is_inert(mathml: &str) -> bool {
    mathml.split('<').skip(1).all(|rest| {
        let Some((tag, _)) = rest.split_once('>') else { return false };
        let name = tag.trim_matches('/').split(' ').next().unwrap_or_default();
        let mut outside_quotes = tag.split('"').step_by(2).flat_map(|part| part.split([' ', '/', '\t', '\n', '\r']));
        let is_active = outside_quotes.any(|word| word.to_lowercase().starts_with("on") || word.contains("href"));
        ELEMENTS.split(' ').any(|known| known == name)
            && !is_active
            && tag.matches('"').count() % 2 == 0
            && !tag.contains("url(")
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_mathematics_is_inert() {
        assert!(is_inert(r#"<math display="block"><mo stretchy="false">&lt;</mo><mspace width="1em"/></math>"#));
        let active = [
            "<img src=x>",
            r#"<mi onclick="f()">"#,
            r#"<mi a="b"ONLOAD=f>"#,
            r#"<mi href="x">"#,
            r#"<mi a=">" onload=f>"#,
            "<mi",
        ];
        assert!(active.iter().all(|markup| !is_inert(markup)));
        assert!(is_modest(r"\frac{\delta}{2}\left(x\right)") && !is_modest(&"{".repeat(5000)));
    }
}

//! How an SVG element is painted, from its attributes, the style sheets and its own `style`.

use std::collections::BTreeSet;
use std::str::FromStr;

use roxmltree::{Document, Node};
use simplecss::{AttributeOperator, DeclarationTokenizer, PseudoClass, StyleSheet};
use svgtypes::Color;

#[derive(Clone, Copy, PartialEq)]
pub enum Fill {
    None,
    White,
    Colour([u8; 3]),
}

#[derive(Clone, Copy)]
pub struct Style {
    pub fill: Fill,
    pub is_even_odd: bool,
    pub has_stroke: bool,
}

impl Default for Style {
    fn default() -> Self {
        Self { fill: Fill::Colour([0; 3]), is_even_odd: false, has_stroke: false }
    }
}

/// All the `<style>` elements together.
pub fn sheet<'a>(document: &'a Document) -> StyleSheet<'a> {
    let mut sheet = StyleSheet::new();
    let styles = document.descendants().filter(|node| node.tag_name().name() == "style");
    styles.filter_map(|node| node.text()).for_each(|text| sheet.parse_more(text));
    sheet
}

impl Style {
    /// The style of an element that inherits this one, or `None` if it is hidden. Whatever would change its shape but is
    /// not applied is added to `left_out`.
    pub fn of_child(mut self, node: Node, sheet: &StyleSheet, left_out: &mut BTreeSet<String>) -> Option<Self> {
        let rules = sheet.rules.iter().filter(|rule| rule.selector.matches(&Element(node)));
        let own = DeclarationTokenizer::from(node.attribute("style").unwrap_or_default());
        let declarations: Vec<_> = rules.flat_map(|rule| rule.declarations.iter().copied()).chain(own).collect();
        let declared = |name: &str| declarations.iter().rfind(|found| found.name == name).map(|found| found.value);
        let property = |name: &str| declared(name).or(node.attribute(name)).map(str::trim).filter(|&v| v != "inherit");
        let is_zero = |name: &str| property(name).is_some_and(|value| value.parse() == Ok(0.0));

        if property("display") == Some("none") || property("visibility") == Some("hidden") || is_zero("opacity") {
            left_out.insert("display: none".to_owned());
            return None;
        }
        let effects = ["clip-path", "mask"].map(|name| (name, property(name)));
        let unapplied = effects.into_iter().chain([("transform (CSS)", declared("transform"))]);
        left_out.extend(unapplied.filter(|(_, value)| value.is_some_and(|v| v != "none")).map(|(name, _)| name.into()));

        self.fill = if is_zero("fill-opacity") { Fill::None } else { property("fill").map_or(self.fill, fill) };
        self.is_even_odd = property("fill-rule").map_or(self.is_even_odd, |rule| rule == "evenodd");
        self.has_stroke = property("stroke").map_or(self.has_stroke, |stroke| stroke != "none");
        Some(self)
    }
}

/// A gradient or a pattern counts as black.
fn fill(text: &str) -> Fill {
    match Color::from_str(text).unwrap_or(Color::black()) {
        _ if text == "none" => Fill::None,
        Color { alpha: 0, .. } => Fill::None,
        Color { red: 255, green: 255, blue: 255, .. } => Fill::White,
        Color { red, green, blue, .. } => Fill::Colour([red, green, blue]),
    }
}

/// An element as CSS selectors see it.
struct Element<'a, 'input>(Node<'a, 'input>);

impl simplecss::Element for Element<'_, '_> {
    fn parent_element(&self) -> Option<Self> {
        self.0.parent_element().map(Self)
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.0.prev_sibling_element().map(Self)
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.0.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator) -> bool {
        self.0.attribute(name).is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass) -> bool {
        class == PseudoClass::FirstChild && self.0.prev_sibling_element().is_none()
    }
}

//! A language's `index.md`: parts under `##`, each a list of `- [Title](name.md): what it asks`.

/// One lesson's entry in the index.
#[derive(Clone, Debug, PartialEq)]
pub struct Listing {
    pub part: String,
    pub name: String,
    pub title: String,
    pub about: String,
}

/// The lessons in the order of the course. Lines of any other form are passed over.
pub fn read(index: &str) -> Vec<Listing> {
    let mut part = "";
    let listing = |line| {
        part = str::strip_prefix(line, "## ").unwrap_or(part);
        let (title, rest) = line.strip_prefix("- [")?.split_once("](")?;
        let (name, about) = rest.split_once(".md)").filter(|(name, _)| super::is_name(name))?;
        let [part, name, title, about] = [part, name, title, about.trim_start_matches([':', ' '])].map(str::to_owned);
        Some(Listing { part, name, title, about })
    };
    index.lines().filter_map(listing).collect()
}

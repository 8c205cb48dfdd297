//! A language's `index.md`: parts under `##`, each a list of `- [Title](name.md): what it asks`.
//! A line `  - needs: hats, cea` under a lesson names those to read before it.

/// One lesson's entry in the index.
#[derive(Clone, Debug, PartialEq)]
pub struct Listing {
    pub part: String,
    pub name: String,
    pub title: String,
    pub about: String,
    pub needs: Vec<String>,
}

/// The lessons in the order of the course. Lines of any other form are passed over.
pub fn read(index: &str) -> Vec<Listing> {
    let (mut part, mut listings) = ("", Vec::<Listing>::new());
    for line in index.lines() {
        part = line.strip_prefix("## ").unwrap_or(part);
        match (line.trim_start().strip_prefix("- needs:"), listings.last_mut()) {
            (Some(names), Some(last)) => last.needs = names.split(',').map(|name| name.trim().to_owned()).collect(),
            _ => listings.extend(listing(part, line)),
        }
    }
    listings
}

fn listing(part: &str, line: &str) -> Option<Listing> {
    let (title, rest) = line.strip_prefix("- [")?.split_once("](")?;
    let (name, about) = rest.split_once(".md)").filter(|(name, _)| super::is_name(name))?;
    let [part, name, title, about] = [part, name, title, about.trim_start_matches([':', ' '])].map(str::to_owned);
    Some(Listing { part, name, title, about, needs: Vec::new() })
}

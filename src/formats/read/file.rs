//! A file with its name, which says what other files it belongs with.

use common::message::{Message, Refusal, msg};

use super::outcome::Notes;
use super::text::Text;

pub struct File<'a> {
    /// A name or a path. It is empty for text that was pasted or piped.
    pub name: &'a str,
    pub bytes: &'a [u8],
    /// Empty for a binary Gmsh file.
    pub decoded: Text<'a>,
    /// Whether other files are opened with it, so that messages must say which they are about.
    pub has_company: bool,
}

impl File<'_> {
    pub fn text(&self) -> &str {
        &self.decoded.text
    }

    /// What a sentence calls it.
    pub fn title(&self) -> Message {
        if self.name.is_empty() { msg!("import.the-file") } else { msg!("import.file-name", name = self.name) }
    }

    /// The name without its folders and its extension.
    pub fn stem(&self) -> &str {
        self.split_name().0
    }

    /// In lower case, without the dot.
    pub fn extension(&self) -> String {
        self.split_name().1.to_lowercase()
    }

    /// Which of `others` has the name most like this one's, by the words that the two start and end with.
    /// So `fine/elements.dat` goes with `fine/coordinates.dat`, `t2.txt` with `p2.txt`, and `a.1.ele` with `a.1.node`.
    pub fn nearest<'b>(&self, others: impl IntoIterator<Item = &'b File<'b>>) -> Option<usize> {
        let path = |file: &File| words(file.name.strip_suffix(file.split_name().1).unwrap_or(file.name));
        let own = path(self);
        let likeness = |other: Vec<String>| {
            let start = own.iter().zip(&other).take_while(|(a, b)| a == b).count();
            let end = own.iter().rev().zip(other.iter().rev()).take_while(|(a, b)| a == b).count();
            (own == other, start + end)
        };
        others.into_iter().map(path).map(likeness).zip(0..).max().map(|(_, place)| place)
    }

    /// Runs a reader of this file, and makes its notes or its refusal name the file if there are several.
    pub fn read<T>(
        &self,
        notes: &mut Notes,
        reader: impl FnOnce(&mut Notes) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        let mut own = Notes::new();
        let found = reader(&mut own).map_err(|refusal| self.blame(refusal))?;
        notes.extend(own.into_iter().map(|note| self.about(note)));
        Ok(found)
    }

    pub fn blame(&self, refusal: Refusal) -> Refusal {
        Refusal { message: self.about(refusal.message), ..refusal }
    }

    pub fn about(&self, message: Message) -> Message {
        if self.has_company { msg!("import.in-file", file = self.title(), cause = message) } else { message }
    }

    fn split_name(&self) -> (&str, &str) {
        let name = self.name.rsplit(['/', '\\']).next().unwrap_or_default();
        name.rsplit_once('.').unwrap_or((name, ""))
    }
}

/// The runs of letters and the runs of digits in a name, in lower case.
pub fn words(name: &str) -> Vec<String> {
    let characters: Vec<char> = name.to_lowercase().chars().collect();
    let runs = characters.chunk_by(|a, b| (a.is_alphabetic(), a.is_numeric()) == (b.is_alphabetic(), b.is_numeric()));
    runs.filter(|run| run[0].is_alphanumeric()).map(String::from_iter).collect()
}

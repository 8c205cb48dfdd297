//! The outline of a lesson's text: `# Title`, `## Step {#id}`, and blocks between lines of `:::`.

use crate::message::{Message, msg};

const MOST_STEPS: usize = 200;

/// The text of one step of a lesson.
pub struct Section {
    pub id: String,
    pub title: String,
    pub line: usize,
    pub blocks: Vec<Block>,
}

/// A piece of a step's text, such as a theorem or a task. Its title, body and items are Markdown.
#[derive(Clone, Debug, Default)]
pub struct Block {
    pub kind: Kind,
    pub title: String,
    pub body: String,
    /// A prediction's options, a task's goals, an exercise's answers, or the steps of an argument.
    pub items: Vec<String>,
    /// The items that are ticked.
    pub right: Vec<usize>,
    /// For each answer of an exercise, the hints for its slips.
    pub slips: Vec<Vec<String>>,
}

/// What a block of a lesson is for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    #[default]
    Prose,
    Definition,
    Theorem,
    Proof,
    /// A worked example.
    Example,
    Predict,
    Task,
    Hint,
    /// Shown once the step's task has been met.
    Success,
    /// The answer to a question in the text.
    Answer,
    Exercise,
    /// The worked solution of an exercise.
    Solution,
}

const KINDS: [(&str, Kind); 11] = [
    ("definition", Kind::Definition),
    ("theorem", Kind::Theorem),
    ("proof", Kind::Proof),
    ("predict", Kind::Predict),
    ("task", Kind::Task),
    ("hint", Kind::Hint),
    ("success", Kind::Success),
    ("example", Kind::Example),
    ("answer", Kind::Answer),
    ("exercise", Kind::Exercise),
    ("solution", Kind::Solution),
];

/// The lesson's title and its steps.
pub fn read(text: &str) -> Result<(String, Vec<Section>), Message> {
    let mut lines = text.trim_start_matches('\u{feff}').lines().zip(1_usize..).skip_while(|(line, _)| line.is_empty());
    let title = lines.next().and_then(|(line, _)| line.strip_prefix("# ")).ok_or(msg!("lesson.fault.title"))?;
    let mut sections = Vec::new();
    for (line, number) in lines {
        add_line(&mut sections, line, number)
            .map_err(|fault| msg!("lesson.fault.line", line = number, fault = fault))?;
    }
    match sections.last() {
        None => return Err(msg!("lesson.fault.heading")),
        Some(last) if last.is_in_block() => return Err(super::in_step(&last.id, msg!("lesson.fault.unclosed"))),
        Some(_) => {}
    }
    for section in &mut sections {
        section.blocks.retain(|block| block.kind != Kind::Prose || !block.body.trim().is_empty());
    }
    Ok((title.trim().to_owned(), sections))
}

fn add_line(sections: &mut Vec<Section>, line: &str, number: usize) -> Result<(), Message> {
    let Some(heading) = line.strip_prefix("## ") else {
        return match sections.last_mut() {
            Some(section) => section.add(line),
            None if line.trim().is_empty() => Ok(()),
            None => Err(msg!("lesson.fault.heading")),
        };
    };
    let named = heading.trim_end().strip_suffix('}').and_then(|rest| rest.rsplit_once("{#"));
    let (title, id) = named.ok_or(msg!("lesson.fault.heading"))?;
    if sections.last().is_some_and(Section::is_in_block) {
        return Err(msg!("lesson.fault.unclosed"));
    }
    if sections.iter().any(|section| section.id == id) {
        return Err(msg!("lesson.fault.repeated", step = id));
    }
    if sections.len() == MOST_STEPS {
        return Err(msg!("lesson.fault.many-steps", limit = MOST_STEPS));
    }
    sections.push(Section {
        id: id.to_owned(),
        title: title.trim().to_owned(),
        line: number,
        blocks: vec![Block::default()],
    });
    Ok(())
}

impl Section {
    fn is_in_block(&self) -> bool {
        self.blocks.last().is_some_and(|block| block.kind != Kind::Prose)
    }

    fn add(&mut self, line: &str) -> Result<(), Message> {
        match (line.strip_prefix(":::").map(str::trim), self.is_in_block()) {
            (None, _) => self.blocks.last_mut().into_iter().for_each(|block| block.add(line)),
            (Some(""), true) => self.blocks.push(Block::default()),
            (Some(_), true) => return Err(msg!("lesson.fault.unclosed")),
            (Some(opening), false) => {
                let (word, title) = opening.split_once(' ').unwrap_or((opening, ""));
                let known = KINDS.iter().find(|(name, _)| *name == word);
                let &(_, kind) = known.ok_or_else(|| msg!("lesson.fault.kind", kind = word))?;
                self.blocks.push(Block { kind, title: title.to_owned(), ..Block::default() });
            }
        }
        Ok(())
    }
}

impl Block {
    fn add(&mut self, line: &str) {
        let is_argument = matches!(self.kind, Kind::Proof | Kind::Example | Kind::Solution);
        let numbered = line.split_once(". ").filter(|(number, _)| is_argument && number.parse::<u8>().is_ok());
        let listed =
            line.strip_prefix("- ").filter(|_| matches!(self.kind, Kind::Predict | Kind::Task | Kind::Exercise));
        let slips = self.slips.last_mut();
        if let Some((_, step)) = numbered {
            self.items.push(step.to_owned());
        } else if let Some(item) = listed {
            let ticked = item.strip_prefix("[x] ");
            self.right.extend(ticked.map(|_| self.items.len()));
            self.items.push(ticked.or(item.strip_prefix("[ ] ")).unwrap_or(item).to_owned());
            self.slips.extend((self.kind == Kind::Exercise).then(Vec::new));
        } else if let Some(slips) = slips.filter(|slips| !slips.is_empty() || line.trim_start().starts_with("- ")) {
            match line.trim_start().strip_prefix("- ") {
                Some(hint) => slips.push(hint.to_owned()),
                None => slips.last_mut().into_iter().for_each(|hint| hint.extend(["\n", line.trim_start()])),
            }
        } else {
            let line = if is_argument && !self.items.is_empty() { line.trim_start() } else { line };
            self.items.last_mut().unwrap_or(&mut self.body).extend(["\n", line]);
        }
    }

    /// Every piece of Markdown in the block.
    pub fn sources(&self) -> impl Iterator<Item = &str> {
        [&self.title, &self.body].into_iter().chain(&self.items).chain(self.slips.iter().flatten()).map(String::as_str)
    }

    pub(super) fn sources_mut(&mut self) -> impl Iterator<Item = &mut String> {
        [&mut self.title, &mut self.body].into_iter().chain(&mut self.items).chain(self.slips.iter_mut().flatten())
    }
}

//! The `galerkin` command.

#[cfg(all(test, not(target_arch = "wasm32")))]
mod course_tests;
mod lessons;
mod mark;
mod table;

use std::fs::{
    File, {self},
};
use std::io::{
    Read, Write, {self},
};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use common::export::{Format, too_large};
use common::message::{Language, Message, Refusal, msg};
use common::scene::limits;
use serde_json::json;

use crate::labs::{
    Exported, Unobserved, {self},
};
use crate::{api, formats};

const REFUSED: u8 = 2;

/// Finite elements for teaching: solve a scene, make one from a mesh, export it, check a lesson, or mark homework.
#[derive(Parser)]
#[command(name = "galerkin", version, after_help = "Bad input is refused with exit status 2.")]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// The language of refusals, warnings and exported text: en or it
    #[arg(long, global = true, default_value = "en", value_parser = language)]
    lang: Language,
}

#[derive(Subcommand)]
enum Command {
    /// Solve a scene and print its report
    Solve {
        /// The scene's JSON file, or - for standard input
        scene: PathBuf,
        /// Print the report, or the refusal, as JSON instead of a table
        #[arg(long)]
        json: bool,
    },
    /// Print a scene that holds a mesh or an outline
    Import {
        /// A mesh (Gmsh, FreeFEM, Medit, Triangle's files, or tables of numbers), a series of meshes, or an outline
        /// (.poly, SVG, GeoJSON or a list of vertices); - for standard input
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
    },
    /// Solve a scene and write a figure, a table, its mesh, its linear system or a script
    Export {
        /// The scene's JSON file, or - for standard input
        scene: PathBuf,
        /// What to write
        #[arg(long, value_name = "FORMAT")]
        to: Format,
        /// The file to write, instead of standard output
        #[arg(short, long, value_name = "FILE")]
        output: Option<PathBuf>,
    },
    /// Work on lessons of your own
    #[command(subcommand)]
    Lesson(LessonCommand),
    /// Mark students' answer files, and print a CSV row for each
    Mark {
        /// The answer files
        #[arg(required = true)]
        files: Vec<PathBuf>,
        /// The homework's link, or its list of exercises. Without it, the list that most files have
        #[arg(long, value_name = "LINK")]
        homework: Option<String>,
        /// The folder of your own lessons, as it is beside the site
        #[arg(long, value_name = "FOLDER")]
        lessons: Option<PathBuf>,
    },
}

#[derive(Subcommand)]
enum LessonCommand {
    /// Check lessons against the solver, and print each slip. The exit status is 2 if there is one
    Check {
        /// Texts in Markdown, or folders of them. A script is found beside its text, or in ../scripts
        #[arg(required = true)]
        paths: Vec<PathBuf>,
    },
}

/// Runs the command that the process was given.
pub fn run() -> ExitCode {
    let Arguments { command, lang } = Arguments::parse();
    let mut notes = Vec::new();
    let (output, status) = match command.output(lang, &mut notes) {
        Ok(outcome) => outcome,
        Err(refusal) if command.refuses_in_json() => {
            let refused = json!({"refused": {"field": refusal.field(), "message": refusal.message.text(lang)}});
            (format!("{refused:#}\n").into(), REFUSED.into())
        }
        Err(Refusal { field, message, .. }) => {
            let key = if field.is_empty() { "cli.refused" } else { "cli.refused-field" };
            complain(&msg!(key, field = field, message = message).text(lang));
            return REFUSED.into();
        }
    };
    match command.write(&output.bytes) {
        // A reader such as `head` may stop once it has enough.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            complain(&msg!("cli.unwritable", cause = error.to_string()).text(lang));
            ExitCode::FAILURE
        }
        _ => {
            notes.iter().chain(&output.warning).for_each(|warning| complain(&warning.text(lang)));
            status
        }
    }
}

impl Command {
    /// `notes` gets those of an import, which are for standard error.
    fn output(&self, language: Language, notes: &mut Vec<Message>) -> Result<(Exported, ExitCode), Refusal> {
        let output = match self {
            Self::Solve { scene, json } => {
                let scene = formats::open_scene(&read(scene, "scene")?)?;
                let report = json!(api::solve_in(&scene, language)?);
                if *json { format!("{report:#}\n") } else { table::write(&report) }.into()
            }
            Self::Import { files } => {
                let name = |path: &PathBuf| if path == "-" { String::new() } else { path.display().to_string() };
                let files = files.iter().map(|path| Ok((name(path), read(path, "mesh")?)));
                let files = files.collect::<Result<Vec<_>, Refusal>>()?;
                let import = formats::open(&Vec::from_iter(files.iter().map(|(name, bytes)| (&name[..], &bytes[..]))))?;
                let json = import.scene.to_json() + "\n";
                *notes = import.notes;
                Exported { warning: too_large(json.len()), ..json.into() }
            }
            Self::Export { scene, to, .. } => {
                labs::export(&formats::open_scene(&read(scene, "scene")?)?, *to, language, &mut Unobserved)?
            }
            Self::Lesson(LessonCommand::Check { paths }) => {
                let (lines, is_clean) = lessons::check(paths, language)?;
                return Ok((lines.into(), if is_clean { ExitCode::SUCCESS } else { REFUSED.into() }));
            }
            Self::Mark { files, homework, lessons } => {
                mark::mark(files, homework.as_deref(), lessons.as_deref(), language)?.into()
            }
        };
        Ok((output, ExitCode::SUCCESS))
    }

    fn write(&self, bytes: &[u8]) -> io::Result<()> {
        match self {
            Self::Export { output: Some(path), .. } if path != Path::new("-") => fs::write(path, bytes),
            _ => io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()),
        }
    }

    fn refuses_in_json(&self) -> bool {
        matches!(self, Self::Solve { json: true, .. } | Self::Import { .. })
    }
}

/// Stops one byte past the limit, which is enough for the file to be refused.
fn read(path: &Path, field: &str) -> Result<Vec<u8>, Refusal> {
    let mut bytes = Vec::new();
    let mut fill = |source: &mut dyn Read| source.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes);
    let outcome = if path == Path::new("-") {
        fill(&mut io::stdin())
    } else {
        File::open(path).and_then(|mut file| fill(&mut file))
    };
    match outcome {
        Ok(_) => Ok(bytes),
        Err(error) => Err(Refusal::new(
            field,
            msg!("cli.unreadable", path = path.display().to_string(), cause = error.to_string()),
        )),
    }
}

fn complain(text: &str) {
    // If standard error is closed too, there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{}", table::printable(text));
}

fn language(tag: &str) -> Result<Language, String> {
    Language::from_tag(tag).ok_or_else(|| format!("the languages are {}", Language::ALL.map(Language::code).join(", ")))
}

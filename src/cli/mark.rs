//! `galerkin mark`: a row of marks for each answer file. Each exercise is posed and solved again for its student.

use std::path::{Path, PathBuf};

use common::figure::{Cell, CsvDialect, Table};
use common::lesson::Verdict;
use common::lesson::homework::{AnswerFile, Assigned, normalised, read_list};
use common::message::{Language, Message, Refusal, msg};

use super::lessons::{Solver, find};

/// `homework` is the list of exercises or its link. Without it, they are those that most of the files name.
pub fn mark(
    paths: &[PathBuf],
    homework: Option<&str>,
    lessons: Option<&Path>,
    language: Language,
) -> Result<String, Refusal> {
    let read = |path: &PathBuf| {
        let bytes = super::read(path, "answers").map_err(|refusal| refusal.message)?;
        AnswerFile::from_json(&String::from_utf8_lossy(&bytes))
    };
    let files: Vec<Result<AnswerFile, Message>> = paths.iter().map(read).collect();
    let count = |list: &str| files.iter().flatten().filter(|file| file.homework == list).count();
    let commonest = || files.iter().flatten().rev().map(|file| file.homework.as_str()).max_by_key(|list| count(list));
    let Some(list) = homework.or_else(commonest) else {
        return Err(Refusal::new(
            "answers",
            files.into_iter().find_map(Result::err).unwrap_or(msg!("homework.other-list")),
        ));
    };
    let exercises = read_list(list).map_err(|fault| Refusal::new("homework", fault))?;

    let (solver, mut rows) = (Solver::default(), Vec::new());
    for (path, file) in paths.iter().zip(&files) {
        let (mut row, mut notes) = (vec![Cell::Empty; exercises.len() + 3], Vec::new());
        match file {
            Err(fault) => notes.push(fault.clone()),
            Ok(file) => {
                let mut score = |exercise| score(exercise, file, lessons, &solver, &mut notes);
                let scores = exercises.iter().map(&mut score).collect::<Result<Vec<f64>, _>>();
                let scores = scores.map_err(|fault| Refusal::new("homework", fault))?;
                let marks = scores
                    .iter()
                    .copied()
                    .chain([scores.iter().sum()])
                    .map(|score| Cell::Number((100.0 * score).round() / 100.0, 3));
                row = [Cell::Text(file.student.clone())]
                    .into_iter()
                    .chain(marks)
                    .chain([Cell::Count(exercises.len())])
                    .collect();
                let is_same = |other: &&AnswerFile| normalised(&other.student) == normalised(&file.student);
                notes.extend((files.iter().flatten().filter(is_same).count() > 1).then(|| msg!("homework.repeated")));
                notes.extend(
                    (read_list(&file.homework).ok().as_ref() != Some(&exercises)).then(|| msg!("homework.other-list")),
                );
            }
        }
        let note = notes.iter().map(|note| note.text(language)).collect::<Vec<_>>().join(" ");
        rows.push([row, vec![Cell::Text(path.display().to_string()), Cell::Text(note)]].concat());
    }
    let columns = exercises.iter().map(|exercise| msg!("homework.column", name = exercise.name()));
    let last = ["homework.total", "homework.out-of", "homework.file", "homework.note"].map(Message::new);
    let head = [msg!("homework.student")].into_iter().chain(columns).chain(last).collect();
    Ok(Table { title: msg!("homework.total"), head, rows }.to_csv(&[], CsvDialect::Program, language))
}

/// The share of an exercise's answers that are right.
fn score(
    exercise: &Assigned,
    file: &AnswerFile,
    lessons: Option<&Path>,
    solver: &Solver,
    notes: &mut Vec<Message>,
) -> Result<f64, Message> {
    let missing = || msg!("homework.no-exercise", name = exercise.name());
    let source = find(&exercise.lesson, lessons).ok_or_else(missing)?;
    let setting = &exercise.posed(&source, &file.student)?.setting;
    let posed = setting.exercise.as_ref().ok_or_else(missing)?;
    let keys = setting.keys(&|request| solver.solve(request))?;
    let Some(handed) = file.exercises.get(&exercise.name()) else { return Ok(0.0) };
    notes.extend((handed.data != posed.data.0).then(|| msg!("homework.other-data", name = exercise.name())));
    let right = keys.iter().zip(&handed.answers).filter(|(key, typed)| key.judge(typed) == Verdict::Right);
    Ok(right.count() as f64 / keys.len() as f64)
}

//! Files to a [`Course`]: tracks, their lessons and their exams.

mod article;
mod exercise;
mod goals;
mod links;
mod programs;
pub(crate) mod reader;
mod reference;
mod schema;
mod scope;
mod stage;
mod vary;

use crate::{Course, Exam, Exercise, Files, Lesson, Localized, Part, Problem, Track, translate::Names};
use exercise::Around;
use reader::{Loaded, Reader, last_part};
use schema::{LessonFile, TrackFile, Versioned, Words};
use scope::{Loader, Scope};
use serde::de::DeserializeOwned;
use stage::Layers;
use std::collections::BTreeMap;
use txlab_base::Message;
use txlab_catalogue::Lang;

/// The newest version of the lesson format.
pub const FORMAT: u32 = 1;

const MAX_ID_LENGTH: usize = 64;
const EXAM_FOLDER: &str = "exam";

/// Reads a course, or reports the first mistake of each lesson and exercise that has one.
pub fn load(files: &Files) -> Result<Course, Vec<Problem>> {
    let reader = Reader::new(files).map_err(|problem| vec![problem])?;
    let names = Names::read(&reader).map_err(|problem| vec![problem])?;
    let loader = Loader { reader, names, remarks: Default::default() };
    let mut problems = Vec::new();
    let mut tracks = Vec::new();
    for folder in loader.reader.folders_in("") {
        let has_lessons =
            loader.reader.under(folder).any(|path| matches!(last_part(path), "track.toml" | "lesson.toml"));
        if has_lessons {
            let track = load_track(&loader, folder, &mut problems);
            tracks.extend(track.map_err(|problem| problems.push(problem)));
        }
    }
    tracks.sort_by_key(|(order, _)| *order);
    let mut course =
        Course { tracks: tracks.into_iter().map(|(_, track)| track).collect(), ..Course::default() };
    for path in loader.reader.under("") {
        problems.extend(reference::add(&loader, path, &mut course).err());
        if last_part(path) == "lesson.toml" && path.matches('/').count() != 2 {
            problems.push(Problem::new(path, 1, Message::new("course-misplaced-lesson")));
        }
    }
    problems.extend(duplicates(
        course.lessons().map(|lesson| (&lesson.id, format!("{}/lesson.toml", lesson.path))),
    ));
    problems.extend(duplicates(
        course.all_exercises().map(|each| (&each.id, format!("{}/exercise.toml", each.path))),
    ));
    problems.dedup();
    course.remarks = [loader.remarks.take(), links::dead(&loader.reader, &course)].concat();
    if problems.is_empty() { Ok(course) } else { Err(problems) }
}

fn duplicates<'a>(ids: impl Iterator<Item = (&'a String, String)>) -> Vec<Problem> {
    let mut first_use = BTreeMap::new();
    ids.filter_map(|(id, path)| {
        let other = first_use.insert(id, path.clone())?;
        Some(Problem::new(
            path,
            1,
            Message::new("course-id-taken").with("id", id.as_str()).with("other", other),
        ))
    })
    .collect()
}

pub(crate) fn checked_id(id: &str, path: &str) -> Loaded<String> {
    let allowed = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '-';
    if id.is_empty() || id.len() > MAX_ID_LENGTH || !id.chars().all(allowed) {
        return Err(Problem::new(
            path,
            1,
            Message::new("course-bad-id").with("id", id).with("limit", MAX_ID_LENGTH),
        ));
    }
    Ok(id.to_owned())
}

fn versioned<T: DeserializeOwned>(reader: &Reader, path: &str) -> Loaded<T> {
    let Versioned { format } = reader.toml(path)?;
    if format != FORMAT {
        return Err(reader.problem(
            path,
            "format",
            Message::new("course-format").with("found", format).with("known", FORMAT),
        ));
    }
    reader.toml(path)
}

impl Loader {
    /// A text in the languages that it is written in.
    fn localized(&self, words: &Words, path: &str) -> Loaded<Localized<String>> {
        let texts = languages_of(words).into_iter().map(|lang| (lang, self.words(words, lang, false, path)));
        Localized::new(texts).ok_or_else(|| self.reader.problem(path, "{}", Message::new("course-no-text")))
    }
}

fn languages_of(words: &Words) -> Vec<Lang> {
    match words {
        Words::Shared(text) if crate::translate::has_cyrillic(text) => vec![Lang::Ru],
        Words::Shared(_) => vec![Lang::En],
        Words::Each(texts) => {
            Lang::ALL.into_iter().filter(|lang| texts.0.iter().any(|(each, _)| each == lang)).collect()
        }
    }
}

/// The number before a lesson's id, and the id.
pub(crate) fn numbered(folder: &str) -> (u64, &str) {
    let name = last_part(folder);
    name.split_once('-').and_then(|(number, id)| Some((number.parse().ok()?, id))).unwrap_or((u64::MAX, name))
}

fn load_track(loader: &Loader, folder: &str, problems: &mut Vec<Problem>) -> Loaded<(i64, Track)> {
    let path = format!("{folder}/track.toml");
    let id = checked_id(folder, &path)?;
    let file: TrackFile = versioned(&loader.reader, &path)?;
    let layers = Layers::default().with(&path, &file.stage);

    let mut folders: Vec<&str> = loader
        .reader
        .folders_in(folder)
        .into_iter()
        .filter(|each| ![EXAM_FOLDER, "pages"].contains(&last_part(each)))
        .collect();
    folders.sort_by_key(|each| numbered(each));
    let mut lessons = Vec::new();
    for lesson in folders {
        let lesson = load_lesson(loader, lesson, &id, &layers, problems);
        lessons.extend(lesson.map_err(|problem| problems.push(problem)));
    }

    let around = Around { layers: &layers, langs: &languages_of(&file.title), covers: &[] };
    let exam_folder = format!("{folder}/{EXAM_FOLDER}");
    let size = loader.reader.folders_in(&exam_folder).len();
    let pool = load_exercises(loader, &exam_folder, &around, problems);
    let exam = match file.exam {
        None if size == 0 => None,
        Some(exam) if (1..=exam.draw).contains(&exam.pass) && exam.draw <= size => {
            Some(Exam { draw: exam.draw, pass: exam.pass, pool })
        }
        _ => {
            return Err(loader.reader.problem(
                &path,
                "exam",
                Message::new("course-bad-exam").with("size", size),
            ));
        }
    };
    let (title, summary) = (loader.localized(&file.title, &path)?, loader.localized(&file.summary, &path)?);
    Ok((
        file.order.unwrap_or(i64::MAX),
        Track { id, path: folder.to_owned(), title, summary, lessons, exam, strict: file.strict },
    ))
}

fn load_exercises(
    loader: &Loader,
    folder: &str,
    around: &Around<'_>,
    problems: &mut Vec<Problem>,
) -> Vec<Exercise> {
    let loaded =
        loader.reader.folders_in(folder).into_iter().map(|each| exercise::load(loader, each, around));
    loaded.filter_map(|exercise| exercise.map_err(|problem| problems.push(problem)).ok()).collect()
}

fn load_lesson(
    loader: &Loader,
    folder: &str,
    track: &str,
    layers: &Layers,
    problems: &mut Vec<Problem>,
) -> Loaded<Lesson> {
    let path = format!("{folder}/lesson.toml");
    let id = checked_id(numbered(folder).1, &path)?;
    let file: LessonFile = versioned(&loader.reader, &path)?;
    let layers = layers.with(&path, &file.stage);
    let text_path = |lang: Lang| format!("{folder}/{lang}.md");
    let langs: Vec<Lang> =
        Lang::ALL.into_iter().filter(|&lang| loader.reader.get(&text_path(lang)).is_some()).collect();

    let props = article::Props { layers: &layers, examples: &file.examples, declared_in: &path };
    let mut texts = Vec::new();
    for &lang in &langs {
        let scope = Scope { loader, folder, path: &text_path(lang), lang, bilingual: langs.len() > 1 };
        texts.push((lang, article::load(scope, &props)?));
    }
    let article =
        Localized::new(texts).ok_or_else(|| Problem::new(&path, 1, Message::new("course-no-text")))?;
    let mut exercises = load_exercises(
        loader,
        folder,
        &Around { layers: &layers, langs: &langs, covers: &file.covers },
        problems,
    );

    let present: Vec<&str> = loader.reader.folders_in(folder).into_iter().map(last_part).collect();
    let mut order: Option<Vec<&str>> = None;
    for (lang, text) in article.iter() {
        let mistake = |needle: &str, message| loader.reader.problem(&text_path(lang), needle, message);
        let placed: Vec<&str> = text
            .parts
            .iter()
            .filter_map(|part| if let Part::Exercise(id) = part { Some(id.as_str()) } else { None })
            .collect();
        if let Some(id) = placed.iter().find(|id| !present.contains(id)) {
            return Err(mistake(id, Message::new("course-unknown-exercise").with("id", *id)));
        }
        if let Some(id) = present.iter().find(|id| placed.iter().filter(|each| each == id).count() != 1) {
            return Err(mistake(id, Message::new("course-place-once").with("id", *id)));
        }
        if *order.get_or_insert_with(|| placed.clone()) != placed {
            return Err(mistake("{{exercise", Message::new("course-order-differs")));
        }
    }
    exercises.sort_by_key(|exercise| order.iter().flatten().position(|id| *id == exercise.id));
    Ok(Lesson {
        id,
        path: folder.to_owned(),
        track: track.to_owned(),
        minutes: file.minutes,
        covers: file.covers,
        article,
        exercises,
    })
}

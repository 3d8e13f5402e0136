//! Files to start from. Each set passes `course check` as it is.

use crate::{Files, Problem, load::checked_id};
use rust_embed::Embed;

/// A lesson with one exercise. `LESSON` and `EXERCISE` stand for the ids, in paths and in text.
#[derive(Embed)]
#[folder = "scaffold"]
struct Template;

/// A track with one lesson, in the folder `id`.
pub fn track(id: &str) -> Result<Files, Problem> {
    let mut files = lesson(&format!("{}/01-{id}-intro", checked_id(id, id)?))?;
    files.extend(fill("track.toml", &format!("{id}/track.toml"), id, id));
    Ok(files)
}

/// A lesson with one exercise, in a folder such as `my-track/02-my-lesson`.
pub fn lesson(folder: &str) -> Result<Files, Problem> {
    let id = checked_id(crate::load::numbered(folder).1, folder)?;
    Ok(fill("lesson", folder, &id, &checked_id(&format!("{id}-reserve"), folder)?))
}

/// An exercise, in a folder such as `my-track/02-my-lesson/my-exercise`. The lesson's text must then place it.
pub fn exercise(folder: &str) -> Result<Files, Problem> {
    let id = checked_id(crate::load::reader::last_part(folder), folder)?;
    Ok(fill("lesson/EXERCISE", folder, "", &id))
}

fn fill(template: &str, target: &str, lesson: &str, exercise: &str) -> Files {
    let named = |text: &str| text.replace("LESSON", lesson).replace("EXERCISE", exercise);
    let file = |path: std::borrow::Cow<'_, str>| {
        let text = named(&String::from_utf8_lossy(&Template::get(&path)?.data));
        Some((format!("{target}{}", named(path.strip_prefix(template)?)), text.into_bytes()))
    };
    Template::iter().filter_map(file).collect()
}

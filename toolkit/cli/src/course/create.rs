//! `course new` and `course export`.

use crate::output::stdout;
use anyhow::{Context, anyhow, bail};
use std::{fs, io::Write, path::Path};
use txlab_base::Message;
use txlab_catalogue::Lang;
use txlab_course::{Files, scaffold};

/// The first track of a new course.
const FIRST_TRACK: &str = "team";

/// What is made depends on where: a lesson in a track, an exercise in a lesson, otherwise a course.
pub(super) fn new(dir: &Path, lang: Lang) -> anyhow::Result<()> {
    let dir = std::path::absolute(dir)?;
    let name = dir.file_name().unwrap_or_default().to_string_lossy();
    let parent = dir.parent().unwrap_or(&dir);
    let above = |levels: usize| dir.ancestors().nth(levels).unwrap_or(&dir);
    let is_lesson = parent.join("lesson.toml").exists();
    let is_course = fs::read_dir(parent)
        .into_iter()
        .flatten()
        .flatten()
        .any(|entry| entry.path().join("track.toml").exists());
    let (files, target, course) = if is_lesson {
        (scaffold::exercise(&name), parent, above(3))
    } else if parent.join("track.toml").exists() {
        (scaffold::lesson(&name), parent, above(2))
    } else if is_course {
        (scaffold::track(&name), parent, parent)
    } else {
        (scaffold::track(FIRST_TRACK), dir.as_path(), dir.as_path())
    };
    write(&files.map_err(|problem| anyhow!(lang.say(&problem.message)))?, target, course, lang)?;
    for text in Lang::ALL
        .map(|lang| parent.join(format!("{lang}.md")))
        .iter()
        .filter(|text| is_lesson && text.exists())
    {
        place_exercise(text, &name, lang).with_context(|| text.display().to_string())?;
    }
    Ok(())
}

/// Appends the exercise's line in the encoding that the text already has.
fn place_exercise(path: &Path, id: &str, lang: Lang) -> anyhow::Result<()> {
    let bytes = fs::read(path)?;
    let decoded = txlab_text::decode(&bytes).map_err(|error| anyhow!(lang.say(&error.message())))?;
    let end = if decoded.text.contains("\r\n") { "\r\n" } else { "\n" };
    let text = format!("{}{end}{end}{{{{exercise {id}}}}}{end}", decoded.text.trim_end());
    Ok(fs::write(path, decoded.encoding.encode(&text).unwrap_or_else(|| text.into_bytes()))?)
}

pub(super) fn export(dir: &Path, lang: Lang) -> anyhow::Result<()> {
    write(&txlab_course::built_in_files(), dir, dir, lang)
}

fn write(files: &Files, target: &Path, course: &Path, lang: Lang) -> anyhow::Result<()> {
    if let Some(taken) = files.keys().map(|path| target.join(path)).find(|path| path.exists()) {
        bail!(lang.say(&Message::new("course-cli-exists").with("path", taken.display().to_string())));
    }
    for (path, bytes) in files {
        let path = target.join(path);
        let created = fs::create_dir_all(path.parent().unwrap_or(target))
            .and_then(|()| fs::File::create_new(&path)?.write_all(bytes));
        created.with_context(|| path.display().to_string())?;
    }
    writeln!(
        stdout(),
        "{}",
        lang.say(
            &Message::new("course-cli-written")
                .with("count", files.len())
                .with("path", course.display().to_string())
        )
    )?;
    Ok(())
}

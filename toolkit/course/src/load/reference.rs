//! The pages around the lessons: topics, the glossary, known errors and standalone texts.

use super::{
    article::{self, Props},
    reader::{Loaded, last_part, parent},
    schema::{ExampleEntry, Ordered, StageEntry, Words},
    scope::{Loader, Scope},
    stage::Layers,
};
use crate::{Cause, Course, KnownError, Localized, Term, Topic};
use serde::Deserialize;
use txlab_base::Message;
use txlab_catalogue::Lang;
use txlab_rules::Rule;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct ReferenceFile {
    topics: Vec<TopicEntry>,
    terms: Vec<TermEntry>,
    errors: Vec<ErrorEntry>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct PageFile {
    stage: StageEntry,
    examples: Ordered<ExampleEntry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct TopicEntry {
    id: String,
    title: Words,
    url: Option<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct TermEntry {
    id: String,
    name: Words,
    definition: Words,
    lesson: Option<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ErrorEntry {
    id: String,
    platform: String,
    text: Words,
    #[serde(default)]
    aliases: Vec<String>,
    causes: Vec<CauseEntry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct CauseEntry {
    text: Words,
    lesson: Option<String>,
    #[serde(default)]
    rules: Vec<String>,
}

/// Adds the file at `path` to a course whose tracks are loaded, if it is a reference file.
pub(crate) fn add(loader: &Loader, path: &str, course: &mut Course) -> Loaded<()> {
    match last_part(path) {
        "topics.toml" | "glossary.toml" | "errors.toml" => add_entries(loader, path, course),
        name if last_part(parent(path)) == "pages" && name.ends_with(".md") => add_page(loader, path, course),
        _ => Ok(()),
    }
}

fn add_entries(loader: &Loader, path: &str, course: &mut Course) -> Loaded<()> {
    let file: ReferenceFile = loader.reader.toml(path)?;
    let words = |words: &Words| loader.localized(words, path);
    let lessons: Vec<String> = course.lessons().map(|lesson| lesson.id.clone()).collect();
    // A team may have replaced the track that an entry points to, so a dead link is dropped, not fatal.
    let known = |id: &String, exists: bool, key: &'static str| {
        if !exists {
            loader.remark(loader.reader.problem(
                path,
                &format!("\"{id}\""),
                Message::new(key).with("id", id.as_str()),
            ));
        }
        exists
    };
    let lesson =
        |id: Option<String>| id.filter(|id| known(id, lessons.contains(id), "course-unknown-lesson"));

    for TopicEntry { id, title, url } in file.topics {
        if let Some(url) =
            url.as_ref().filter(|url| !url.starts_with("https://") && !url.starts_with("http://"))
        {
            return Err(loader.reader.problem(path, url, Message::new("course-bad-url")));
        }
        course.topics.retain(|other| other.id != id);
        course.topics.push(Topic { id, title: words(&title)?, url });
    }
    for entry in file.terms {
        course.glossary.retain(|other| other.id != entry.id);
        course.glossary.push(Term {
            id: entry.id,
            name: words(&entry.name)?,
            definition: words(&entry.definition)?,
            lesson: lesson(entry.lesson),
        });
    }
    for ErrorEntry { id, platform, text, aliases, causes } in file.errors {
        let cause = |mut entry: CauseEntry| {
            entry.rules.retain(|id| known(id, Rule::find(id).is_some(), "course-unknown-rule"));
            Ok(Cause { text: words(&entry.text)?, lesson: lesson(entry.lesson), rules: entry.rules })
        };
        let causes = causes.into_iter().map(cause).collect::<Loaded<_>>()?;
        course.errors.retain(|other| other.id != id);
        course.errors.push(KnownError { id, platform, text: words(&text)?, aliases, causes });
    }
    Ok(())
}

fn add_page(loader: &Loader, path: &str, course: &mut Course) -> Loaded<()> {
    let folder = parent(path);
    let id = super::checked_id(last_part(path).split('.').next().unwrap_or_default(), path)?;
    let declared_in = format!("{folder}/{id}.toml");
    let file = if loader.reader.get(&declared_in).is_some() {
        loader.reader.toml(&declared_in)?
    } else {
        PageFile::default()
    };
    let layers = Layers::default().with(&declared_in, &file.stage);
    let props = Props { layers: &layers, examples: &file.examples, declared_in: &declared_in };
    let mut texts = Vec::new();
    for lang in Lang::ALL {
        let path = format!("{folder}/{id}.{lang}.md");
        if loader.reader.get(&path).is_some() {
            texts.push((
                lang,
                article::load(Scope { loader, folder, path: &path, lang, bilingual: true }, &props)?,
            ));
        }
    }
    let page = Localized::new(texts)
        .ok_or_else(|| loader.reader.problem(path, "", Message::new("course-page-name")))?;
    course.pages.insert(id, page);
    Ok(())
}

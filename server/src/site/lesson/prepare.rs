//! Renders what is the same for every reader of a lesson.

use super::{Page, Slot, example};
use crate::{
    Error, Result,
    api::{ExerciseData, NextExercise, PreviewSolution},
    site::{
        exercise::{Brief, controls, follow_up},
        html::{escape, script_json, with_code, without_code},
        markdown,
        navigation::{Link, TopicLink},
        splice::{Deflated, Prepared},
        standing::Status,
    },
};
use askama::Template;
use txlab_catalogue::Lang;
use txlab_course::{Course, Lesson, Part, Track};
use txlab_syntax::Message;

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Study,
    /// An author's look at a draft: its exercises carry their solutions and record nothing.
    Preview,
}

#[derive(Template)]
#[template(path = "site/lesson_body.html")]
struct Body<'a> {
    lang: Lang,
    text_lang: Lang,
    lesson: &'a Lesson,
    title: String,
    track_title: &'a str,
    position: String,
    size: String,
    contents: Vec<Entry>,
    /// The track's lessons, and this one's place among them.
    siblings: Vec<Link>,
    number: usize,
    body: String,
    topics: Vec<TopicLink>,
    previous: Option<Link>,
    next: Option<Link>,
}

struct Entry {
    anchor: String,
    title: String,
    exercise: Option<usize>,
}

#[derive(Template)]
#[template(path = "site/exercise.html")]
struct Section<'a> {
    lang: Lang,
    index: usize,
    brief: &'a Brief,
    fields: String,
    json_start: &'a str,
}

pub fn prepare(course: &Course, id: &str, lang: Lang, purpose: Purpose) -> Result<Page> {
    let place = course
        .tracks
        .iter()
        .find_map(|track| Some((track, track.lessons.iter().position(|each| each.id == id)?)));
    let (track, number) = place.ok_or_else(Error::not_found)?;
    let lesson = &track.lessons[number];
    let (text_lang, article) = lesson.article.entry(lang);
    let (body, contents) = parts(course, lesson, lang, purpose)?;
    let (previous, next) = neighbours(course, track, lesson, lang);
    let topics = lesson.covers.iter().filter_map(|id| course.topics.iter().find(|topic| topic.id == *id));
    let html = Body {
        lang,
        text_lang,
        lesson,
        title: with_code(&article.title),
        track_title: track.title.get(lang),
        position: lang.say(
            &Message::new("site-lesson-of").with("number", number + 1).with("total", track.lessons.len()),
        ),
        size: [
            lang.say(&Message::new("site-minutes").with("count", lesson.minutes)),
            lang.say(&Message::new("site-exercises").with("count", lesson.exercises.len())),
        ]
        .join(" · "),
        contents,
        siblings: track.lessons.iter().map(|each| Link::lesson(each, lang)).collect(),
        number,
        body,
        topics: topics.map(|topic| TopicLink::new(topic, lang)).collect(),
        previous,
        next,
    }
    .render()?;

    let prepared = |text: &str| match purpose {
        Purpose::Study => Prepared::new(text),
        Purpose::Preview => Ok(Prepared::uncompressed(text)),
    };
    let mut pieces = Vec::new();
    let mut rest = html.as_str();
    while let Some((piece, slot, index, after)) = next_slot(rest) {
        pieces.push((prepared(piece)?, slot, index));
        rest = after;
    }
    let mut page = Page {
        title: without_code(&article.title),
        description: markdown::plain(&article.lead),
        pieces,
        end: prepared(rest)?,
        statuses: Status::ALL.map(|status| status.html(lang)),
        untouched: None,
    };
    if purpose == Purpose::Study {
        page.untouched = Some(Deflated::new(&page.html(lesson, lang))?);
    }
    Ok(page)
}

/// Splits at the first `<!--slot KIND INDEX-->`.
fn next_slot(html: &str) -> Option<(&str, Slot, usize, &str)> {
    let (before, rest) = html.split_once("<!--slot ")?;
    let (name, after) = rest.split_once("-->")?;
    let (kind, index) = name.split_once(' ')?;
    let slot = match kind {
        "passed" => Slot::Passed,
        "status" => Slot::Status,
        "code" => Slot::Code,
        _ => Slot::State,
    };
    Some((before, slot, index.parse().ok()?, after))
}

fn parts(course: &Course, lesson: &Lesson, lang: Lang, purpose: Purpose) -> Result<(String, Vec<Entry>)> {
    let (text_lang, article) = lesson.article.entry(lang);
    let (mut html, mut contents, mut headings) = (String::new(), Vec::new(), Vec::new());
    for part in &article.parts {
        html += &match part {
            Part::Markdown(text) => {
                let known = headings.len();
                let text = markdown::render_part(text, &mut headings);
                contents.extend(headings[known..].iter().map(|heading| Entry {
                    anchor: heading.anchor.clone(),
                    title: escape(&heading.text),
                    exercise: None,
                }));
                format!("<div class=\"prose\" lang=\"{text_lang}\">{text}</div>")
            }
            Part::Example(one) => example::render(std::slice::from_ref(one), lang)?,
            Part::Comparison(several) => example::render(several, lang)?,
            Part::Exercise(id) => {
                let Some(index) = lesson.exercises.iter().position(|each| each.id == *id) else { continue };
                let brief = Brief::new(&lesson.exercises[index], lang);
                let section = section(course, lesson, index, &brief, lang, purpose)?;
                contents.push(Entry { anchor: brief.id, title: brief.title, exercise: Some(index + 1) });
                section
            }
        };
    }
    Ok((html, contents))
}

fn section(
    course: &Course,
    lesson: &Lesson,
    index: usize,
    brief: &Brief,
    lang: Lang,
    purpose: Purpose,
) -> Result<String> {
    let exercise = &lesson.exercises[index];
    let edition = exercise.editions.get(lang);
    let json = script_json(&ExerciseData {
        id: exercise.id.clone(),
        version: exercise.version.clone(),
        lang: brief.lang,
        task: edition.task.clone(),
        next: follow_up(course, lesson, exercise).map(|(lesson, next)| NextExercise {
            url: Link::exercise(lesson, next, lang).url,
            title: next.editions.get(lang).title.clone(),
        }),
        preview: (purpose == Purpose::Preview).then(|| PreviewSolution {
            solution: edition.solution(),
            explanation: markdown::render(&edition.explanation),
        }),
    });
    let form = controls::Form { id: &exercise.id, action: &format!("/exercises/{}", exercise.id), lang };
    let fields = form.with_editor(&edition.task, format!("<!--slot code {index}-->"))?;
    Ok(Section { lang, index, brief, fields, json_start: json.strip_suffix('}').unwrap_or(&json) }
        .render()?)
}

fn neighbours(course: &Course, track: &Track, lesson: &Lesson, lang: Lang) -> (Option<Link>, Option<Link>) {
    let previous = course.lessons().take_while(|other| other.id != lesson.id).last();
    let following = course.lessons().skip_while(|other| other.id != lesson.id).nth(1);
    let next = match following {
        Some(next) if next.track == track.id => Some(Link::lesson(next, lang)),
        _ if track.exam.is_some() => {
            Some(Link::new(format!("/tests/{}", track.id), &lang.text("exam-title")))
        }
        _ => following.map(|next| Link::lesson(next, lang)),
    };
    (previous.map(|previous| Link::lesson(previous, lang)), next)
}

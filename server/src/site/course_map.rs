//! The home page and the map of the course.

use super::{
    exam,
    html::with_code,
    navigation::Link,
    standing::{Standing, Status, Tally},
};
use crate::{App, Result, Visitor, page, teams::Assignment};
use askama::Template;
use axum::{extract::State, response::Html};
use txlab_catalogue::Lang;
use txlab_course::{Course, Lesson};

struct TrackRow<'a> {
    id: &'a str,
    title: &'a str,
    summary: String,
    tally: Tally,
    lessons: Vec<LessonRow>,
    has_exam: bool,
    assignment: Option<Assignment>,
}

struct LessonRow {
    link: Link,
    minutes: u32,
    marks: Vec<Status>,
    tally: Tally,
}

#[derive(Template)]
#[template(path = "site/home.html")]
struct Home<'a> {
    v: &'a Visitor,
    tracks: Vec<TrackRow<'a>>,
    next: Option<Link>,
    started: bool,
}

#[derive(Template)]
#[template(path = "site/course.html")]
struct Map<'a> {
    v: &'a Visitor,
    tracks: Vec<TrackRow<'a>>,
    next: Option<Link>,
    started: bool,
    records: Vec<exam::Record>,
}

impl Map<'_> {
    fn has_record(&self, track: &str) -> bool {
        self.records.iter().any(|record| record.track == track)
    }
}

pub async fn home(State(app): State<App>, v: Visitor) -> Result<Html<String>> {
    let (course, standing) = (app.course(), Standing::of(&app, &v).await?);
    let (tracks, next) = (rows(&course, &standing, v.lang), standing.next(&course, v.lang));
    page(&Home { v: &v, tracks, next, started: standing.has_started() })
}

pub async fn show(State(app): State<App>, v: Visitor) -> Result<Html<String>> {
    let (course, standing) = (app.course(), Standing::of(&app, &v).await?);
    let (tracks, next) = (rows(&course, &standing, v.lang), standing.next(&course, v.lang));
    let records = exam::records_of(&app.db, v.person_id()).await?;
    page(&Map { v: &v, tracks, next, started: standing.has_started(), records })
}

fn rows<'a>(course: &'a Course, standing: &Standing, lang: Lang) -> Vec<TrackRow<'a>> {
    let lesson_row = |lesson: &Lesson| LessonRow {
        link: Link::lesson(lesson, lang),
        minutes: lesson.minutes,
        marks: lesson.exercises.iter().map(|exercise| standing.status(exercise)).collect(),
        tally: standing.tally(&lesson.exercises),
    };
    let tracks = course.tracks.iter().filter(|track| !track.lessons.is_empty()).map(|track| TrackRow {
        id: &track.id,
        title: track.title.get(lang),
        summary: with_code(track.summary.get(lang)),
        tally: standing.tally(track.lessons.iter().flat_map(|lesson| &lesson.exercises)),
        lessons: track.lessons.iter().map(lesson_row).collect(),
        has_exam: track.exam.is_some(),
        assignment: standing.assignment(&track.id).cloned(),
    });
    tracks.collect()
}

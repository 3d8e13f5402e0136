//! The student's own page: what to review, and mastery by topic.

use super::{
    exam,
    navigation::{Link, exercise_url},
    standing::{Standing, Status, Tally},
};
use crate::{App, Result, Visitor, page, progress::Progress};
use askama::Template;
use axum::{extract::State, response::Html};
use txlab_catalogue::Lang;
use txlab_course::{Course, Exercise, Lesson, Topic, Track};
use txlab_syntax::Message;

/// A pass that took this many wrong answers is worth another look.
const HARD_WON: u32 = 3;

#[derive(Template)]
#[template(path = "site/me.html")]
struct Me<'a> {
    v: &'a Visitor,
    exercises: Tally,
    lessons: Tally,
    topics: Tally,
    next: Option<Link>,
    started: bool,
    review: Vec<Review>,
    mastery: Vec<TrackMastery<'a>>,
    course: &'a Course,
    records: Vec<exam::Record>,
}

struct Review {
    link: Link,
    lesson: String,
    reason: String,
}

struct TrackMastery<'a> {
    title: &'a str,
    topics: Vec<Mastery>,
}

struct Mastery {
    link: Link,
    /// Counts only what was solved without the solution.
    tally: Tally,
}

pub async fn show(State(app): State<App>, v: Visitor) -> Result<Html<String>> {
    let (course, standing) = (app.course(), Standing::of(&app, &v).await?);
    let mastery: Vec<_> = course
        .tracks
        .iter()
        .map(|track| TrackMastery {
            title: track.title.get(v.lang),
            topics: course
                .topics
                .iter()
                .filter_map(|topic| mastery(track, topic, &standing, v.lang))
                .collect(),
        })
        .filter(|track| !track.topics.is_empty())
        .collect();
    let lessons = course.lessons().filter(|lesson| !lesson.exercises.is_empty());
    page(&Me {
        v: &v,
        exercises: standing.tally(course.lessons().flat_map(|lesson| &lesson.exercises)),
        lessons: lessons.map(|lesson| standing.tally(&lesson.exercises).is_complete()).collect(),
        topics: mastery
            .iter()
            .flat_map(|track| &track.topics)
            .map(|topic| topic.tally.is_complete())
            .collect(),
        next: standing.next(&course, v.lang),
        started: standing.has_started(),
        review: review(&course, &standing, v.lang),
        records: exam::records_of(&app.db, v.person_id()).await?,
        mastery,
        course: &course,
    })
}

fn exercises_of(lesson: &Lesson) -> impl Iterator<Item = (&Lesson, &Exercise)> {
    lesson.exercises.iter().map(move |exercise| (lesson, exercise))
}

fn mastery(track: &Track, topic: &Topic, standing: &Standing, lang: Lang) -> Option<Mastery> {
    let needs_it = |(lesson, exercise): &(&Lesson, &Exercise)| {
        (if exercise.covers.is_empty() { &lesson.covers } else { &exercise.covers }).contains(&topic.id)
    };
    let exercises: Vec<_> = track.lessons.iter().flat_map(exercises_of).filter(needs_it).collect();
    let is_mastered = |exercise| standing.status(exercise) == Status::Solved;
    let (lesson, exercise) =
        exercises.iter().find(|(_, exercise)| !is_mastered(exercise)).or(exercises.first())?;
    Some(Mastery {
        link: Link::new(exercise_url(lesson, exercise), topic.title.get(lang)),
        tally: exercises.iter().map(|(_, exercise)| is_mastered(exercise)).collect(),
    })
}

fn review(course: &Course, standing: &Standing, lang: Lang) -> Vec<Review> {
    let mut items: Vec<_> = course
        .lessons()
        .flat_map(exercises_of)
        .filter_map(|(lesson, exercise)| {
            let (urgency, reason) = reason_to_review(standing.progress(exercise)?)?;
            let (link, lesson) = (Link::exercise(lesson, exercise, lang), Link::lesson(lesson, lang).title);
            Some((urgency, Review { link, lesson, reason: lang.say(&reason) }))
        })
        .collect();
    items.sort_by_key(|(urgency, _)| *urgency);
    items.into_iter().map(|(_, item)| item).collect()
}

fn reason_to_review(progress: &Progress) -> Option<(u8, Message)> {
    if !progress.passed && (progress.failures > 0 || progress.solution_seen) {
        Some((0, Message::new("site-review-unsolved")))
    } else if progress.passed_after_solution {
        Some((1, Message::new("site-review-assisted")))
    } else {
        let message = Message::new("site-review-hard").with("count", progress.failures);
        (progress.failures >= HARD_WON).then_some((2, message))
    }
}

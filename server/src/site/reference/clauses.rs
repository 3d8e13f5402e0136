//! Each clause of the official texts, with the lessons that teach it and the rules that check it.

use super::{rules, tabs};
use crate::{
    App, Result, Visitor, page,
    site::navigation::{Link, TopicLink},
};
use askama::Template;
use axum::{extract::State, response::Html};
use txlab_catalogue::Lang;
use txlab_course::{Course, Topic};
use txlab_rules::{RULES, Rule};

#[derive(Template)]
#[template(path = "site/clauses.html")]
struct Clauses<'a> {
    v: &'a Visitor,
    tabs: Vec<Link>,
    groups: Vec<Group>,
}

struct Group {
    title: String,
    rows: Vec<Row>,
}

struct Row {
    topic: TopicLink,
    lessons: Vec<Link>,
    rules: Vec<Link>,
}

pub async fn show(State(app): State<App>, v: Visitor) -> Result<Html<String>> {
    let course = app.course();
    let mut topics: Vec<_> = course.topics.iter().collect();
    // Numbered clauses come first, in their own order; other topics keep the course's.
    topics.sort_by_cached_key(|topic| {
        let mut parts = topic.id.split('.');
        let source = parts.next();
        let numbers: Vec<u32> = parts.map_while(|part| part.parse().ok()).collect();
        (numbers.is_empty(), std::cmp::Reverse(source.filter(|_| !numbers.is_empty())), numbers)
    });
    let mut groups: Vec<Group> = Vec::new();
    for topic in topics {
        let key = format!("site-source-{}", topic.id.split('.').next().unwrap_or_default());
        let title = v.t(if v.lang.has(&key) { &key } else { "site-clauses-other" });
        let row = row(&course, topic, v.lang);
        match groups.iter_mut().find(|group| group.title == title) {
            Some(group) => group.rows.push(row),
            None => groups.push(Group { title, rows: vec![row] }),
        }
    }
    groups.sort_by_key(|group| group.title == v.t("site-clauses-other"));
    page(&Clauses { v: &v, tabs: tabs(&course, v.lang), groups })
}

fn row(course: &Course, topic: &Topic, lang: Lang) -> Row {
    let lessons: Vec<_> = course.lessons().filter(|lesson| lesson.covers.contains(&topic.id)).collect();
    let checks_it = |rule: &&Rule| match rules::numbered_clause(rule) {
        Some((source, number)) => topic.id == format!("{source}.{number}"),
        None => lessons
            .iter()
            .flat_map(|lesson| &lesson.exercises)
            .any(|exercise| exercise.covers.contains(&topic.id) && rules::is_practised_in(rule, exercise)),
    };
    Row {
        topic: TopicLink::new(topic, lang),
        rules: RULES.iter().filter(checks_it).map(|rule| rules::link(rule, lang)).collect(),
        lessons: lessons.iter().map(|lesson| Link::lesson(lesson, lang)).collect(),
    }
}

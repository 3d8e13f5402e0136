//! The record of a passed test. Whoever has its link can verify it.

use crate::{App, Db, Error, PersonId, Result, Visitor, clock, page};
use askama::Template;
use axum::{
    extract::{Path, State},
    response::Html,
};
use sqlx::FromRow;
use txlab_catalogue::Lang;
use txlab_course::Course;

#[derive(FromRow)]
pub struct Record {
    pub token: String,
    pub track: String,
    /// The track's title when the test was passed.
    pub title: String,
    pub holder: String,
    pub login: String,
    /// Which sitting passed, from 1.
    pub number: u32,
    pub score: u32,
    pub total: u32,
    pub needed: u32,
    pub finished_at: i64,
}

impl Record {
    /// In the reader's language, as long as the track still has the title that the record was given for.
    pub fn title_in<'a>(&'a self, course: &'a Course, lang: Lang) -> &'a str {
        let titles = course.tracks.iter().find(|track| track.id == self.track).map(|track| &track.title);
        let titles = titles.filter(|titles| titles.iter().any(|(_, title)| *title == self.title));
        titles.map_or(self.title.as_str(), |titles| titles.get(lang).as_str())
    }
}

#[derive(Template)]
#[template(path = "site/record.html")]
struct Page<'a> {
    v: &'a Visitor,
    record: &'a Record,
    title: &'a str,
    date: String,
}

/// Oldest first.
pub async fn records_of(db: &Db, person: Option<PersonId>) -> Result<Vec<Record>> {
    let Some(person) = person else { return Ok(Vec::new()) };
    let query = sqlx::query_as(
        "SELECT * FROM sittings JOIN records ON sitting_id = id WHERE person_id = ? ORDER BY id",
    );
    Ok(query.bind(person).fetch_all(&db.read).await?)
}

pub async fn show(State(app): State<App>, v: Visitor, Path(token): Path<String>) -> Result<Html<String>> {
    let record: Option<Record> =
        sqlx::query_as("SELECT * FROM records JOIN sittings ON id = sitting_id WHERE token = ?")
            .bind(token)
            .fetch_optional(&app.db.read)
            .await?;
    let missing =
        || Error::new(axum::http::StatusCode::NOT_FOUND, txlab_syntax::Message::new("exam-no-record"));
    let (record, course) = (record.ok_or_else(missing)?, app.course());
    let title = record.title_in(&course, v.lang);
    page(&Page { v: &v, record: &record, title, date: v.date(&clock::date(record.finished_at)) })
}

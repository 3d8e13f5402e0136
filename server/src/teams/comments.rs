//! Comments on attempts. They change nothing in a student's progress.

use super::work;
use crate::{App, Db, Error, PersonId, Result, Role, Visitor, clock, page};
use askama::Template;
use axum::{
    Form,
    extract::{Path, State},
    response::{Html, Redirect},
};
use serde::Deserialize;
use txlab_course::Course;
use txlab_syntax::Message;

pub const MAX_CHARS: usize = 4000;
const INBOX_SIZE: i64 = 200;

#[derive(sqlx::FromRow)]
pub struct Comment {
    pub id: i64,
    pub attempt_id: i64,
    /// Whose attempt it is on.
    pub person_id: PersonId,
    pub exercise: String,
    pub author_id: Option<PersonId>,
    /// `None` once the author's account is deleted.
    pub author: Option<String>,
    pub text: String,
    pub created_at: i64,
}

impl Comment {
    pub fn url(&self) -> String {
        attempt_url(self.person_id, &self.exercise, self.attempt_id)
    }
}

fn attempt_url(person: PersonId, exercise: &str, attempt: i64) -> String {
    format!("/people/{person}/exercises/{exercise}?from={attempt}#attempt-{attempt}")
}

macro_rules! select_comments {
    ($rest:literal) => {
        concat!(
            "SELECT comments.*, attempts.person_id, exercise, name AS author FROM comments
             JOIN attempts ON attempts.id = attempt_id LEFT JOIN people ON people.id = author_id ",
            $rest
        )
    };
}

pub async fn on_exercise(db: &Db, person: PersonId, exercise: &str) -> Result<Vec<Comment>> {
    let comments =
        sqlx::query_as(select_comments!("WHERE person_id = ? AND exercise = ? ORDER BY comments.id"));
    Ok(comments.bind(person).bind(exercise).fetch_all(&db.read).await?)
}

#[derive(Deserialize)]
pub struct NewComment {
    text: String,
}

/// Whoever may see the attempt may comment, so a student can reply.
pub async fn add(
    State(app): State<App>,
    v: Visitor,
    Path(attempt): Path<i64>,
    Form(form): Form<NewComment>,
) -> Result<Redirect> {
    let author = v.require(Role::Student)?.id;
    let found = sqlx::query_as("SELECT person_id, exercise FROM attempts WHERE id = ?").bind(attempt);
    let (person, exercise): (PersonId, String) =
        found.fetch_optional(&app.db.read).await?.ok_or_else(Error::not_found)?;
    work::owner(&app, &v, person).await?;
    let text = form.text.trim().replace("\r\n", "\n");
    if text.is_empty() || text.chars().count() > MAX_CHARS {
        return Err(Error::invalid(Message::new("teams-bad-comment").with("limit", MAX_CHARS)));
    }
    app.limits.comments.check(&author)?;
    let mut tx = app.db.begin().await?;
    sqlx::query("INSERT INTO comments (attempt_id, author_id, text, created_at) VALUES (?, ?, ?, ?)")
        .bind(attempt)
        .bind(author)
        .bind(text)
        .bind(clock::now())
        .execute(&mut *tx)
        .await?;
    sqlx::query(
        "UPDATE people SET has_new_comments = 1
         WHERE id != ? AND id IN (SELECT ? UNION SELECT author_id FROM comments WHERE attempt_id = ?)",
    )
    .bind(author)
    .bind(person)
    .bind(attempt)
    .execute(&mut *tx)
    .await?;
    tx.commit().await?;
    Ok(Redirect::to(&attempt_url(person, &exercise, attempt)))
}

pub async fn delete(State(app): State<App>, v: Visitor, Path(id): Path<i64>) -> Result<Redirect> {
    let author = v.require(Role::Student)?.id;
    let found = sqlx::query_as(select_comments!("WHERE comments.id = ? AND (? OR author_id = ?)"));
    let found = found.bind(id).bind(v.is_admin()).bind(author).fetch_optional(&app.db.read).await?;
    let comment: Comment = found.ok_or_else(Error::not_found)?;
    sqlx::query("DELETE FROM comments WHERE id = ?").bind(id).execute(&app.db.write).await?;
    Ok(Redirect::to(&comment.url()))
}

#[derive(Template)]
#[template(path = "teams/inbox.html")]
struct InboxPage<'a> {
    v: &'a Visitor,
    course: &'a Course,
    comments: Vec<Comment>,
}

/// Others' comments on one's own attempts, and on one's students' attempts that one has commented on.
pub async fn inbox(State(app): State<App>, v: Visitor) -> Result<Html<String>> {
    let me = v.require(Role::Student)?.id;
    let seen = sqlx::query("UPDATE people SET has_new_comments = 0 WHERE id = ?").bind(me);
    // The page must still open when the disk is full.
    if v.has_new_comments
        && let Err(error) = seen.execute(&app.db.write).await
    {
        tracing::warn!(%error, "cannot mark comments as seen");
    }
    let comments = sqlx::query_as(select_comments!(
        "WHERE author_id IS NOT ?1
           AND attempt_id IN (SELECT id FROM attempts WHERE person_id = ?1
                              UNION SELECT attempt_id FROM comments WHERE author_id = ?1)
           AND (?2 OR person_id = ?1 OR person_id IN
                (SELECT members.person_id FROM group_instructors AS leaders JOIN members USING (group_id)
                 WHERE leaders.person_id = ?1))
         ORDER BY comments.id DESC LIMIT ?3"
    ));
    let comments = comments.bind(me).bind(v.is_admin()).bind(INBOX_SIZE).fetch_all(&app.db.read).await?;
    page(&InboxPage { v: &v, course: &app.course(), comments })
}

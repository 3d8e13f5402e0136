//! All that is stored about a person, as one JSON file. It is streamed, because answers may add up to a lot.

use crate::{App, Db, Error, PersonId, Result, Visitor, site::exam, web::download};
use axum::{body::Body, extract::State, response::Response};
use futures_util::stream;

/// A key of the file, and the query that selects its items as JSON for the person `?1`.
/// Each takes a page of 100 from the offset `?2`.
const SECTIONS: &[(&str, &str)] = &[
    (
        "groups",
        "SELECT json_object('name', name) FROM members JOIN groups ON id = group_id
         WHERE person_id = ?1 ORDER BY id LIMIT 100 OFFSET ?2",
    ),
    (
        "progress",
        "SELECT json_object('exercise', exercise, 'attempts', attempts, 'passed', json(iif(passed, 'true', 'false')),
                            'hints', hints, 'solution_seen', json(iif(solution_seen, 'true', 'false')))
         FROM progress WHERE person_id = ?1 ORDER BY exercise LIMIT 100 OFFSET ?2",
    ),
    (
        "attempts",
        "SELECT json_object('id', id, 'exercise', exercise, 'version', version, 'lang', lang, 'outcome', outcome,
                            'reason', reason, 'created_at', created_at, 'answer', json(answer))
         FROM attempts WHERE id IN (SELECT id FROM attempts WHERE person_id = ?1 ORDER BY id LIMIT 100 OFFSET ?2)
         ORDER BY id",
    ),
    (
        "drafts",
        "SELECT json_object('exercise', exercise, 'version', version, 'lang', lang, 'edited_at', edited_at,
                            'answer', json(answer))
         FROM drafts WHERE person_id = ?1 ORDER BY exercise, lang LIMIT 100 OFFSET ?2",
    ),
    (
        "versions",
        "SELECT json_object('exercise', exercise, 'version', version, 'outline', json(outline))
         FROM exercise_versions WHERE (exercise, version) IN (
             SELECT exercise, coalesce(assumed_version, version) FROM attempts WHERE person_id = ?1
             UNION SELECT exercise, version FROM drafts WHERE person_id = ?1
             UNION SELECT exercise, version FROM sittings JOIN sitting_answers ON sitting_id = id WHERE person_id = ?1)
         ORDER BY exercise, version LIMIT 100 OFFSET ?2",
    ),
    (
        "comments",
        "SELECT json_object('attempt', attempt_id, 'author', name, 'created_at', comments.created_at, 'text', text)
         FROM comments LEFT JOIN people ON people.id = author_id
         WHERE author_id = ?1 OR attempt_id IN (SELECT id FROM attempts WHERE person_id = ?1)
         ORDER BY comments.id LIMIT 100 OFFSET ?2",
    ),
];

/// A guest may export too.
pub async fn export(State(app): State<App>, v: Visitor) -> Result<Response> {
    let person = v.person_id().ok_or_else(Error::sign_in_first)?;
    let account: String = sqlx::query_scalar(
        "SELECT json_object('login', login, 'name', name, 'role', role, 'oidc_issuer', oidc_issuer,
                            'oidc_subject', oidc_subject, 'created_at', created_at, 'seen_at', seen_at)
         FROM people WHERE id = ?",
    )
    .bind(person)
    .fetch_one(&app.db.read)
    .await?;
    let tests = serde_json::to_string(&exam::export(&app.db, person).await?)?;
    let head = format!("{{\"format\":1,\n\"account\":{account},\n\"tests\":{tests}");
    let cursor = Cursor { db: app.db.clone(), person, head, section: 0, offset: 0 };
    Ok(download(
        "txlab-data.json",
        "application/json",
        Body::from_stream(stream::try_unfold(cursor, Cursor::next)),
    ))
}

struct Cursor {
    db: Db,
    person: PersonId,
    head: String,
    section: usize,
    offset: i64,
}

impl Cursor {
    async fn next(mut self) -> Result<Option<(String, Self)>> {
        let Some(&(key, query)) = SECTIONS.get(self.section) else { return Ok(None) };
        let items: Vec<String> =
            sqlx::query_scalar(query).bind(self.person).bind(self.offset).fetch_all(&self.db.read).await?;
        let mut chunk = std::mem::take(&mut self.head);
        if self.offset == 0 {
            chunk += &format!(",\n\"{key}\":[");
        }
        for item in &items {
            chunk += if self.offset == 0 { "\n" } else { ",\n" };
            chunk += item;
            self.offset += 1;
        }
        if items.is_empty() {
            (self.section, self.offset) = (self.section + 1, 0);
            chunk += if self.section == SECTIONS.len() { "]}\n" } else { "]" };
        }
        Ok(Some((chunk, self)))
    }
}

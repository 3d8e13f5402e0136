//! A guest's work joins the account that they sign in to.

use super::summary;
use crate::{PersonId, Result};
use sqlx::SqliteConnection;

/// The guest is gone afterwards. Of two drafts of one exercise, the later stays.
pub async fn merge_guest(tx: &mut SqliteConnection, guest: PersonId, account: PersonId) -> Result<()> {
    let exercises: Vec<String> = sqlx::query_scalar("SELECT exercise FROM progress WHERE person_id = ?")
        .bind(guest)
        .fetch_all(&mut *tx)
        .await?;
    for statement in [
        // Signing out does not make one forget a solution.
        "UPDATE OR IGNORE attempts SET person_id = ?2, after_solution = after_solution OR EXISTS (
             SELECT 1 FROM progress WHERE person_id = ?2 AND exercise = attempts.exercise AND solution_seen)
         WHERE person_id = ?1",
        "INSERT INTO progress (person_id, exercise, hints, solution_seen)
         SELECT ?2, exercise, hints, solution_seen FROM progress WHERE person_id = ?1
         ON CONFLICT DO UPDATE SET hints = max(hints, excluded.hints),
                                   solution_seen = solution_seen OR excluded.solution_seen",
        "INSERT INTO drafts (person_id, exercise, lang, version, edited_at, answer)
         SELECT ?2, exercise, lang, version, edited_at, answer FROM drafts WHERE person_id = ?1
         ON CONFLICT DO UPDATE SET version = excluded.version, edited_at = excluded.edited_at, answer = excluded.answer
         WHERE excluded.edited_at > edited_at",
        "DELETE FROM people WHERE id = ?1 AND id != ?2 AND role = 'guest'",
    ] {
        sqlx::query(statement).bind(guest).bind(account).execute(&mut *tx).await?;
    }
    for exercise in exercises {
        summary::rebuild(tx, account, &exercise).await?;
    }
    Ok(())
}

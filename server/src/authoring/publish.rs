//! Making a draft the version that students see, and taking that back.

use super::{
    folder::{Folder, InFolder, Texts},
    preview,
    revisions::{Head, RevisionKind},
};
use crate::{App, Error, PersonId, Result, Role, Visitor, courses};
use axum::{
    extract::{Query, State},
    http::StatusCode,
    response::Redirect,
};
use tokio::sync::Mutex;
use txlab_course::Problem;
use txlab_syntax::Message;

/// Two drafts may each be sound and still clash, for instance by an id. So they are checked one after the other.
static PUBLISHING: Mutex<()> = Mutex::const_new(());

pub fn changed_meanwhile() -> Error {
    Error::new(StatusCode::CONFLICT, Message::new("authoring-changed-meanwhile"))
}

/// Publishes the draft if it is still at this revision, or returns its problems.
pub async fn publish(app: &App, folder: &Folder, author: PersonId, revision: i64) -> Result<Vec<Problem>> {
    let (app, folder) = (app.clone(), folder.clone());
    // A task of its own: an author who closes the tab must not leave it stored but not served.
    let work = tokio::spawn(async move {
        let _alone = PUBLISHING.lock().await;
        let problems = preview::prove(&app, &folder, Head::read(&app, &folder).await?.texts).await?;
        if !problems.is_empty() {
            return Ok(problems);
        }
        let mut tx = app.db.begin().await?;
        let head = Head::within(&mut tx, &app, &folder).await?;
        if head.revision != revision {
            return Err(changed_meanwhile());
        }
        let published = head.follow(&mut tx, &folder, RevisionKind::Published, author, &head.texts).await?;
        tx.commit().await?;
        serve_or_undo(&app, published).await
    });
    work.await?
}

/// A revision that cannot be served now is deleted, or it would take effect unannounced at a later reload.
async fn serve_or_undo(app: &App, revision: i64) -> Result<Vec<Problem>> {
    let problems = courses::reload(app).await?;
    if !problems.is_empty() {
        sqlx::query("DELETE FROM revisions WHERE id = ?").bind(revision).execute(&app.db.write).await?;
        courses::reload(app).await?;
    }
    Ok(problems)
}

/// Goes back to the course's own files, and for a lesson that was made here, to no lesson. History keeps it all.
pub async fn withdraw(
    State(app): State<App>,
    v: Visitor,
    Query(InFolder { folder }): Query<InFolder>,
) -> Result<Redirect> {
    let (author, lang) = (v.require(Role::Instructor)?.id, v.lang);
    let work = tokio::spawn(async move {
        let _alone = PUBLISHING.lock().await;
        let mut tx = app.db.begin().await?;
        let head = Head::within(&mut tx, &app, &folder).await?;
        if head.revision == 0 {
            return Err(Error::not_found());
        }
        let revision = head.follow(&mut tx, &folder, RevisionKind::Withdrawn, author, &Texts::new()).await?;
        tx.commit().await?;
        let Some(problem) = serve_or_undo(&app, revision).await?.into_iter().next() else {
            return Ok(Redirect::to(&folder.url("history")));
        };
        Err(Error::invalid(Message::new("authoring-refused").with("problem", problem.say(lang))))
    });
    work.await?
}

//! A folder's revisions, what each changed, and going back to one.

use super::{
    change,
    folder::{Folder, Texts},
    revisions::{self, Revision, RevisionKind},
};
use crate::{App, Error, Result, Role, Visitor, page};
use askama::Template;
use axum::{
    extract::{Query, State},
    response::{Html, Redirect},
};
use serde::Deserialize;
use std::collections::BTreeSet;

#[derive(Deserialize)]
pub struct Chosen {
    folder: Folder,
    revision: Option<i64>,
}

#[derive(Template)]
#[template(path = "authoring/history.html")]
struct History<'a> {
    v: &'a Visitor,
    folder: &'a Folder,
    entries: Vec<Entry>,
    shown: i64,
    changes: Vec<FileChange>,
    can_edit: bool,
    can_restore: bool,
    can_withdraw: bool,
}

struct Entry {
    id: i64,
    kind: String,
    byline: String,
}

struct FileChange {
    name: String,
    /// Each line's sign, which is `+`, `-`, a space or `@` for a gap, and its text.
    lines: Vec<(char, String)>,
}

pub fn byline(revision: &Revision, v: &Visitor) -> String {
    let when = v.ago(revision.created_at);
    revision.author.as_ref().map_or_else(|| when.clone(), |author| format!("{author}, {when}"))
}

pub async fn show(State(app): State<App>, v: Visitor, Query(chosen): Query<Chosen>) -> Result<Html<String>> {
    v.require(Role::Instructor)?;
    let all = revisions::of_folder(&app.db, &chosen.folder).await?;
    let at = match chosen.revision {
        Some(id) => all.iter().position(|revision| revision.id == id).ok_or_else(Error::not_found)?,
        None => 0,
    };
    let shown = all.get(at).filter(|revision| revision.kind != RevisionKind::Withdrawn);
    let mut changes = Vec::new();
    if let Some(shown) = shown {
        // A publication is compared with what students saw before it, and not with its own draft.
        let mut earlier = all[at + 1..].iter();
        let before =
            earlier.find(|other| shown.kind != RevisionKind::Published || other.kind != RevisionKind::Draft);
        let mut db = app.db.read.acquire().await?;
        let old = revisions::texts(&mut db, before.map_or(0, |revision| revision.id)).await?;
        let new = revisions::texts(&mut db, shown.id).await?;
        changes = tokio::task::spawn_blocking(move || compare(&old, &new)).await?;
    }
    let entries = all.iter().map(|revision| Entry {
        id: revision.id,
        kind: v.t(match revision.kind {
            RevisionKind::Original => "authoring-revision-original",
            RevisionKind::Draft => "authoring-revision-draft",
            RevisionKind::Published => "authoring-revision-published",
            RevisionKind::Withdrawn => "authoring-revision-withdrawn",
        }),
        byline: byline(revision, &v),
    });
    let can_withdraw = all.first().is_some_and(|revision| revision.kind != RevisionKind::Withdrawn);
    page(&History {
        v: &v,
        folder: &chosen.folder,
        entries: entries.collect(),
        shown: all.get(at).map_or(0, |revision| revision.id),
        changes,
        can_edit: can_withdraw || !chosen.folder.texts(&app.courses.current().files).is_empty(),
        can_restore: shown.is_some() && at > 0,
        can_withdraw,
    })
}

fn compare(old: &Texts, new: &Texts) -> Vec<FileChange> {
    let names: BTreeSet<_> =
        old.keys().chain(new.keys()).filter(|name| old.get(*name) != new.get(*name)).collect();
    let change = |name: &String| {
        let [old, new] = [old, new].map(|texts| texts.get(name).map_or("", String::as_str));
        let mut lines = Vec::new();
        for hunk in diffy::create_patch(old, new).hunks() {
            if !lines.is_empty() {
                lines.push(('@', String::new()));
            }
            lines.extend(hunk.lines().iter().map(|line| match line {
                diffy::Line::Context(text) => (' ', text.trim_end().to_owned()),
                diffy::Line::Delete(text) => ('-', text.trim_end().to_owned()),
                diffy::Line::Insert(text) => ('+', text.trim_end().to_owned()),
            }));
        }
        FileChange { name: name.clone(), lines }
    };
    names.into_iter().map(change).collect()
}

/// Makes an old revision the draft. The draft that it replaces stays in the history.
pub async fn restore(State(app): State<App>, v: Visitor, Query(chosen): Query<Chosen>) -> Result<Redirect> {
    let author = v.require(Role::Instructor)?.id;
    let all = revisions::of_folder(&app.db, &chosen.folder).await?;
    let wanted =
        all.iter().find(|each| Some(each.id) == chosen.revision && each.kind != RevisionKind::Withdrawn);
    let old =
        revisions::texts(&mut *app.db.read.acquire().await?, wanted.ok_or_else(Error::not_found)?.id).await?;
    change::apply(&app, &chosen.folder, author, |texts| {
        *texts = old;
        Ok(())
    })
    .await?;
    Ok(Redirect::to(&format!("{}&done=restored", chosen.folder.url("edit"))))
}

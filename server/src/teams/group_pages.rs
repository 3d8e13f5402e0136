//! The list of groups, and a group's settings.

use super::{
    Assignment, assignments,
    groups::{self, Group},
};
use crate::{
    App, Error, Person, PersonId, Result, Role, Visitor,
    accounts::{names, people},
    clock,
    web::{form_page, saved},
};
use askama::Template;
use axum::{
    Form,
    extract::{Path, State},
    response::{IntoResponse, Redirect, Response},
};
use serde::Deserialize;
use std::collections::HashMap;
use txlab_course::{Course, Track};
use txlab_syntax::Message;

#[derive(sqlx::FromRow)]
struct Listed {
    #[sqlx(flatten)]
    group: Group,
    members: u32,
    instructors: String,
}

#[derive(Template)]
#[template(path = "teams/groups.html")]
struct GroupsPage<'a> {
    v: &'a Visitor,
    groups: Vec<Listed>,
    error: Option<Message>,
}

#[derive(Deserialize)]
pub struct NewGroup {
    name: String,
}

async fn show_list(app: &App, v: &Visitor, error: Option<Message>) -> Result<Response> {
    let leader = v.require(Role::Instructor)?;
    let mut groups: Vec<Listed> = sqlx::query_as(
        "SELECT id, name, (SELECT count(*) FROM members WHERE group_id = groups.id) AS members,
                (SELECT coalesce(group_concat(name, ', '), '') FROM group_instructors JOIN people ON id = person_id
                 WHERE group_id = groups.id) AS instructors
         FROM groups WHERE ? OR id IN (SELECT group_id FROM group_instructors WHERE person_id = ?)",
    )
    .bind(v.is_admin())
    .bind(leader.id)
    .fetch_all(&app.db.read)
    .await?;
    groups.sort_by_cached_key(|listed| names::key(&listed.group.name));
    let page = GroupsPage { v, groups, error };
    form_page(&page, &page.error)
}

pub async fn list(State(app): State<App>, v: Visitor) -> Result<Response> {
    show_list(&app, &v, None).await
}

pub async fn create(State(app): State<App>, v: Visitor, Form(form): Form<NewGroup>) -> Result<Response> {
    let leader = v.require(Role::Instructor)?;
    let name = match names::name(&form.name) {
        Ok(name) => name,
        Err(error) => return show_list(&app, &v, Some(error.for_form()?)).await,
    };
    let mut tx = app.db.begin().await?;
    let insert =
        sqlx::query("INSERT INTO groups (name, created_at) VALUES (?, ?)").bind(&name).bind(clock::now());
    let group = Group { id: insert.execute(&mut *tx).await?.last_insert_rowid(), name };
    groups::add_instructor(&mut tx, group.id, leader.id).await?;
    tx.commit().await?;
    Ok(Redirect::to(&group.url("members")).into_response())
}

struct TrackChoice<'a> {
    track: &'a Track,
    assigned: bool,
    due: String,
}

#[derive(Template)]
#[template(path = "teams/settings.html")]
struct SettingsPage<'a> {
    v: &'a Visitor,
    group: &'a Group,
    name: &'a str,
    tracks: Vec<TrackChoice<'a>>,
    instructors: Vec<Person>,
    error: Option<Message>,
}

/// `name`, and for each track the checkbox `track.ID` and the date `due.ID`.
type Fields = HashMap<String, String>;

/// A date assigns its track even if the box was left unticked, unless it is the date that was already set.
fn chosen(course: &Course, fields: &Fields, before: &[Assignment]) -> Vec<Assignment> {
    let choose = |track: &Track| {
        let due = fields.get(&format!("due.{}", track.id)).filter(|due| !due.trim().is_empty()).cloned();
        let assignment = Assignment { track: track.id.clone(), due };
        let has_new_date = assignment.due.is_some() && !before.contains(&assignment);
        (has_new_date || fields.contains_key(&format!("track.{}", track.id))).then_some(assignment)
    };
    course.tracks.iter().filter_map(choose).collect()
}

async fn show_settings(
    app: &App,
    v: &Visitor,
    group: &Group,
    typed: Option<&Fields>,
    error: Option<Message>,
) -> Result<Response> {
    let (course, stored) = (app.course(), assignments::of_group(&app.db, group.id).await?);
    let assignments = typed.map(|fields| chosen(&course, fields, &stored)).unwrap_or(stored);
    let tracks = course.tracks.iter().map(|track| {
        let assignment = assignments.iter().find(|assignment| assignment.track == track.id);
        let due = assignment.and_then(|assignment| assignment.due.clone()).unwrap_or_default();
        TrackChoice { track, assigned: assignment.is_some(), due }
    });
    let tracks = tracks.collect();
    let instructors = sqlx::query_as(
        "SELECT people.* FROM group_instructors JOIN people ON id = person_id WHERE group_id = ? ORDER BY name_key",
    );
    let instructors = instructors.bind(group.id).fetch_all(&app.db.read).await?;
    let name = typed.and_then(|fields| fields.get("name")).unwrap_or(&group.name);
    let page = SettingsPage { v, group, name, tracks, instructors, error };
    form_page(&page, &page.error)
}

pub async fn settings(State(app): State<App>, v: Visitor, group: Group) -> Result<Response> {
    show_settings(&app, &v, &group, None, None).await
}

pub async fn save(
    State(app): State<App>,
    v: Visitor,
    group: Group,
    Form(fields): Form<Fields>,
) -> Result<Response> {
    match store_settings(&app, &group, &fields).await {
        Ok(()) => Ok(saved(&group.url("settings"))),
        Err(error) => show_settings(&app, &v, &group, Some(&fields), Some(error.for_form()?)).await,
    }
}

async fn store_settings(app: &App, group: &Group, fields: &Fields) -> Result<()> {
    let name = names::name(fields.get("name").unwrap_or(&group.name))?;
    let before = assignments::of_group(&app.db, group.id).await?;
    let mut tx = app.db.begin().await?;
    sqlx::query("UPDATE groups SET name = ? WHERE id = ?")
        .bind(name)
        .bind(group.id)
        .execute(&mut *tx)
        .await?;
    // The form says nothing of a track that is not being served, so its assignment stays.
    let course = app.course();
    for track in &course.tracks {
        let delete = sqlx::query("DELETE FROM assignments WHERE group_id = ? AND track = ?");
        delete.bind(group.id).bind(&track.id).execute(&mut *tx).await?;
    }
    for Assignment { track, due } in chosen(&course, fields, &before) {
        let due = assignments::parse_due(due.as_deref().unwrap_or_default())?;
        let insert =
            sqlx::query("INSERT INTO assignments VALUES (?, ?, ?)").bind(group.id).bind(track).bind(due);
        insert.execute(&mut *tx).await?;
    }
    Ok(tx.commit().await?)
}

#[derive(Deserialize)]
pub struct Colleague {
    login: String,
}

pub async fn add_instructor(
    State(app): State<App>,
    v: Visitor,
    group: Group,
    Form(Colleague { login }): Form<Colleague>,
) -> Result<Response> {
    let account = people::by_login(&app.db.read, &login).await?;
    let Some(colleague) = account.filter(|account| account.person.role >= Role::Instructor) else {
        let error = Message::new("teams-no-such-instructor").with("login", login);
        return show_settings(&app, &v, &group, None, Some(error)).await;
    };
    groups::add_instructor(&mut *app.db.write.acquire().await?, group.id, colleague.person.id).await?;
    Ok(saved(&group.url("settings")))
}

pub async fn remove_instructor(
    State(app): State<App>,
    v: Visitor,
    group: Group,
    Path((_, person)): Path<(i64, PersonId)>,
) -> Result<Response> {
    // So that a group is never left with nobody to lead it by mistake.
    if v.person_id() == Some(person) && !v.is_admin() {
        return Err(Error::forbidden());
    }
    let mut tx = app.db.begin().await?;
    for statement in [
        "DELETE FROM group_instructors WHERE group_id = ? AND person_id = ?",
        "DELETE FROM links WHERE group_id = ? AND author_id = ?",
    ] {
        sqlx::query(statement).bind(group.id).bind(person).execute(&mut *tx).await?;
    }
    tx.commit().await?;
    Ok(saved(&group.url("settings")))
}

/// The members keep their accounts and their work.
pub async fn delete(State(app): State<App>, v: Visitor, group: Group) -> Result<Redirect> {
    sqlx::query("DELETE FROM groups WHERE id = ?").bind(group.id).execute(&app.db.write).await?;
    tracing::info!(by = v.person_id(), group = group.id, "deleted a group");
    Ok(Redirect::to("/groups"))
}

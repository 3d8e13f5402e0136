//! A group's members, and the links that bring them in.

use super::groups::{self, Group};
use crate::{
    App, Error, PersonId, Result, Role, Visitor,
    accounts::{
        links::{self, Link},
        people::{self, Account},
    },
    web::{form_page, saved},
};
use askama::Template;
use axum::{
    extract::{Path, State},
    response::Response,
};
use txlab_syntax::Message;

#[derive(Template)]
#[template(path = "teams/members.html")]
struct MembersPage<'a> {
    v: &'a Visitor,
    group: &'a Group,
    members: Vec<Account>,
    invitations: Vec<Link>,
    /// What a link that was just made is for, and its path.
    new_link: Option<(Message, String)>,
    error: Option<Message>,
}

pub(super) async fn render(
    app: &App,
    v: &Visitor,
    group: &Group,
    new_link: Option<(Message, String)>,
    error: Option<Message>,
) -> Result<Response> {
    let members = groups::members(&app.db, group.id).await?;
    let invitations = links::invitations(&app.db, Some(group.id)).await?;
    let page = MembersPage { v, group, members, invitations, new_link, error };
    form_page(&page, &page.error)
}

pub async fn show(State(app): State<App>, v: Visitor, group: Group) -> Result<Response> {
    render(&app, &v, &group, None, None).await
}

pub async fn invite(State(app): State<App>, v: Visitor, group: Group) -> Result<Response> {
    let link = Link::invitation(v.require(Role::Instructor)?.id, Role::Student, Some(group.id));
    let path = link.store(&mut *app.db.write.acquire().await?).await?;
    render(&app, &v, &group, Some((Message::new("teams-group-link"), path)), None).await
}

pub async fn revoke(
    State(app): State<App>,
    group: Group,
    Path((_, link)): Path<(i64, i64)>,
) -> Result<Response> {
    links::revoke_invitation(&app.db, Some(group.id), link).await?;
    Ok(saved(&group.url("members")))
}

pub async fn remove(
    State(app): State<App>,
    group: Group,
    Path((_, person)): Path<(i64, PersonId)>,
) -> Result<Response> {
    let delete = sqlx::query("DELETE FROM members WHERE group_id = ? AND person_id = ?");
    delete.bind(group.id).bind(person).execute(&app.db.write).await?;
    Ok(saved(&group.url("members")))
}

/// Only for a student who has never signed in: an instructor must not be able to take an account over.
pub async fn first_password_link(
    State(app): State<App>,
    v: Visitor,
    group: Group,
    Path((_, person)): Path<(i64, PersonId)>,
) -> Result<Response> {
    let mut tx = app.db.begin().await?;
    if !groups::is_member(&mut *tx, group.id, person).await? {
        return Err(Error::not_found());
    }
    let account = people::by_id(&mut *tx, person).await?;
    if !account.is_unclaimed() || account.person.role != Role::Student {
        return Err(Error::forbidden());
    }
    let path = links::for_password(&mut tx, &account, v.person_id()).await?;
    tx.commit().await?;
    let purpose = Message::new("teams-personal-link").with("name", account.person.name);
    render(&app, &v, &group, Some((purpose, path)), None).await
}

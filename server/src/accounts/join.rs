//! Making an account: freely, by an invitation, or by the first administrator's link.

use super::{
    AccessMode,
    links::{self, Link, LinkKind},
    passwords, people, sign_in,
};
use crate::{
    App, Error, Result, Role, Visitor,
    teams::groups,
    web::{Next, escape_query, form_page, local_path},
};
use askama::Template;
use axum::{
    Form,
    extract::{Path, Query, State},
    http::StatusCode,
    response::{IntoResponse, Redirect, Response},
};
use serde::Deserialize;
use txlab_syntax::Message;

/// All are absent when a signed-in person accepts an invitation.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Details {
    login: String,
    name: String,
    password: String,
    /// The first administrator's choice.
    access: Option<AccessMode>,
}

#[derive(Template)]
#[template(path = "accounts/join.html")]
struct JoinPage<'a> {
    v: &'a Visitor,
    heading: Message,
    lead: Message,
    /// Where the form is sent.
    action: String,
    /// Where to return after signing in instead, ready for a query string.
    next: String,
    /// Empty when there is no link.
    token: &'a str,
    is_setup: bool,
    form: &'a Details,
    error: Option<Message>,
}

fn show_registration(v: &Visitor, next: &str, form: &Details, error: Option<Message>) -> Result<Response> {
    let next = escape_query(local_path(next));
    let (heading, lead) = (Message::new("accounts-register"), Message::new("accounts-register-lead"));
    let action = format!("/register?next={next}");
    let page = JoinPage { v, heading, lead, action, next, token: "", is_setup: false, form, error };
    form_page(&page, &page.error)
}

pub fn closed() -> Error {
    Error::new(StatusCode::FORBIDDEN, Message::new("accounts-by-invitation"))
}

pub async fn registration_form(v: Visitor, Query(Next { next }): Query<Next>) -> Result<Response> {
    if !v.may_register() {
        return Err(closed());
    }
    show_registration(&v, &next, &Details::default(), None)
}

pub async fn register(
    State(app): State<App>,
    v: Visitor,
    Query(Next { next }): Query<Next>,
    Form(form): Form<Details>,
) -> Result<Response> {
    if !v.may_register() {
        return Err(closed());
    }
    match create_account(&app, &v, &form, None).await {
        Ok(()) => Ok(Redirect::to(local_path(&next)).into_response()),
        Err(error) => show_registration(&v, &next, &form, Some(error.for_form()?)),
    }
}

async fn create_account(app: &App, v: &Visitor, form: &Details, token: Option<&str>) -> Result<()> {
    app.limits.registration.check(&v.address.into())?;
    let hash = passwords::hash(app, &form.password).await?;
    let mut tx = app.db.begin().await?;
    let person = people::create(&mut tx, Role::Student, &form.login, &form.name).await?;
    people::set_password(&mut tx, person.id, &hash).await?;
    if let Some(token) = token {
        links::find(&mut *tx, token).await?.spend(&mut tx, &person).await?;
    }
    sign_in::enter(tx, v, person.id).await
}

/// A link that is meant for one account is shown only to someone signed in.
async fn find_invitation(app: &App, v: &Visitor, token: &str) -> Result<Link> {
    let link = links::find(&app.db.read, token).await?;
    if link.kind == LinkKind::Reset {
        return Err(links::gone());
    }
    if link.person_id.is_some() {
        v.require(Role::Student)?;
    }
    Ok(link)
}

async fn show_invitation(
    app: &App,
    v: &Visitor,
    token: &str,
    form: &Details,
    error: Option<Message>,
) -> Result<Response> {
    let link = find_invitation(app, v, token).await?;
    let is_setup = link.kind == LinkKind::Setup;
    let heading = if is_setup { Message::new("accounts-setup") } else { Message::new("accounts-invitation") };
    let lead = match link.group_id {
        Some(group) => {
            Message::new("accounts-invited-to-group").with("group", groups::name(&app.db, group).await?)
        }
        None if is_setup => Message::new("accounts-setup-lead"),
        None => Message::new("accounts-invited-as").with("role", link.role.title()),
    };
    let action = link.path(token);
    let page =
        JoinPage { v, heading, lead, next: escape_query(&action), action, token, is_setup, form, error };
    form_page(&page, &page.error)
}

pub async fn invitation(State(app): State<App>, v: Visitor, Path(token): Path<String>) -> Result<Response> {
    show_invitation(&app, &v, &token, &Details::default(), None).await
}

pub async fn accept(
    State(app): State<App>,
    v: Visitor,
    Path(token): Path<String>,
    Form(form): Form<Details>,
) -> Result<Response> {
    let link = find_invitation(&app, &v, &token).await?;
    let accepted = match v.account() {
        Some(person) => {
            let mut tx = app.db.begin().await?;
            match links::find(&mut *tx, &token).await?.spend(&mut tx, person).await {
                Ok(()) => Ok(tx.commit().await?),
                refused => refused,
            }
        }
        None => create_account(&app, &v, &form, Some(&token)).await,
    };
    if let Err(error) = accepted {
        return show_invitation(&app, &v, &token, &form, Some(error.for_form()?)).await;
    }
    if let Some(mode) = form.access.filter(|_| link.kind == LinkKind::Setup) {
        app.access.set(&app.db, mode).await?;
    }
    Ok(Redirect::to(home_of(link.role)).into_response())
}

/// Where a person who has just been given this role has most to do.
pub fn home_of(role: Role) -> &'static str {
    match role {
        Role::Admin => "/admin",
        Role::Instructor => "/groups",
        Role::Student | Role::Guest => "/course",
    }
}

//! Open or by invitation, and invitations to the site.

use super::{Admin, role_of_account};
use crate::{
    App, Result, Role, Visitor,
    accounts::{
        AccessMode,
        links::{self, Link},
    },
    web::{form_page, saved},
};
use askama::Template;
use axum::{
    Form,
    extract::{Path, State},
    response::Response,
};
use serde::Deserialize;
use txlab_syntax::Message;

#[derive(Template)]
#[template(path = "admin/access.html")]
struct AccessPage<'a> {
    v: &'a Visitor,
    is_open: bool,
    invitations: Vec<Link>,
    new_link: Option<(Message, String)>,
    error: Option<Message>,
}

#[derive(Deserialize)]
pub struct Choice {
    access: AccessMode,
}

#[derive(Deserialize)]
pub struct Invitation {
    role: Role,
}

async fn render(app: &App, v: &Visitor, new_link: Option<(Message, String)>) -> Result<Response> {
    let invitations = links::invitations(&app.db, None).await?;
    form_page(&AccessPage { v, is_open: app.access.is_open(), invitations, new_link, error: None }, &None)
}

pub async fn show(State(app): State<App>, v: Visitor, _: Admin) -> Result<Response> {
    render(&app, &v, None).await
}

pub async fn set(State(app): State<App>, Admin(by): Admin, Form(form): Form<Choice>) -> Result<Response> {
    app.access.set(&app.db, form.access).await?;
    tracing::info!(by, open = app.access.is_open(), "changed access");
    Ok(saved("/admin/access"))
}

pub async fn invite(
    State(app): State<App>,
    v: Visitor,
    Admin(by): Admin,
    Form(form): Form<Invitation>,
) -> Result<Response> {
    let role = role_of_account(form.role)?;
    let path = Link::invitation(by, role, None).store(&mut *app.db.write.acquire().await?).await?;
    tracing::info!(by, role = role.code(), "made an invitation");
    render(&app, &v, Some((Message::new("admin-invitation-link").with("role", role.title()), path))).await
}

pub async fn revoke(State(app): State<App>, _: Admin, Path(link): Path<i64>) -> Result<Response> {
    links::revoke_invitation(&app.db, None, link).await?;
    Ok(saved("/admin/access"))
}

//! A person's own settings.

use super::{
    names, passwords,
    people::{self, Account},
    sign_in,
};
use crate::{
    App, Error, Result, Role, Visitor,
    teams::groups::{self, Group},
    web::{form_page, saved},
};
use askama::Template;
use axum::{Form, extract::State, response::Response};
use serde::Deserialize;
use txlab_syntax::Message;

#[derive(Template)]
#[template(path = "accounts/profile.html")]
struct ProfilePage<'a> {
    v: &'a Visitor,
    account: Account,
    groups: Vec<Group>,
    error: Option<Message>,
}

#[derive(Deserialize)]
pub struct NewName {
    name: String,
}

#[derive(Deserialize)]
pub struct PasswordChange {
    current: String,
    password: String,
}

async fn render(app: &App, v: &Visitor, error: Option<Message>) -> Result<Response> {
    let id = v.require(Role::Student)?.id;
    let (account, groups) = (people::by_id(&app.db.read, id).await?, groups::joined_by(&app.db, id).await?);
    let page = ProfilePage { v, account, groups, error };
    form_page(&page, &page.error)
}

async fn conclude(app: &App, v: &Visitor, change: Result<()>) -> Result<Response> {
    match change {
        Ok(()) => Ok(saved("/account")),
        Err(error) => render(app, v, Some(error.for_form()?)).await,
    }
}

pub async fn show(State(app): State<App>, v: Visitor) -> Result<Response> {
    render(&app, &v, None).await
}

pub async fn rename(State(app): State<App>, v: Visitor, Form(form): Form<NewName>) -> Result<Response> {
    let renamed = people::rename(&app.db.write, v.require(Role::Student)?.id, &form.name).await;
    conclude(&app, &v, renamed).await
}

pub async fn change_password(
    State(app): State<App>,
    v: Visitor,
    Form(form): Form<PasswordChange>,
) -> Result<Response> {
    let account = people::by_id(&app.db.read, v.require(Role::Student)?.id).await?;
    let change = async {
        app.limits.sign_in(v.address, &names::key(&account.person.login))?;
        if !passwords::verify(&app, &form.current, account.password_hash.as_deref()).await? {
            return Err(Error::invalid(Message::new("accounts-wrong-current-password")));
        }
        let hash = passwords::hash(&app, &form.password).await?;
        let mut tx = app.db.begin().await?;
        people::set_password(&mut tx, account.person.id, &hash).await?;
        sign_in::enter(tx, &v, account.person.id).await
    };
    conclude(&app, &v, change.await).await
}

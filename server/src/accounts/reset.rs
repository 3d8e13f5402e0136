//! Setting a password by a link: a forgotten one, or the first one of an account made from a roster.

use super::{
    join,
    links::{self, LinkKind},
    passwords,
    people::{self, Account},
    sign_in,
};
use crate::{App, Result, Visitor, web::form_page};
use askama::Template;
use axum::{
    Form,
    extract::{Path, State},
    response::{IntoResponse, Redirect, Response},
};
use serde::Deserialize;
use sqlx::SqliteConnection;
use txlab_syntax::Message;

#[derive(Template)]
#[template(path = "accounts/reset.html")]
struct ResetPage<'a> {
    v: &'a Visitor,
    token: &'a str,
    account: Account,
    error: Option<Message>,
}

#[derive(Deserialize)]
pub struct NewPassword {
    password: String,
}

async fn owner(connection: &mut SqliteConnection, token: &str) -> Result<Account> {
    let link = links::find(&mut *connection, token).await?;
    let person = link.person_id.filter(|_| link.kind == LinkKind::Reset).ok_or_else(links::gone)?;
    people::by_id(connection, person).await
}

pub async fn form(State(app): State<App>, v: Visitor, Path(token): Path<String>) -> Result<Response> {
    let account = owner(&mut *app.db.read.acquire().await?, &token).await?;
    form_page(&ResetPage { v: &v, token: &token, account, error: None }, &None)
}

pub async fn set_password(
    State(app): State<App>,
    v: Visitor,
    Path(token): Path<String>,
    Form(form): Form<NewPassword>,
) -> Result<Response> {
    let account = owner(&mut *app.db.read.acquire().await?, &token).await?;
    let set = async {
        let hash = passwords::hash(&app, &form.password).await?;
        let mut tx = app.db.begin().await?;
        let id = owner(&mut tx, &token).await?.person.id;
        people::set_password(&mut tx, id, &hash).await?;
        sign_in::enter(tx, &v, id).await
    };
    match set.await {
        Ok(()) => Ok(Redirect::to(join::home_of(account.person.role)).into_response()),
        Err(error) => {
            let page = ResetPage { v: &v, token: &token, account, error: Some(error.for_form()?) };
            form_page(&page, &page.error)
        }
    }
}

//! The table of people.

use super::{links, names, sessions};
use crate::{Error, Person, PersonId, Result, Role, clock};
use sqlx::{SqliteConnection, SqliteExecutor};
use txlab_syntax::Message;

/// A person as their settings and the administrator see them.
#[derive(Debug, Clone, sqlx::FromRow)]
pub struct Account {
    #[sqlx(flatten)]
    pub person: Person,
    pub password_hash: Option<String>,
    pub oidc_subject: Option<String>,
    pub disabled: bool,
    pub created_at: i64,
    /// `None` until the first sign-in.
    pub seen_at: Option<i64>,
}

impl Account {
    /// It came from a roster, and nobody has signed in to it yet.
    pub fn is_unclaimed(&self) -> bool {
        self.password_hash.is_none() && self.oidc_subject.is_none()
    }
}

/// An account with no way to sign in yet. An empty name becomes the login.
pub async fn create(tx: &mut SqliteConnection, role: Role, login: &str, name: &str) -> Result<Person> {
    let login = names::login(login)?;
    let name = names::name(if names::tidy(name).is_empty() { &login } else { name })?;
    if by_login(&mut *tx, &login).await?.is_some() {
        return Err(Error::invalid(Message::new("accounts-login-taken").with("login", login)));
    }
    let id = sqlx::query(
        "INSERT INTO people (role, login, login_key, name, name_key, created_at) VALUES (?, ?, ?, ?, ?, ?)",
    )
    .bind(role)
    .bind(&login)
    .bind(names::key(&login))
    .bind(&name)
    .bind(names::key(&name))
    .bind(clock::now())
    .execute(tx)
    .await?
    .last_insert_rowid();
    Ok(Person { id, role, login, name })
}

pub async fn by_login(db: impl SqliteExecutor<'_>, login: &str) -> Result<Option<Account>> {
    Ok(sqlx::query_as("SELECT * FROM people WHERE login_key = ?")
        .bind(names::key(login))
        .fetch_optional(db)
        .await?)
}

/// Guests are not found.
pub async fn by_id(db: impl SqliteExecutor<'_>, id: PersonId) -> Result<Account> {
    let account = sqlx::query_as("SELECT * FROM people WHERE id = ? AND role != 'guest'").bind(id);
    account.fetch_optional(db).await?.ok_or_else(Error::not_found)
}

pub async fn rename(db: impl SqliteExecutor<'_>, id: PersonId, name: &str) -> Result<()> {
    let name = names::name(name)?;
    sqlx::query("UPDATE people SET name = ?, name_key = ? WHERE id = ?")
        .bind(&name)
        .bind(names::key(&name))
        .bind(id)
        .execute(db)
        .await?;
    Ok(())
}

/// Also ends every session and reset link, since a password is often changed because it leaked.
pub async fn set_password(tx: &mut SqliteConnection, id: PersonId, hash: &str) -> Result<()> {
    sqlx::query("UPDATE people SET password_hash = ? WHERE id = ?")
        .bind(hash)
        .bind(id)
        .execute(&mut *tx)
        .await?;
    links::drop_resets(tx, id).await?;
    sessions::end_all(tx, id).await
}

pub async fn set_role(tx: &mut SqliteConnection, id: PersonId, role: Role) -> Result<()> {
    let before = by_id(&mut *tx, id).await?.person.role;
    if before == role {
        return Ok(());
    }
    keep_an_admin(tx, id).await?;
    sqlx::query("UPDATE people SET role = ? WHERE id = ?").bind(role).bind(id).execute(&mut *tx).await?;
    if role < Role::Instructor {
        sqlx::query("DELETE FROM group_instructors WHERE person_id = ?").bind(id).execute(&mut *tx).await?;
    }
    // A link that an instructor made for a student must not come to open an administrator's account.
    if role > before { links::drop_resets(tx, id).await } else { drop_links(tx, id).await }
}

pub async fn set_disabled(tx: &mut SqliteConnection, id: PersonId, disabled: bool) -> Result<()> {
    if disabled {
        keep_an_admin(tx, id).await?;
        sessions::end_all(tx, id).await?;
        drop_links(tx, id).await?;
    }
    sqlx::query("UPDATE people SET disabled = ? WHERE id = ?").bind(disabled).bind(id).execute(tx).await?;
    Ok(())
}

/// Their work goes with them; their comments on others' work stay, unsigned.
pub async fn delete(tx: &mut SqliteConnection, id: PersonId) -> Result<()> {
    keep_an_admin(tx, id).await?;
    sqlx::query("DELETE FROM people WHERE id = ?").bind(id).execute(tx).await?;
    Ok(())
}

async fn drop_links(tx: &mut SqliteConnection, id: PersonId) -> Result<()> {
    sqlx::query("DELETE FROM links WHERE person_id = ?1 OR author_id = ?1").bind(id).execute(tx).await?;
    Ok(())
}

pub async fn admins(db: impl SqliteExecutor<'_>) -> Result<Vec<PersonId>> {
    Ok(sqlx::query_scalar("SELECT id FROM people WHERE role = 'admin' AND NOT disabled")
        .fetch_all(db)
        .await?)
}

async fn keep_an_admin(tx: &mut SqliteConnection, leaving: PersonId) -> Result<()> {
    if admins(tx).await? == [leaving] {
        return Err(Error::invalid(Message::new("accounts-last-admin")));
    }
    Ok(())
}

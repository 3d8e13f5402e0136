//! Secret links, passed on by hand: the first administrator's, invitations and password resets.

use super::{
    people::{self, Account},
    token,
};
use crate::{
    Db, Error, Person, PersonId, Result, Role,
    clock::{self, DAY},
    teams::{GroupId, groups},
};
use axum::http::StatusCode;
use sqlx::{SqliteConnection, SqliteExecutor};
use txlab_syntax::Message;

const INVITATION_LIFE: i64 = 30 * DAY;
const RESET_LIFE: i64 = 3 * DAY;

#[derive(Debug, Clone, Copy, PartialEq, sqlx::Type)]
#[sqlx(rename_all = "lowercase")]
pub enum LinkKind {
    Setup,
    Invite,
    Reset,
}

/// The name that [`LinkKind`] was released under.
pub type Kind = LinkKind;

#[derive(Debug, Clone, sqlx::FromRow)]
pub struct Link {
    pub id: i64,
    pub kind: LinkKind,
    pub role: Role,
    pub group_id: Option<GroupId>,
    /// Whose password it sets, or the only person who may accept it.
    pub person_id: Option<PersonId>,
    pub author_id: Option<PersonId>,
    /// `None` for any number.
    pub uses_left: Option<i64>,
    pub expires_at: i64,
}

impl Link {
    /// One that makes students serves any number of them; one that makes staff serves once.
    pub fn invitation(author: PersonId, role: Role, group_id: Option<GroupId>) -> Self {
        let uses_left = (role > Role::Student).then_some(1);
        Self { role, group_id, uses_left, ..Self::single(LinkKind::Invite, Some(author), INVITATION_LIFE) }
    }

    fn single(kind: LinkKind, author_id: Option<PersonId>, life: i64) -> Self {
        let (role, expires_at) = (Role::Student, clock::now() + life);
        Self { id: 0, kind, role, group_id: None, person_id: None, author_id, uses_left: Some(1), expires_at }
    }

    #[must_use]
    pub fn only_for(self, person: PersonId) -> Self {
        Self { person_id: Some(person), uses_left: Some(1), ..self }
    }

    /// Returns the link's path, which cannot be learnt again.
    pub async fn store(&self, tx: &mut SqliteConnection) -> Result<String> {
        let token = token::new();
        sqlx::query(
            "INSERT INTO links (token_hash, kind, role, group_id, person_id, author_id, uses_left, expires_at)
             VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
        )
        .bind(token::hash(&token))
        .bind(self.kind)
        .bind(self.role)
        .bind(self.group_id)
        .bind(self.person_id)
        .bind(self.author_id)
        .bind(self.uses_left)
        .bind(self.expires_at)
        .execute(tx)
        .await?;
        Ok(self.path(&token))
    }

    pub fn path(&self, token: &str) -> String {
        match self.kind {
            LinkKind::Setup => format!("/setup/{token}"),
            LinkKind::Invite => format!("/join/{token}"),
            LinkKind::Reset => format!("/reset/{token}"),
        }
    }

    pub fn expiry_date(&self) -> String {
        clock::date(self.expires_at)
    }

    /// Gives the person its role and its group, and counts one use. Call it in the transaction that found it.
    pub async fn spend(&self, tx: &mut SqliteConnection, person: &Person) -> Result<()> {
        if self.person_id.is_some_and(|meant| meant != person.id) {
            return Err(Error::invalid(Message::new("accounts-link-of-another")));
        }
        if self.uses_left.is_some() {
            sqlx::query("DELETE FROM links WHERE id = ?").bind(self.id).execute(&mut *tx).await?;
        }
        if self.role > person.role {
            people::set_role(tx, person.id, self.role).await?;
        }
        if let Some(group) = self.group_id {
            groups::add_member(tx, group, person.id).await?;
        }
        Ok(())
    }
}

pub async fn find(db: impl SqliteExecutor<'_>, token: &str) -> Result<Link> {
    let link = sqlx::query_as(
        "SELECT * FROM links WHERE token_hash = ? AND expires_at > ?
         AND (kind != 'setup' OR NOT EXISTS (SELECT 1 FROM people WHERE role = 'admin'))",
    );
    link.bind(token::hash(token)).bind(clock::now()).fetch_optional(db).await?.ok_or_else(gone)
}

pub fn gone() -> Error {
    Error::new(StatusCode::GONE, Message::new("accounts-link-gone"))
}

/// The invitations that anyone may still use: a group's, or those to the site alone.
pub async fn invitations(db: &Db, group: Option<GroupId>) -> Result<Vec<Link>> {
    let links = sqlx::query_as(
        "SELECT * FROM links WHERE kind = 'invite' AND group_id IS ? AND person_id IS NULL AND expires_at > ?
         ORDER BY id DESC",
    );
    Ok(links.bind(group).bind(clock::now()).fetch_all(&db.read).await?)
}

pub async fn revoke_invitation(db: &Db, group: Option<GroupId>, id: i64) -> Result<()> {
    let revoke = sqlx::query("DELETE FROM links WHERE kind = 'invite' AND group_id IS ? AND id = ?");
    revoke.bind(group).bind(id).execute(&db.write).await?;
    Ok(())
}

/// Replaces any earlier such link of theirs. A first password may wait as long as an invitation.
pub async fn for_password(
    tx: &mut SqliteConnection,
    account: &Account,
    author: Option<PersonId>,
) -> Result<String> {
    let id = account.person.id;
    drop_resets(tx, id).await?;
    let life = if account.is_unclaimed() { INVITATION_LIFE } else { RESET_LIFE };
    Link::single(LinkKind::Reset, author, life).only_for(id).store(tx).await
}

pub async fn drop_resets(tx: &mut SqliteConnection, person: PersonId) -> Result<()> {
    sqlx::query("DELETE FROM links WHERE kind = 'reset' AND person_id = ?").bind(person).execute(tx).await?;
    Ok(())
}

/// A new link while there is no administrator. The previous one stops working.
pub async fn for_first_admin(db: &Db) -> Result<Option<String>> {
    if !people::admins(&db.read).await?.is_empty() {
        return Ok(None);
    }
    let mut tx = db.begin().await?;
    sqlx::query("DELETE FROM links WHERE kind = 'setup'").execute(&mut *tx).await?;
    let path = Link { role: Role::Admin, ..Link::single(LinkKind::Setup, None, INVITATION_LIFE) }
        .store(&mut tx)
        .await?;
    tx.commit().await?;
    Ok(Some(path))
}

//! Which account a provider's identity opens.

use super::identity::Identity;
use crate::{
    Error, Person, PersonId, Result, Role,
    accounts::{links, names, people},
};
use sqlx::SqliteConnection;
use txlab_syntax::Message;

/// The account that already has the identity; else `owner`; else one that a roster prepared; else a new one.
/// An account that someone has signed in to is never matched by its login, or a namesake could take it.
pub async fn person_of(
    tx: &mut SqliteConnection,
    identity: &Identity,
    owner: Option<PersonId>,
    may_create: bool,
) -> Result<Option<Person>> {
    let known: Option<Person> =
        sqlx::query_as("SELECT * FROM people WHERE oidc_issuer = ? AND oidc_subject = ?")
            .bind(&identity.issuer)
            .bind(&identity.subject)
            .fetch_optional(&mut *tx)
            .await?;
    let person = match (known, owner) {
        (Some(known), Some(owner)) if known.id != owner => {
            return Err(Error::invalid(Message::new("accounts-sso-taken").with("login", known.login)));
        }
        (Some(known), _) => return Ok(Some(known)),
        (None, Some(owner)) => people::by_id(&mut *tx, owner).await?.person,
        (None, None) => match prepared(tx, identity).await? {
            Some(person) => person,
            None if may_create => create(tx, identity).await?,
            None => return Ok(None),
        },
    };
    sqlx::query("UPDATE people SET oidc_issuer = ?, oidc_subject = ? WHERE id = ?")
        .bind(&identity.issuer)
        .bind(&identity.subject)
        .bind(person.id)
        .execute(&mut *tx)
        .await?;
    // The roster's link would otherwise still open the account.
    links::drop_resets(tx, person.id).await?;
    Ok(Some(person))
}

async fn prepared(tx: &mut SqliteConnection, identity: &Identity) -> Result<Option<Person>> {
    for login in &identity.proven_logins {
        let account = people::by_login(&mut *tx, login).await?;
        if let Some(account) =
            account.filter(|account| account.is_unclaimed() && account.person.role == Role::Student)
        {
            return Ok(Some(account.person));
        }
    }
    Ok(None)
}

async fn create(tx: &mut SqliteConnection, identity: &Identity) -> Result<Person> {
    const ROOM_FOR_A_NUMBER: usize = 8;
    let wanted = identity.login.clone().unwrap_or_else(|| "user".to_owned());
    let stem: String = wanted.chars().take(names::MAX_LOGIN_CHARS - ROOM_FOR_A_NUMBER).collect();
    let (mut login, mut number) = (wanted, 1);
    while people::by_login(&mut *tx, &login).await?.is_some() {
        number += 1;
        login = format!("{stem}-{number}");
    }
    let name: String =
        identity.name.iter().flat_map(|name| name.chars()).take(names::MAX_NAME_CHARS).collect();
    people::create(tx, Role::Student, &login, &name).await
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Db;

    fn identity(subject: &str, username: &str) -> Identity {
        let (issuer, subject, login) = ("https://sso.test".into(), subject.into(), Some(username.into()));
        Identity { issuer, subject, proven_logins: vec![username.into()], login, name: None }
    }

    #[tokio::test]
    async fn only_an_unclaimed_account_is_matched_by_its_login() {
        let folder = tempfile::tempdir().unwrap();
        let mut tx = Db::open(&folder.path().join("db")).await.unwrap().begin().await.unwrap();
        let listed = people::create(&mut tx, Role::Student, "anna", "").await.unwrap();
        let used = people::create(&mut tx, Role::Student, "boris", "").await.unwrap();
        people::set_password(&mut tx, used.id, "hash").await.unwrap();

        let mut open = async |subject, username, owner, may_create| {
            let person = person_of(&mut tx, &identity(subject, username), owner, may_create).await;
            person.map(|person| person.map(|person| person.login)).map_err(|error| error.message.key)
        };
        assert_eq!(open("1", "ANNA", None, false).await, Ok(Some(listed.login)));
        assert_eq!(open("1", "renamed", None, false).await, Ok(Some("anna".into())));
        assert_eq!(open("2", "anna", None, false).await, Ok(None));
        assert_eq!(open("3", "boris", None, true).await, Ok(Some("boris-2".into())));
        assert_eq!(open("3", "boris", Some(used.id), true).await, Err("accounts-sso-taken".into()));
        assert_eq!(open("4", "b", Some(used.id), false).await, Ok(Some(used.login)));
    }
}

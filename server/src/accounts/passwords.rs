//! Argon2id, on its own threads.

use crate::{App, Error, Result};
use argon2::{
    Argon2,
    password_hash::{PasswordHasher, PasswordVerifier, phc::PasswordHash},
};
use txlab_syntax::Message;

pub const MIN_CHARS: usize = 8;
pub const MAX_CHARS: usize = 256;

/// Checks a new password's length, and hashes it.
pub async fn hash(app: &App, password: &str) -> Result<String> {
    if !(MIN_CHARS..=MAX_CHARS).contains(&password.chars().count()) {
        return Err(Error::invalid(
            Message::new("accounts-bad-password").with("min", MIN_CHARS).with("max", MAX_CHARS),
        ));
    }
    let password = password.to_owned();
    let hashed = app.hashing.run(move || Argon2::default().hash_password(password.as_bytes())).await?;
    hashed
        .map(|hash| hash.to_string())
        .map_err(|error| Error::internal(anyhow::anyhow!("cannot hash: {error}")))
}

/// Takes as long with no hash as with one, so the time does not tell which logins exist.
pub async fn verify(app: &App, password: &str, hash: Option<&str>) -> Result<bool> {
    if password.chars().count() > MAX_CHARS {
        return Ok(false);
    }
    let (password, hash) = (password.to_owned(), hash.and_then(|hash| PasswordHash::new(hash).ok()));
    let check = move || match hash {
        Some(hash) => Argon2::default().verify_password(password.as_bytes(), &hash).is_ok(),
        None => {
            let _ = std::hint::black_box(Argon2::default().hash_password(password.as_bytes()));
            false
        }
    };
    app.hashing.run(check).await
}

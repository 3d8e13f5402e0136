//! Argon2id, on its own threads.

use crate::{App, Error, Result};
use argon2::{
    Algorithm, Argon2, Block, Params, Version,
    password_hash::{
        self,
        phc::{Output, ParamsString, PasswordHash, Salt},
    },
};
use std::cell::RefCell;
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
    let hashed = app.hashing.run(move || new_hash(&password)).await?;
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
        Some(hash) => matches(&password, &hash).unwrap_or(false),
        None => {
            let _ = std::hint::black_box(new_hash(&password));
            false
        }
    };
    app.hashing.run(check).await
}

fn new_hash(password: &str) -> password_hash::Result<PasswordHash> {
    let salt = Salt::new(&rand::random::<[u8; Salt::RECOMMENDED_LENGTH]>())?;
    Ok(PasswordHash {
        algorithm: Algorithm::Argon2id.ident(),
        version: Some(Version::V0x13.into()),
        params: ParamsString::try_from(&Params::DEFAULT)?,
        hash: Some(derive(password, &salt, Params::DEFAULT)?),
        salt: Some(salt),
    })
}

/// Outputs are compared in constant time.
fn matches(password: &str, hash: &PasswordHash) -> password_hash::Result<bool> {
    let (Some(salt), Some(expected)) = (&hash.salt, &hash.hash) else { return Ok(false) };
    Ok(derive(password, salt, Params::try_from(hash)?)? == *expected)
}

fn derive(password: &str, salt: &Salt, params: Params) -> password_hash::Result<Output> {
    thread_local! {
        // A new 19 MB for each hash fragments the heap, which then grows by over a hundred megabytes.
        static MEMORY: RefCell<Vec<Block>> = const { RefCell::new(Vec::new()) };
    }
    let mut output = vec![0; params.output_len().unwrap_or(Params::DEFAULT_OUTPUT_LEN)];
    MEMORY.with_borrow_mut(|memory| {
        memory.resize(params.block_count(), Block::default());
        let argon2 = Argon2::new(Algorithm::Argon2id, Version::V0x13, params);
        argon2.hash_password_into_with_memory(password.as_bytes(), salt, &mut output, memory)
    })?;
    Ok(Output::new(&output)?)
}

#[cfg(test)]
mod tests {
    use super::*;
    use password_hash::{PasswordHasher, PasswordVerifier};

    #[test]
    fn hashes_are_interchangeable_with_the_library_s_own() {
        let theirs: PasswordHash = Argon2::default().hash_password("пароль".as_bytes()).unwrap();
        assert!(matches("пароль", &theirs).unwrap());
        assert!(!matches("Пароль", &theirs).unwrap());
        let ours = new_hash("пароль").unwrap();
        assert!(Argon2::default().verify_password("пароль".as_bytes(), &ours).is_ok());
        assert_ne!(ours.salt, new_hash("пароль").unwrap().salt);
    }
}

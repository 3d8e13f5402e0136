//! The few settings that live in the database.

use crate::{Db, Result};

/// `open` or `invitation`.
pub const ACCESS: &str = "access";

/// Where the site was last served, for links that the command line prints.
pub const URL: &str = "url";

/// Present until the outlines of the work that an upgrade found have been looked for.
pub const RECOVER_VERSIONS: &str = "recover-versions";

pub async fn get(db: &Db, name: &str) -> Result<Option<String>> {
    Ok(sqlx::query_scalar("SELECT value FROM settings WHERE name = ?")
        .bind(name)
        .fetch_optional(&db.read)
        .await?)
}

pub async fn set(db: &Db, name: &str, value: &str) -> Result<()> {
    sqlx::query("REPLACE INTO settings (name, value) VALUES (?, ?)")
        .bind(name)
        .bind(value)
        .execute(&db.write)
        .await?;
    Ok(())
}

//! Whether the site is open to anyone or by invitation only.

use crate::{Db, Result};
use std::sync::atomic::{AtomicBool, Ordering};

/// Kept in memory as well, because every request asks.
pub struct Access {
    open: AtomicBool,
}

impl Access {
    pub async fn load(db: &Db) -> Result<Self> {
        let value: Option<String> = sqlx::query_scalar("SELECT value FROM settings WHERE name = 'access'")
            .fetch_optional(&db.read)
            .await?;
        Ok(Self { open: value.is_none_or(|value| value == "open").into() })
    }

    pub fn is_open(&self) -> bool {
        self.open.load(Ordering::Relaxed)
    }

    pub async fn set_open(&self, db: &Db, open: bool) -> Result<()> {
        sqlx::query("REPLACE INTO settings (name, value) VALUES ('access', ?)")
            .bind(if open { "open" } else { "invitation" })
            .execute(&db.write)
            .await?;
        self.open.store(open, Ordering::Relaxed);
        Ok(())
    }
}

//! Whether the site is open to anyone or by invitation only.

use crate::{Db, Result, settings};
use serde::Deserialize;
use std::sync::atomic::{AtomicBool, Ordering};

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum AccessMode {
    Open,
    Invitation,
}

/// Kept in memory as well, because every request asks.
pub struct Access {
    open: AtomicBool,
}

impl Access {
    pub async fn load(db: &Db) -> Result<Self> {
        let mode = settings::get(db, settings::ACCESS).await?;
        Ok(Self { open: mode.is_none_or(|mode| mode == "open").into() })
    }

    pub fn is_open(&self) -> bool {
        self.open.load(Ordering::Relaxed)
    }

    pub async fn set(&self, db: &Db, mode: AccessMode) -> Result<()> {
        let open = mode == AccessMode::Open;
        settings::set(db, settings::ACCESS, if open { "open" } else { "invitation" }).await?;
        self.open.store(open, Ordering::Relaxed);
        Ok(())
    }
}

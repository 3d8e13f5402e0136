//! Everything that a run starts from.

use serde::{Deserialize, Serialize};
use txlab_base::Language;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Setup {
    pub language: Language,
    /// The database, in the platform's own schema, which its model page in `docs/` describes.
    #[cfg_attr(feature = "typescript", ts(type = "Record<string, unknown>"))]
    pub base: serde_json::Value,
    #[serde(default)]
    pub sources: Vec<Source>,
    /// Statements that run and commit before the clients start, unseen and never failing.
    #[serde(default)]
    pub prepare: String,
    pub clients: Vec<Client>,
}

/// A file of code. Its name is how a [`Place`](crate::world::Place) refers to it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Source {
    pub name: String,
    pub text: String,
    /// What a BSL module belongs to: an object such as `Документ.Продажа`, or `ОбщийМодуль.Имя`.
    /// The methods of a source with no owner can be called by name from anywhere.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub owner: Option<String>,
}

/// One session.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Client {
    /// `A`, `B` or `C`. It is also the source name of `code`.
    pub name: String,
    /// BSL: a module whose body is the server call. PHP: a script, where `<?php` is optional.
    /// SQL: a script, where `CALL answer(amount = 30)` runs the source `answer.sql`.
    pub code: String,
    /// Does not start until this client has finished.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub after: Option<String>,
    /// A console: the session stays open at the end of `code`, since more may be typed.
    #[serde(default)]
    pub stays_open: bool,
}

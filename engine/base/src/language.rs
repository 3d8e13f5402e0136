//! The languages that students write in.

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Language {
    Bsl,
    Php,
    Sql,
}

impl Language {
    pub const ALL: [Self; 3] = [Self::Bsl, Self::Php, Self::Sql];

    pub fn extension(self) -> &'static str {
        match self {
            Self::Bsl => "bsl",
            Self::Php => "php",
            Self::Sql => "sql",
        }
    }

    pub fn from_extension(extension: &str) -> Option<Self> {
        match extension.to_ascii_lowercase().as_str() {
            "bsl" | "os" => Some(Self::Bsl),
            "php" => Some(Self::Php),
            "sql" => Some(Self::Sql),
            _ => None,
        }
    }
}

//! The language of the platform's own texts.

use serde::Deserialize;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Locale {
    #[default]
    Ru,
    En,
}

impl Locale {
    pub fn pick<T>(self, russian: T, english: T) -> T {
        if self == Self::Ru { russian } else { english }
    }
}

//! What the caller knows about a module that its text does not say.

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Options {
    /// Whether comments such as `// txlab:off` silence findings.
    pub honour_suppressions: bool,
    /// Whether harmless liberties with the standard's pattern get `style` findings: a plain assignment or
    /// a jump after the commit, a plain assignment before the rollback, PHP's start inside `try`.
    pub literal_pattern: bool,
    pub entry: Entry,
    pub module: ModuleKind,
    /// The database behind a Bitrix connection.
    pub database: Database,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            honour_suppressions: true,
            literal_pattern: true,
            entry: Entry::default(),
            module: ModuleKind::default(),
            database: Database::default(),
        }
    }
}

/// Whether callers outside the module have a transaction open.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Entry {
    /// An error is reported only if it happens with no outer transaction and one would not cure it.
    #[default]
    Unknown,
    Inside,
    Outside,
}

/// Decides which methods are event handlers that the platform runs in its own transaction.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ModuleKind {
    /// Handlers are recognised by name, parameters and directive.
    #[default]
    Unknown,
    /// The module of an object, a record set or a constant's value manager.
    Object,
    Form,
    /// A common or manager module.
    Common,
}

impl ModuleKind {
    /// Reads the kind from a file's path in a Designer or EDT export.
    pub fn from_path(path: &str) -> Self {
        let path = path.to_ascii_lowercase();
        let mut parts = path.rsplit(['/', '\\']);
        match parts.next().unwrap_or_default() {
            "objectmodule.bsl" | "recordsetmodule.bsl" | "valuemanagermodule.bsl" => Self::Object,
            "managermodule.bsl" => Self::Common,
            "module.bsl" => parts
                .take(3)
                .find_map(|folder| match folder {
                    "form" | "forms" | "commonforms" => Some(Self::Form),
                    "commonmodules" => Some(Self::Common),
                    _ => None,
                })
                .unwrap_or_default(),
            _ => Self::Unknown,
        }
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Database {
    #[default]
    Mysql,
    Postgresql,
}

//! A person and their role.

use serde::{Deserialize, Serialize};
use txlab_syntax::Message;

pub type PersonId = i64;

/// Each role may do all that those before it may.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, sqlx::Type)]
#[serde(rename_all = "lowercase")]
#[sqlx(rename_all = "lowercase")]
pub enum Role {
    Guest,
    Student,
    Instructor,
    Admin,
}

impl Role {
    pub const OF_ACCOUNTS: [Self; 3] = [Self::Student, Self::Instructor, Self::Admin];

    pub fn code(self) -> &'static str {
        match self {
            Self::Guest => "guest",
            Self::Student => "student",
            Self::Instructor => "instructor",
            Self::Admin => "admin",
        }
    }

    pub fn title(self) -> Message {
        match self {
            Self::Guest => Message::new("accounts-role-guest"),
            Self::Student => Message::new("accounts-role-student"),
            Self::Instructor => Message::new("accounts-role-instructor"),
            Self::Admin => Message::new("accounts-role-admin"),
        }
    }
}

/// A guest's login and name are empty.
#[derive(Debug, Clone, sqlx::FromRow)]
pub struct Person {
    pub id: PersonId,
    pub role: Role,
    pub login: String,
    pub name: String,
}

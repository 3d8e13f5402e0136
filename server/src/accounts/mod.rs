//! People, and the ways in which they sign in.

mod access;
pub mod names;
pub mod people;
mod person;
pub mod sessions;
pub mod token;

pub use access::Access;
pub use person::{Person, PersonId, Role};

//! The 1C query language.

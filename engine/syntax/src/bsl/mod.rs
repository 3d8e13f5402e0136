//! The 1C:Enterprise language.

//! The 1C:Enterprise platform.

//! SQLite, compiled with the options that the server needs. Linking this crate is all that it takes.
//!
//! `libsqlite3-sys` takes options only from an environment variable, which a package cannot set for
//! `cargo install`. So `build.rs` compiles that crate's source again, and links the result whole and first.
//! The linker then has no use for the other copy, which the profiles leave unoptimised to save time.

use libsqlite3_sys as _;

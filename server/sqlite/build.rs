//! Compiles the SQLite source that `libsqlite3-sys` ships. `src/lib.rs` says why.

use std::{env, error::Error, path::Path};

/// What sqlx and the site's search rely on, and what `libsqlite3-sys` tells SQLite of the system.
const FEATURES: [&str; 9] = [
    "HAVE_ISNAN",
    "HAVE_USLEEP",
    "SQLITE_DEFAULT_FOREIGN_KEYS",
    "SQLITE_ENABLE_API_ARMOR",
    "SQLITE_ENABLE_COLUMN_METADATA",
    "SQLITE_ENABLE_FTS5",
    "SQLITE_ENABLE_STAT4",
    "SQLITE_ENABLE_UNLOCK_NOTIFY",
    "SQLITE_USE_URI",
];

fn main() -> Result<(), Box<dyn Error>> {
    let source = Path::new(&env::var("DEP_SQLITE3_INCLUDE")?).join("sqlite3.c");
    println!("cargo::rerun-if-changed={}", source.display());
    let mut build = cc::Build::new();
    for feature in FEATURES {
        build.define(feature, "1");
    }
    build
        // Counting memory makes all connections take one mutex. So does sharing a page cache,
        // which is why `SQLITE_ENABLE_MEMORY_MANAGEMENT` is not among the features.
        .define("SQLITE_DEFAULT_MEMSTATUS", "0")
        // Otherwise a statement is compiled again at each use, in case its new parameters suit another plan.
        .define("SQLITE_ENABLE_QPSG", "1")
        .file(source)
        .warnings(false)
        .link_lib_modifier("+whole-archive")
        .try_compile("txlab_sqlite")?;
    Ok(())
}

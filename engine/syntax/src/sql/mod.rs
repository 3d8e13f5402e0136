//! SQL statements and client scripts.

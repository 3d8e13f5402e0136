//! InnoDB and PostgreSQL.

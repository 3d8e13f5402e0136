-- Times are seconds since 1970. Tokens are stored as their SHA-256, so a copy of the file signs nobody in.

CREATE TABLE settings (
    name TEXT PRIMARY KEY,
    value TEXT NOT NULL
) STRICT, WITHOUT ROWID;

-- AUTOINCREMENT: a deleted person's id must never come to mean someone else.
CREATE TABLE people (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    role TEXT NOT NULL CHECK (role IN ('guest', 'student', 'instructor', 'admin')),
    login TEXT NOT NULL DEFAULT '',
    name TEXT NOT NULL DEFAULT '',
    -- Folded by the server, because SQLite does not fold Cyrillic.
    login_key TEXT UNIQUE,
    name_key TEXT NOT NULL DEFAULT '',
    password_hash TEXT,
    oidc_issuer TEXT,
    oidc_subject TEXT,
    disabled INTEGER NOT NULL DEFAULT 0,
    created_at INTEGER NOT NULL,
    seen_at INTEGER,
    UNIQUE (oidc_issuer, oidc_subject)
) STRICT;
CREATE INDEX people_by_role ON people (role, seen_at);

CREATE TABLE sessions (
    token_hash BLOB PRIMARY KEY,
    person_id INTEGER NOT NULL REFERENCES people ON DELETE CASCADE,
    used_at INTEGER NOT NULL
) STRICT, WITHOUT ROWID;
CREATE INDEX sessions_by_person ON sessions (person_id);

CREATE TABLE groups (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    created_at INTEGER NOT NULL
) STRICT;

CREATE TABLE group_instructors (
    group_id INTEGER NOT NULL REFERENCES groups ON DELETE CASCADE,
    person_id INTEGER NOT NULL REFERENCES people ON DELETE CASCADE,
    PRIMARY KEY (group_id, person_id)
) STRICT, WITHOUT ROWID;
CREATE INDEX group_instructors_by_person ON group_instructors (person_id);

CREATE TABLE members (
    group_id INTEGER NOT NULL REFERENCES groups ON DELETE CASCADE,
    person_id INTEGER NOT NULL REFERENCES people ON DELETE CASCADE,
    PRIMARY KEY (group_id, person_id)
) STRICT, WITHOUT ROWID;
CREATE INDEX members_by_person ON members (person_id);

CREATE TABLE assignments (
    group_id INTEGER NOT NULL REFERENCES groups ON DELETE CASCADE,
    track TEXT NOT NULL,
    -- YYYY-MM-DD
    due TEXT,
    PRIMARY KEY (group_id, track)
) STRICT, WITHOUT ROWID;

CREATE TABLE comments (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    attempt_id INTEGER NOT NULL REFERENCES attempts ON DELETE CASCADE,
    author_id INTEGER REFERENCES people ON DELETE SET NULL,
    text TEXT NOT NULL,
    created_at INTEGER NOT NULL
) STRICT;
CREATE INDEX comments_by_attempt ON comments (attempt_id);
CREATE INDEX comments_by_author ON comments (author_id);

-- The first administrator's link, invitations and password resets.
CREATE TABLE links (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    token_hash BLOB NOT NULL UNIQUE,
    kind TEXT NOT NULL CHECK (kind IN ('setup', 'invite', 'reset')),
    role TEXT NOT NULL,
    group_id INTEGER REFERENCES groups ON DELETE CASCADE,
    -- Whose password it sets, or the only person who may accept it.
    person_id INTEGER REFERENCES people ON DELETE CASCADE,
    author_id INTEGER REFERENCES people ON DELETE CASCADE,
    -- NULL for any number.
    uses_left INTEGER,
    expires_at INTEGER NOT NULL
) STRICT;
CREATE INDEX links_by_group ON links (group_id);
CREATE INDEX links_by_person ON links (person_id);
CREATE INDEX links_by_author ON links (author_id);

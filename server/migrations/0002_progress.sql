CREATE TABLE attempts (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    person_id INTEGER NOT NULL REFERENCES people ON DELETE CASCADE,
    exercise TEXT NOT NULL,
    -- Made by the sender, so that a retry is stored once.
    client_id TEXT NOT NULL,
    -- The exercise's version when it was sent, and the one that gave its outcome.
    version TEXT NOT NULL,
    graded_version TEXT NOT NULL,
    lang TEXT NOT NULL,
    outcome TEXT NOT NULL,
    -- The outcome that the student was shown, once a regrade has changed it.
    first_outcome TEXT,
    reason TEXT,
    after_solution INTEGER NOT NULL,
    created_at INTEGER NOT NULL,
    answer TEXT NOT NULL,
    UNIQUE (person_id, exercise, client_id)
) STRICT;

-- The summary that pages and reports read in place of the attempts.
CREATE TABLE progress (
    person_id INTEGER NOT NULL REFERENCES people ON DELETE CASCADE,
    exercise TEXT NOT NULL,
    attempts INTEGER NOT NULL DEFAULT 0,
    failures INTEGER NOT NULL DEFAULT 0,
    passed INTEGER NOT NULL DEFAULT 0,
    passed_after_solution INTEGER NOT NULL DEFAULT 0,
    last_passed INTEGER NOT NULL DEFAULT 0,
    last_reason TEXT,
    last_attempt_at INTEGER,
    hints INTEGER NOT NULL DEFAULT 0,
    solution_seen INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (person_id, exercise)
) STRICT, WITHOUT ROWID;

CREATE TABLE mistakes (
    person_id INTEGER NOT NULL REFERENCES people ON DELETE CASCADE,
    exercise TEXT NOT NULL,
    reason TEXT NOT NULL,
    times INTEGER NOT NULL,
    PRIMARY KEY (person_id, exercise, reason)
) STRICT, WITHOUT ROWID;

CREATE TABLE drafts (
    person_id INTEGER NOT NULL REFERENCES people ON DELETE CASCADE,
    exercise TEXT NOT NULL,
    lang TEXT NOT NULL,
    -- Milliseconds, by the sender's clock.
    edited_at INTEGER NOT NULL,
    answer TEXT NOT NULL,
    PRIMARY KEY (person_id, exercise, lang)
) STRICT;

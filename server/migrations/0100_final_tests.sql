-- One go at a track's final test.
CREATE TABLE sittings (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    person_id INTEGER NOT NULL REFERENCES people ON DELETE CASCADE,
    track TEXT NOT NULL,
    -- Counts this person's sittings of this track, from 1.
    number INTEGER NOT NULL,
    lang TEXT NOT NULL,
    total INTEGER NOT NULL,
    needed INTEGER NOT NULL,
    started_at INTEGER NOT NULL,
    finished_at INTEGER,
    score INTEGER,
    UNIQUE (person_id, track, number)
) STRICT;
CREATE UNIQUE INDEX one_open_sitting ON sittings (person_id, track) WHERE finished_at IS NULL;

-- An answer is graded when it is saved, and nobody is told until the sitting ends.
CREATE TABLE sitting_answers (
    sitting_id INTEGER NOT NULL REFERENCES sittings ON DELETE CASCADE,
    position INTEGER NOT NULL,
    exercise TEXT NOT NULL,
    version TEXT,
    answer TEXT,
    passed INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (sitting_id, position)
) STRICT;

-- The names are copied, so that a record still says what it said when it was earned.
CREATE TABLE records (
    token TEXT PRIMARY KEY,
    sitting_id INTEGER NOT NULL UNIQUE REFERENCES sittings ON DELETE CASCADE,
    holder TEXT NOT NULL,
    login TEXT NOT NULL,
    title TEXT NOT NULL
) STRICT;

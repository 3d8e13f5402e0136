-- Every state that a folder of the course has had in the web editor. Its latest revision is the shared draft.
CREATE TABLE revisions (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    -- A lesson's folder, or a track's for the files that are in none of its lessons.
    folder TEXT NOT NULL,
    -- `original` is what the course's own files held before an edit; `withdrawn` goes back to those files.
    kind TEXT NOT NULL CHECK (kind IN ('original', 'draft', 'published', 'withdrawn')),
    author_id INTEGER REFERENCES people ON DELETE SET NULL,
    created_at INTEGER NOT NULL
) STRICT;
CREATE INDEX revisions_by_folder ON revisions (folder, id);
CREATE INDEX revisions_by_author ON revisions (author_id);

-- A text is stored once, however many revisions hold it.
CREATE TABLE revision_texts (
    hash BLOB PRIMARY KEY,
    text TEXT NOT NULL
) STRICT;

CREATE TABLE revision_files (
    revision_id INTEGER NOT NULL REFERENCES revisions ON DELETE CASCADE,
    name TEXT NOT NULL,
    hash BLOB NOT NULL REFERENCES revision_texts,
    PRIMARY KEY (revision_id, name)
) STRICT, WITHOUT ROWID;

-- An answer names options, lines, questions and clients by position. An outline says, as JSON, what stood at
-- those positions in one version of an exercise.
CREATE TABLE exercise_versions (
    exercise TEXT NOT NULL,
    version TEXT NOT NULL,
    outline TEXT NOT NULL,
    PRIMARY KEY (exercise, version)
) STRICT;

-- The version that the answer was taken to be for, where the sender's `version` was only a label of its own.
ALTER TABLE attempts ADD COLUMN assumed_version TEXT;

-- Empty if it is not known. A draft that was also sent as an attempt has that attempt's version.
ALTER TABLE drafts ADD COLUMN version TEXT NOT NULL DEFAULT '';
UPDATE drafts SET version = coalesce((
    SELECT version FROM attempts
    WHERE person_id = drafts.person_id AND exercise = drafts.exercise AND lang = drafts.lang AND answer = drafts.answer
    ORDER BY id DESC LIMIT 1
), '') WHERE answer NOT LIKE '{"code":%';

-- A reason that counts options or questions needs its version too. Any other reason has an empty one.
ALTER TABLE progress ADD COLUMN last_reason_version TEXT NOT NULL DEFAULT '';
UPDATE progress SET last_reason_version = coalesce((
    SELECT version FROM attempts
    WHERE person_id = progress.person_id AND exercise = progress.exercise AND outcome = 'failed'
    ORDER BY id DESC LIMIT 1
), '') WHERE last_reason GLOB 'option:*' OR last_reason GLOB 'goal:question-[0-9]*';

ALTER TABLE mistakes RENAME TO mistakes_of_any_version;
CREATE TABLE mistakes (
    person_id INTEGER NOT NULL REFERENCES people ON DELETE CASCADE,
    exercise TEXT NOT NULL,
    reason TEXT NOT NULL,
    times INTEGER NOT NULL,
    version TEXT NOT NULL DEFAULT '',
    PRIMARY KEY (person_id, exercise, reason, version)
) STRICT, WITHOUT ROWID;
INSERT INTO mistakes SELECT *, '' FROM mistakes_of_any_version
WHERE NOT (reason GLOB 'option:*' OR reason GLOB 'goal:question-[0-9]*');
INSERT INTO mistakes SELECT person_id, exercise, reason, count(*), version FROM attempts
WHERE reason GLOB 'option:*' OR reason GLOB 'goal:question-[0-9]*' GROUP BY person_id, exercise, reason, version;
DROP TABLE mistakes_of_any_version;

-- The outlines of earlier versions come from the course, so the server finds them at its next start.
INSERT INTO settings SELECT 'recover-versions', '' WHERE EXISTS (SELECT 1 FROM settings UNION ALL SELECT 1 FROM people);

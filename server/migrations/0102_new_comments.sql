-- Kept with the person, so that every page can show it at no further query.
ALTER TABLE people ADD COLUMN has_new_comments INTEGER NOT NULL DEFAULT 0;

//! The commands that need no server: check, run, replay, grade and course.

//! The lesson format and the grader, tried on the miniature course, and then the real one.

mod built_in;
mod derived;
mod exploration;
mod format;
mod grading;
mod mini;
mod proving;
mod rules_against_runs;
mod runaway;

//! The site as a browser sees it. Requests run in process, against the miniature course in `tests/course`.

mod authoring;
mod final_tests;
mod pages;
mod plain_forms;
mod accounts;
mod admin;
mod courses;
mod groups;
mod guards;
mod operations;
mod progress;
mod reports;
mod roles;
pub mod support;

//! The site as a browser sees it. Requests run in process, against the miniature course in `tests/course`.

mod accounts;
mod admin;
mod authoring;
mod courses;
mod edits;
mod fairness;
mod final_tests;
mod folder;
mod groups;
mod guards;
mod oidc;
mod operations;
mod pages;
mod plain_forms;
mod progress;
mod releases;
mod reports;
mod roles;
pub mod support;

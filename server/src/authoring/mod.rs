//! The web editor of lessons. It edits the same files that an author keeps on disk, a folder at a time.
//!
//! A folder has one draft, which all instructors share. Each save is a revision, merged with whatever was
//! saved meanwhile. Publishing lays the draft over the course's own files.

mod archive;
mod change;
mod create;
mod editor;
mod folder;
mod history;
mod index;
mod past;
mod preview;
mod publish;
mod revisions;

pub(crate) use past::ever_served;
pub use revisions::{Published, published};

use crate::{
    App,
    web::methods::{get, post},
};
use axum::{Router, extract::DefaultBodyLimit};
use txlab_course::MAX_FILE_BYTES;

/// A save sends a file twice, as it was and as it is, and a form spends up to six bytes on a line break.
const MAX_BODY_BYTES: usize = 8 * MAX_FILE_BYTES as usize;

pub fn routes() -> Router<App> {
    Router::new()
        .route("/authoring", get(index::show))
        .route("/authoring/tracks", post(create::track))
        .route("/authoring/lessons", post(create::lesson))
        .route("/authoring/edit", get(editor::show).merge(post(editor::send)))
        .route("/authoring/preview", get(preview::page))
        .route("/authoring/history", get(history::show))
        .route("/authoring/restore", post(history::restore))
        .route("/authoring/withdraw", post(publish::withdraw))
        .route("/authoring/download", get(archive::download))
        .route("/api/authoring/preview", post(preview::live))
        .route("/api/authoring/check", post(preview::check))
        .layer(DefaultBodyLimit::max(MAX_BODY_BYTES))
}

//! A draft as a ZIP archive of its folder, ready for `serve --lessons` or a repository.

use super::{folder::InFolder, revisions::Head};
use crate::{App, Error, Result, Role, Visitor, web};
use axum::{
    extract::{Query, State},
    response::Response,
};
use std::io::{Cursor, Write};
use txlab_course::Files;
use zip::{ZipWriter, result::ZipResult, write::SimpleFileOptions};

/// A track comes with its published lessons.
pub async fn download(
    State(app): State<App>,
    v: Visitor,
    Query(InFolder { folder }): Query<InFolder>,
) -> Result<Response> {
    v.require(Role::Instructor)?;
    let inside = format!("{}/", folder.path());
    let snapshot = app.courses.current();
    let served = snapshot.files.iter().filter(|(path, _)| path.to_lowercase().starts_with(&inside));
    let mut files: Files = served.map(|(path, bytes)| (path.clone(), bytes.clone())).collect();
    folder.replace(&mut files, &Head::read(&app, &folder).await?.texts);
    if files.is_empty() {
        return Err(Error::not_found());
    }
    let name = folder.path().rsplit('/').next().unwrap_or_default();
    let outer_folders = usize::from(!folder.is_track());
    let archive =
        tokio::task::spawn_blocking(move || pack(&files, outer_folders)).await?.map_err(Error::internal)?;
    Ok(web::download(&format!("{name}.zip"), "application/zip", archive))
}

fn pack(files: &Files, outer_folders: usize) -> ZipResult<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (path, bytes) in files {
        archive.start_file(
            path.splitn(outer_folders + 1, '/').last().unwrap_or(path),
            SimpleFileOptions::default(),
        )?;
        archive.write_all(bytes)?;
    }
    Ok(archive.finish()?.into_inner())
}

//! A folder of lessons for `--lessons`.

use crate::support::{COURSE, TestApp};
use std::{fs, path::PathBuf};
use tempfile::TempDir;

pub const QUIZ: &str = "mini/01-mini-transfer/mini-quiz/exercise.toml";

/// A copy of the miniature course that a test may edit.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        for (path, content) in txlab_course::read_folder(COURSE.as_ref()).unwrap() {
            fs::create_dir_all(folder.path(&path).parent().unwrap()).unwrap();
            fs::write(folder.path(&path), content).unwrap();
        }
        folder
    }

    /// Only the quiz, so that a reload has little to prove.
    pub fn with_one_quiz() -> Self {
        let folder = Self(TempDir::new().unwrap());
        fs::create_dir_all(folder.path(QUIZ).parent().unwrap()).unwrap();
        fs::copy(format!("{COURSE}/{QUIZ}"), folder.path(QUIZ)).unwrap();
        for (path, text) in [
            ("mini/track.toml", "format = 1\ntitle = \"Track\"\nsummary = \"One quiz.\"\n"),
            ("mini/01-mini-transfer/lesson.toml", "format = 1\nminutes = 1\n"),
            ("mini/01-mini-transfer/en.md", "# Lesson\n\nText.\n\n{{exercise mini-quiz}}\n"),
        ] {
            fs::write(folder.path(path), text).unwrap();
        }
        folder
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.0.path().join(path)
    }

    pub fn edit(&self, path: &str, from: &str, to: &str) {
        let text = fs::read_to_string(self.path(path)).unwrap();
        assert!(text.contains(from), "no {from:?} in {path}");
        fs::write(self.path(path), text.replace(from, to)).unwrap();
    }

    /// Exchanges two pieces of a file's text.
    pub fn swap(&self, path: &str, one: &str, other: &str) {
        self.edit(path, one, "\0");
        self.edit(path, other, one);
        self.edit(path, "\0", other);
    }

    pub async fn serve(&self) -> TestApp {
        self.serve_on(TempDir::new().unwrap()).await
    }

    pub async fn serve_on(&self, data: TempDir) -> TestApp {
        TestApp::on(data, &["--lessons", self.0.path().to_str().unwrap(), "--no-built-in"]).await
    }
}

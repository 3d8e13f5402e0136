//! The course being served: the built-in files, then the `--lessons` folder, then what the web editor published.

mod watch;

pub use watch::watch;

use crate::{App, Db, Result, authoring, config::Config, site, workers::Workers};
use anyhow::bail;
use std::sync::{Arc, PoisonError, RwLock};
use txlab_catalogue::Lang;
use txlab_course::{Course, Files, Problem};

pub struct Snapshot {
    pub course: Arc<Course>,
    pub files: Arc<Files>,
    /// Grows with every new course, so it can key a cache.
    pub generation: u64,
    /// What the pages have made of this course, filled as they need it.
    pub rendered: Arc<site::Rendered>,
    /// Why the latest edit is not being served.
    pub problems: Vec<Problem>,
}

impl Snapshot {
    fn new((course, files): (Course, Files), generation: u64) -> Self {
        let (course, files) = (course.into(), files.into());
        Self { course, files, generation, rendered: Arc::default(), problems: Vec::new() }
    }
}

pub struct Courses {
    current: RwLock<Arc<Snapshot>>,
    reloading: tokio::sync::Mutex<()>,
}

type Loaded = std::result::Result<(Course, Files), Vec<Problem>>;

impl Courses {
    /// Checks only the structure, to start quickly.
    pub(crate) async fn open(config: &Config, db: &Db, workers: &Workers) -> anyhow::Result<Self> {
        let (loaded, problems) = match load(config, Some(db), workers).await? {
            Ok(loaded) => (loaded, Vec::new()),
            // Only a running site can mend a published lesson, so that must not stop the start.
            Err(problems) => match load(config, None, workers).await? {
                Ok(loaded) => (loaded, problems),
                Err(problems) => {
                    let lines: Vec<_> = problems.iter().map(|problem| problem.say(Lang::En)).collect();
                    bail!("the course has mistakes:\n{}", lines.join("\n"));
                }
            },
        };
        log(&problems);
        let snapshot = Snapshot { problems, ..Snapshot::new(loaded, 0) };
        Ok(Self { current: RwLock::new(snapshot.into()), reloading: tokio::sync::Mutex::default() })
    }

    pub fn current(&self) -> Arc<Snapshot> {
        Arc::clone(&self.current.read().unwrap_or_else(PoisonError::into_inner))
    }
}

/// Reads the course again and serves it if it is sound. Otherwise the last good one stays, and the
/// problems are returned.
pub async fn reload(app: &App) -> Result<Vec<Problem>> {
    let _alone = app.courses.reloading.lock().await;
    let old = app.courses.current();
    let loaded = match load(&app.config, Some(&app.db), &app.background).await? {
        Ok((course, files)) => {
            let before = Arc::clone(&old.files);
            app.background.run(move || prove_changes(course, files, &before)).await?
        }
        Err(problems) => Err(problems),
    };
    let kept = |problems| Snapshot {
        course: Arc::clone(&old.course),
        files: Arc::clone(&old.files),
        generation: old.generation,
        rendered: Arc::clone(&old.rendered),
        problems,
    };
    let new = match loaded {
        Ok((_, files)) if files == *old.files => kept(Vec::new()),
        Ok((course, files)) => {
            tracing::info!(lessons = course.lessons().count(), "reloaded the course");
            Snapshot::new((course, files), old.generation + 1)
        }
        Err(problems) => kept(problems),
    };
    let problems = new.problems.clone();
    log(&problems);
    *app.courses.current.write().unwrap_or_else(PoisonError::into_inner) = new.into();
    Ok(problems)
}

fn log(problems: &[Problem]) {
    for problem in problems {
        tracing::error!(problem = problem.say(Lang::En), "an edit of the course is not served");
    }
}

async fn load(config: &Config, published: Option<&Db>, workers: &Workers) -> Result<Loaded> {
    let (built_in, folder) = (!config.no_built_in, config.lessons.clone());
    let read = move || {
        let mut files = if built_in { txlab_course::built_in_files() } else { Files::new() };
        if let Some(folder) = folder {
            files = txlab_course::overlay(files, txlab_course::read_folder(&folder)?);
        }
        Ok(files)
    };
    let mut files = match workers.run(read).await? {
        Ok(files) => files,
        Err(problem) => return Ok(Err(vec![problem])),
    };
    if let Some(db) = published {
        authoring::lay_published(db, &mut files).await?;
    }
    workers.run(move || Ok((txlab_course::load(&files)?, files))).await
}

/// Grades the samples of each lesson whose files changed, or of its whole track if a shared file did.
fn prove_changes(course: Course, files: Files, before: &Files) -> Loaded {
    let changed: Vec<_> =
        files.keys().chain(before.keys()).filter(|path| files.get(*path) != before.get(*path)).collect();
    let is_under =
        |path: &str, folder: &str| path.strip_prefix(folder).is_some_and(|rest| rest.starts_with('/'));
    let mut folders = Vec::new();
    for track in &course.tracks {
        let lesson_of = |path: &str| track.lessons.iter().find(|lesson| is_under(path, &lesson.path));
        let in_track = changed.iter().filter(|path| is_under(path, &track.path));
        match in_track.map(|path| Some(&lesson_of(path)?.path)).collect::<Option<Vec<_>>>() {
            Some(lessons) => folders.extend(lessons),
            None => folders.push(&track.path),
        }
    }
    folders.sort();
    folders.dedup();
    let problems: Vec<_> =
        folders.into_iter().flat_map(|folder| txlab_course::prove(&course, Some(folder))).collect();
    if problems.is_empty() { Ok((course, files)) } else { Err(problems) }
}

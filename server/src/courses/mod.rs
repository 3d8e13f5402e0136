//! The course being served: the built-in files, then the `--lessons` folder, then what the web editor published.

mod layers;
mod watch;

pub use watch::watch;

use crate::{App, Db, Result, authoring, config::Config, site, versions, workers::Workers};
use anyhow::bail;
use layers::Layers;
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
    /// The published revisions that did not load at start. Its lock also keeps reloads apart.
    set_aside: tokio::sync::Mutex<Vec<i64>>,
}

type Loaded = std::result::Result<(Course, Files), Vec<Problem>>;

impl Courses {
    /// Checks only the structure, to start quickly.
    pub(crate) async fn open(config: &Config, db: &Db, workers: &Workers) -> anyhow::Result<Self> {
        let layers = Layers::read(config, authoring::published(db).await?, workers).await?;
        // Only a running site can mend a published lesson, so that must not stop the start.
        let salvaged = workers.run(move || layers?.salvage()).await?;
        let salvaged = salvaged.or_else(|problems| {
            let lines: Vec<_> = problems.iter().map(|problem| problem.say(Lang::En)).collect();
            bail!("the course has mistakes:\n{}", lines.join("\n"))
        })?;
        log(&salvaged.problems);
        let (mut course, files) = salvaged.loaded;
        versions::admit(db, &mut course).await;
        let snapshot = Snapshot { problems: salvaged.problems, ..Snapshot::new((course, files), 0) };
        Ok(Self { current: RwLock::new(snapshot.into()), set_aside: salvaged.set_aside.into() })
    }

    pub fn current(&self) -> Arc<Snapshot> {
        Arc::clone(&self.current.read().unwrap_or_else(PoisonError::into_inner))
    }
}

/// Reads the course again and serves it if it is sound. Otherwise the last good one stays, and the
/// problems are returned.
pub async fn reload(app: &App) -> Result<Vec<Problem>> {
    let mut set_aside = app.courses.set_aside.lock().await;
    let old = app.courses.current();
    let layers = Layers::read(&app.config, authoring::published(&app.db).await?, &app.background).await?;
    let (before, aside) = (Arc::clone(&old.files), set_aside.clone());
    let load = move || {
        let mut layers = layers?;
        let mut proved =
            |without: &[i64]| layers.load(without, |course, files| prove_changes(course, files, &before));
        match proved(&[]) {
            Ok(loaded) => Ok((loaded, Vec::new())),
            // What was set aside must not hold up other edits, or the mending of its fellows.
            Err(standing) if !aside.is_empty() => Ok((proved(&aside)?, standing)),
            Err(problems) => Err(problems),
        }
    };
    let loaded: std::result::Result<_, Vec<Problem>> = app.background.run(load).await?;
    let kept = |problems| Snapshot {
        course: Arc::clone(&old.course),
        files: Arc::clone(&old.files),
        generation: old.generation,
        rendered: Arc::clone(&old.rendered),
        problems,
    };
    let refusal = loaded.as_ref().err().cloned().unwrap_or_default();
    let new = match loaded {
        Ok(((_, files), standing)) if files == *old.files => kept(standing),
        Ok(((mut course, files), problems)) => {
            versions::admit(&app.db, &mut course).await;
            tracing::info!(lessons = course.lessons().count(), "reloaded the course");
            Snapshot { problems, ..Snapshot::new((course, files), old.generation + 1) }
        }
        Err(problems) => kept(problems),
    };
    if new.problems.is_empty() {
        set_aside.clear();
    }
    log(&new.problems);
    *app.courses.current.write().unwrap_or_else(PoisonError::into_inner) = new.into();
    Ok(refusal)
}

fn log(problems: &[Problem]) {
    for problem in problems {
        tracing::error!(problem = problem.say(Lang::En), "an edit of the course is not served");
    }
}

/// Grades the samples of each lesson whose files changed, or of its whole track if a shared file did.
fn prove_changes(course: &Course, files: &Files, before: &Files) -> Vec<Problem> {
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
    folders.into_iter().flat_map(|folder| txlab_course::prove(course, Some(folder))).collect()
}

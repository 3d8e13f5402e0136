//! What every request shares.

use crate::{
    Db, Result, Visitor,
    accounts::{Access, oidc::Provider},
    config::Config,
    courses::Courses,
    limits::Limits,
    progress::Regrades,
    readiness::WriteProbe,
    versions::Recovery,
    workers::Workers,
};
use std::{ops::Deref, sync::Arc};
use txlab_catalogue::Lang;
use txlab_course::{Course, Exercise};
use txlab_grader::{exercise::Answer, verdict::Verdict};

#[derive(Clone)]
pub struct App(Arc<Shared>);

pub struct Shared {
    pub config: Config,
    pub db: Db,
    pub courses: Courses,
    pub access: Access,
    pub limits: Limits,
    /// For engine work that a reader waits on.
    pub engine: Workers,
    /// For long engine work, such as proving a lesson, which must not hold up grading.
    pub background: Workers,
    pub(crate) hashing: Workers,
    pub(crate) oidc: Option<Provider>,
    pub(crate) regrades: Regrades,
    pub(crate) write_probe: WriteProbe,
}

impl Deref for App {
    type Target = Shared;

    fn deref(&self) -> &Shared {
        &self.0
    }
}

impl App {
    pub async fn open(config: Config) -> anyhow::Result<Self> {
        config.data.create()?;
        let db = Db::open(&config.data.database()).await?;
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let background = Workers::start("background", 1)?;
        let recovery = Recovery::begin(&db).await?;
        let courses = Courses::open(&config, &db, &background).await?;
        // Pages must still open when the disk is full, and the next start tries again.
        if let Some(recovery) = recovery
            && let Err(error) = recovery.finish(&db, &courses.current(), &background).await
        {
            tracing::error!(%error, "cannot recover the earlier versions of exercises");
        }
        Ok(Self(Arc::new(Shared {
            courses,
            access: Access::load(&db).await?,
            limits: Limits::default(),
            // No address may take the last thread, so a classroom needs one more than there are cores.
            engine: Workers::start("engine", cores.clamp(2, 8) + 1)?,
            // Each hash takes 19 MiB.
            hashing: Workers::start("hashing", (cores / 2).clamp(1, 4))?,
            oidc: Provider::configured(&config.oidc)?,
            regrades: Regrades::default(),
            write_probe: WriteProbe::default(),
            background,
            config,
            db,
        })))
    }

    pub fn course(&self) -> Arc<Course> {
        Arc::clone(&self.courses.current().course)
    }

    /// Counts one use of the engine against the visitor's rate limit.
    pub fn limit_grading(&self, visitor: &Visitor) -> Result<()> {
        if visitor.account().is_none() {
            self.limits.grading_of_guests.check(&visitor.address.into())?;
        }
        visitor.person_id().map_or(Ok(()), |person| self.limits.grading.check(&person))
    }

    /// Grades an answer within the visitor's rate limit, and records nothing.
    pub async fn grade(
        &self,
        visitor: &Visitor,
        exercise: &Exercise,
        lang: Lang,
        answer: Answer,
    ) -> Result<Verdict> {
        self.limit_grading(visitor)?;
        let task = exercise.editions.get(lang).task.clone();
        self.engine.with_engine(move |engine| engine.grade(&task, &answer)).await
    }
}

//! The files of the course, and the published folders that lie over them.

use super::Loaded;
use crate::{Result, authoring::Published, config::Config, workers::Workers};
use txlab_course::{Course, Files, Problem};

pub struct Layers {
    files: Files,
    published: Vec<Published>,
}

/// As much of the course as loads.
pub struct Salvaged {
    pub loaded: (Course, Files),
    /// The published revisions that are left out, and why.
    pub set_aside: Vec<i64>,
    pub problems: Vec<Problem>,
}

impl Layers {
    pub async fn read(
        config: &Config,
        published: Vec<Published>,
        workers: &Workers,
    ) -> Result<std::result::Result<Self, Vec<Problem>>> {
        let (built_in, folder) = (!config.no_built_in, config.lessons.clone());
        let read = move || {
            let mut files = if built_in { txlab_course::built_in_files() } else { Files::new() };
            if let Some(folder) = folder {
                let own = txlab_course::read_folder(&folder).map_err(|problem| vec![problem])?;
                files = txlab_course::overlay(files, own);
            }
            Ok(Self { files, published })
        };
        workers.run(read).await
    }

    /// The course without these revisions, provided that `check` finds nothing in it. Success gives the files
    /// away, so that they are not copied. Failure leaves them as they were, for another try.
    pub fn load(&mut self, without: &[i64], check: impl FnOnce(&Course, &Files) -> Vec<Problem>) -> Loaded {
        let laid: Vec<_> = self.published.iter().filter(|each| !without.contains(&each.revision)).collect();
        let displaced: Vec<_> =
            laid.iter().map(|each| each.folder.replace(&mut self.files, &each.texts)).collect();
        let problems = match txlab_course::load(&self.files) {
            Ok(course) => match check(&course, &self.files) {
                none if none.is_empty() => return Ok((course, std::mem::take(&mut self.files))),
                problems => problems,
            },
            Err(problems) => problems,
        };
        for (each, displaced) in laid.into_iter().zip(displaced).rev() {
            each.folder.remove(&mut self.files);
            self.files.extend(displaced);
        }
        Err(problems)
    }

    /// Leaves out the published folders nearest to the mistakes until the rest loads.
    pub fn salvage(mut self) -> std::result::Result<Salvaged, Vec<Problem>> {
        let (mut set_aside, mut first_problems) = (Vec::new(), None);
        loop {
            let problems = match self.load(&set_aside, |_, _| Vec::new()) {
                Ok(loaded) => {
                    return Ok(Salvaged { loaded, set_aside, problems: first_problems.unwrap_or_default() });
                }
                Err(problems) => problems,
            };
            let in_use = || self.published.iter().filter(|each| !set_aside.contains(&each.revision));
            let Some(nearest) = in_use().map(|each| distance(each, &problems)).min() else {
                return Err(problems);
            };
            let suspects = in_use().filter(|each| distance(each, &problems) == nearest);
            let suspects: Vec<i64> = suspects.map(|each| each.revision).collect();
            set_aside.extend(suspects);
            first_problems.get_or_insert(problems);
        }
    }
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Distance {
    SameFolder,
    SameTrack,
    Elsewhere,
}

fn distance(Published { folder, .. }: &Published, problems: &[Problem]) -> Distance {
    if problems.iter().any(|problem| folder.name_of(&problem.path).is_some()) {
        Distance::SameFolder
    } else if problems.iter().any(|problem| problem.path.split('/').next() == Some(folder.track())) {
        Distance::SameTrack
    } else {
        Distance::Elsewhere
    }
}

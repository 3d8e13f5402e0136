use rayon::prelude::*;
use std::{collections::BTreeSet, fs, sync::LazyLock};
use txlab_catalogue::Lang;
use txlab_course::{Course, built_in_files, load, prove, trial};
use txlab_grader::{CachedEngine, Engine};

/// Shared, so that each exercise's cases are derived once.
static COURSE: LazyLock<Course> = LazyLock::new(|| load(&built_in_files()).unwrap());

#[test]
fn the_course_proves_itself_in_both_languages() {
    let course = &*COURSE;
    assert!(course.lessons().all(|lesson| lesson.article.iter().count() == 2));
    let problems: Vec<String> = prove(course, None).iter().map(|problem| problem.say(Lang::En)).collect();
    assert!(problems.is_empty(), "{}", problems.join("\n"));
}

#[test]
fn the_course_covers_its_curriculum() {
    let course = &*COURSE;
    let covered: BTreeSet<_> = course.lessons().flat_map(|lesson| &lesson.covers).collect();
    assert_eq!(covered, course.topics.iter().map(|topic| &topic.id).collect());
    assert_eq!((course.lessons().count(), covered.len()), (38, 73));
    assert!(course.tracks.iter().all(|track| track.exam.is_some()));

    let kinds: Vec<&str> =
        course.lessons().flat_map(|lesson| &lesson.exercises).map(|exercise| exercise.kind()).collect();
    let count = |kind| kinds.iter().filter(|each| **each == kind).count();
    assert!(
        kinds.len() >= 130 && count("code") >= 50 && count("break") >= 20 && count("quiz") * 4 <= kinds.len()
    );
}

#[test]
fn every_program_is_graded_on_derived_cases() {
    for exercise in COURSE.all_exercises() {
        let code = exercise.editions.get(Lang::Ru).task.code();
        assert!(code.is_none_or(|code| code.derived.is_some()), "{} has no [vary]", exercise.id);
    }
}

/// The answers in these files of `tests/answers` whose verdicts differ from their labels, and how many there are in all.
fn misjudged(files: &[&str]) -> (Vec<String>, usize) {
    let read = |name: &&str| {
        let path = format!("{}/../../tests/answers/{name}.txt", env!("CARGO_MANIFEST_DIR"));
        trial::read(&path, &fs::read_to_string(&path).unwrap()).unwrap()
    };
    let answers: Vec<_> = files.iter().flat_map(read).collect();
    let differs = |engine: &mut CachedEngine, answer: &trial::Labelled| {
        let exercise = COURSE.all_exercises().find(|each| each.id == answer.exercise).unwrap();
        let task = exercise.editions.get(Lang::Ru).task.code().unwrap();
        (engine.passes(task, &answer.program) != answer.is_right)
            .then(|| format!("{} {}", answer.exercise, answer.name))
    };
    (answers.par_iter().map_init(|| Engine::FULL.cached(), differs).flatten().collect(), answers.len())
}

#[test]
fn the_answers_of_the_blind_trials_are_judged_as_labelled() {
    assert_eq!(misjudged(&["first", "second", "third", "fourth"]).0, [""; 0]);
}

/// These are holes in the grader. Move an answer that is now rejected to its trial's file.
#[test]
fn the_known_wrong_answers_that_pass_still_pass() {
    let (misjudged, count) = misjudged(&["still-accepted"]);
    assert_eq!(misjudged.len(), count);
}

/// The web editor stores a site's changes to a built-in lesson under the lesson's folder.
#[test]
fn a_released_lesson_keeps_its_folder() {
    for folder in include_str!("released-folders.txt").lines() {
        assert!(COURSE.lessons().any(|lesson| lesson.path == folder), "{folder}");
    }
}

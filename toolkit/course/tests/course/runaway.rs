//! The costliest answers that we could devise, in `tests/runaway/EXERCISE/`. Their time and memory are
//! measured by `scripts/measure-runaway`; here each must simply end, with a verdict and a timeline.

use rayon::prelude::*;
use std::path::Path;
use txlab_catalogue::Lang;
use txlab_course::{built_in_files, load, read_folder};
use txlab_explore::limits::MAX_TRACE_BYTES;
use txlab_grader::{Engine, exercise::Answer, verdict::Outcome};

#[test]
fn each_ends_with_a_verdict_and_a_timeline_of_bounded_size() {
    let course = load(&built_in_files()).unwrap();
    let answers = read_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/runaway")).unwrap();
    assert!(answers.len() >= 4);
    answers.par_iter().for_each(|(path, text)| {
        let id = path.split('/').next().unwrap();
        let exercise = course.all_exercises().find(|exercise| exercise.id == id).expect(path);
        let answer = Answer::Code(String::from_utf8(text.clone()).unwrap());
        let verdict = Engine::FULL.grade(&exercise.editions.get(Lang::Ru).task, &answer);
        assert!(
            matches!(verdict.outcome, Outcome::OutOfBudget | Outcome::Failed),
            "{path}: {:?}",
            verdict.outcome
        );
        assert!(!verdict.reasons().contains(&"syntax"), "{path} must get as far as running");
        if let Some(run) = verdict.run {
            let trace = Engine::FULL.play(&run.setup, &run.moves, false);
            assert!(serde_json::to_vec(&trace).unwrap().len() as u64 <= MAX_TRACE_BYTES, "{path}");
        }
    });
}

use std::collections::BTreeSet;
use txlab_catalogue::Lang;
use txlab_course::{built_in_files, load, prove};

#[test]
fn the_course_proves_itself_in_both_languages() {
    let course = load(&built_in_files()).unwrap();
    assert!(course.lessons().all(|lesson| lesson.article.iter().count() == 2));
    let problems: Vec<String> = prove(&course, None).iter().map(|problem| problem.say(Lang::En)).collect();
    assert!(problems.is_empty(), "{}", problems.join("\n"));
}

#[test]
fn the_course_covers_its_curriculum() {
    let course = load(&built_in_files()).unwrap();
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

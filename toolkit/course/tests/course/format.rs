use crate::mini::{self, problems_after};
use txlab_catalogue::Lang;
use txlab_course::{Files, load, overlay, prove, scaffold};
use txlab_grader::exercise::Task;
use txlab_text::Encoding;

fn versions(files: &Files) -> Vec<(String, String)> {
    load(files)
        .unwrap()
        .all_exercises()
        .map(|exercise| (exercise.id.clone(), exercise.version.clone()))
        .collect()
}

#[test]
fn files_saved_on_windows_give_the_same_course() {
    let clean = mini::files();
    for encoding in [
        Encoding::Utf8 { bom: true },
        Encoding::Utf16 { big_endian: false, bom: true },
        Encoding::Windows1251,
    ] {
        let resave = |(path, bytes): (&String, &Vec<u8>)| {
            let text = std::str::from_utf8(bytes).unwrap().replace('\n', "\r\n");
            (path.to_uppercase(), encoding.encode(&text).unwrap())
        };
        assert_eq!(versions(&clean.iter().map(resave).collect()), versions(&clean), "{encoding:?}");
    }
}

#[test]
fn a_structural_mistake_names_its_file_and_line() {
    let cases = [
        (("lesson.toml", "minutes", "minuts"), "/lesson.toml:2 course-toml"),
        (("lesson.toml", "format = 1", "format = 2\nnovelty = true"), "/lesson.toml:1 course-format"),
        (("lesson.toml", "A B A B", "A D"), "/lesson.toml:11 course-bad-move"),
        (("ru.md", "{{exercise mini-quiz}}", "{{exercise mini-quip}}"), "/ru.md:21 course-unknown-exercise"),
        (("en.md", "{{exercise mini-quiz}}", ""), "/en.md:1 course-place-once"),
        (("ru.md", "{{example two-gifts}}", "{{exmaple two-gifts}}"), "/ru.md:13 course-bad-directive"),
        (
            ("mini-code/exercise.toml", "total = 150", "total == 150"),
            "/mini-code/exercise.toml:18 goal-syntax",
        ),
        (("mini-code/wrong-new.bsl", "", "x"), "/mini-code/wrong-new.bsl:1 course-unlisted-wrong"),
        (
            ("mini-review/program.bsl", "early-commit", "late"),
            "/mini-review/program.bsl:5 course-unknown-fault",
        ),
        (("mini-quiz/exercise.toml", "right = true", ""), "/mini-quiz/exercise.toml:5 course-bad-options"),
    ];
    for (edit, expected) in cases {
        assert_eq!(problems_after(&[edit]), [expected]);
    }
}

#[test]
fn an_exercise_id_is_unique_in_the_course() {
    let mut files = mini::files();
    files.insert("mini/exam/mini-quiz/exercise.toml".into(), mini::text("mini-quiz/exercise.toml").into());
    assert_eq!(load(&files).unwrap_err()[0].message.key, "course-id-taken");
}

#[test]
fn the_english_edition_has_english_code() {
    let Task::Code(task) = mini::edition("mini-code", Lang::En).task else { panic!() };
    assert_eq!(
        task.stage.program.text,
        "Procedure Transfer(Sender, Recipient, Amount) Export\n\tAddPoints(Sender, -Amount);\n\tAddPoints(Recipient, Amount);\nEndProcedure\n"
    );
    let json = serde_json::to_string(&task).unwrap();
    assert_eq!(json.chars().find(|c| ('А'..='я').contains(c)), None, "{json}");
}

#[test]
fn a_course_may_have_one_language() {
    let mut files = scaffold::track("team").unwrap();
    files.retain(|path, _| !path.ends_with("en.md") && !path.ends_with("names.toml"));
    let course = load(&files).unwrap();
    assert_eq!(prove(&course, None), []);
    assert_eq!(course.lessons().next().unwrap().article.entry(Lang::En).0, Lang::Ru);
}

#[test]
fn a_scaffold_passes_as_it_is() {
    let mut files = scaffold::track("team").unwrap();
    files.extend(scaffold::lesson("team/02-second").unwrap());
    let course = load(&files).unwrap();
    assert_eq!(prove(&course, None), []);
    assert_eq!(
        course.all_exercises().map(|each| each.id.as_str()).collect::<Vec<_>>(),
        ["team-intro-reserve", "second-reserve"]
    );
}

#[test]
fn a_teams_track_replaces_the_built_in_one_whole() {
    let file = |path: &str| (path.to_owned(), Vec::new());
    let built_in = Files::from(["a/track.toml", "a/01-x/ru.md", "ab/track.toml"].map(file));
    let merged = overlay(built_in, Files::from(["a/track.toml", "ab/02-y/ru.md"].map(file)));
    assert_eq!(merged.keys().collect::<Vec<_>>(), ["a/track.toml", "ab/02-y/ru.md", "ab/track.toml"]);
}

#[test]
fn the_authoring_guide_builds_a_sound_course() {
    let mut files = Files::new();
    // A block names its file after its language, as in ```toml team/track.toml
    for block in include_str!("../../../../docs/authoring.md").split("\n```").skip(1).step_by(2) {
        let (info, text) = block.split_once('\n').unwrap();
        if let Some((_, path)) = info.split_once(' ') {
            files.entry(path.to_owned()).or_default().extend(format!("{text}\n\n").into_bytes());
        }
    }
    let course = load(&files).unwrap();
    assert_eq!(prove(&course, None), []);
    assert_eq!(course.all_exercises().map(|each| each.kind()).collect::<Vec<_>>(), ["break", "code"]);
}

use fluent_syntax::{ast::Entry, parser, serializer};
use std::collections::{BTreeMap, BTreeSet};
use txlab_base::Message;
use txlab_catalogue::Lang;

/// Each key, with the variables that its wording uses.
fn keys(lang: Lang) -> BTreeMap<String, BTreeSet<String>> {
    let mut keys = BTreeMap::new();
    for (name, text) in lang.files() {
        let resource =
            parser::parse(text.as_str()).unwrap_or_else(|(_, errors)| panic!("{lang}/{name}: {errors:?}"));
        for entry in resource.body {
            let Entry::Message(message) = &entry else { continue };
            let key = message.id.name.to_owned();
            let source = serializer::serialize(&fluent_syntax::ast::Resource { body: vec![entry] });
            let variables =
                source.split("{ $").skip(1).map(|rest| rest.split([' ', '}']).next().unwrap().to_owned());
            assert!(
                keys.insert(key.clone(), variables.collect()).is_none(),
                "{lang}: {key} is defined twice"
            );
        }
    }
    keys
}

#[test]
fn both_languages_have_the_same_keys_and_variables() {
    let (russian, english) = (keys(Lang::Ru), keys(Lang::En));
    let all: BTreeSet<_> = russian.keys().chain(english.keys()).collect();
    let differing: Vec<_> = all.into_iter().filter(|key| russian.get(*key) != english.get(*key)).collect();
    assert!(differing.is_empty(), "{differing:?}");
}

#[test]
fn every_key_that_the_code_names_exists() {
    let known = keys(Lang::Ru);
    let root = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");
    let openers = ["Message::new(\"", "lang.text(\"", ".t(\"", " t(\"", "(t(\""];
    let (mut used, mut missing) = (0, BTreeSet::new());
    for folder in ["engine", "toolkit", "server", "static"] {
        for entry in walkdir::WalkDir::new(format!("{root}/{folder}")).into_iter().flatten() {
            let is_source = entry
                .path()
                .extension()
                .is_some_and(|end| ["rs", "ts", "html"].iter().any(|each| end == *each));
            if !is_source || entry.path().components().any(|part| part.as_os_str() == "tests") {
                continue;
            }
            let text = std::fs::read_to_string(entry.path()).unwrap();
            let text = text.split("#[cfg(test)]").next().unwrap();
            for key in openers
                .iter()
                .flat_map(|opener| text.split(opener).skip(1))
                .map(|rest| rest.split('"').next().unwrap())
            {
                used += 1;
                if !known.contains_key(key) {
                    missing.insert(format!("{key} in {}", entry.file_name().display()));
                }
            }
        }
    }
    assert!(used > 100 && missing.is_empty(), "{missing:#?}");
}

#[test]
fn a_nested_message_is_worded_in_the_same_language() {
    let message = Message::new("grader-story-value")
        .with("subject", "X")
        .with("actual", Message::new("grader-value-yes"));
    assert_eq!(Lang::Ru.say(&message), "X: да.");
    assert_eq!(Lang::En.say(&message), "X: yes.");
}

//! What the reference shows and promises.

use crate::{check, summary};
use txlab_rules::RULES;

#[test]
fn bad_examples_break_their_rule_and_good_ones_break_none() {
    let mut wrong = Vec::new();
    for rule in RULES {
        for language in rule.languages {
            for reader in ["ru", "en"] {
                let example =
                    rule.examples_for(reader).find(|example| example.language == *language).unwrap();
                let (bad, good) = (check(example.bad), check(example.good));
                if !bad.iter().any(|finding| finding.rule == rule.id)
                    || bad.iter().any(|finding| finding.rule == "syntax")
                {
                    wrong.push(format!("{} {language:?} bad: {:?}", rule.id, summary(example.bad, &bad)));
                }
                if !good.is_empty() {
                    wrong.push(format!("{} {language:?} good: {:?}", rule.id, summary(example.good, &good)));
                }
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn both_spellings_of_an_example_get_the_same_findings() {
    for rule in RULES {
        if let [russian, english, ..] = rule.examples {
            let [russian, english] = [russian.bad, english.bad].map(|source| summary(source, &check(source)));
            assert_eq!(russian, english, "{}", rule.id);
        }
    }
}

#[test]
fn every_rule_is_explained_in_both_languages() {
    for catalogue in [
        include_str!("../../../../locales/ru/rule-docs.ftl"),
        include_str!("../../../../locales/en/rule-docs.ftl"),
    ] {
        for rule in RULES {
            for part in ["title", "why"] {
                assert!(catalogue.contains(&format!("rule-{}-{part} =", rule.id)), "{} {part}", rule.id);
            }
        }
    }
}

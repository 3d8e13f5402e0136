//! Fixes parse, settle, add no error, and keep comments and line endings.

use crate::{all_modules, check};
use txlab_rules::{Rule, Severity, apply_fixes};

pub fn settle(source: &str) -> String {
    let mut text = source.to_owned();
    for _ in 0..10 {
        let Some(fixed) = apply_fixes(&text, &check(&text)) else { return text };
        assert!(check(&fixed).iter().all(|finding| finding.rule != "syntax"), "{text}\nbecame\n{fixed}");
        text = fixed;
    }
    panic!("the fixes never settle:\n{source}");
}

#[test]
fn fixes_settle_and_harm_nothing() {
    let errors =
        |text: &str| check(text).iter().filter(|finding| finding.severity == Severity::Error).count();
    for source in all_modules() {
        let fixed = settle(&source);
        assert!(errors(&fixed) <= errors(&source), "{source}\nbecame\n{fixed}");
        assert_eq!(fixed.matches("//").count(), source.matches("//").count());
        assert_eq!(settle(&source.replace('\n', "\r\n")), fixed.replace('\n', "\r\n"));
    }
}

#[test]
fn fixes_turn_bad_examples_into_the_good_ones() {
    let ids = [
        "begin-inside-try",
        "commit-not-last",
        "raise-after-commit",
        "rollback-not-first",
        "lock-not-applied",
        "narrow-catch",
        "unknown-catch-class",
    ];
    for id in ids {
        for example in Rule::find(id)
            .unwrap()
            .examples
            .iter()
            .filter(|example| example.spelling.is_some() || id.contains("catch"))
        {
            assert_eq!(settle(example.bad), example.good, "{id}");
        }
    }
}

#[test]
fn unguarded_work_is_wrapped_with_its_comments() {
    let source = "Процедура П()
    НачатьТранзакцию();
    // Сначала заказ.
    Заказ.Записать();

    Резерв.Записать(); // Потом резерв.
    ЗафиксироватьТранзакцию()
КонецПроцедуры
";
    let expected = "Процедура П()
    НачатьТранзакцию();
    Попытка
        // Сначала заказ.
        Заказ.Записать();

        Резерв.Записать(); // Потом резерв.
        ЗафиксироватьТранзакцию();
    Исключение
        ОтменитьТранзакцию();
        ВызватьИсключение;
    КонецПопытки;
КонецПроцедуры
";
    assert_eq!(settle(source), expected);
}

#[test]
fn early_work_moves_into_the_block_and_the_handler_gets_its_rollback() {
    let source = "BeginTransaction();\nA.Write();\nTry\n\tB.Write();\n\tCommitTransaction();\nExcept // Why.\n\tRaise;\nEndTry;\n";
    let expected = "BeginTransaction();\nTry\n\tA.Write();\n\tB.Write();\n\tCommitTransaction();\nExcept // Why.\n\tRollbackTransaction();\n\tRaise;\nEndTry;\n";
    assert_eq!(settle(source), expected);
}

#[test]
fn code_that_shares_a_line_is_left_alone() {
    let source = "BeginTransaction(); A.Write(); B.Write(); CommitTransaction();\n";
    assert!(!check(source).is_empty());
    assert_eq!(settle(source), source);
}

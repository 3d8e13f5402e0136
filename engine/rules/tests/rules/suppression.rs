//! Comments that silence findings.

use crate::{check, check_with};
use txlab_rules::Options;

/// A module whose one error is the call after the commit, with comments above it all, at the commit and at the call.
fn module(above: &str, at_commit: &str, before_call: &str, at_call: &str) -> String {
    format!(
        "{above}
        НачатьТранзакцию();
        Попытка
            А.Записать(); Б.Записать();
            ЗафиксироватьТранзакцию(); {at_commit}
            {before_call}
            Почта.Отправить(); {at_call}
        Исключение
            ОтменитьТранзакцию();
            ВызватьИсключение;
        КонецПопытки;"
    )
}

fn is_reported(source: &str) -> bool {
    check(source).iter().any(|finding| finding.rule == "raise-after-commit")
}

#[test]
fn matching_comments_silence_a_rule() {
    for source in [
        module("", "", "", "// txlab:ignore"),
        module(
            "",
            "",
            "// txlab:ignore double-close, raise-after-commit: почта не бросает\n// исключений",
            "",
        ),
        module("// txlab:off raise-after-commit", "", "", ""),
        module("// txlab:off", "", "// txlab:on double-close", ""),
        module("// АПК:330-выкл - №783.1.3", "", "", ""),
        module("", "// АПК:330 Допустимо.", "", ""),
        module("// BSLLS:CommitTransactionOutsideTryCatch-off", "", "", ""),
        module("", "// BSLLS:CommitTransactionOutsideTryCatch-выкл", "", ""),
        module("// BSLLS-off", "", "", ""),
        module("", "// @skip-check commit-transaction", "", ""),
    ] {
        assert!(!is_reported(&source), "{source}");
    }
}

#[test]
fn other_comments_do_not() {
    for source in [
        module("", "", "", ""),
        module("// txlab:ignore", "", "", ""),
        module("", "", "", "// txlab:ignore raise-after-comit"),
        module("// txlab:off\n// txlab:on", "", "", ""),
        module("// АПК:330-выкл\n// АПК:330-вкл.", "", "", ""),
        module("// АПК:1320-выкл", "", "", ""),
        module("А = 1; // BSLLS:CommitTransactionOutsideTryCatch-off", "", "", ""),
        module("Текст = \"// txlab:off\";", "", "", ""),
    ] {
        assert!(is_reported(&source), "{source}");
    }
}

#[test]
fn suppression_can_be_turned_off_and_never_hides_a_syntax_error() {
    let options = Options { honour_suppressions: false, ..Options::default() };
    assert_eq!(check_with(&module("// txlab:off", "", "", ""), &options).len(), 2);
    assert_eq!(check("// txlab:off\nЕсли А Тогда")[0].rule, "syntax");
}

#[test]
fn php_comments_of_every_form_work() {
    assert!(!check("<?php $DB->StartTransaction();").is_empty());
    for comment in ["// txlab:ignore", "# txlab:ignore unclosed-transaction", "/* txlab:ignore */"] {
        assert_eq!(check(&format!("<?php $DB->StartTransaction(); {comment}")), []);
    }
}

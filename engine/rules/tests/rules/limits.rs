//! Large and hostile modules: the work stays bounded, and a budget that ran out is reported.

use crate::check;
use txlab_rules::{ANALYSIS_LIMIT, ModuleKind, Severity};

fn numbered(count: usize, template: &str) -> String {
    (0..count)
        .map(|index| template.replace("<n>", &index.to_string()).replace("<next>", &(index + 1).to_string()))
        .collect()
}

fn errors_and_limits(source: &str) -> Vec<&'static str> {
    let findings = check(source).into_iter();
    findings
        .filter(|finding| finding.severity == Severity::Error || finding.rule == ANALYSIS_LIMIT)
        .map(|finding| finding.rule)
        .collect()
}

#[test]
fn many_repeated_conditions_do_not_hide_the_one_that_matters() {
    let noise = numbered(40, "If F<n> Then X.Go(); EndIf;\n");
    let module = |on_commit: &str| {
        format!(
            "{noise} If Own Then BeginTransaction(); EndIf;
            Try {noise} If {on_commit} Then CommitTransaction(); EndIf;
            Except If Own Then RollbackTransaction(); EndIf; Raise; EndTry;"
        )
    };
    assert!(errors_and_limits(&module("Own")).is_empty());
    assert_eq!(errors_and_limits(&module("F7")), ["mismatched-conditions"; 2]);
}

#[test]
fn a_comparison_with_a_number_is_remembered_through_many_conditions() {
    let noise = numbered(40, "If F<n> Then X.Go(); EndIf;\n");
    for own in ["Rows.Count() > 1", "Size >= 10", "Size < 3"] {
        let source = format!(
            "Procedure P(Rows, Size) Export {noise} If {own} Then BeginTransaction(); EndIf;
            Try {noise} If {own} Then CommitTransaction(); EndIf;
            Except If {own} Then RollbackTransaction(); EndIf; Raise; EndTry; EndProcedure"
        );
        assert_eq!(errors_and_limits(&source), [""; 0], "{own}");
    }
}

#[test]
fn a_long_method_is_followed_to_its_end() {
    let transactions = numbered(
        300,
        "If F<n> Then BeginTransaction(); EndIf; Try A.Write(); If F<n> Then CommitTransaction(); EndIf;
        Except If F<n> Then RollbackTransaction(); EndIf; Raise; EndTry;\n",
    );
    assert_eq!(errors_and_limits(&format!("{transactions} BeginTransaction();")), ["unclosed-transaction"]);
}

#[test]
fn a_long_chain_of_calls_needs_no_stack() {
    let chain = numbered(5000, "Procedure P<n>() P<next>(); If Again Then P<n>(); EndIf; EndProcedure\n");
    let source = format!(
        "{chain} Procedure P5000() Try A.Write(); Except EndTry; EndProcedure
        BeginTransaction(); Try P0(); CommitTransaction(); Except RollbackTransaction(); Raise; EndTry;"
    );
    assert_eq!(errors_and_limits(&source), ["swallowed-database-error"]);
}

#[test]
fn a_large_module_still_tells_a_reported_error_from_a_hidden_one() {
    let filler = "If X Then Other.Go(); EndIf;\n".repeat(25);
    let noise = numbered(800, &format!("Procedure P<n>(X) {filler} EndProcedure\n"));
    let calls = numbered(800, "P<n>(X);\n");
    let module = |verdict: &str| {
        format!(
            "{noise} Procedure Save() {filler} A.Write(); EndProcedure
            Function Attempt() Try Save(); Except Return False; EndTry; Return True; EndFunction
            Procedure Step() {filler} If {verdict} Then Raise \"No\"; EndIf; EndProcedure
            BeginTransaction(); Try {calls} Step(); CommitTransaction(); Except RollbackTransaction(); Raise; EndTry;"
        )
    };
    assert!(errors_and_limits(&module("Not Attempt()")).is_empty());
    assert_eq!(errors_and_limits(&module("Attempt()")), ["swallowed-database-error"]);
}

#[test]
fn the_deepest_nesting_fits_the_stack() {
    let chain = "+ A.Ref".repeat(190);
    let source =
        format!("BeginTransaction(); {} X = 1 {chain}; {}", "If A Then ".repeat(190), "EndIf; ".repeat(190));
    assert_eq!(errors_and_limits(&source), ["unclosed-transaction"]);
}

#[test]
fn too_many_states_are_reported_and_cannot_be_suppressed() {
    let begins = numbered(60, "If F<n> Then BeginTransaction(); EndIf;\n");
    assert_eq!(errors_and_limits(&format!("// txlab:off\n{begins}")), [ANALYSIS_LIMIT]);
    let finally =
        format!("<?php $DB->StartTransaction(); {} {}", "try { f(); } finally { ".repeat(40), "}".repeat(40));
    assert!(errors_and_limits(&finally).contains(&ANALYSIS_LIMIT));
}

#[test]
fn a_short_module_has_a_small_budget() {
    // Within the limits at each node, but far past what its size allows in all.
    let begins = numbered(3, "If F<n> Then BeginTransaction(); EndIf;\n");
    let handlers = numbered(400, "Try A.Write(); Except G<n> = True; EndTry; If G<n> Then B.Go(); EndIf;\n");
    assert!(errors_and_limits(&format!("{begins}{handlers}")).contains(&ANALYSIS_LIMIT));
}

#[test]
fn a_broken_method_gets_only_its_syntax_error() {
    let source = "Procedure A() BeginTransaction(); X = ; EndProcedure\nProcedure B() BeginTransaction(); EndProcedure";
    assert_eq!(errors_and_limits(source), ["syntax", "unclosed-transaction"]);
}

#[test]
fn a_path_tells_the_kind_of_module() {
    for (path, kind) in [
        ("src/Catalogs/Товары/Ext/ObjectModule.bsl", ModuleKind::Object),
        (r"src\Catalogs\Товары\Forms\Форма\Ext\Form\Module.bsl", ModuleKind::Form),
        ("src/Catalogs/Товары/Forms/Форма/Module.bsl", ModuleKind::Form),
        ("src/CommonModules/Заказы/Ext/Module.bsl", ModuleKind::Common),
        ("Module.bsl", ModuleKind::Unknown),
    ] {
        assert_eq!(ModuleKind::from_path(path), kind, "{path}");
    }
}

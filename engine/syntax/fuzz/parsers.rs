//! The fuzz target. An input that starts with `<?` is PHP, and any other is BSL.

#![no_main]

#[path = "../tests/parsers/invariants.rs"]
mod invariants;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let source = String::from_utf8_lossy(bytes);
    let findings = if source.starts_with("<?") {
        invariants::check_php(&source);
        txlab_rules::check_php(&source)
    } else {
        invariants::check_bsl(&source);
        txlab_rules::check_bsl(&source)
    };
    assert!(findings.iter().all(|finding| source.get(finding.span.range()).is_some()));
    txlab_rules::apply_fixes(&source, &findings);
});

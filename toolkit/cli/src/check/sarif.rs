//! `--format sarif`: SARIF 2.1.0, as code-scanning services read it.

use super::report::{Located, Region, Report};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};
use serde_json::{Value, json};
use std::{
    io::{self, Write},
    path::{Component, Path},
};
use txlab_base::Message;
use txlab_catalogue::Lang;
use txlab_rules::{ANALYSIS_LIMIT, RULES, SYNTAX, Severity};

pub(super) fn write(out: &mut dyn Write, reports: &[Report], lang: Lang) -> io::Result<()> {
    let rules = rules(lang);
    let results: Vec<_> = reports
        .iter()
        .flat_map(|report| {
            report.findings.iter().map(|located| result(&uri(&report.path), located, &rules, lang))
        })
        .collect();
    let notification = |report: &Report| {
        let location = json!({ "physicalLocation": { "artifactLocation": { "uri": uri(&report.path) } } });
        Some(
            json!({ "level": "error", "message": text(report.problem.as_ref()?, lang), "locations": [location] }),
        )
    };
    let notifications: Vec<_> = reports.iter().filter_map(notification).collect();
    let mut log = json!({
        "$schema": "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": { "name": "txlab", "version": env!("CARGO_PKG_VERSION"), "rules": rules } },
            "language": lang.code(),
            "columnKind": "utf16CodeUnits",
            "newlineSequences": ["\r\n", "\n", "\r"],
            "invocations": [{
                "executionSuccessful": notifications.is_empty(),
                "toolExecutionNotifications": notifications,
            }],
        }],
    });
    // `json!` would copy them.
    log["runs"][0]["results"] = results.into();
    serde_json::to_writer_pretty(&mut *out, &log)?;
    writeln!(out)
}

fn rules(lang: Lang) -> Vec<Value> {
    let described = RULES.iter().map(|rule| {
        let why = json!({ "text": lang.text(&format!("rule-{}-why", rule.id)) });
        json!({
            "id": rule.id,
            "shortDescription": { "text": lang.text(&format!("rule-{}-title", rule.id)) },
            "fullDescription": why,
            "help": why,
            "helpUri": rule.url,
            "defaultConfiguration": { "level": level(rule.severity) },
        })
    });
    let built_in = [(SYNTAX, "cli-rule-syntax"), (ANALYSIS_LIMIT, "cli-rule-analysis-limit")]
        .map(|(id, title)| json!({ "id": id, "shortDescription": { "text": lang.text(title) } }));
    described.chain(built_in).collect()
}

fn result(uri: &str, located: &Located, rules: &[Value], lang: Lang) -> Value {
    let Located { finding, steps, edits, .. } = located;
    let place = |at: &Region| json!({ "artifactLocation": { "uri": uri }, "region": region(at) });
    let mut result = json!({
        "ruleId": finding.rule,
        "ruleIndex": rules.iter().position(|rule| rule["id"] == finding.rule).map_or(-1, |index| index as i64),
        "level": level(finding.severity),
        "message": text(&finding.message, lang),
        "locations": [{ "physicalLocation": place(&located.region) }],
    });
    if !steps.is_empty() {
        let steps = finding.path.iter().zip(steps).map(|(step, at)| {
            json!({ "location": { "physicalLocation": place(at), "message": text(&step.message, lang) } })
        });
        result["codeFlows"] = json!([{ "threadFlows": [{ "locations": steps.collect::<Value>() }] }]);
    }
    if let Some(fix) = finding.fix.as_ref().filter(|fix| !fix.edits.is_empty()) {
        let edits = fix.edits.iter().zip(edits);
        let replacements: Value = edits
            .map(
                |(edit, at)| json!({ "deletedRegion": region(at), "insertedContent": { "text": edit.text } }),
            )
            .collect();
        result["fixes"] = json!([{
            "description": text(&fix.title, lang),
            "artifactChanges": [{ "artifactLocation": { "uri": uri }, "replacements": replacements }],
        }]);
    }
    result
}

fn level(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Style => "note",
    }
}

/// In a SARIF message a single brace would start a placeholder.
fn text(message: &Message, lang: Lang) -> Value {
    json!({ "text": lang.say(message).replace('{', "{{").replace('}', "}}") })
}

fn region([start, end]: &Region) -> Value {
    json!({ "startLine": start.line, "startColumn": start.column, "endLine": end.line, "endColumn": end.column })
}

/// A relative path stays relative, so that a service can find the file in the repository.
fn uri(path: &Path) -> String {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');
    let parts = path.components().filter_map(|part| match part {
        Component::RootDir => None,
        Component::Prefix(drive) => Some(drive.as_os_str().to_string_lossy().replace('\\', "/")),
        _ => Some(percent_encode(part.as_os_str().as_encoded_bytes(), ESCAPED).to_string()),
    });
    let joined = parts.collect::<Vec<_>>().join("/");
    if path.has_root() { format!("file:///{joined}") } else { joined }
}

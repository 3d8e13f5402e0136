//! `--format json`: an array of findings.

use super::report::{Located, Region, Report};
use serde::Serialize;
use std::{
    borrow::Cow,
    io::{self, Write},
};
use txlab_catalogue::Lang;
use txlab_rules::{Rule, Severity};

#[derive(Serialize)]
struct Finding<'a> {
    path: Cow<'a, str>,
    #[serde(flatten)]
    place: Place,
    rule: &'static str,
    severity: Severity,
    message: String,
    url: Option<&'static str>,
    steps: Vec<Step>,
    fix: Option<Fix<'a>>,
}

#[derive(Serialize)]
struct Place {
    line: u32,
    column: u32,
    end_line: u32,
    end_column: u32,
}

#[derive(Serialize)]
struct Step {
    #[serde(flatten)]
    place: Place,
    message: String,
}

#[derive(Serialize)]
struct Fix<'a> {
    title: String,
    edits: Vec<Edit<'a>>,
}

#[derive(Serialize)]
struct Edit<'a> {
    #[serde(flatten)]
    place: Place,
    text: &'a str,
}

pub(super) fn severity(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Style => "style",
    }
}

pub(super) fn write(out: &mut dyn Write, reports: &[Report], lang: Lang) -> io::Result<()> {
    let findings =
        reports.iter().flat_map(|report| report.findings.iter().map(|found| finding(report, found, lang)));
    serde_json::to_writer_pretty(&mut *out, &findings.collect::<Vec<_>>())?;
    writeln!(out)
}

fn place([start, end]: &Region) -> Place {
    Place { line: start.line, column: start.column, end_line: end.line, end_column: end.column }
}

fn finding<'a>(report: &'a Report, located: &'a Located, lang: Lang) -> Finding<'a> {
    let Located { finding, region, steps, edits } = located;
    let steps = finding.path.iter().zip(steps);
    Finding {
        path: report.path.to_string_lossy(),
        place: place(region),
        rule: finding.rule,
        severity: finding.severity,
        message: lang.say(&finding.message),
        url: Rule::find(finding.rule).map(|rule| rule.url),
        steps: steps.map(|(step, at)| Step { place: place(at), message: lang.say(&step.message) }).collect(),
        fix: finding.fix.as_ref().map(|fix| Fix {
            title: lang.say(&fix.title),
            edits: fix
                .edits
                .iter()
                .zip(edits)
                .map(|(edit, at)| Edit { place: place(at), text: &edit.text })
                .collect(),
        }),
    }
}

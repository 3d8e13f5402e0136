//! Findings for people: in the style of rustc, or one to a line.

use super::{
    Format, json,
    report::{Located, Report},
};
use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use std::{
    io::{self, Write},
    ops::Range,
    sync::LazyLock,
};
use txlab_base::{Message, Span};
use txlab_catalogue::Lang;
use txlab_rules::{Rule, Severity};

static RENDERER: LazyLock<Renderer> = LazyLock::new(|| {
    // Any other choice means no colour, or an old Windows console that would print the escapes.
    let choice = anstream::AutoStream::auto(io::stdout()).current_choice();
    if choice == anstream::ColorChoice::AlwaysAnsi && !cfg!(test) {
        Renderer::styled()
    } else {
        Renderer::plain()
    }
});

pub(super) fn render(source: &str, report: &Report, lang: Lang) -> String {
    let path = report.path.to_string_lossy();
    report.findings.iter().map(|located| render_finding(source, &path, located, lang) + "\n\n").collect()
}

fn render_finding(source: &str, path: &str, located: &Located, lang: Lang) -> String {
    let finding = &located.finding;
    let spans = || finding.path.iter().map(|step| step.span).chain([finding.span]);
    let lines = lines_of(source, spans());
    // The renderer knows only LF and CRLF. A lone CR is as long as LF, so the spans still hold.
    let excerpt = source[lines.clone()]
        .split("\r\n")
        .map(|part| part.replace('\r', "\n"))
        .collect::<Vec<_>>()
        .join("\r\n");
    let within = |span: Span| {
        let span = first_line(source, span);
        span.start - lines.start..span.end - lines.start
    };
    let first = located.steps.iter().chain([&located.region]).map(|region| region[0].line).min().unwrap_or(1);

    // The steps are numbered, because a loop or a handler takes them out of the order of the text.
    let mut primary = AnnotationKind::Primary.span(within(finding.span));
    let mut steps = Vec::new();
    let own_step = finding.path.iter().rposition(|step| step.span.start == finding.span.start);
    for (index, step) in finding.path.iter().enumerate() {
        let label = format!("{}. {}", index + 1, lang.say(&step.message));
        if Some(index) == own_step {
            primary = primary.label(label);
        } else {
            steps.push(AnnotationKind::Context.span(within(step.span)).label(label));
        }
    }
    let snippet =
        Snippet::source(excerpt).path(path).line_start(first as usize).annotation(primary).annotations(steps);

    let level = match finding.severity {
        Severity::Error => Level::ERROR.with_name(lang.text("cli-error")),
        Severity::Warning => Level::WARNING.with_name(lang.text("cli-warning")),
        Severity::Style => Level::NOTE.with_name(lang.text("cli-style")),
    };
    let mut group = level.primary_title(lang.say(&finding.message)).id(finding.rule).element(snippet);
    if let Some(fix) = &finding.fix {
        group = group.element(Level::HELP.with_name("--fix").message(lang.say(&fix.title)));
    }
    if let Some(rule) = Rule::find(finding.rule) {
        let see = Level::NOTE.with_name(lang.text("cli-see"));
        group = group.element(see.message(format!("{} {}", rule.clause, rule.url)));
    }
    RENDERER.render(&[group])
}

/// The whole lines from the first span to the last.
fn lines_of(source: &str, spans: impl Iterator<Item = Span>) -> Range<usize> {
    let starts = spans.map(|span| span.start as usize);
    let (first, last) =
        starts.fold((usize::MAX, 0), |(first, last), start| (first.min(start), last.max(start)));
    source[..first].rfind(['\n', '\r']).map_or(0, |end| end + 1)..line_end(source, last)
}

/// A long statement is marked by its first line.
fn first_line(source: &str, span: Span) -> Range<usize> {
    span.start as usize..line_end(source, span.start as usize).min(span.end as usize)
}

fn line_end(source: &str, at: usize) -> usize {
    source[at..].find(['\n', '\r']).map_or(source.len(), |length| at + length)
}

pub(super) fn write_short(out: &mut dyn Write, reports: &[Report], lang: Lang) -> io::Result<()> {
    for report in reports {
        for Located { finding, region: [at, _], .. } in &report.findings {
            let (path, severity) = (report.path.display(), json::severity(finding.severity));
            let message = lang.say(&finding.message);
            writeln!(out, "{path}:{}:{}: {severity}[{}]: {message}", at.line, at.column, finding.rule)?;
        }
    }
    Ok(())
}

/// What could not be checked and, for a person, the totals.
pub(super) fn write_summary(
    out: &mut dyn Write,
    reports: &[Report],
    format: Format,
    lang: Lang,
) -> io::Result<()> {
    for report in reports {
        if let Some(problem) = &report.problem {
            writeln!(out, "{}: {}: {}", lang.text("cli-error"), report.path.display(), lang.say(problem))?;
        }
    }
    let files = |test: fn(&Report) -> bool| reports.iter().filter(|report| test(report)).count();
    if reports.is_empty() {
        return writeln!(out, "{}: {}", lang.text("cli-warning"), lang.text("cli-no-files"));
    }
    if matches!(format, Format::Json | Format::Sarif) || files(|report| report.was_checked) == 0 {
        return Ok(());
    }
    let findings = || reports.iter().flat_map(|report| &report.findings).map(|located| &located.finding);
    let count = |severity| findings().filter(|finding| finding.severity == severity).count();
    let totals = Message::new("cli-totals")
        .with("files", files(|report| report.was_checked))
        .with("errors", count(Severity::Error))
        .with("warnings", count(Severity::Warning))
        .with("style", count(Severity::Style));
    writeln!(out, "{}", lang.say(&totals))?;
    let extras = [
        ("cli-total-unchecked", files(|report| !report.was_checked)),
        ("cli-total-fixed", files(|report| report.was_fixed)),
        ("cli-total-fixable", findings().filter(|finding| finding.fix.is_some()).count()),
    ];
    for (key, count) in extras.into_iter().filter(|extra| extra.1 > 0) {
        writeln!(out, "{}", lang.say(&Message::new(key).with("count", count)))?;
    }
    Ok(())
}

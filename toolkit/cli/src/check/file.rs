//! Checks one file.

use super::{
    Args, Database, Format, fix,
    report::{Located, Report, io_problem},
    text,
    walk::language_of,
};
use std::{
    fs::File,
    io::{self, Read},
    panic::{AssertUnwindSafe, catch_unwind},
    path::Path,
};
use txlab_base::{Language, LineIndex, Message, Span};
use txlab_catalogue::Lang;
use txlab_rules::{Finding, ModuleKind, Options, check_bsl_with, check_php_with};
use txlab_text::DecodeError;

const MAX_FILE_BYTES: u64 = 16 << 20;

pub(super) fn check(path: &Path, buffer: &mut Vec<u8>, args: &Args, lang: Lang) -> Report {
    let is_input = path.as_os_str() == "-";
    let mut report = Report::new(args.stdin_path.as_deref().filter(|_| is_input).unwrap_or(path));
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        read(path, buffer)?;
        if is_input && args.fix {
            report.fixed_input = Some(buffer.clone());
        }
        check_bytes(buffer, &mut report, args, lang)
    }));
    report.problem = outcome.unwrap_or_else(|_| Err(Message::new("cli-checker-failed"))).err();
    report
}

fn read(path: &Path, buffer: &mut Vec<u8>) -> Result<(), Message> {
    buffer.clear();
    let too_large = || Message::new("cli-file-too-large").with("limit", MAX_FILE_BYTES >> 20);
    let source: Box<dyn Read> = if path.as_os_str() == "-" {
        Box::new(io::stdin())
    } else {
        let file = File::open(path).map_err(|error| io_problem(&error))?;
        let length = file.metadata().map_or(0, |metadata| metadata.len());
        if length > MAX_FILE_BYTES {
            return Err(too_large());
        }
        buffer.reserve(length as usize + 1);
        Box::new(file)
    };
    let length = source.take(MAX_FILE_BYTES + 1).read_to_end(buffer).map_err(|error| io_problem(&error))?;
    if length as u64 > MAX_FILE_BYTES { Err(too_large()) } else { Ok(()) }
}

fn check_bytes(bytes: &[u8], report: &mut Report, args: &Args, lang: Lang) -> Result<(), Message> {
    let (mut source, encoding) = match txlab_text::decode(bytes) {
        Ok(decoded) => (decoded.text, Ok(decoded.encoding)),
        // Old projects have comments in a second encoding. That hinders only writing the file back.
        Err(error @ DecodeError::DamagedUtf8 { .. }) => (
            String::from_utf8_lossy(bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes)),
            Err(error.message()),
        ),
        Err(error) => return Err(error.message()),
    };
    let options = Options {
        honour_suppressions: !args.no_suppressions,
        module: ModuleKind::from_path(
            &std::path::absolute(&report.path).unwrap_or_default().to_string_lossy(),
        ),
        database: match args.database {
            Database::Mysql => txlab_rules::Database::Mysql,
            Database::Postgresql => txlab_rules::Database::Postgresql,
        },
        ..Options::default()
    };
    let check = match language(&report.path, &source)? {
        Language::Php => check_php_with,
        _ => check_bsl_with,
    };
    let mut findings = check(&source, &options);
    report.was_checked = true;

    let mut outcome = Ok(());
    if args.fix
        && let Some((fixed, left)) = fix::settle(&source, &findings, args, |text| check(text, &options))
    {
        outcome = encoding.and_then(|encoding| fix::save(&fixed, encoding, report));
        if outcome.is_ok() {
            (source, findings, report.was_fixed) = (fixed.into(), left, true);
        }
    }
    findings.retain(|finding| args.shows(finding));
    if !findings.is_empty() {
        report.findings = locate(&source, findings);
        if args.format == Format::Text {
            report.rendered = text::render(&source, report, lang);
        }
    }
    outcome
}

/// The extension tells the language. Without one, or with Designer's `.txt`, the text does.
fn language(path: &Path, source: &str) -> Result<Language, Message> {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    match language_of(path) {
        Some(language) => Ok(language),
        None if source.trim_start().starts_with("<?php")
            || source.starts_with("#!") && source.contains("<?php") =>
        {
            Ok(Language::Php)
        }
        None if !extension.is_empty() && extension != "txt" => Err(Message::new("cli-unknown-extension")),
        None if source.trim_start().starts_with('<') => Ok(Language::Php),
        None => Ok(Language::Bsl),
    }
}

fn locate(source: &str, findings: Vec<Finding>) -> Vec<Located> {
    // Most of a module usually lies below its last finding, and needs no index.
    let ends = findings.iter().flat_map(|finding| {
        let edits = finding.fix.iter().flat_map(|fix| &fix.edits).map(|edit| edit.span.end);
        finding.path.iter().map(|step| step.span.end).chain(edits).chain([finding.span.end])
    });
    let index = LineIndex::new(&source[..source.ceil_char_boundary(ends.max().unwrap_or(0) as usize + 1)]);
    let region = |span: Span| [index.position(span.start), index.position(span.end)];
    let locate = |finding: Finding| Located {
        region: region(finding.span),
        steps: finding.path.iter().map(|step| region(step.span)).collect(),
        edits: finding.fix.iter().flat_map(|fix| &fix.edits).map(|edit| region(edit.span)).collect(),
        finding,
    };
    findings.into_iter().map(locate).collect()
}

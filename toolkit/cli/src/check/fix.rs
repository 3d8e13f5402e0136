//! `--fix`.

use super::{
    Args,
    report::{Report, io_problem},
};
use std::{
    fs,
    io::{self, Write},
    path::Path,
};
use txlab_base::Message;
use txlab_rules::{Finding, SYNTAX, apply_fixes};
use txlab_text::Encoding;

/// Fixes that touch wait for the next round. One method seldom needs more than three.
const MAX_ROUNDS: usize = 20;

/// Applies the fixes of the shown findings until none is left. Returns the text and its findings,
/// or `None` if nothing changed. A text with a syntax error is neither fixed nor produced.
pub(super) fn settle(
    source: &str,
    findings: &[Finding],
    args: &Args,
    check: impl Fn(&str) -> Vec<Finding>,
) -> Option<(String, Vec<Finding>)> {
    let parses = |findings: &[Finding]| findings.iter().all(|finding| finding.rule != SYNTAX);
    let round = |source: &str, findings: &[Finding]| {
        let shown: Vec<_> = findings.iter().filter(|finding| args.shows(finding)).cloned().collect();
        let fixed = apply_fixes(source, &shown).filter(|fixed| fixed != source && parses(findings))?;
        let findings = check(&fixed);
        parses(&findings).then_some((fixed, findings))
    };
    let rounds = std::iter::successors(round(source, findings), |(source, findings)| round(source, findings));
    rounds.take(MAX_ROUNDS).last()
}

pub(super) fn save(text: &str, encoding: Encoding, report: &mut Report) -> Result<(), Message> {
    let bytes = encoding.encode(text).ok_or_else(|| Message::new("cli-fix-not-encodable"))?;
    match &mut report.fixed_input {
        Some(input) => *input = bytes,
        None => replace(&report.path, &bytes)
            .map_err(|error| Message::new("cli-fix-not-saved").with("cause", io_problem(&error)))?,
    }
    Ok(())
}

/// Writes beside the file and renames, so that a full disk or a crash cannot leave half a module.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = path.canonicalize()?;
    let metadata = fs::metadata(&path)?;
    if metadata.permissions().readonly() || !metadata.is_file() {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    let mut file = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(&path))?;
    file.write_all(bytes)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away; anyone else keeps the new one, as with any editor.
        let _ = fchown(file.as_file(), Some(metadata.uid()), Some(metadata.gid()));
    }
    file.as_file().set_permissions(metadata.permissions())?;
    file.as_file().sync_all()?;
    file.persist(&path)?;
    Ok(())
}

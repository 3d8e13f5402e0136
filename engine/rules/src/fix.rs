//! Applying the fixes that findings offer.

use crate::{Edit, Finding};

/// Applies every fix that does not touch an earlier one, and returns `None` if there is nothing to apply.
///
/// Check the result again and repeat: a skipped fix is then offered anew.
pub fn apply_fixes(source: &str, findings: &[Finding]) -> Option<String> {
    let mut accepted: Vec<&Edit> = Vec::new();
    let mut fixes: Vec<_> = findings.iter().filter_map(|finding| finding.fix.as_ref()).collect();
    fixes.sort_by_key(|fix| fix.edits.first().map(|edit| edit.span));
    for fix in fixes {
        let Some(first) = fix.edits.first() else { continue };
        let is_clear = accepted.last().is_none_or(|last| last.span.end < first.span.start);
        if is_clear && fix.edits.iter().all(|edit| source.get(edit.span.range()).is_some()) {
            accepted.extend(&fix.edits);
        }
    }
    if accepted.is_empty() {
        return None;
    }
    let mut fixed = String::with_capacity(source.len());
    let mut copied = 0;
    for edit in accepted {
        fixed.push_str(source.get(copied..edit.span.start as usize)?);
        fixed.push_str(&edit.text);
        copied = edit.span.end as usize;
    }
    fixed.push_str(&source[copied..]);
    Some(fixed)
}

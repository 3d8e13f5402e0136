//! Why an answer failed, as a short id that reports can count: `rule:ID`, `goal:ID` or `option:INDEX`.

use txlab_grader::verdict::Verdict;

pub fn of(verdict: &Verdict) -> Option<String> {
    let rule = verdict.findings.iter().find(|finding| finding.blocks);
    let goal = verdict.conditions.iter().find(|condition| condition.met == Some(false));
    rule.map(|finding| format!("rule:{}", finding.rule)).or_else(|| Some(format!("goal:{}", goal?.id)))
}

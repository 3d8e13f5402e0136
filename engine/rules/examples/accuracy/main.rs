//! Measures the checker on real 1C code: plants defects and safe rewrites in every transaction that follows
//! the standard's pattern, one change at a time, and counts the changes that get a new `error`.
//!
//! `cargo run --release -p txlab-rules --example accuracy -- FOLDER [SITES_PER_CHANGE]`

#![allow(clippy::disallowed_macros, clippy::disallowed_methods, reason = "a command, outside the engine")]

mod changes;
mod site;

use changes::{Change, DEFECTS, SAFE_REWRITES};
use site::Site;
use std::{
    error::Error,
    fs, io,
    path::{Path, PathBuf},
};
use txlab_base::LineIndex;
use txlab_rules::{ModuleKind, Options, SYNTAX, Severity, check_bsl_with};

struct File {
    path: PathBuf,
    text: String,
    options: Options,
    errors: usize,
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let folder = arguments.next().ok_or("usage: accuracy FOLDER [SITES_PER_CHANGE]")?;
    let limit = arguments.next().map_or(Ok(usize::MAX), |limit| limit.parse())?;
    let mut paths = Vec::new();
    collect(Path::new(&folder), &mut paths)?;
    paths.sort();

    let (mut files, mut sites) = (Vec::new(), Vec::new());
    for path in paths {
        let Ok(text) = fs::read_to_string(&path) else { continue };
        let module = ModuleKind::from_path(&path.to_string_lossy());
        let options = Options { honour_suppressions: false, module, ..Options::default() };
        let findings = check_bsl_with(&text, &options);
        let errors: Vec<_> = findings.iter().filter(|finding| finding.severity == Severity::Error).collect();
        if errors.iter().all(|error| error.rule != SYNTAX) {
            let is_sound = |site: &Site| !errors.iter().any(|error| site.method.contains(error.span));
            let found: Vec<_> =
                site::find(&text).into_iter().filter(is_sound).map(|site| (files.len(), site)).collect();
            if !found.is_empty() {
                sites.extend(found);
                files.push(File { path, text, options, errors: errors.len() });
            }
        }
    }
    println!("{} transactions in {} modules", sites.len(), files.len());
    for (title, changes, is_defect) in [("defects", DEFECTS, true), ("safe rewrites", SAFE_REWRITES, false)] {
        let (mut all, mut all_flagged) = (0, 0);
        for (offset, change) in changes.iter().enumerate() {
            let (tried, flagged) = measure(change, is_defect, &files, &sites, limit, offset)?;
            println!("{flagged:5} of {tried:5}  {}", change.0);
            (all, all_flagged) = (all + tried, all_flagged + flagged);
        }
        println!(
            "{title}: errors on {all_flagged} of {all} ({:.2}%)\n",
            100.0 * all_flagged as f64 / all.max(1) as f64
        );
    }
    Ok(())
}

/// Tries a change on at most `limit` evenly spaced sites, and lists those where the checker was wrong.
fn measure(
    change: &Change,
    is_defect: bool,
    files: &[File],
    sites: &[(usize, Site)],
    limit: usize,
    offset: usize,
) -> Result<(usize, usize), String> {
    let fitting: Vec<_> =
        sites.iter().filter_map(|(file, site)| Some((&files[*file], site, change.1(site)?))).collect();
    let stride = fitting.len().div_ceil(limit.max(1)).max(1);
    let (mut tried, mut flagged) = (0, 0);
    for (file, site, edits) in fitting.into_iter().skip(offset % stride).step_by(stride) {
        let place =
            || format!("{}:{}", file.path.display(), LineIndex::new(&file.text).line(site.begin.start));
        let findings = check_bsl_with(&site::apply(&file.text, edits), &file.options);
        if findings.iter().any(|finding| finding.rule == SYNTAX) {
            return Err(format!("\"{}\" breaks the syntax at {}", change.0, place()));
        }
        let is_flagged =
            findings.iter().filter(|finding| finding.severity == Severity::Error).count() > file.errors;
        if is_flagged != is_defect {
            eprintln!("{}: {} {}", change.0, if is_defect { "missed at" } else { "false error at" }, place());
        }
        (tried, flagged) = (tried + 1, flagged + usize::from(is_flagged));
    }
    Ok((tried, flagged))
}

fn collect(folder: &Path, paths: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            collect(&path, paths)?;
        } else if path.extension().is_some_and(|extension| extension == "bsl") {
            paths.push(path);
        }
    }
    Ok(())
}

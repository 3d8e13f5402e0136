//! `txlab check`: findings for files and folders.

mod file;
mod fix;
mod json;
mod report;
mod sarif;
#[cfg(test)]
mod tests;
mod text;
mod walk;

use crate::COULD_NOT_RUN;
use anyhow::bail;
use clap::ValueEnum;
use rayon::prelude::*;
use report::Report;
use std::{
    io::{self, BufWriter, Write},
    path::PathBuf,
    process::ExitCode,
};
use txlab_base::Message;
use txlab_catalogue::Lang;
use txlab_rules::{ANALYSIS_LIMIT, Finding, RULES, Rule, SYNTAX, Severity};

#[derive(Debug, clap::Args)]
#[command(
    after_help = "Exit code: 1 if there is an error; otherwise 2 if something could not be checked; otherwise 0."
)]
pub struct Args {
    /// Files and folders of .bsl, .os and .php; - is standard input
    #[arg(value_name = "PATH", required_unless_present = "list_rules")]
    paths: Vec<PathBuf>,
    /// Format of the findings
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Report only these rules, separated by commas
    #[arg(long, value_name = "RULES", value_delimiter = ',')]
    select: Vec<String>,
    /// Do not report these rules
    #[arg(long, value_name = "RULES", value_delimiter = ',')]
    ignore: Vec<String>,
    /// Hide findings that are less severe
    #[arg(long, value_enum, value_name = "SEVERITY", default_value = "style")]
    min_severity: Level,
    /// Exit with 1 if a finding is at least this severe
    #[arg(long, value_enum, value_name = "SEVERITY", default_value = "error")]
    fail_on: Level,
    /// Skip files and folders whose path ends with this, such as vendor or bitrix/modules
    #[arg(long, value_name = "PATH")]
    exclude: Vec<PathBuf>,
    /// Apply the mechanical fixes in place; standard input is printed fixed
    #[arg(long)]
    fix: bool,
    /// Report findings even where a comment silences them
    #[arg(long)]
    no_suppressions: bool,
    /// The database behind Bitrix's connections
    #[arg(long, value_enum, default_value = "mysql")]
    database: Database,
    /// The file that standard input came from; it tells the language and the kind of module
    #[arg(long, value_name = "PATH")]
    stdin_path: Option<PathBuf>,
    /// Print the rules and exit
    #[arg(long)]
    list_rules: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Text,
    Short,
    Json,
    Sarif,
}

#[derive(Debug, Clone, Copy, ValueEnum)]
enum Level {
    Style,
    Warning,
    Error,
}

#[derive(Debug, Clone, Copy, ValueEnum)]
enum Database {
    Mysql,
    Postgresql,
}

impl Level {
    fn is_reached_by(self, finding: &Finding) -> bool {
        finding.severity
            >= match self {
                Self::Style => Severity::Style,
                Self::Warning => Severity::Warning,
                Self::Error => Severity::Error,
            }
    }
}

impl Args {
    fn shows(&self, finding: &Finding) -> bool {
        let is_in = |rules: &[String]| rules.iter().any(|rule| rule.trim() == finding.rule);
        // These two say that the selected rules could not be applied, so selection never hides them.
        let is_selected =
            self.select.is_empty() || is_in(&self.select) || [SYNTAX, ANALYSIS_LIMIT].contains(&finding.rule);
        is_selected && !is_in(&self.ignore) && self.min_severity.is_reached_by(finding)
    }
}

/// The PHP parser's frames are large, above all in a debug build.
const STACK_BYTES: usize = 64 << 20;

pub fn run(args: Args, lang: Lang) -> anyhow::Result<ExitCode> {
    check(&args, lang, &mut crate::output::stdout(), &mut crate::output::stderr()).map(ExitCode::from)
}

fn check(args: &Args, lang: Lang, out: &mut dyn Write, log: &mut dyn Write) -> anyhow::Result<u8> {
    if args.list_rules {
        print(out, |out| list_rules(out, lang))?;
        return Ok(0);
    }
    let is_known = |id: &str| Rule::find(id).is_some() || [SYNTAX, ANALYSIS_LIMIT].contains(&id);
    if let Some(id) = args.select.iter().chain(&args.ignore).find(|id| !is_known(id.trim())) {
        bail!(lang.say(&Message::new("cli-unknown-rule").with("rule", id.as_str())));
    }

    let (inputs, mut reports) = walk::find(&args.paths, &args.exclude);
    rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES).build()?.install(|| {
        let check = |buffer: &mut Vec<u8>, path: &PathBuf| file::check(path, buffer, args, lang);
        reports.par_extend(inputs.par_iter().map_init(Vec::new, check));
    });

    // The fixed text takes standard output, so the findings go to standard error.
    match reports.iter().find_map(|report| report.fixed_input.as_ref()) {
        Some(fixed) => {
            print(out, |out| out.write_all(fixed))?;
            print(log, |log| write_findings(log, &reports, args.format, lang))?;
        }
        None => print(out, |out| write_findings(out, &reports, args.format, lang))?,
    }
    print(log, |log| text::write_summary(log, &reports, args.format, lang))?;

    let mut findings = reports.iter().flat_map(|report| &report.findings);
    Ok(if findings.any(|located| args.fail_on.is_reached_by(&located.finding)) {
        1
    } else if reports.iter().any(|report| report.problem.is_some()) {
        COULD_NOT_RUN
    } else {
        0
    })
}

fn write_findings(out: &mut dyn Write, reports: &[Report], format: Format, lang: Lang) -> io::Result<()> {
    match format {
        Format::Text => reports.iter().try_for_each(|report| out.write_all(report.rendered.as_bytes())),
        Format::Short => text::write_short(out, reports, lang),
        Format::Json => json::write(out, reports, lang),
        Format::Sarif => sarif::write(out, reports, lang),
    }
}

fn list_rules(out: &mut dyn Write, lang: Lang) -> io::Result<()> {
    RULES.iter().try_for_each(|rule| {
        let languages =
            rule.languages.iter().map(|language| language.extension()).collect::<Vec<_>>().join(",");
        let title = lang.text(&format!("rule-{}-title", rule.id));
        writeln!(out, "{:<30} {:<8} {languages:<8} {title}", rule.id, json::severity(rule.severity))
    })
}

/// Writes through a buffer.
fn print(out: &mut dyn Write, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(64 << 10, out);
    write(&mut out)?;
    out.flush()
}

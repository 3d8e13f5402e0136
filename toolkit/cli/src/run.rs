//! `txlab run`: one program on the training base.

use anyhow::{Context, anyhow};
use std::{
    fs::File,
    io::{self, BufWriter, Read, Write},
    path::{Path, PathBuf},
    process::ExitCode,
};
use txlab_base::{Language, Message};
use txlab_catalogue::Lang;
use txlab_explore::{
    setup::{Client, Setup, Source},
    world::{Facts, Halt, HaltKind, Place, Status},
};
use txlab_grader::Engine;
use txlab_onec as onec;

const MAX_FILE_BYTES: u64 = 4 << 20;
const CLIENT: &str = "A";

#[derive(Debug, clap::Args)]
pub struct Args {
    /// A 1C module (.bsl, .os) or a PHP script; `-` is standard input
    file: PathBuf,
    /// A TOML file of settings and tables to add to the training base
    #[arg(long, value_name = "FILE")]
    base: Option<PathBuf>,
    /// Print each step of the run, not only the program's output
    #[arg(long)]
    steps: bool,
}

pub fn run(args: Args, lang: Lang) -> anyhow::Result<ExitCode> {
    let code = read(&args.file, lang)?;
    let mut setup = training_setup(language_of(&args.file, &code, lang)?, code, lang)?;
    if let Some(path) = &args.base {
        let added: toml::Table = read(path, lang)?.parse().with_context(|| path.display().to_string())?;
        merge(&mut setup.base, serde_json::to_value(added)?);
    }
    let (facts, halt) = execute(&setup);

    let mut out = BufWriter::new(crate::output::stdout());
    match args.steps {
        true => crate::grade::print_steps(&mut out, &setup, &[], true, lang),
        false => facts.output.iter().try_for_each(|line| writeln!(out, "{line}")),
    }?;
    out.flush()?;

    let at = |place: &Option<Place>| match place {
        Some(Place { source, line }) if source == CLIENT => format!("{}:{line}", args.file.display()),
        Some(Place { source, line }) => format!("{source}:{line}"),
        None => args.file.display().to_string(),
    };
    if let Some(halt) = halt {
        let base = args.base.as_ref().filter(|_| halt.kind == HaltKind::Setup && halt.place.is_none());
        let place = base.map_or_else(|| at(&halt.place), |path| path.display().to_string());
        return Err(anyhow!("{place}: {}", lang.say(&halt.message)));
    }
    if facts.left_open {
        eprintln!("{}: {}", at(&None), lang.text("vm-cli-left-open"));
    }
    let Some(error) = facts.error else { return Ok(ExitCode::SUCCESS) };
    eprintln!(
        "{}: {}",
        at(&error.place),
        lang.say(&Message::new("vm-cli-uncaught").with("text", error.text))
    );
    Ok(ExitCode::FAILURE)
}

fn read(path: &Path, lang: Lang) -> anyhow::Result<String> {
    let text = || {
        let source: Box<dyn Read> =
            if path == Path::new("-") { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
        let mut bytes = Vec::new();
        source.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)?;
        if bytes.len() as u64 > MAX_FILE_BYTES {
            return Err(anyhow!(
                lang.say(&Message::new("vm-cli-too-large").with("limit", MAX_FILE_BYTES >> 20))
            ));
        }
        txlab_course::clean_text(&bytes).map_err(|message| anyhow!(lang.say(&message)))
    };
    text().with_context(|| path.display().to_string())
}

fn language_of(path: &Path, code: &str, lang: Lang) -> anyhow::Result<Language> {
    match path.extension().and_then(|extension| Language::from_extension(extension.to_str()?)) {
        Some(Language::Sql) => Err(anyhow!("{}: {}", path.display(), lang.text("vm-cli-not-sql"))),
        Some(language) => Ok(language),
        None if code.trim_start().starts_with("<?") => Ok(Language::Php),
        None => Ok(Language::Bsl),
    }
}

/// Bitrix's training tables are what its base has by default.
fn training_setup(language: Language, code: String, lang: Lang) -> anyhow::Result<Setup> {
    let clients = vec![Client { name: CLIENT.into(), code, ..Client::default() }];
    let mut setup =
        Setup { language, base: serde_json::json!({}), sources: Vec::new(), prepare: String::new(), clients };
    for &(name, text) in onec::TRAINING_BASE.iter().filter(|_| language == Language::Bsl) {
        match name.strip_suffix(".bsl") {
            Some(owner) => {
                setup.sources.push(Source { name: name.into(), text: text.into(), owner: Some(owner.into()) })
            }
            None => {
                setup.base = toml::from_str(text)?;
                setup.base["locale"] = lang.code().into();
            }
        }
    }
    Ok(setup)
}

fn merge(base: &mut serde_json::Value, added: serde_json::Value) {
    match added {
        serde_json::Value::Object(entries) if base.is_object() => {
            entries.into_iter().for_each(|(key, value)| merge(&mut base[key], value));
        }
        value => *base = value,
    }
}

/// The machine's own budget ends a program that does not.
fn execute(setup: &Setup) -> (Facts, Option<Halt>) {
    let mut world = match Engine::FULL.start(setup) {
        Ok(world) => world,
        Err(halt) => return (Facts::default(), Some(halt)),
    };
    let mut halt = None;
    while halt.is_none() && matches!(world.status(0), Status::Ready { .. }) {
        halt = world.step(0, false, None).err();
    }
    (world.facts(0), halt)
}

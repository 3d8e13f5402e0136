//! Builds what the browser loads (the engine as WASM, the scripts, the style sheet) and embeds it.
//!
//! `TXLAB_WASM` chooses how: see `docs/browser.md`.

#[path = "build/bundle.rs"]
mod bundle;
#[path = "build/embed.rs"]
mod embed;
#[path = "build/wasm.rs"]
mod wasm;

use std::{
    env,
    error::Error,
    fs,
    path::{Path, PathBuf},
    process::Command,
};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// A tool that this machine lacks. Unlike a failed compilation, it leaves a working product.
struct Missing(String);

enum Mode {
    /// Falls back to plain forms when a tool is missing.
    Auto,
    Require,
    Skip,
    /// Takes the modules that an earlier build left in this folder.
    Reuse(PathBuf),
}

struct Build {
    root: PathBuf,
    /// Outlives `OUT_DIR`, which changes with every change of dependencies.
    cache: PathBuf,
    assets: PathBuf,
    /// Spend minutes on making the modules and scripts small. Only a fully optimised build does.
    tuned: bool,
}

fn main() -> Result<()> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let profile = out.ancestors().find(|folder| folder.ends_with("build")).and_then(Path::parent);
    let build = Build {
        root: Path::new(&env::var("CARGO_MANIFEST_DIR")?).parent().ok_or("no workspace")?.to_owned(),
        cache: profile.unwrap_or(&out).join("browser"),
        assets: out.join("assets"),
        tuned: !matches!(env::var("OPT_LEVEL")?.as_str(), "0" | "1"),
    };
    println!("cargo::rerun-if-env-changed=TXLAB_WASM");
    println!("cargo::rerun-if-changed=migrations");
    build.watch(&["static/css", "static/files"]);
    recreate(&build.assets)?;

    let mode = mode()?;
    if let Some(Missing(what)) = build_for_browser(&build, &mode)? {
        let notice = format!(
            "built without the in-browser engine ({what}): answers are graded on the server, through \
             plain forms. To mend it, run `scripts/setup` in txlab's sources and build again"
        );
        match mode {
            Mode::Require => return Err(notice.into()),
            Mode::Skip => {}
            Mode::Auto | Mode::Reuse(_) => println!("cargo::warning={notice}"),
        }
        println!("cargo::rustc-env=TXLAB_MISSING_ENGINE={notice}");
        bundle::plain(&build)?;
    }
    embed::write_index(&build.assets, &out.join("assets.rs"))
}

fn mode() -> Result<Mode> {
    Ok(match env::var("TXLAB_WASM").unwrap_or_default().as_str() {
        "" => Mode::Auto,
        "require" => Mode::Require,
        "skip" => Mode::Skip,
        path if Path::new(path).is_absolute() && Path::new(path).is_dir() => Mode::Reuse(path.into()),
        other => {
            let choices = "`require`, `skip` or the absolute path of a folder of built modules";
            return Err(format!("TXLAB_WASM is `{other}`, but must be {choices}").into());
        }
    })
}

fn build_for_browser(build: &Build, mode: &Mode) -> Result<Option<Missing>> {
    if let Mode::Skip = mode {
        return Ok(Some(Missing("TXLAB_WASM is `skip`".into())));
    }
    let packages = match bundle::packages(build)? {
        Ok(packages) => packages,
        Err(missing) => return Ok(Some(missing)),
    };
    let modules = match mode {
        Mode::Reuse(folder) => {
            println!("cargo::rerun-if-changed={}", folder.display());
            folder.clone()
        }
        _ => match wasm::Toolchain::find() {
            Ok(toolchain) => toolchain.build_modules(build, &packages)?,
            Err(missing) => return Ok(Some(missing)),
        },
    };
    bundle::full(build, &packages, &modules)?;
    Ok(None)
}

impl Build {
    fn watch(&self, paths: &[&str]) {
        for path in paths {
            println!("cargo::rerun-if-changed={}", self.root.join(path).display());
        }
    }
}

fn recreate(folder: &Path) -> Result<()> {
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    Ok(fs::create_dir_all(folder)?)
}

/// Runs a tool. Its output goes to standard error, since cargo reads ours as instructions.
fn run(command: &mut Command) -> Result<()> {
    let program = command.get_program().to_string_lossy().into_owned();
    let status = command.stdout(std::io::stderr()).status().map_err(|error| format!("{program}: {error}"))?;
    if status.success() { Ok(()) } else { Err(format!("{program} failed: {status}").into()) }
}

/// What a tool prints, or `None` if it is absent or fails.
fn ask(command: &mut Command) -> Option<String> {
    let output = command.output().ok().filter(|output| output.status.success())?;
    Some(String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

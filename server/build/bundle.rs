//! Makes the files that pages link to, each named after its content.

use crate::{
    Build, Missing, Result, ask,
    embed::{content_hash, files_in},
    run,
};
use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

const NPM: &str = if cfg!(windows) { "npm.cmd" } else { "npm" };
const MANIFESTS: [&str; 3] = ["package.json", "package-lock.json", ".npmrc"];

/// The folder whose `node_modules` matches the lock file: the sources' own, or else one in the cache,
/// since a build may not write to its sources.
pub fn packages(build: &Build) -> Result<std::result::Result<PathBuf, Missing>> {
    build.watch(&MANIFESTS);
    if ask(Command::new("node").arg("--version")).is_none() {
        return Ok(Err(Missing("Node.js is not installed".into())));
    }
    let modified = |path: PathBuf| fs::metadata(path).and_then(|file| file.modified()).ok();
    let locked = modified(build.root.join("package-lock.json"));
    let is_current = |folder: &Path| modified(folder.join("node_modules/.package-lock.json")) >= locked;
    if is_current(&build.root) {
        return Ok(Ok(build.root.clone()));
    }
    let folder = build.cache.join("packages");
    if !is_current(&folder) {
        fs::create_dir_all(&folder)?;
        for name in MANIFESTS {
            fs::write(folder.join(name), fs::read(build.root.join(name))?)?;
        }
        if let Err(error) = run(Command::new(NPM).args(["ci", "--omit=dev"]).current_dir(&folder)) {
            return Ok(Err(Missing(format!("the npm packages could not be installed: {error}"))));
        }
    }
    Ok(Ok(folder))
}

pub fn full(build: &Build, packages: &Path, modules: &Path) -> Result<()> {
    build.watch(&["static", "locales"]);
    run(Command::new("node")
        .arg(build.root.join("static/bundle.mjs"))
        .args(build.tuned.then_some("--release"))
        .arg("--packages")
        .arg(packages)
        .arg("--modules")
        .arg(modules)
        .arg("--out")
        .arg(&build.assets))
}

/// What pages with no script need, made without Node.js.
pub fn plain(build: &Build) -> Result<()> {
    let mut sheet = Vec::new();
    for folder in ["static/css", "static/css/widgets"] {
        for file in files_in(&build.root.join(folder))? {
            sheet.extend(fs::read(file)?);
        }
    }
    write_hashed(build, "app.css", &sheet)?;
    for file in files_in(&build.root.join("static/files"))? {
        write_hashed(build, &file.file_name().unwrap_or_default().to_string_lossy(), &fs::read(&file)?)?;
    }
    Ok(())
}

fn write_hashed(build: &Build, name: &str, content: &[u8]) -> Result<()> {
    let (stem, extension) = name.rsplit_once('.').ok_or_else(|| format!("{name} has no extension"))?;
    Ok(fs::write(build.assets.join(format!("{stem}.{}.{extension}", content_hash(content))), content)?)
}

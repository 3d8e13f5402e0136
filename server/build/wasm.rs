//! Compiles the engine to WASM and generates its bindings.

use crate::{Build, Missing, Result, ask, embed::content_hash, recreate, run};
use std::{
    env, fs,
    path::{Path, PathBuf},
    process::Command,
};
use wasm_bindgen_cli_support::Bindgen;

const TARGET: &str = "wasm32-unknown-unknown";
const DEBIAN_RUSTC: &str = "/usr/bin/rustc";

/// A module's name and the features of `txlab-wasm` in it.
type Module = (&'static str, &'static str);
const TUNED_MODULES: &[Module] = &[("bsl", "bsl"), ("sql", "sql"), ("php", "php")];
const QUICK_MODULES: &[Module] = &[("all", "bsl,sql,php")];

/// The parsers recurse to a depth of 200, which the default of 1 MiB does not hold.
const STACK_SIZE: &str = "-Clink-arg=-zstack-size=8388608";

pub enum Toolchain {
    /// The compiler that builds the server has the target's standard library.
    Own,
    /// Debian's compiler, which builds the standard library from its sources.
    Debian { linker: PathBuf },
}

impl Toolchain {
    pub fn find() -> std::result::Result<Self, Missing> {
        let own = own_rustc();
        let print = |rustc: &str, what: &[&str]| ask(Command::new(rustc).arg("--print").args(what));
        if print(&own, &["target-libdir", "--target", TARGET]).is_some_and(|path| Path::new(&path).is_dir()) {
            return Ok(Self::Own);
        }
        let in_sysroot = |rustc: &str, path: &str| {
            Some(Path::new(&print(rustc, &["sysroot"])?).join(path)).filter(|path| path.exists())
        };
        let host = env::var("HOST").unwrap_or_default();
        let linker = in_sysroot(&own, &format!("lib/rustlib/{host}/bin/rust-lld"))
            .or_else(|| ask(Command::new("wasm-ld").arg("--version")).map(|_| "wasm-ld".into()));
        let sources = in_sysroot(DEBIAN_RUSTC, "lib/rustlib/src/rust/library/std");
        match (linker, sources) {
            (Some(linker), Some(_)) if Path::new("/usr/bin/cargo").exists() => Ok(Self::Debian { linker }),
            _ => Err(Missing(format!("Rust has no {TARGET} target"))),
        }
    }

    /// Returns a folder with a subfolder per module, each holding `engine.js` and `engine_bg.wasm`.
    pub fn build_modules(&self, build: &Build, packages: &Path) -> Result<PathBuf> {
        build.watch(&["engine", "wasm-checker", "Cargo.toml", "Cargo.lock"]);
        let (profile, modules) =
            if build.tuned { ("wasm", TUNED_MODULES) } else { ("wasm-quick", QUICK_MODULES) };
        let target = build.cache.join("target");
        let folder = build.cache.join("modules");
        for (name, features) in modules {
            run(self
                .cargo_build()
                .current_dir(&build.root)
                .args(["--locked", "--package", "txlab-wasm", "--target", TARGET, "--profile", profile])
                .args(["--no-default-features", "--features", features, "--target-dir"])
                .arg(&target))?;
            let compiled = target.join(TARGET).join(profile).join("txlab_wasm.wasm");
            finish(&compiled, &folder.join(name), build.tuned.then_some(packages))?;
        }
        Ok(folder)
    }

    fn cargo_build(&self) -> Command {
        let mut cargo = match self {
            Self::Own => Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into())),
            Self::Debian { .. } => Command::new("/usr/bin/cargo"),
        };
        // The outer build's wrappers and flags are for the server's target.
        cargo.arg("build").env_remove("RUSTC_WORKSPACE_WRAPPER").env("CARGO_ENCODED_RUSTFLAGS", STACK_SIZE);
        // A shared build directory is locked by the cargo that runs this script.
        cargo.env_remove("CARGO_BUILD_BUILD_DIR");
        if let Self::Debian { linker } = self {
            cargo
                .arg("-Zbuild-std=std,panic_abort")
                .env("RUSTC", DEBIAN_RUSTC)
                .env("RUSTC_BOOTSTRAP", "1")
                .env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", linker);
        }
        cargo
    }
}

fn own_rustc() -> String {
    env::var("RUSTC").unwrap_or_else(|_| "rustc".into())
}

/// Generates the bindings, and shrinks the module when given the npm packages that hold `wasm-opt`.
fn finish(compiled: &Path, folder: &Path, packages: Option<&Path>) -> Result<()> {
    let stamp = folder.join("source-hash");
    let hash = content_hash(&fs::read(compiled)?);
    if fs::read_to_string(&stamp).is_ok_and(|last| last == hash) {
        return Ok(());
    }
    recreate(folder)?;
    Bindgen::new()
        .input_path(compiled)
        .out_name("engine")
        .web(true)?
        .omit_default_module_path(true)
        .remove_name_section(true)
        .remove_producers_section(true)
        .generate(folder)?;
    if let Some(packages) = packages {
        let module = folder.join("engine_bg.wasm");
        let wasm_opt = packages.join("node_modules/binaryen/bin/wasm-opt");
        // Inlining every function that has one caller makes giants, which a browser is slow to optimise.
        let options = ["-O2", "--one-caller-inline-max-function-size", "60"];
        run(Command::new("node").arg(wasm_opt).args(options).arg(&module).arg("-o").arg(&module))?;
    }
    Ok(fs::write(stamp, hash)?)
}

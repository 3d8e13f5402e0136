//! The built files, by name.

use std::{collections::HashMap, env, fs, io, path::Path, sync::LazyLock};

type File = (&'static str, &'static [u8]);

static EMBEDDED: &[File] = include!(concat!(env!("OUT_DIR"), "/assets.rs"));

pub static FILES: LazyLock<Files> = LazyLock::new(|| Files::new(&from_disk().unwrap_or(EMBEDDED.to_vec())));

pub struct Files {
    contents: HashMap<&'static str, &'static [u8]>,
    urls: HashMap<String, String>,
}

impl Files {
    fn new(files: &[File]) -> Self {
        let url = |(name, _): &File| {
            let (rest, extension) = name.rsplit_once('.')?;
            let (stem, _hash) = rest.rsplit_once('.')?;
            Some((format!("{stem}.{extension}"), format!("/assets/{name}")))
        };
        Self { contents: files.iter().copied().collect(), urls: files.iter().filter_map(url).collect() }
    }

    pub fn content(&self, hashed_name: &str) -> Option<&'static [u8]> {
        self.contents.get(hashed_name).copied()
    }

    pub fn url(&self, name: &str) -> Option<&str> {
        self.urls.get(name).map(String::as_str)
    }
}

/// A debug build serves the folder in `TXLAB_ASSETS`, so that a changed script needs no compilation.
fn from_disk() -> Option<Vec<File>> {
    let folder = env::var_os("TXLAB_ASSETS").filter(|folder| cfg!(debug_assertions) && !folder.is_empty())?;
    read_folder(Path::new(&folder))
        .inspect_err(|error| tracing::warn!(%error, "cannot read TXLAB_ASSETS; serving the embedded files"))
        .ok()
}

fn read_folder(folder: &Path) -> io::Result<Vec<File>> {
    let read = |entry: io::Result<fs::DirEntry>| -> io::Result<File> {
        let entry = entry?;
        Ok((entry.file_name().to_string_lossy().into_owned().leak(), fs::read(entry.path())?.leak()))
    };
    fs::read_dir(folder)?.map(read).collect()
}

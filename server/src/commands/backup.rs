//! `txlab backup` and `txlab restore`

use crate::{
    clock,
    config::DataDir,
    db::{self, Depth},
};
use anyhow::{Context, ensure};
use sqlx::{Connection, SqliteConnection};
use std::{
    fs,
    path::{Path, PathBuf},
};
use tempfile::NamedTempFile;

#[derive(clap::Args)]
pub struct Arguments {
    /// The backup file
    file: PathBuf,

    #[command(flatten)]
    data: DataDir,
}

pub async fn backup(Arguments { file, data }: Arguments) -> anyhow::Result<()> {
    ensure!(!file.exists(), "{} already exists; name a new file", file.display());
    let source = db::open_sound(&data.existing_database()?, Depth::Whole).await;
    let mut source = source.map_err(db::with_cure).context("no backup was made")?;
    let copy =
        copy_beside(&mut source, &file).await.with_context(|| format!("cannot write {}", file.display()))?;
    copy.persist_noclobber(&file).with_context(|| format!("cannot write {}", file.display()))?;
    println!("Backed up to {}", file.display());
    Ok(source.close().await?)
}

pub async fn restore(Arguments { file, data }: Arguments) -> anyhow::Result<()> {
    ensure!(file.is_file(), "there is no file {}", file.display());
    let mut source = check(&file).await.context("nothing was restored, so try another backup")?;
    let _lock = data.lock()?;
    let database = data.database();
    let copy = copy_beside(&mut source, &database).await.context("cannot copy the backup")?;
    source.close().await?;

    // The old database may be the damaged one, so it is moved aside unopened, with its WAL.
    let aside = data.path.join(format!("replaced-{}.db", clock::now_millis()));
    let had_one = database.exists();
    for suffix in ["", "-wal", "-shm"] {
        let [from, to] = [&database, &aside].map(|path| {
            let mut name = path.clone().into_os_string();
            name.push(suffix);
            PathBuf::from(name)
        });
        if from.exists() {
            fs::rename(&from, to).with_context(|| format!("cannot move {}", from.display()))?;
        }
    }
    copy.persist(&database).with_context(|| format!("cannot write {}", database.display()))?;
    println!("Restored from {}", file.display());
    if had_one {
        println!("The database that it replaced is kept as {}", aside.display());
    }
    Ok(())
}

async fn check(backup: &Path) -> anyhow::Result<SqliteConnection> {
    let mut connection = db::open_sound(backup, Depth::Whole).await?;
    ensure!(
        db::has_table(&mut connection, "attempts").await?,
        "{} is not a txlab database",
        backup.display()
    );
    db::refuse_newer(&mut connection, backup).await?;
    Ok(connection)
}

/// A consistent copy in the target's folder. It vanishes unless it is kept, so no half-written file remains.
async fn copy_beside(source: &mut SqliteConnection, target: &Path) -> anyhow::Result<NamedTempFile> {
    let target = std::path::absolute(target)?;
    let copy = NamedTempFile::with_prefix_in(".txlab-", target.parent().context("it names no file")?)?;
    let path = copy.path().to_str().context("its path is not UTF-8")?;
    sqlx::query("VACUUM INTO ?").bind(path).execute(source).await?;
    copy.as_file().sync_all()?;
    Ok(copy)
}

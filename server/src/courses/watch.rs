//! Reloads the course when the `--lessons` folder changes.

use crate::App;
use anyhow::Context;
use notify::{Event, EventKind, RecursiveMode, Watcher};
use std::time::Duration;
use tokio::{sync::mpsc, time::timeout};

/// An editor or `git pull` writes several files; the reload waits until they have been still this long.
const QUIET: Duration = Duration::from_millis(200);

pub fn watch(app: &App) -> anyhow::Result<()> {
    let Some(folder) = app.config.lessons.clone() else { return Ok(()) };
    let (changed, mut changes) = mpsc::channel(1);
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
        // The reload itself reads the files, which must not set off another.
        if !event.is_ok_and(|event| matches!(event.kind, EventKind::Access(_))) {
            let _ = changed.try_send(());
        }
    })?;
    watcher
        .watch(&folder, RecursiveMode::Recursive)
        .with_context(|| format!("cannot watch {}", folder.display()))?;
    let app = app.clone();
    tokio::spawn(async move {
        while changes.recv().await.is_some() {
            while let Ok(Some(())) = timeout(QUIET, changes.recv()).await {}
            // A folder that was replaced whole has lost its watch. One that is missing is reported by the reload.
            let _ = watcher.unwatch(&folder);
            let mut lost = watcher.watch(&folder, RecursiveMode::Recursive).is_err();
            reload(&app).await;
            while lost {
                tokio::time::sleep(Duration::from_secs(1)).await;
                lost = watcher.watch(&folder, RecursiveMode::Recursive).is_err();
                if !lost {
                    reload(&app).await;
                }
            }
        }
    });
    Ok(())
}

async fn reload(app: &App) {
    if let Err(error) = super::reload(app).await {
        tracing::error!(%error, "cannot reload the course");
    }
}

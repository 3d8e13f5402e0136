//! `txlab serve`

use crate::{
    App,
    accounts::links,
    assets,
    config::{Config, LogFormat},
    connections, courses, housekeeping, settings, web,
};
use anyhow::Context;
use std::{
    io::{IsTerminal, Write},
    net::Ipv4Addr,
};
use tokio::net::TcpListener;
use tracing_subscriber::EnvFilter;

pub async fn serve(config: Config) -> anyhow::Result<()> {
    start_logging(config.log_format);
    let _lock = config.data.lock()?;
    let listener = TcpListener::bind(&config.listen).await.with_context(|| {
        format!("cannot listen on {}; choose another address with --listen", config.listen)
    })?;
    let mut address = listener.local_addr()?;
    if address.ip().is_unspecified() {
        address.set_ip(Ipv4Addr::LOCALHOST.into());
    }
    let app = App::open(config).await?;
    courses::watch(&app)?;
    if let Some(notice) = assets::missing_engine_notice() {
        tracing::warn!("{notice}");
    }
    let signal = stop_signal()?;

    let url = app.config.public_url.clone().unwrap_or_else(|| format!("http://{address}"));
    announce(&app, &url).await;
    tokio::spawn(housekeeping::keep(app.clone()));
    let checking = tokio::spawn(app.db.clone().finish_check());

    connections::serve(listener, web::router(&app)?, &app.config, signal).await;
    checking.abort();
    app.db.close().await;
    Ok(())
}

/// A full disk must not stop the start, since lessons can still be read.
async fn announce(app: &App, url: &str) {
    let prepared = async {
        settings::set(&app.db, settings::URL, url).await?;
        links::for_first_admin(&app.db).await
    };
    let mut lines = format!("txlab is at {url}\n");
    match prepared.await {
        Ok(Some(path)) => {
            lines += &format!("To become its administrator, open this link once: {url}{path}\n")
        }
        Ok(None) => {}
        Err(error) => tracing::error!(%error, "cannot write to the database"),
    }
    let _ = std::io::stdout().write_all(lines.as_bytes());
    tracing::info!(url, version = env!("CARGO_PKG_VERSION"), "started");
}

fn start_logging(format: LogFormat) {
    let filter = EnvFilter::try_from_env("TXLAB_LOG").unwrap_or_else(|_| EnvFilter::new("warn,txlab=info"));
    // A log on a full disk must not take the server down with it.
    let log = tracing_subscriber::fmt()
        .with_env_filter(filter)
        .with_writer(std::io::stderr)
        .log_internal_errors(false);
    match format {
        LogFormat::Text => log.with_ansi(std::io::stderr().is_terminal()).with_target(false).init(),
        LogFormat::Json => log.json().flatten_event(true).init(),
    }
}

/// Listens from the moment it is called, so a signal that follows the announcement is never missed.
#[cfg(unix)]
fn stop_signal() -> std::io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let (mut interrupt, mut terminate) = (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}

#[cfg(not(unix))]
fn stop_signal() -> std::io::Result<impl Future<Output = ()>> {
    Ok(async { drop(tokio::signal::ctrl_c().await) })
}

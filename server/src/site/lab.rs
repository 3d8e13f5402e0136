//! The isolation lab, under the table of anomalies that the simulator itself fills in.

use super::html::script_json;
use crate::{App, Error, Result, Visitor, page, web::escape_query};
use askama::Template;
use axum::{extract::State, response::Html};
use tokio::sync::OnceCell;
use txlab_catalogue::Lang;
use txlab_sim::sql::{Anomaly, Cell, Engine, Isolation, Observed, anomalies};

/// The anomalies and their JSON. They depend on the engine alone, so they are played once.
static PLAYED: OnceCell<(Vec<Anomaly>, String)> = OnceCell::const_new();

#[derive(Template)]
#[template(path = "site/lab.html")]
struct Lab<'a> {
    v: &'a Visitor,
    anomalies: &'a [Anomaly],
    json: &'a str,
}

impl Lab<'_> {
    fn url(&self, anomaly: &Anomaly, cell: &Cell) -> String {
        let [engine, level] = [serde_json::json!(cell.engine), serde_json::json!(cell.isolation)]
            .map(|name| escape_query(name.as_str().unwrap_or_default()));
        format!("/lab?anomaly={}&engine={engine}&level={level}#lab", anomaly.id)
    }

    fn tone(&self, cell: &Cell) -> &'static str {
        match cell.observed {
            Observed::Anomaly => "bad",
            Observed::Prevented => "good",
            Observed::Waits | Observed::Fails | Observed::Deadlock => "warn",
        }
    }
}

pub async fn show(State(app): State<App>, v: Visitor) -> Result<Html<String>> {
    let play = async || {
        let played = app.engine.run(anomalies).await?;
        let played = played.map_err(|halt| Error::internal(anyhow::anyhow!(Lang::En.say(&halt.message))))?;
        let json = script_json(&played);
        Ok::<_, Error>((played, json))
    };
    let (anomalies, json) = PLAYED.get_or_try_init(play).await?;
    page(&Lab { v: &v, anomalies, json })
}

//! A student and their instructor, on a course that is edited under them.

use crate::{
    folder::Folder,
    support::{Client, Reply, TestApp, eventually},
};
use serde_json::{Value, json};
use txlab::accounts::token;
use txlab_catalogue::Lang;

pub fn file(exercise: &str, name: &str) -> String {
    let folder = if exercise.contains("exam") { "exam" } else { "01-mini-transfer" };
    format!("mini/{folder}/{exercise}/{name}")
}

pub fn toml(exercise: &str) -> String {
    file(exercise, "exercise.toml")
}

pub struct Class {
    pub folder: Folder,
    pub site: TestApp,
    pub leader: Client,
    pub student: Client,
}

impl Class {
    pub async fn on(folder: Folder) -> Self {
        let site = folder.serve().await;
        let (leader, student) = (site.instructor().await, site.student().await);
        leader.lead("Group", &[&student]).await;
        Self { folder, site, leader, student }
    }

    /// Serves the edited folder after a restart, so that nothing is remembered but by the database.
    pub async fn restart(self) -> Self {
        let site = self.folder.serve_on(self.site.into_data()).await;
        Self { leader: site.instructor().await, student: site.student().await, site, folder: self.folder }
    }

    /// Exchanges an exercise's first and last table of this name.
    pub fn reorder(&self, exercise: &str, table: &str) {
        let text = std::fs::read_to_string(self.folder.path(&toml(exercise))).unwrap();
        let tables: Vec<_> = text.split(&format!("[[{table}]]\n")).skip(1).map(str::trim).collect();
        self.folder.swap(&toml(exercise), tables[0], tables[tables.len() - 1]);
    }

    pub fn version(&self, exercise: &str) -> String {
        self.site.app.course().all_exercises().find(|each| each.id == exercise).unwrap().version.clone()
    }

    pub fn solution(&self, exercise: &str) -> Value {
        json!(self.site.app.course().exercise(exercise).unwrap().1.editions.get(Lang::En).solution())
    }

    /// From a page that was loaded at this version.
    pub async fn send(&self, exercise: &str, version: &str, answer: &Value) -> Value {
        let attempt = json!({ "id": token::new(), "exercise": exercise, "version": version, "lang": "en", "answer": answer });
        self.student.post_json("/api/attempts", attempt).await.expect(200).json()
    }

    pub async fn save_draft(&self, exercise: &str, version: &str, answer: &Value) {
        let draft = json!({ "version": version, "lang": "en", "answer": answer });
        self.student.put_json(&format!("/api/exercises/{exercise}/draft"), draft).await.expect(200);
    }

    pub async fn draft(&self, exercise: &str) -> Value {
        self.student.get(&format!("/api/exercises/{exercise}/draft")).await.json()["draft"]["answer"].take()
    }

    pub async fn attempts(&self, exercise: &str) -> Reply {
        self.leader.get(&format!("/people/{}/exercises/{exercise}", self.student.id)).await.expect(200)
    }

    /// How many answers were regraded, came to pass, came to fail, and were left as they were.
    pub async fn regrade(&self, exercise: &str) -> [u32; 4] {
        regrade(&self.leader, exercise).await
    }
}

pub async fn regrade(leader: &Client, exercise: &str) -> [u32; 4] {
    let path = leader.post(&format!("/regrade/{exercise}"), &[]).await.location();
    eventually(async || leader.get(&path).await.text.contains("is finished")).await;
    let page = leader.get(&path).await;
    ["Regraded", "Now pass", "Now fail", "Could not be judged"]
        .map(|name| page.between(&format!("{name}</dt><dd>"), "<").parse().unwrap())
}

//! A database file that is damaged, empty, missing or someone else's.

use super::process::{Server, open, refusal, stored_attempts, success, txlab};
use crate::support::eventually;
use sqlx::Connection;
use std::{fs, path::Path};
use tempfile::TempDir;

const PAGE: usize = 4096;

/// A copy of a site's database, in one file, that holds the attempt `kept`.
async fn backup_of_a_site(folder: &Path) -> std::path::PathBuf {
    let (data, backup) = (folder.join("first"), folder.join("backup.db"));
    Server::start(&data).site.attempt("kept", "").await.unwrap();
    success(txlab(&data, &["backup", backup.to_str().unwrap()]));
    backup
}

/// With a table overwritten that no start reads.
async fn with_a_ruined_page(file: &Path) -> Vec<u8> {
    let mut connection = open(file).await;
    let query = sqlx::query_scalar("SELECT rootpage FROM sqlite_schema WHERE name = 'attempts'");
    let page: u32 = query.fetch_one(&mut connection).await.unwrap();
    connection.close().await.unwrap();
    let mut bytes = fs::read(file).unwrap();
    bytes[(page as usize - 1) * PAGE..][..PAGE].fill(0xAA);
    bytes
}

async fn made_by(statement: &'static str, file: &Path) -> Vec<u8> {
    fs::write(file, "").unwrap();
    let mut connection = open(file).await;
    sqlx::query(statement).execute(&mut connection).await.unwrap();
    connection.close().await.unwrap();
    fs::read(file).unwrap()
}

#[tokio::test]
async fn every_command_names_the_cause_and_the_cure_and_the_cure_works() {
    let folder = TempDir::new().unwrap();
    let (backup, scratch) = (backup_of_a_site(folder.path()).await, folder.path().join("scratch.db"));
    let sound = fs::read(&backup).unwrap();
    let flawed = [
        (Vec::new(), "is empty"),
        (made_by("PRAGMA user_version = 1", &scratch).await, "is empty"),
        (made_by("CREATE TABLE invoices (id)", &scratch).await, "is not a txlab database"),
        (vec![0; sound.len()], "is damaged"),
        (sound[..sound.len() / 2].to_vec(), "is damaged"),
        (with_a_ruined_page(&backup).await, "is damaged"),
    ];
    for (content, cause) in flawed {
        let (data, copy) = (TempDir::new().unwrap(), folder.path().join("copy.db"));
        let database = data.path().join("txlab.db");
        fs::write(&database, &content).unwrap();
        let commands: [&[&str]; 3] = [
            &["serve", "--listen", "127.0.0.1:0"],
            &["backup", copy.to_str().unwrap()],
            &["recover", "boss"],
        ];
        for command in commands {
            let said = refusal(txlab(data.path(), command));
            assert!(said.contains(&format!("{} {cause}", database.display())), "{command:?}: {said}");
            assert!(said.contains("txlab restore") && !said.contains("copy.db"), "{command:?}: {said}");
        }
        assert!(!copy.exists() && fs::read(&database).unwrap() == content);

        fs::write(&scratch, &content).unwrap();
        let said = refusal(txlab(data.path(), &["restore", scratch.to_str().unwrap()]));
        assert!(said.contains(&format!("scratch.db {cause}")), "{said}");
        success(txlab(data.path(), &["restore", backup.to_str().unwrap()]));
        assert_eq!(stored_attempts(&database).await, ["kept"]);
    }
}

#[tokio::test]
async fn a_log_that_has_lost_its_database_is_kept() {
    let data = TempDir::new().unwrap();
    let (database, log) = (data.path().join("txlab.db"), data.path().join("txlab.db-wal"));
    Server::start(data.path()).site.attempt("kept", "").await.unwrap();
    let (logged, serve) = (fs::read(&log).unwrap(), ["serve", "--listen", "127.0.0.1:0"]);
    fs::write(&database, "").unwrap();
    assert!(refusal(txlab(data.path(), &serve)).contains("is empty"));
    fs::remove_file(&database).unwrap();
    assert!(refusal(txlab(data.path(), &serve)).contains("is missing"));
    assert!(fs::read(&log).unwrap() == logged);
}

#[tokio::test]
async fn a_first_start_that_was_cut_short_leaves_nothing_in_the_way() {
    let data = TempDir::new().unwrap();
    fs::write(data.path().join("txlab.db.new"), "half of a database").unwrap();
    assert_eq!(Server::start(data.path()).site.attempt("first", "").await.unwrap().status(), 200);
}

#[tokio::test]
async fn damage_in_a_file_too_large_to_check_at_once_is_found_while_it_is_served() {
    let (folder, data) = (TempDir::new().unwrap(), TempDir::new().unwrap());
    let backup = backup_of_a_site(folder.path()).await;
    let mut connection = open(&backup).await;
    sqlx::query("CREATE TABLE padding AS SELECT zeroblob(34000000)").execute(&mut connection).await.unwrap();
    connection.close().await.unwrap();
    fs::write(data.path().join("txlab.db"), with_a_ruined_page(&backup).await).unwrap();

    let server = Server::start(data.path());
    let readiness = || server.site.http.get(format!("{}/readyz", server.site.url)).send();
    eventually(async || readiness().await.unwrap().text().await.unwrap().contains("damaged")).await;
    let refused = server.site.attempt("next", "").await.unwrap();
    assert!(refused.text().await.unwrap().contains("server-database-damaged"));
}

//! Walks every route as each role. The routes are read from the source, so a new one must be listed here.

use crate::support::{Client, Reply, TestApp};
use axum::http::Method;
use serde_json::json;
use std::{collections::BTreeSet, fs, path::Path};
use txlab::Role;

/// Who may use a route. The objects in the paths belong to one student, `owner`, and to their group.
#[derive(Clone, Copy, PartialEq)]
enum Who {
    Anyone,
    /// Anyone, even when the site is by invitation.
    Outsiders,
    SignedIn,
    /// The owner, their instructor and administrators.
    Viewers,
    /// The instructor of the owner's group, and administrators.
    Leaders,
    Staff,
    Admins,
}
use Who::*;

/// Routes that destroy what others need come after those.
const ROUTES: &[(&str, &str, Who)] = &[
    ("GET", "/healthz", Outsiders),
    ("GET", "/readyz", Outsiders),
    ("GET", "/assets/{name}", Outsiders),
    ("POST", "/preferences", Outsiders),
    ("GET POST", "/sign-in", Outsiders),
    ("GET POST", "/register", Outsiders),
    ("GET POST", "/setup/{token}", Outsiders),
    ("GET POST", "/join/{token}", Outsiders),
    ("GET POST", "/reset/{token}", Outsiders),
    ("GET", "/oidc/start", Outsiders),
    ("GET", "/oidc/callback", Outsiders),
    ("GET", "/records/{token}", Outsiders),
    ("GET", "/", Anyone),
    ("GET", "/course", Anyone),
    ("GET", "/lessons/{id}", Anyone),
    ("GET POST", "/exercises/{id}", Anyone),
    ("GET", "/me", Anyone),
    ("GET", "/search", Anyone),
    ("GET", "/sandbox", Anyone),
    ("GET", "/lab", Anyone),
    ("GET POST", "/check", Anyone),
    ("GET", "/rules", Anyone),
    ("GET", "/rules/{id}", Anyone),
    ("GET", "/glossary", Anyone),
    ("GET POST", "/errors", Anyone),
    ("GET", "/errors/{id}", Anyone),
    ("GET", "/clauses", Anyone),
    ("GET", "/pages/{id}", Anyone),
    ("GET", "/tests/{track}", Anyone),
    ("POST", "/api/attempts", Anyone),
    ("GET PUT", "/api/exercises/{exercise}/draft", Anyone),
    ("POST", "/api/exercises/{exercise}/hints", Anyone),
    ("POST", "/api/exercises/{exercise}/solution", Anyone),
    ("GET", "/api/progress", Anyone),
    ("GET", "/account/export", Anyone),
    ("POST", "/tests/{track}/start", SignedIn),
    ("GET POST", "/tests/{track}/questions/{position}", SignedIn),
    ("POST", "/tests/{track}/finish", SignedIn),
    ("GET", "/account", SignedIn),
    ("POST", "/account/name", SignedIn),
    ("POST", "/account/password", SignedIn),
    ("GET", "/account/comments", SignedIn),
    ("GET", "/people/{person}", Viewers),
    ("GET", "/people/{person}/exercises/{exercise}", Viewers),
    ("POST", "/attempts/{attempt}/comments", Viewers),
    ("POST", "/comments/{comment}/delete", Leaders),
    ("GET", "/authoring", Staff),
    ("POST", "/authoring/tracks", Staff),
    ("POST", "/authoring/lessons", Staff),
    ("GET POST", "/authoring/edit", Staff),
    ("GET", "/authoring/preview", Staff),
    ("GET", "/authoring/history", Staff),
    ("POST", "/authoring/restore", Staff),
    ("POST", "/authoring/withdraw", Staff),
    ("GET", "/authoring/download", Staff),
    ("POST", "/api/authoring/preview", Staff),
    ("POST", "/api/authoring/check", Staff),
    ("GET POST", "/groups", Staff),
    ("GET POST", "/regrade/{exercise}", Staff),
    ("GET", "/groups/{group}", Leaders),
    ("GET", "/groups/{group}/stuck", Leaders),
    ("GET", "/groups/{group}/mistakes", Leaders),
    ("GET", "/groups/{group}/report.csv", Leaders),
    ("GET", "/groups/{group}/report.xlsx", Leaders),
    ("GET", "/groups/{group}/members", Leaders),
    ("POST", "/groups/{group}/members/{person}/link", Leaders),
    ("POST", "/groups/{group}/invitations", Leaders),
    ("POST", "/groups/{group}/invitations/{link}/revoke", Leaders),
    ("GET POST", "/groups/{group}/roster", Leaders),
    ("POST", "/groups/{group}/roster/import", Leaders),
    ("GET POST", "/groups/{group}/settings", Leaders),
    ("POST", "/groups/{group}/instructors", Leaders),
    ("POST", "/groups/{group}/instructors/{person}/remove", Leaders),
    ("POST", "/groups/{group}/members/{person}/remove", Leaders),
    ("POST", "/groups/{group}/delete", Leaders),
    ("GET", "/admin", Admins),
    ("GET POST", "/admin/people/{person}", Admins),
    ("POST", "/admin/people/{person}/link", Admins),
    ("POST", "/admin/people/{person}/delete", Admins),
    ("GET POST", "/admin/access", Admins),
    ("POST", "/admin/invitations", Admins),
    ("POST", "/admin/invitations/{link}/revoke", Admins),
    ("POST", "/sign-out", Outsiders),
];

/// What each parameter stands for, by the segment before it or else by its name.
const VALUES: &[(&str, &str)] = &[
    ("lessons/{id}", "lessons/mini-transfer"),
    ("exercises/{id}", "exercises/mini-code"),
    ("rules/{id}", "rules/unclosed-transaction"),
    ("pages/{id}", "pages/mini-note"),
    ("{exercise}", "mini-code"),
    ("{track}", "mini"),
];

/// One form that every route can read, so that a refusal is about the sender and not the form.
const FORM: &[(&str, &str)] = &[
    ("name", "Name"),
    ("login", "nobody"),
    ("current", "x"),
    ("password", "x"),
    ("text", "A comment"),
    ("role", "student"),
    ("access", "open"),
    ("entries", "[]"),
    ("id", "mini"),
    ("track", "mini"),
    ("title", "Title"),
    ("summary", "Summary"),
    ("file", "en.md"),
    ("base", ""),
    ("revision", "0"),
    ("action", "save"),
];

const FOLDER: &str = "mini/01-mini-transfer";

/// It is in the owner's name, answer, draft, group and the comment on their attempt.
const SECRET: &str = "Zecret";

const ACTORS: [&str; 7] =
    ["nobody", "guest", "classmate", "other instructor", "owner", "instructor", "admin"];

fn may(actor: &str, who: Who) -> bool {
    match who {
        Anyone | Outsiders => true,
        SignedIn => !["nobody", "guest"].contains(&actor),
        Viewers => ["owner", "instructor", "admin"].contains(&actor),
        Leaders => ["instructor", "admin"].contains(&actor),
        Staff => ["other instructor", "instructor", "admin"].contains(&actor),
        Admins => actor == "admin",
    }
}

/// The owner, their group, attempt, comment and link all have the id 1.
async fn prepare(actor: &str) -> (TestApp, Client) {
    let site = TestApp::new().await;
    let (owner, classmate) = (site.account(Role::Student, "owner").await, site.student().await);
    let (instructor, other) = (site.instructor().await, site.account(Role::Instructor, "other").await);
    owner.post("/account/name", &[("name", SECRET)]).await.expect(303);
    owner.attempt("mini-code", json!({ "code": SECRET })).await.expect(200);
    crate::progress::save_draft(&owner, "en", SECRET, 1).await.expect(200);
    let members = if actor == "classmate" { "Group" } else { SECRET };
    instructor.lead(members, &[&owner, &classmate]).await;
    instructor.post("/attempts/1/comments", &[("text", SECRET)]).await.expect(303);
    other.lead("Another group", &[&classmate]).await;
    let client = match actor {
        "nobody" | "guest" => site.guest(),
        "classmate" => classmate,
        "other instructor" => other,
        "owner" => owner,
        "instructor" => instructor,
        _ => site.admin().await,
    };
    if actor == "guest" {
        client.answer_quiz(false).await;
    }
    (site, client)
}

async fn request(client: &Client, method: &str, route: &str) -> Reply {
    let path = VALUES.iter().fold(route.to_owned(), |path, (name, value)| path.replace(name, value));
    let path = path
        .split('/')
        .map(|part| if part.starts_with('{') { "1" } else { part })
        .collect::<Vec<_>>()
        .join("/");
    let path = if path.starts_with("/authoring") { format!("{path}?folder={FOLDER}") } else { path };
    match method {
        "POST" if path.starts_with("/api/authoring") => {
            client.post_json(&path, json!({ "folder": FOLDER, "file": "en.md", "text": "# Title" })).await
        }
        "POST" if path.ends_with("/roster") => client.upload(&path, "file", b"Login\nowner").await,
        "POST" => client.post(&path, FORM).await,
        _ => client.send(method.parse::<Method>().unwrap(), &path, "text/plain", Vec::new()).await,
    }
}

fn is_sent_to_sign_in(reply: &Reply) -> bool {
    reply.status == 401 || reply.header("location").starts_with("/sign-in")
}

#[tokio::test]
async fn each_role_reaches_what_it_may_and_nothing_else() {
    for actor in ACTORS {
        let (_site, client) = prepare(actor).await;
        for &(methods, route, who) in ROUTES {
            for method in ["GET", "POST", "PUT", "DELETE"] {
                let reply = request(&client, method, route).await;
                let case = format!("{actor}: {method} {route} gave {}", reply.status);
                assert_eq!(reply.status != 405, methods.contains(method), "{case}");
                assert!(!reply.status.is_server_error(), "{case}");
                assert!(may(actor, Viewers) || !reply.text.contains(SECRET), "{case}");
                if reply.status != 405 && !matches!(who, Anyone | Outsiders) {
                    let is_hidden = reply.status == 404 && matches!(who, Viewers | Leaders);
                    let refused = is_sent_to_sign_in(&reply) || reply.status == 403 || is_hidden;
                    assert_eq!(refused, !may(actor, who), "{case}");
                }
            }
        }
    }
}

#[tokio::test]
async fn a_site_by_invitation_shows_a_guest_only_the_ways_in() {
    let (site, guest) = prepare("guest").await;
    site.admin().await.post("/admin/access", &[("access", "invitation")]).await.expect(303);
    for &(methods, route, who) in ROUTES {
        for method in methods.split(' ') {
            assert_eq!(
                is_sent_to_sign_in(&request(&guest, method, route).await),
                who != Outsiders,
                "{method} {route}"
            );
        }
    }
}

fn collect_routes(path: &Path, routes: &mut BTreeSet<String>) {
    if path.is_dir() {
        return fs::read_dir(path).unwrap().for_each(|entry| collect_routes(&entry.unwrap().path(), routes));
    }
    let source = fs::read_to_string(path).unwrap();
    routes.extend(source.split(".route(").skip(1).map(|call| call.split('"').nth(1).unwrap().to_owned()));
}

#[test]
fn every_route_is_walked() {
    let mut in_source = BTreeSet::new();
    collect_routes(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &mut in_source);
    let listed: BTreeSet<_> = ROUTES.iter().map(|(_, route, _)| route.to_string()).collect();
    assert_eq!(in_source.symmetric_difference(&listed).collect::<Vec<_>>(), [""; 0]);
}

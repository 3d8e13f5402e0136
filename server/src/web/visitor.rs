//! Who is asking, and in what language. Handlers take it as an extractor, and templates as the field `v`.

use super::{cookies, escape_query};
use crate::{App, Error, Person, PersonId, Result, Role, accounts::sessions, clock, site::html::with_code};
use axum::{extract::FromRequestParts, http::request::Parts};
use std::{
    net::IpAddr,
    ops::Deref,
    sync::{Arc, Mutex, OnceLock, PoisonError},
};
use txlab_catalogue::Lang;
use txlab_course::{Exercise, Lesson, Localized};
use txlab_syntax::{Arg, Message};

#[derive(Clone)]
pub struct Visitor(pub(super) Arc<Visit>);

pub struct Visit {
    pub lang: Lang,
    /// `light` or `dark`, once the reader has chosen.
    pub theme: Option<&'static str>,
    /// `None` for a guest who has stored nothing yet.
    pub person: Option<Person>,
    /// Someone has written to them since they last opened their comments.
    pub has_new_comments: bool,
    /// The request's path and query; for a form that was sent, those of the page that it came from.
    pub path: String,
    pub address: IpAddr,
    /// The site's address, for links that are copied out of it.
    pub origin: String,
    pub(crate) session: Option<sessions::TokenHash>,
    pub(crate) app: App,
    pub(super) is_at_the_server: bool,
    pub(super) new_guest: OnceLock<PersonId>,
    pub(super) new_cookies: Mutex<Vec<String>>,
}

impl Deref for Visitor {
    type Target = Visit;

    fn deref(&self) -> &Visit {
        &self.0
    }
}

impl<S: Sync> FromRequestParts<S> for Visitor {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self> {
        let visitor = parts.extensions.get::<Self>().cloned();
        visitor.ok_or_else(|| Error::internal(anyhow::anyhow!("the route is outside the session layer")))
    }
}

impl Visitor {
    pub fn t(&self, key: &str) -> String {
        self.lang.text(key)
    }

    /// A message whose one argument is `$count`.
    pub fn tn(&self, key: &'static str, count: impl Count) -> String {
        self.say(&Message::new(key).with("count", count.number()))
    }

    /// A message with one argument of text.
    pub fn tw(&self, key: &'static str, name: &'static str, value: impl ToString) -> String {
        self.say(&Message::new(key).with(name, value.to_string()))
    }

    pub fn say(&self, message: &Message) -> String {
        self.lang.say(message)
    }

    /// "5 minutes ago"
    pub fn ago(&self, time: impl std::borrow::Borrow<i64>) -> String {
        self.say(&clock::ago(*time.borrow()))
    }

    /// A date given as `YYYY-MM-DD`, as the reader's language writes it.
    pub fn date(&self, date: &str) -> String {
        match self.lang {
            Lang::Ru => date.rsplit('-').collect::<Vec<_>>().join("."),
            Lang::En => clock::in_english(date).unwrap_or_else(|| date.to_owned()),
        }
    }

    /// The reader's edition of a part of the course.
    pub fn pick<'a, T>(&self, localized: &'a Localized<T>) -> &'a T {
        localized.get(self.lang)
    }

    /// As HTML.
    pub fn lesson_title(&self, lesson: &Lesson) -> String {
        with_code(&self.pick(&lesson.article).title)
    }

    /// As HTML.
    pub fn exercise_title(&self, exercise: &Exercise) -> String {
        with_code(&self.pick(&exercise.editions).title)
    }

    /// The person, unless they are a guest.
    pub fn account(&self) -> Option<&Person> {
        self.person.as_ref().filter(|person| person.role != Role::Guest)
    }

    pub fn role(&self) -> Role {
        self.person.as_ref().map_or(Role::Guest, |person| person.role)
    }

    pub fn is_staff(&self) -> bool {
        self.role() >= Role::Instructor
    }

    pub fn is_admin(&self) -> bool {
        self.role() == Role::Admin
    }

    /// The signed-in person, who must have this role or a higher one.
    pub fn require(&self, role: Role) -> Result<&Person> {
        let person = self.account().ok_or_else(Error::sign_in_first)?;
        if person.role >= role { Ok(person) } else { Err(Error::forbidden()) }
    }

    /// Whose work to read: also a guest whom this very request created.
    pub fn person_id(&self) -> Option<PersonId> {
        self.person.as_ref().map(|person| person.id).or_else(|| self.new_guest.get().copied())
    }

    /// Whose work to store. A new guest gets a row and a cookie.
    pub async fn ensure_person(&self) -> Result<PersonId> {
        if let Some(person) = self.person_id() {
            return Ok(person);
        }
        self.app.limits.new_guests.check(&self.address.into())?;
        let (guest, token) = sessions::start_as_guest(&self.app.db).await?;
        self.set_cookie(cookies::SESSION, &token, sessions::COOKIE_LIFE);
        Ok(*self.new_guest.get_or_init(|| guest))
    }

    /// Whether anyone may register, with no invitation.
    pub fn may_register(&self) -> bool {
        self.app.access.is_open()
    }

    pub fn has_sso(&self) -> bool {
        self.app.oidc.is_some()
    }

    pub fn sign_in_url(&self) -> String {
        let is_a_form = self.path.starts_with("/sign-in") || self.path.starts_with("/register");
        match self.path.split_once('?') {
            Some((_, query)) if is_a_form => format!("/sign-in?{query}"),
            None if is_a_form => "/sign-in".to_owned(),
            _ => format!("/sign-in?next={}", escape_query(&self.path)),
        }
    }

    /// Why the latest edit of the course is not served: for staff, and for an author at their own machine.
    pub fn course_problems(&self) -> Vec<String> {
        if !self.is_staff() && !self.is_at_the_server {
            return Vec::new();
        }
        self.app.courses.current().problems.iter().map(|each| each.say(self.lang)).collect()
    }

    /// Zero seconds removes it.
    pub fn set_cookie(&self, name: &str, value: &str, seconds: i64) {
        let line = cookies::line(name, value, seconds, self.origin.starts_with("https:"));
        let mut lines = self.new_cookies.lock().unwrap_or_else(PoisonError::into_inner);
        lines.retain(|other| other.split('=').next() != Some(name));
        lines.push(line);
    }
}

/// A number as a template passes it: by value or behind any number of references.
pub trait Count {
    fn number(&self) -> Arg;
}

impl<T: Count> Count for &T {
    fn number(&self) -> Arg {
        (**self).number()
    }
}

macro_rules! counts {
    ($($number:ty),*) => {$(
        impl Count for $number {
            fn number(&self) -> Arg {
                (*self).into()
            }
        }
    )*};
}
counts!(i32, u32, i64, u64, usize);

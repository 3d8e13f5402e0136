//! The framework's classes, and the native functions that they are built on.

use super::{answers, site::Site};
use std::ops::RangeInclusive;
use txlab_sql::{Engine, SessionId};
use txlab_vm::{Context, Host, Name, Reply, Stop, Value, VmResult};

const FRAMEWORK: &str = concat!(
    include_str!("framework/exceptions.php"),
    include_str!("framework/results.php"),
    include_str!("framework/application.php"),
    include_str!("framework/dates.php"),
    include_str!("framework/events.php"),
    include_str!("framework/connection.php"),
    include_str!("framework/sql_helper.php"),
    include_str!("framework/fields.php"),
    include_str!("framework/validators.php"),
    include_str!("framework/entity.php"),
    include_str!("framework/writes.php"),
    include_str!("framework/query.php"),
    include_str!("framework/filters.php"),
    include_str!("framework/objects.php"),
    include_str!("framework/external.php"),
    include_str!("framework/legacy_database.php"),
    include_str!("framework/legacy.php"),
    include_str!("framework/iblock.php"),
    include_str!("framework/iblock_storage.php"),
    include_str!("framework/highload.php"),
);

const LONGEST_SLEEP: i64 = 86_400;

/// The machine charges a call for scanning its arguments and for building its result.
type Native = fn(&mut Site, &mut Context, Arguments) -> VmResult<Value>;

const NATIVES: &[(&str, Native)] = &[
    ("__setting", |site, _, arguments| {
        Ok(match arguments.text(0) {
            "postgres" => (site.base.engine == Engine::Postgres).into(),
            "http_status" => Value::Int(site.base.http_status.into()),
            _ => site.base.http_body.as_str().into(),
        })
    }),
    ("__connection", |site, _, arguments| {
        let number = site.base.connections.iter().position(|name| name == arguments.text(0));
        Ok(number.map_or(Value::Null, |number| Value::Int(number as i64)))
    }),
    ("__query", |site, cx, arguments| {
        let method = Some(arguments.text(2)).filter(|method| !method.is_empty());
        site.query(cx, arguments.session(site, cx), arguments.text(1), method)
    }),
    ("__transaction", |site, cx, arguments| {
        site.transaction(cx, arguments.session(site, cx), arguments.text(1))
    }),
    ("__poll_lock", |site, cx, arguments| {
        site.poll_lock(cx, arguments.session(site, cx), arguments.int(1), arguments.text(2), arguments.int(3))
    }),
    ("__columns", |site, cx, arguments| {
        cx.charge(site.database.all_columns().count())?;
        let columns = site.database.columns(arguments.session(site, cx), arguments.text(1));
        Ok(columns.map_or(Value::Null, |columns| answers::columns(site.base.engine, columns)))
    }),
    ("__has_table", |site, cx, arguments| {
        cx.charge(site.database.all_columns().count())?;
        Ok(site.database.lists_table(arguments.session(site, cx), arguments.text(1)).into())
    }),
    ("__last_value", |site, cx, arguments| {
        Ok(Value::Int(site.database.last_value(arguments.session(site, cx))))
    }),
    ("__is_aborted", |site, cx, arguments| Ok(site.database.is_aborted(arguments.session(site, cx)).into())),
    ("__disconnect", |site, cx, arguments| {
        let session = arguments.session(site, cx);
        cx.charge(site.database.held_names().count() + site.database.all_columns().count())?;
        site.disconnect(cx, session..session + 1).map(|()| Value::Null)
    }),
    ("__call_out", |site, cx, arguments| Ok(site.call_out(cx, arguments.text(0), arguments.text(1))?.into())),
    ("__sleep", |site, cx, arguments| {
        site.sleep(cx, arguments.int(0).clamp(0, LONGEST_SLEEP) as u32).map(|()| Value::Null)
    }),
];

#[derive(Clone, Copy)]
struct Arguments<'a>(&'a [Value]);

impl<'a> Arguments<'a> {
    fn text(self, at: usize) -> &'a str {
        self.0.get(at).and_then(Value::as_text).unwrap_or_default()
    }

    fn int(self, at: usize) -> i64 {
        if let Some(&Value::Int(number)) = self.0.get(at) { number } else { 0 }
    }

    /// The first argument is a connection's place among the client's own.
    fn session(self, site: &Site, cx: &Context) -> SessionId {
        let sessions = site.sessions(cx.client);
        sessions.start + self.int(0).clamp(0, sessions.len() as i64 - 1) as usize
    }
}

fn find(name: &Name) -> Option<Native> {
    NATIVES.iter().find(|(known, _)| *known == name.key()).map(|&(_, native)| native)
}

impl Host for Site {
    fn prelude(&self) -> &'static str {
        FRAMEWORK
    }

    fn function(&self, name: &Name) -> Option<RangeInclusive<usize>> {
        find(name).map(|_| 1..=4)
    }

    fn call(&mut self, cx: &mut Context, name: &Name, arguments: &[Value]) -> VmResult<Reply> {
        let native = find(name).ok_or_else(|| Stop::unsupported(name.written()))?;
        native(self, cx, Arguments(arguments)).map(Reply::Value)
    }
}

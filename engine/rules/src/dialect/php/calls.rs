//! What a call of PHP or of the framework does. A call that is not known here may throw.

use super::{
    Php,
    connections::{COMMIT, Connection, ROLLBACK, Receiver, START, Scope},
    short_name,
};
use crate::{
    Database,
    action::Action,
    dialect::Effect,
    key::{Key, names},
    outline, walk,
};
use txlab_syntax::tree::{BinaryOp, Callee, Expr, ExprKind, Literal, StmtKind};

const PURE_PREFIXES: &[&str] = &["array_", "is_", "str", "mb_", "preg_", "ctype_", "(", "html", "url", "ob_"];
const PURE_FUNCTIONS: &[Key] = names!(
    "isset empty count sizeof intval floatval doubleval boolval trim ltrim rtrim implode join explode sprintf substr
     in_array min max abs round floor ceil time microtime date md5 sha1 serialize json_encode json_decode defined define
     compact range key current end reset nl2br ucfirst number_format uniqid mt_rand rand get_class clone
     function_exists class_exists method_exists file_exists rawurlencode http_build_query GetMessage bitrix_sessid_get"
);
const CHANGING_FUNCTIONS: &[Key] =
    names!("unset extract sort usort ksort asort array_push array_pop array_shift preg_match");
const LOGS: &[Key] = names!(
    "echo print print_r printf var_dump error_log trigger_error AddMessage2Log ShowError ShowMessage ShowNote"
);
const EXTERNAL_FUNCTIONS: &[Key] = names!(
    "curl_exec mail bxmail fsockopen exec shell_exec system passthru file_put_contents unlink rename copy
     move_uploaded_file DeleteDirFilesEx"
);
const PURE_METHODS: &[Key] = names!(
    "ForSql quote CurrentTimeFunction GetNowFunction LastID AffectedRowsCount SelectedRowsCount getMessage toString format"
);
const CHANGING_METHODS: &[Key] =
    names!("Fetch GetNext fetchAll addError addErrors setData setId ResetException");
const REPORTING_METHODS: &[Key] =
    names!("ThrowException AddGroupError AddUpdateError AddFilterError writeToLog");
/// The methods of a PSR-3 logger.
const LOGGER_METHODS: &[Key] = names!("emergency alert critical error warning notice info debug log");
const DDL_METHODS: &[Key] =
    names!("truncateTable createTable dropTable renameTable createIndex createPrimaryIndex dropColumn");

fn is_table(class: &str) -> bool {
    class.len() > 5 && class.ends_with("Table")
}

/// A call of `add`, `update` or `delete` on an ORM table, which reports a refusal in its `Result`.
pub fn is_orm_write(call: &Expr) -> bool {
    matches!(call.kind, ExprKind::Call { callee: Callee::Static { class, name }, .. }
        if is_table(class.text) && Key::of(name.text).is(names!("add update delete addMulti updateMulti")))
}

impl<'a> Php<'_, 'a> {
    pub(super) fn framework_effect(&self, expression: &'a Expr<'a>) -> Effect {
        match expression.kind {
            ExprKind::Call { callee: Callee::Function(name), arguments } => function(name.text, arguments),
            ExprKind::Call { callee: Callee::Static { class, name }, .. } => {
                self.static_call(expression, class.text, Key::of(name.text))
            }
            ExprKind::Call { callee: Callee::Method { object, name, .. }, arguments } => {
                let scope = Scope { source: self.module.source, units: self.units, unit: self.current };
                let receiver = self.connections.receiver(&scope, object);
                let on_connection = self.connections.connection(&scope, object).and_then(|connection| {
                    self.connection_call(
                        connection,
                        receiver != Some(Receiver::Unnamed),
                        expression,
                        Key::of(name.text),
                        arguments,
                    )
                });
                on_connection.unwrap_or_else(|| self.method(object, name.text, arguments))
            }
            ExprKind::New { class: Some(class), .. } => {
                let is_plain = ["Exception", "Error", "Result", "DateTime", "stdClass"]
                    .iter()
                    .any(|suffix| class.text.ends_with(suffix));
                if is_plain { Effect::Pure } else { Effect::Act(Action::Unknown) }
            }
            ExprKind::Call { .. } | ExprKind::New { .. } => Effect::Act(Action::Unknown),
            _ => Effect::Pure,
        }
    }

    fn static_call(&self, call: &Expr, class: &str, name: Key) -> Effect {
        let short = Key::of(short_name(class));
        Effect::Act(match name {
            // Each highload block is a table of its own.
            _ if short.is(names!("HighloadBlockTable"))
                && name.is(names!("add delete"))
                && self.database == Database::Mysql =>
            {
                Action::Ddl
            }
            _ if is_orm_write(call) => {
                self.through(self.table_connection(class), self.class_named(class).is_some(), Action::Write)
            }
            _ if is_table(class)
                && name.is(names!("getList getById getByPrimary getRow getRowById getCount")) =>
            {
                Action::Query
            }
            _ if name.is(names!("getConnection getInstance getMessage")) => return Effect::Pure,
            _ if ["Result", "Error", "Exception"].iter().any(|suffix| class.ends_with(suffix)) => {
                return Effect::Pure;
            }
            _ if short.is(names!("CEventLog Debug CAdminMessage")) => Action::Log,
            _ if short.is(names!("CEvent Event")) && name.is(names!("sendImmediate")) => Action::External,
            _ if short.is(names!("Mail")) && name.is(names!("send")) => Action::External,
            _ => Action::Unknown,
        })
    }

    /// The connection that a table class of this file names, or else the default one.
    fn table_connection(&self, class: &str) -> Connection {
        let body =
            self.method_of(self.class_named(class), "getConnectionName").map(|unit| self.units[unit].body);
        match body.and_then(<[_]>::first).map(|statement| statement.kind) {
            Some(StmtKind::Return(Some(Expr { kind: ExprKind::Literal(Literal::Text(name)), .. }))) => {
                Connection::named(name)
            }
            _ => Connection::DEFAULT,
        }
    }

    /// What `action` on a connection is to the one in focus. `is_sure` if its name is no guess.
    fn through(&self, connection: Connection, is_sure: bool, action: Action) -> Action {
        match action {
            _ if connection == self.focus || !is_sure => action,
            Action::Write if !self.connections.used.contains(&connection) => Action::OtherConnection,
            _ => Action::Unknown,
        }
    }

    fn connection_call(
        &self,
        connection: Connection,
        is_sure: bool,
        call: &'a Expr<'a>,
        name: Key,
        arguments: &'a [Expr<'a>],
    ) -> Option<Effect> {
        let own = [(START, Effect::Begin), (COMMIT, Effect::Commit), (ROLLBACK, Effect::Rollback)];
        if let Some((_, effect)) = own.into_iter().find(|(names, _)| name.is(names)) {
            return Some(if connection == self.focus { effect } else { Effect::Pure });
        }
        let action = match name {
            _ if name.is(names!("query queryExecute queryScalar")) => arguments
                .first()
                .and_then(|sql| self.leading_text(sql, call))
                .map_or(Action::Query, statement_action),
            _ if name.is(DDL_METHODS) => Action::Ddl,
            _ if name.is(names!("add addMulti Insert Update")) => Action::Write,
            _ => return None,
        };
        let ignores_errors =
            matches!(arguments, [_, Expr { kind: ExprKind::Literal(Literal::Bool(true)), .. }, ..]);
        Some(match action {
            Action::Ddl if self.database == Database::Postgresql => {
                Effect::Act(self.through(connection, is_sure, Action::Write))
            }
            Action::Query | Action::Write if ignores_errors => Effect::Changes,
            _ => Effect::Act(self.through(connection, is_sure, action)),
        })
    }

    /// How an SQL text starts, also when a statement shortly before `call` put it in a variable.
    fn leading_text(&self, sql: &'a Expr<'a>, call: &Expr) -> Option<&'a str> {
        let ExprKind::Variable(name) = sql.kind else { return literal_start(sql) };
        let frames = outline::frames(self.units[self.current].body, call.span);
        let earlier = frames.iter().flat_map(|frame| frame.before().iter().rev()).take(20);
        let mut values = earlier.filter_map(|statement| match statement.kind {
            StmtKind::Expr(Expr { kind: ExprKind::Assign { target, operator: None, value, .. }, .. }) => {
                matches!(target.kind, ExprKind::Variable(own) if own == name).then_some(*value)
            }
            _ => None,
        });
        literal_start(values.next()?)
    }

    fn method(&self, receiver: &'a Expr<'a>, name: &str, arguments: &[Expr]) -> Effect {
        let key = Key::of(name);
        let is_getter = arguments.is_empty()
            && ["get", "Get", "is", "Is", "has"].iter().any(|prefix| name.starts_with(prefix));
        Effect::Act(match key {
            _ if key.is(CHANGING_METHODS) => {
                return if name.starts_with("addError") { Effect::Fills } else { Effect::Changes };
            }
            _ if is_getter || key.is(PURE_METHODS) => return Effect::Pure,
            _ if key.is(REPORTING_METHODS) || (key.is(LOGGER_METHODS) && !arguments.is_empty()) => {
                Action::Log
            }
            _ if key.is(names!("save delete")) && arguments.is_empty() && self.is_orm_object(receiver) => {
                Action::Write
            }
            _ if key.is(names!("createDbTable")) && self.database == Database::Mysql => Action::Ddl,
            _ if key.is(names!("get post head query download sendRequest request"))
                && self.is_http_client(receiver) =>
            {
                Action::External
            }
            _ => Action::Unknown,
        })
    }

    fn is_http_client(&self, receiver: &'a Expr<'a>) -> bool {
        let is_client = |class: &str| class.ends_with("HttpClient") || class == r"GuzzleHttp\Client";
        let is_declared = self.units[self.current].parameters.iter().any(|parameter| {
            matches!(receiver.kind, ExprKind::Variable(name) if parameter.name.text == name)
                && parameter.types.iter().any(|class| is_client(class.text))
        });
        let own = self.units[self.current].class.map_or(&[][..], |class| self.module.classes[class].fields);
        let is_field = own.iter().any(|field| {
            matches!(receiver.kind, ExprKind::Member { name, .. } if field.name.text == name.text)
                && field.types.iter().any(|class| is_client(class.text))
        });
        is_declared
            || is_field
            || self.comes_from(receiver, &|value| {
                matches!(value.kind, ExprKind::New { class: Some(class), .. } if is_client(class.text))
            })
    }

    /// An object of the ORM, whose `save` and `delete` return a `Result`.
    fn is_orm_object(&self, receiver: &'a Expr<'a>) -> bool {
        self.comes_from(receiver, &|value| {
            matches!(value.kind, ExprKind::Call { callee: Callee::Static { name, .. } | Callee::Method { name, .. }, .. }
                if Key::of(name.text).is(names!("createObject fetchObject wakeUpObject")))
        })
    }

    /// Whether the receiver, or what a statement shortly before assigned to it, passes `test`.
    fn comes_from(&self, receiver: &'a Expr<'a>, test: &dyn Fn(&Expr) -> bool) -> bool {
        let ExprKind::Variable(name) = receiver.kind else { return test(receiver) };
        let frames = outline::frames(self.units[self.current].body, receiver.span);
        let earlier = frames.iter().flat_map(|frame| frame.before().iter().rev()).take(100);
        earlier.filter_map(walk::assignment).any(|(target, value)| {
            matches!(target.kind, ExprKind::Variable(own) if own == name) && test(value)
        })
    }
}

fn function(name: &str, arguments: &[Expr]) -> Effect {
    let is_url = || arguments.first().and_then(literal_start).is_some_and(|text| text.starts_with("http"));
    Effect::Act(match Key::of(name) {
        key if key.is(names!("exit die LocalRedirect")) => Action::EndScript,
        key if key.is(CHANGING_FUNCTIONS) => return Effect::Changes,
        key if key.is(PURE_FUNCTIONS) || PURE_PREFIXES.iter().any(|prefix| name.starts_with(prefix)) => {
            return Effect::Pure;
        }
        key if key.is(LOGS) => Action::Log,
        key if key.is(names!("sleep usleep time_nanosleep")) => Action::Wait,
        key if key.is(EXTERNAL_FUNCTIONS) || (key.is(names!("file_get_contents")) && is_url()) => {
            Action::External
        }
        _ => Action::Unknown,
    })
}

fn literal_start<'a>(text: &Expr<'a>) -> Option<&'a str> {
    match text.kind {
        ExprKind::Literal(Literal::Text(text)) => Some(text),
        ExprKind::Binary { operator: BinaryOp::Concat, left, .. } => literal_start(left),
        ExprKind::Call { callee: Callee::Function(name), arguments: [format, ..] }
            if name.text == "sprintf" =>
        {
            literal_start(format)
        }
        _ => None,
    }
}

fn without_leading_comments(mut sql: &str) -> &str {
    loop {
        sql = sql.trim_start();
        let closer = match sql.as_bytes() {
            [b'/', b'*', ..] => "*/",
            [b'-', b'-', ..] | [b'#', ..] => "\n",
            _ => return sql,
        };
        sql = sql[1..].split_once(closer).map_or("", |parts| parts.1);
    }
}

fn statement_action(sql: &str) -> Action {
    let sql = without_leading_comments(sql);
    let mut words =
        sql.split(|letter: char| !letter.is_ascii_alphabetic()).filter(|word| !word.is_empty()).map(Key::of);
    let (first, second) = (words.next().unwrap_or(Key::of("")), words.next().unwrap_or(Key::of("")));
    match first {
        _ if second.is(names!("TEMPORARY TO SEQUENCE")) => Action::Query,
        _ if first.is(names!("CREATE ALTER DROP RENAME TRUNCATE LOCK")) => Action::Ddl,
        _ if first.is(names!("START BEGIN COMMIT ROLLBACK")) => Action::RawTransactionSql,
        _ if first.is(names!("INSERT UPDATE DELETE REPLACE")) => Action::Write,
        _ => Action::Query,
    }
}

sql-unexpected = Expected { $wanted }, but found “{ $found }”.
sql-ends-early = The text ends where { $wanted } was expected.
sql-unclosed = A quote or a comment is not closed.
sql-wanted-token = “{ $token }”
sql-wanted-name = a name
sql-wanted-number = a whole number
sql-wanted-value = a value
sql-wanted-variable = a variable such as :name
sql-wanted-statement = a statement such as SELECT, UPDATE or COMMIT
sql-wanted-type = a column type
sql-wanted-level = READ UNCOMMITTED, READ COMMITTED, REPEATABLE READ or SERIALIZABLE
sql-wanted-table-mode = Expected a lock mode, such as SHARE MODE or ACCESS EXCLUSIVE MODE.
sql-wanted-error-kind = an error code or a kind of error ({ $kinds })
sql-argument-count = { $name } takes a different number of arguments.
sql-only-mysql = { $feature } exists only in MariaDB and MySQL, and this is PostgreSQL.
sql-only-postgres = { $feature } exists only in PostgreSQL, and this is MariaDB.
sql-unsupported = The simulator does not support { $feature }. A real server may accept it.
sql-too-long = The SQL text is longer than { $limit } KB.
sql-too-deep = An expression or a block is too complex for the simulator: split it up.
sql-too-much-work = The SQL works through too many rows or too much text for the simulator.
sql-too-much-text = A string is too long for the simulator: the limit is { $limit } KB.

sql-outside-catch = { $word } in this form belongs inside CATCH.
sql-retry-needs-limit = A retry needs a limit, such as RETRY 3 TIMES.
sql-column-in-script = “{ $name }” refers to nothing here. A variable starts with a colon (:{ $name }), and text goes in single quotes.
sql-not-in-from = FROM has no table called { $name }. A table with an alias goes by that alias.
sql-query-in-script = The application computes this expression, not the server. Read the value first with SELECT … INTO :name.
sql-unknown-variable = Nothing has been assigned to :{ $name } yet.
sql-unknown-source = There is no file { $name }.sql to call.
sql-into-count = The result has { $columns } column(s), but INTO names { $variables } variable(s).
sql-script-loops = The script loops, or calls itself too deeply.
sql-too-much-output = The script printed more than { $limit } lines.
sql-only-statements = only SQL statements are allowed here
sql-bad-schema = The database could not be prepared, line { $line }: { $reason }
sql-bad-base = The base is described wrongly: { $reason }
sql-bad-after = Client { $client } is to start after client { $after }, which does not exist or waits for it in turn.
sql-bad-probe = The probe “{ $probe }” failed: { $reason }
sql-schedule-too-heavy = The schedule works through too many rows for the simulator.
sql-schedule-too-big = A schedule may have at most { $steps } steps and { $clients } clients.

sql-server-error = Error { $code }: { $text }
sql-syntax-error = { $error } ({ $hint })
sql-read = { $count ->
    [one] Read { $count } row
    *[other] Read { $count } rows
    }
sql-read-value = Read { $value }
sql-changed = { $count ->
    [one] Changed { $count } row
    *[other] Changed { $count } rows
    }
sql-matched = Rows matched: { $matched }, changed: { $count }
sql-table-locked = Table locked
sql-begun = Transaction begun
sql-already-begun = Warning: a transaction is already in progress
sql-committed = Transaction committed
sql-commit-rolled-back = The server answered COMMIT with a rollback: the transaction had failed
sql-rolled-back = Transaction rolled back
sql-nothing-to-end = There is no transaction to end
sql-saved = Savepoint set
sql-rolled-back-to = Rolled back to the savepoint
sql-released = Savepoint released
sql-no-effect = Warning: outside a transaction this has no effect
sql-done = Done
sql-after-implicit-commit = The server committed the open transaction by itself. { $result }
sql-waits = Waits for a lock held by { $clients }
sql-waits-for-idle = Waits for a lock held by a connection in the pool
sql-server-rolled-back = The server rolled the whole transaction back
sql-closed-rollback = The connection closed: the server rolled the open transaction back
sql-pool-reset = The pool rolled back the transaction left on the connection
sql-pool-dirty = The connection went back to the pool with its transaction open
sql-pool-inherited = The pool handed out a connection with somebody else's transaction open
sql-slept = The application works for { $seconds } s
sql-external = External call: { $name }
sql-application-error = Error: { $text }
sql-retrying = Retry { $attempt } of { $limit }
sql-printed = { $text }
sql-ended = The request is done
sql-ended-with-error = The request ended with an error
sql-next = { $code }

sql-lock-table = table { $table }
sql-lock-table-mode = table { $table }, in { $mode } mode
sql-lock-name = the name { $name }
sql-lock-row = { $table }: row { $columns } = { $key }
sql-lock-key = { $table }: the key of row { $columns } = { $key }
sql-lock-gap = { $table }: gap { $low } < { $columns } < { $high }
sql-lock-next-key = { $table }: row and gap { $low } < { $columns } ≤ { $high }
sql-lock-insert = { $table }: insert into the gap { $low } < { $columns } < { $high }
sql-lock-read-row = { $table }: read mark on row { $columns } = { $key } (blocks nobody)
sql-lock-read-index = { $table }: read mark on the index of { $columns } (blocks nobody)
sql-lock-read-table = { $table }: read mark on the whole table (blocks nobody)

sql-anomaly-dirty-write = Dirty write
sql-anomaly-dirty-write-meaning = Two transactions write the same rows, and a mixture of their values remains.
sql-anomaly-dirty-read = Dirty read
sql-anomaly-dirty-read-meaning = B reads a value that A then rolls back.
sql-anomaly-lost-update = Lost update
sql-anomaly-lost-update-meaning = Both transactions read a balance, write a new one and commit. One deposit is gone.
sql-anomaly-non-repeatable-read = Non-repeatable read
sql-anomaly-non-repeatable-read-meaning = A reads one row twice and gets different values.
sql-anomaly-read-skew = Read skew
sql-anomaly-read-skew-meaning = A reads one account before a transfer and the other after it, and the total is wrong.
sql-anomaly-phantom = Phantom
sql-anomaly-phantom-meaning = A repeats a plain SELECT, and a new row appears in it.
sql-anomaly-locking-phantom = Phantom in a locking read
sql-anomaly-locking-phantom-meaning = SELECT … FOR UPDATE finds a row that a plain SELECT of the same transaction did not.
sql-anomaly-write-skew = Write skew
sql-anomaly-write-skew-meaning = Both transactions check a shared total and withdraw from different accounts. Together they overdraw it.
sql-anomaly-insert-skew = Write skew by insert
sql-anomaly-insert-skew-meaning = Both transactions make sure that a row is absent and insert it. Now there are two.
sql-observed-anomaly = occurs
sql-observed-prevented = no
sql-observed-waits = no: waits
sql-observed-fails = no: serialization error
sql-observed-deadlock = no: deadlock

help-replay = Play transaction schedules and print each with the simulator's own results
help-replay-file = Schedules as JSON Lines; “-” is standard input
help-replay-compare = Print only the schedules whose recorded results differ from the simulator's, then the totals
replay-totals = Exact matches: { $same } of { $total }.
replay-too-large = The file is over { $limit } MB. Split it up.
replay-empty = The file has no schedules.
replay-bad-line = { $path }, line { $line }: { $reason }
replay-not-a-schedule = this is not a schedule: { $reason }

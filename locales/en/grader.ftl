run-too-many-steps = The run did not end within { $limit } database steps. A loop or a retry may be endless.
run-too-large-to-show = The rest of this run has too much data to be shown.
run-too-many-states = There are too many possible runs to try them all. Remove needless database calls and long loops.

grader-wrong-kind = The answer does not fit an exercise of kind “{ $kind }”.
grader-no-dialect = This build of the engine lacks the language { $language }.
grader-answer-too-large = The answer is over { $limit } KB. Keep only the code that the exercise needs.
grader-no-such-option = The answer has an option that the exercise lacks.
grader-no-such-line = The answer has a line that the exercise lacks, or uses one line twice.
grader-value-too-long = Give one value per question, of at most { $limit } bytes.

grader-condition-answer = The answer can be graded
grader-condition-syntax = The code compiles
grader-condition-supported = The simulator can run this code
grader-condition-finishes = The run comes to an end
grader-condition-exercise = The exercise itself is sound
grader-condition-rules = No finding blocks the answer
grader-condition-choice = The choice is right
grader-condition-found = Every fault is found
grader-condition-no-false-marks = No sound line is marked
grader-condition-played-out = Every client has run to its end
grader-condition-failures = No more failures are injected than { $limit }

grader-finding = Line { $line }: { $message }
grader-quiz-nothing-chosen = Nothing is chosen.
grader-quiz-wrong-chosen = A wrong option is chosen: read its explanation.
grader-quiz-incomplete = What you chose is right, but there is more.
grader-review-missed = Faults found: { $found } of { $total }.
grader-review-innocent = Line { $line } is not at fault.
grader-predict-empty = No answer yet.
grader-predict-differs = You predicted: { $given }. What happened: { $actual }.
grader-break-too-many-failures = Failures injected: { $count }.
grader-break-unfinished = The clients still have steps to take.

grader-story-scenario = Scenario: { $title }.
grader-story-injected = A failure was injected in client { $client }{ $line ->
        [0] {""}
       *[other] {" "}(line { $line })
    }: { $step }.
grader-story-error = Client { $client } ended with an error{ $line ->
        [0] {""}
       *[other] {" "}(line { $line })
    }: { $error }
grader-story-seemed-ok = Client { $client } caught an error and ended as usual, so its work is taken as done.
grader-story-value = { $subject }: { $actual }.
grader-story-expected = { $subject }: { $actual }, but expected { $relation ->
        [other] anything but { $expected }
        [less] less than { $expected }
        [most] at most { $expected }
        [more] more than { $expected }
        [least] at least { $expected }
        [contains] a mention of { $expected }
        [lacks] no mention of { $expected }
       *[equal] { $expected }
    }.
grader-value-nothing = nothing
grader-value-yes = yes
grader-value-no = no
grader-value-text = “{ $text }”
grader-error-kind = “{ $kind ->
        [none] no error
        [injected] the injected failure
        [raised] an exception raised by the code
        [runtime] a runtime error
        [refused] a refusal by a write handler
        [no_transaction] no transaction is open
        [failed_transaction] the transaction has already failed
        [nested_rollback] a nested rollback
        [lock_timeout] a lock timeout
        [deadlock] a deadlock
        [serialization] a serialization failure
        [duplicate] a duplicate key
        [stale_version] the data was changed by another session
        [object_locked] the object is already locked
       *[database] a database error
    }”

fact-ok = { $holds ->
        [yes] Client { $client } ended with no error.
       *[no] Client { $client } did not succeed.
    }
fact-failed = { $holds ->
        [yes] Client { $client } got an exception.
       *[no] Client { $client } got no exception.
    }
fact-finished = { $holds ->
        [yes] Client { $client } ran to its end.
       *[no] Client { $client } has not run to its end.
    }
fact-lost-error = { $holds ->
        [yes] In client { $client } the original error did not reach the caller: it was swallowed or replaced.
       *[no] In client { $client } the original error was not lost.
    }
fact-hid-error = { $holds ->
        [yes] Client { $client } had an error, but its caller was never told.
       *[no] Client { $client } swallowed no error.
    }
fact-left-open = { $holds ->
        [yes] The code of client { $client } ended with its transaction still open.
       *[no] Client { $client } left no transaction open.
    }
fact-injected = { $holds ->
        [yes] A failure was injected in client { $client }.
       *[no] No failure was injected in client { $client }.
    }
fact-waited = { $holds ->
        [yes] Client { $client } waited for another client’s lock.
       *[no] Client { $client } waited for no lock.
    }
fact-deadlocked = { $holds ->
        [yes] Client { $client } was the victim of a deadlock.
       *[no] Client { $client } was not a deadlock’s victim.
    }
fact-timed-out = { $holds ->
        [yes] Client { $client } timed out waiting for a lock.
       *[no] Client { $client } did not time out.
    }
fact-used-failed-transaction = { $holds ->
        [yes] Client { $client } used the database in a transaction that had already failed.
       *[no] Client { $client } did not use the database in a failed transaction.
    }
fact-logged-error = { $holds ->
        [yes] Client { $client } logged the cause of the error.
       *[no] The log of client { $client } lacks the text of the original error.
    }
fact-error = How client { $client } ended
fact-error-text = The error text of client { $client }
fact-first-error = The first error of client { $client }
fact-first-error-text = The text of the first error of client { $client }
fact-result = The result of client { $client }
fact-commits = Transactions with changes committed by client { $client }
fact-begins = Explicit begins in client { $client }
fact-deadlocks = Deadlocks that client { $client } lost
fact-lock-seconds = Seconds for which client { $client } held a lock
fact-largest-transaction = Rows in the largest transaction of client { $client }
fact-external-calls = External calls by client { $client }
fact-external-attempts = External calls that client { $client } tried to make
fact-output = The messages of client { $client }
fact-output-lines = Messages from client { $client }
fact-log = The log of client { $client }
fact-log-entries = Log entries from client { $client }

goal-syntax = The condition `{ $text }` cannot be read: { $error }
goal-not-a-condition = A condition must be true or false, but gave { $value }. Add a comparison.
goal-unknown-form = A condition may use probes, facts such as `A.ok`, comparisons, arithmetic, `And`, `Or`, `Not`, `?(…)` and `Contains(…)`.
goal-unknown-probe = There is no probe `{ $name }`. Declare it under `[probes]`.
goal-unknown-client = The scenario has no client `{ $name }`. Limit the goal with `scenarios`.
goal-unknown-fact = There is no fact `{ $name }`. The facts are: { $known }.

grader-story-call = Client { $client } runs `{ $code }`
grader-story-no-order = The clients could not have ended like this one after another. Compared with the nearest ending that they could have had:
grader-story-should-succeed = Client { $client } got an exception, but was expected to succeed.
grader-story-should-fail = Client { $client } ended with no error, but an exception was expected.
grader-story-alternatives = Any one of these would have been right:
grader-story-cell = `{ $table }`{ $keyed ->
        [0] {""}
       *[other] , row { $row }
    }, `{ $column }`: { $actual }, but expected { $expected }. At the start: { $before }.
grader-new-rows = New rows in `{ $table }`
grader-deleted-rows = Rows deleted from `{ $table }`
grader-no-rows = none
grader-many-rows = { $count } in all: { $rows }, …
grader-successes = Clients that ended with no error
grader-arithmetic = { $left } { $sign } { $right }

grader-condition-disputed = The answer counts, but it rests on a disputed behaviour of the platform
grader-disputed-risk = The documentation does not settle this, so the code is safer without it. If the platform behaves the other way, this happens:
disputed-failed-commit-raises = The code works only if committing a failed transaction raises an exception.
disputed-failed-begin-raises = The code works only if a begin in a failed transaction raises an exception.
disputed-failed-transaction-has-no-cache = The code works only if a failed transaction cannot read from the object cache.
disputed-lock-error-spares-transaction = The code works only if an error in `Lock()` leaves the transaction usable.
disputed-stale-version-spares-transaction = The code works only if a failed version check leaves the transaction usable.
disputed-deadlock-victim-is-waiter = The code works only if a deadlock’s victim is the session that was already waiting.
disputed-rollback-keeps-object-version = The code works only if an object in memory keeps its new version after a rollback.
disputed-log-data-needs-no-read = The code works only if a reference can be given to the event log as its data in a failed transaction, with no read of the database.

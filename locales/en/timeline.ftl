timeline-name = Timeline
timeline-steps = Steps
timeline-no-steps = The code did nothing that the timeline shows.
timeline-first = To the start
timeline-back = Step back
timeline-play = Play
timeline-pause = Pause
timeline-forward = Step forward
timeline-last = To the end
timeline-position = Moment of the run
timeline-step-of = Step { $position } of { $last }
timeline-as-text = As text
timeline-clock = { $seconds } s

timeline-step = Step
timeline-fail = Fail
timeline-fail-of = Fail the next step of client { $client }
timeline-next = Next: { $step }
timeline-finished = No more steps

timeline-idle = no transaction
timeline-open = { $depth ->
        [1] in a transaction
       *[other] transaction, level { $depth }
    }
timeline-open-failed = { $depth ->
        [0] failed transaction
        [1] failed transaction
       *[other] failed transaction, level { $depth }
    }
timeline-depth = level { $depth }
timeline-failed = can no longer commit
timeline-waits = waits for { $clients }
timeline-holds = holds the lock
timeline-ended-in-error = ended with an error
timeline-injected = injected failure
timeline-place = { $source }, line { $line }

timeline-data = Data
timeline-other-tables = Other tables: { $count }
timeline-no-rows = No rows
timeline-more-rows = { $count ->
        [one] and { $count } more row
       *[other] and { $count } more rows
    }
timeline-more-events = { $count ->
        [one] { $count } event is not shown
       *[other] { $count } events are not shown
    }
timeline-was = was { $value }
timeline-new-row = new
timeline-uncommitted = not committed:
timeline-inserted = inserted, not committed:
timeline-deleted = deleted, not committed:
timeline-key-uncommitted = A value with a client’s letter is written but not committed.
timeline-seen-by = Who sees it
timeline-uncommitted-by = not committed by { $client }
timeline-old-version = old version
timeline-deleted-version = deleted
timeline-locks = Locks
timeline-exclusive = exclusive
timeline-shared = shared
timeline-awaited = waiting
timeline-more-locks = and { $count } more
timeline-variables = Variables

timeline-halt-syntax = The code does not compile.
timeline-halt-unsupported = Not your mistake: the simulator cannot run this.
timeline-halt-budget = The run was stopped.
timeline-halt-setup = The starting data cannot be used.

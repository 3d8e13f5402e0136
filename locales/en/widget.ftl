widget-old-browser = This browser is too old for the editor, the timeline and the sandbox. You can still read the lessons and answer in plain forms. The rest needs at least Chrome 109 or Firefox 115, both of which run on Windows 7.
widget-engine-fault = The engine could not be loaded, or has stopped. This is not your mistake, and your work is kept. Try again, or reload the page.

widget-your-code = Your code
widget-program = Program
widget-client = Client { $client }
widget-read-only = read only
widget-line = line { $line }
widget-go-to-line = Go to line { $line }
widget-editor-keys = Esc, then Tab leaves the editor
widget-editor-completions = Completions

widget-findings = Findings
widget-severity-error = error
widget-severity-warning = warning
widget-severity-style = style
widget-about-rule = About this rule
widget-path = How execution gets there
widget-fix = Fix: { $title }
widget-fixed = Fixed. Ctrl+Z undoes it.

widget-check = Check
widget-grading = Trying your answer on other data, failures and orders of steps…
widget-reset = Reset
widget-undo-reset = Undo reset
widget-reset-done = The exercise is back at its start.
widget-reset-undone = Your answer is back.
widget-next = Next: { $title }

widget-passed = Passed.
widget-failed = Not yet.
widget-unsupported = The simulator cannot run this.
widget-unsupported-remark = This is not your mistake: the code may well be right. Write that place another way.
widget-out-of-budget = The check ran out of steps.
widget-out-of-budget-remark = The answer is proved neither right nor wrong.
widget-refused = The answer was not checked.
widget-broken = The exercise has a fault.
widget-broken-remark = This is not your mistake. Please tell the course’s author.
widget-survived = The code held in { $scenarios ->
        [one] { $scenarios } scenario
       *[other] { $scenarios } scenarios
    }{ $failures ->
        [0] {""}
        [one] , under { $failures } injected failure
       *[other] , under each of { $failures } injected failures
    }{ $interleavings ->
        [0] {""}
       *[other] , in all { $interleavings } orders of steps
    }.
widget-met = Met:
widget-not-met = Not met:
widget-not-judged = Not checked:
widget-not-met-named = Not met: { $text }.
widget-why = Why
widget-counterexample = A run in which it goes wrong
widget-sample-run = One of the runs
widget-what-happened = What happened

widget-offline = The server cannot be reached, so the answer was graded here in the browser.
widget-offline-ungraded = The server cannot be reached.
widget-will-send = Your attempt is kept, and will be sent later.
widget-delivered = The attempt has reached the server.
widget-not-recorded = The server did not record this attempt. { $reason }
widget-outdated = This exercise has changed since you opened the page. Reload it: your answer will stay.
widget-draft-elsewhere = You began this exercise in Russian. That draft is kept: switch the language to return to it.

widget-solution = Solution
widget-solution-title = The author’s solution
widget-solution-warning = Your answer stays as it is, but the exercise will be marked as solved with the solution.
widget-solution-confirm = Show the solution
widget-solution-cancel = Keep trying
widget-solution-close = Close the solution
widget-solution-offline = The solution is on the server, which cannot be reached now.

widget-break-invitation = You are the scheduler. Choose who takes each step; go back to try another order.
widget-break-invitation-fail = You are the scheduler. Take the steps one by one, and choose which of them fails.
widget-break-empty = Take at least one step first.
widget-break-solution = The shortest way to break it
widget-plan = The order of steps
widget-plan-rest = Then each client runs to its end, in turn.
widget-predict-unanswered = Answer every question first, then watch what happens.
widget-choose-one = Choose one answer.
widget-choose-all = Choose every right answer.
widget-nothing-chosen = Choose an answer first.
widget-option-right = Right.
widget-option-wrong = Wrong.
widget-review-help = Click the faulty lines, or use the arrows and Space.
widget-marked = Marked: { $count }
widget-order-help = Click or drag the lines that you need. Some may be of no use.
widget-order-gap = Your lines go here
widget-order-empty = Put some lines in the program first.
widget-order-up = Move up: { $line }
widget-order-down = Move down: { $line }
widget-order-remove = Remove: { $line }
widget-order-placed = Position { $position }: { $line }
widget-order-removed = Removed: { $line }

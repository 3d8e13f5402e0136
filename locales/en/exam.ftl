exam-title = Final test
exam-lead = New problems from the whole track. A pass gives you a record, with a link by which a team lead can verify it.
exam-draw = Questions
exam-pass = Needed to pass
exam-term-time = There is no time limit. Answers are saved, and you can go back to any of them.
exam-term-hints = There are no hints. You learn the result when you finish.
exam-term-retake = You can retake the test. The record says which sitting passed.
exam-needs-account = The record bears your name, so the test needs an account.
exam-sign-in = Sign in to start
exam-start = Start the test
exam-retake = Take it again
exam-question = Question
exam-questions = Questions
exam-question-removed = The author has removed this question
exam-answered = Answer saved
exam-unanswered = No answer
exam-save-next = Save and go on
exam-to-overview = Review and finish
exam-syntax-error = The answer is saved, but the code has a syntax error. Mend it, or go on.
exam-cannot-judge = The answer is saved, but the model cannot judge it, so it will not count. Write it another way, or go on.
exam-changed-since-saved = This question has changed since you answered it. Your earlier answer counts unless you give another.
exam-changed-meanwhile = This question was changed while the page was open, so the answer was not saved. Read it again, and answer.
exam-finish = Finish the test
exam-finish-help = Once you finish, the answers cannot be changed.
exam-finish-unanswered = { $count ->
    [one] Finish with { $count } question unanswered
   *[other] Finish with { $count } questions unanswered
}
exam-already-finished = This sitting has ended, or the question has left the test. The answer was not saved.
exam-passed = Passed
exam-not-passed = Not passed
exam-result-passed = You passed.
exam-result-failed = Not passed.
exam-score = { $score } of { $total } solved; { $needed } needed.
exam-right = Right
exam-wrong = Wrong
exam-reread = Reread

exam-record = Record of a passed test
exam-records = Records
exam-open-record = Open the record
exam-record-text = passed the final test of the track “{ $track }”
exam-record-score = Solved
exam-record-sitting = Sitting
exam-record-date = Date (UTC)
exam-record-verify = Verify this record at
exam-record-genuine = This record is genuine: it is held by this server.
exam-no-record = This server holds no such record. Check that the whole link was copied.

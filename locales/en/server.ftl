server-error-title = Error { $count }
server-to-home = Go to the home page
server-not-found = There is no such page. It may have been moved or deleted.
server-forbidden = Your role does not allow this. An administrator can change it.
server-sign-in-first = Sign in to continue.
server-other-origin = The request came from another site and was refused. If you sent it from this one, ask the administrator to set --public-url.
server-wrong-method = This address does not take that kind of request. Go back and use the page's own buttons.
server-request-too-large = The request is too large. Nothing was stored.
server-unreadable-request = The request cannot be read: a field is missing or has the wrong form.
server-too-often = Too many requests. Try again in { $count } s.
server-busy = The server is busy. Try again in a few seconds.
server-fault = The server failed, and nothing was stored. The cause is in its log.
server-disk-full = The server cannot write: its disk is full or failing. This was not stored; earlier work is safe. Tell the administrator.
server-answer-of-other-kind = This exercise takes an answer of the kind “{ $kind }”. Reload the page.
server-answer-too-large = The answer is larger than { $limit } KB. Shorten it.
server-bad-attempt-id = An attempt's id and version are up to { $limit } Latin letters, digits, “-” or “_”, and the id is required.
server-bad-draft-time = A draft's edited_at is a time in milliseconds since 1970.
server-just-now = just now
server-minutes-ago = { $count } min ago
server-hours-ago = { $count } h ago
server-days-ago = { $count ->
    [one] { $count } day ago
   *[other] { $count } days ago
}

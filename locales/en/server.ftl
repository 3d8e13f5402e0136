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
server-save = Save
server-saved = Saved.

help = A self-hosted course on database transactions for 1C and Bitrix developers
help-any-data = The folder that holds the database
help-serve = Serve the site; this is also what happens with no command
help-serve-listen = The address to listen on
help-serve-lessons = A folder of your own tracks, served beside the built-in ones and reloaded on change
help-serve-no-built-in = Serve only the tracks of --lessons and of the web editor
help-serve-public-url = The address that people open, such as https://txlab.example.com
help-serve-behind-proxy = Take the client's address from the last entry of X-Forwarded-For
help-serve-guest-days = Delete a guest's work after this many days without a visit
help-serve-log-format = The form of the log on standard error; TXLAB_LOG sets its level
help-serve-oidc-issuer = The provider, such as https://sso.example.com/realms/main
help-serve-oidc-client-id = The id under which the provider knows txlab
help-serve-oidc-client-secret = The client's secret; leave it out for a public client
help-serve-oidc-ca = A PEM or DER file with the certificates of a private authority to trust
help-backup = Copy the database to a new file; safe while the site is served
help-backup-file = The backup file
help-restore = Replace the database with a backup; the server must be stopped
help-restore-file = The backup file
help-recover = Print a link that sets a new password for an account
help-recover-login = The account's login; a disabled account is enabled
help-recover-admin = Also make it an administrator

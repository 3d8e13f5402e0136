playground-language-bsl = 1C
playground-language-php = PHP
playground-language-sql = SQL

playground-run = Run
playground-revert = Restore the example
playground-ran = { $title }: the run is on the timeline below. Steps: { $steps }.
playground-open-in-sandbox = Open in the sandbox

playground-share = Link
playground-link = A link to this state
playground-link-copied = Copied. The link holds the code, the data and the steps.
playground-link-copy = Copy this link. It holds the code, the data and the steps.
playground-link-damaged = This link is damaged or cut short, so it could not be opened. Ask for it to be copied again, whole.

playground-starter = Start from
playground-own-code = Your own code
playground-no-starters = This course has no examples for the sandbox. Run an example in a lesson, and open it here from its timeline.
playground-finish = Run to the end
playground-restart = From the start
playground-add-client = Add a client
playground-remove-client = Remove client { $client }
playground-modules = Other modules of the base
playground-sandbox-invitation = Take the steps one by one, in any order and with any failures, or run everything to the end.
playground-lock-mode = Lock mode
playground-managed = Managed
playground-automatic = Automatic
playground-mixed = Automatic and managed
playground-engine = Database
playground-file-mode = File mode
playground-level = Isolation level

playground-schedule = Schedule
playground-own-schedule = Your own
playground-lab-invitation = Type SQL in the consoles. Then switch the database or the level to replay the same statements there.
playground-console = Console { $client }
playground-statement = SQL for console { $client }
playground-execute = Execute in console { $client }
playground-undo = Undo
playground-clear = Clear
playground-add-console = Third console
playground-remove-console = Remove the third console
playground-schema = Tables and starting data

playground-check-open = Open files
playground-check-folder = Open a folder
playground-check-private = Or drop them here. Your code does not leave the browser.
playground-check-hint = Paste a 1C or PHP module here
playground-check-pasted = Your code
playground-check-files = Files
playground-check-empty = Findings appear here as you type.
playground-check-clean = No findings about transactions or locks.
playground-check-clean-file = clean
playground-check-progress = Checked { $done } of { $total }…
playground-check-done = Files checked: { $total }, with findings: { $faulty }{ $skipped ->
        [0] {""}
       *[other] , could not be read: { $skipped }
    }. Nothing left the browser.
playground-check-too-large = Over { $limit } MB, so it was not checked.
playground-check-unreadable = The file could not be read.
playground-check-too-many = More than { $limit } modules. Check such a project with the command txlab check.
playground-check-no-modules = There are no .bsl, .os or .php files there.

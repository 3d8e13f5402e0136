vm-unsupported = { $name } is not supported by the simulator. Your code may well be right: try writing it another way.
vm-unknown-name = The simulator does not know { $name }. If the name is spelled correctly, it is not supported by the simulator: try writing this another way.
vm-error-info-in-callee = ErrorInfo() is called here in a method that an Except block has called. ErrorDescription() is empty in such a method, and what ErrorInfo() gives there is not known, so the simulator does not support it. Call it in the Except block itself and pass the result as a parameter.
vm-number-too-long = Numbers of more than 28 digits are not supported by the simulator.

vm-undefined-variable = Variable is not defined: { $name }.
vm-undefined-method = Procedure or function is not defined: { $name }.
vm-undefined-label = Label is not defined: { $name }.
vm-defined-twice = { $name } is already defined.
vm-too-few-arguments = Not enough arguments in the call of { $name }.
vm-too-many-arguments = Too many arguments in the call of { $name }.
vm-procedure-as-function = { $name } is a procedure, so it returns no value.
vm-raise-outside-handler = Raise with no arguments is allowed only in an Except block.
vm-outside-loop = There is no loop here to leave.
vm-not-assignable = Nothing can be assigned to this expression.
vm-bad-date = There is no such date: { $text }.

vm-budget-work = The code was stopped after { $limit } operations. Look for a loop that never ends.
vm-budget-depth = The code was stopped at { $limit } nested calls. Look for recursion that never ends.
vm-budget-memory = The code was stopped because its data grew past { $limit } MB.
vm-budget-text = The code was stopped because a string grew past { $limit } MB.
vm-budget-classes = The code was stopped because it has more than { $classes } classes, or they inherit more than { $members } members in all.
vm-budget-nesting = The code was stopped because a value is nested more than { $limit } levels deep.

vm-setup-failed = The exercise’s preparation or check raised an error: { $text }
vm-setup-waits = The exercise’s preparation or check is waiting for a lock.
vm-unknown-client = A client is to start after { $name }, but there is no other client of that name.

vm-event-output = Prints: { $text }
vm-event-raised = Exception: { $text }
vm-event-raised-again = Passes the exception on: { $text }
vm-event-end = Finishes
vm-event-end-error = Ends with an unhandled exception: { $text }
vm-next-after = Starts when { $name } has finished
vm-next-step = Continue
vm-event-log = Logs: { $text }
vm-undefined-class = Class { $name } is not found. Check its namespace and the `use` statements.
vm-extends-itself = Class { $name } inherits from itself.

vm-cli-uncaught = unhandled exception: { $text }
vm-cli-left-open = the code ended inside a transaction, so its changes were rolled back
vm-cli-too-large = the file is larger than { $limit } MB
vm-cli-not-sql = this command runs 1C and PHP code; for SQL, use the sandbox or `txlab replay`
help-run = Run a 1C module or a PHP script on the training base
help-run-file = A 1C module (.bsl, .os) or a PHP script; `-` is standard input
help-run-base = A TOML file of settings and tables to add to the training base
help-run-steps = Print each step of the run, not only the program's output

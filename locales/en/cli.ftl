cli-error = error
cli-warning = warning
cli-style = style
cli-see = see
cli-usage = Usage:
cli-commands = Commands
cli-arguments = Arguments
cli-options = Options

## txlab check

cli-unknown-rule = There is no rule “{ $rule }”. `txlab check --list-rules` prints them all.
cli-not-found = There is no such file or folder.
cli-no-access = Access is denied.
cli-io-failed = The system reports: { $cause }
cli-file-too-large = The file is over { $limit } MB, so it was not checked.
cli-unknown-extension = Only .bsl, .os and .php files can be checked.
cli-checker-failed = The checker failed on this file. That is a bug in txlab; please report it.
cli-fix-not-encodable = The file was not fixed: its encoding lacks a character that the fix needs.
cli-fix-not-saved = The file was not fixed, because it could not be written. { $cause }
cli-no-files = No .bsl, .os or .php files were found.
cli-totals = Files checked: { $files }. Errors: { $errors }, warnings: { $warnings }, style: { $style }.
cli-total-unchecked = Not checked: { $count }.
cli-total-fixed = Files fixed: { $count }.
cli-total-fixable = Findings that --fix can mend: { $count }.
cli-rule-syntax = Syntax error
cli-rule-analysis-limit = The method is too complex to follow to its end

## Help

help-any-help = Print help
help-any-lang = Language of messages: ru or en
help-check = Find transaction defects in 1C and Bitrix code
help-check-after = Exit code: 1 if there is an error; otherwise 2 if something could not be checked; otherwise 0.
help-check-paths = Files and folders of .bsl, .os and .php; - is standard input
help-check-format = Format of the findings
help-check-select = Report only these rules, separated by commas
help-check-ignore = Do not report these rules
help-check-min-severity = Hide findings that are less severe
help-check-fail-on = Exit with 1 if a finding is at least this severe
help-check-exclude = Skip files and folders whose path ends with this, such as vendor or bitrix/modules
help-check-fix = Apply the mechanical fixes in place; standard input is printed fixed
help-check-no-suppressions = Report findings even where a comment silences them
help-check-database = The database behind Bitrix's connections
help-check-stdin-path = The file that standard input came from; it tells the language and the kind of module
help-check-list-rules = Print the rules and exit

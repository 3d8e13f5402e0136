syntax-too-deep = The code is nested too deeply: the limit is { $limit } levels. Move a part of it into a separate method or variable.
syntax-too-long = The text is too long: the limit is { $limit } MB.

## BSL: characters and literals

syntax-unclosed-string = The string is not closed. End it with ", or start its next line with |.
syntax-bad-date = Apostrophes are for dates, such as '20240131' or '20240131235959'. Put text in double quotes.
syntax-curly-quotes = These are typographic quotes. A string needs straight double quotes: "text".
syntax-foreign-operator = The 1C language has no “{ $found }” operator. Write { $meant } instead.
syntax-block-comment = The 1C language has no /* */ comments. Start each comment line with //.
syntax-stray-bar = A | continues a string from the line above, but no string is open here. Look for an extra quote above.
syntax-braces = The 1C language does not use braces. A block ends with a keyword, such as EndIf or EndDo.
syntax-stray-character = The character { $found } can stand only in a string or a comment. Remove it.
syntax-unknown-directive = There is no preprocessor instruction “{ $found }”. A comment starts with //.
syntax-mixed-alphabets = “{ $found }” mixes Latin and Cyrillic letters. Type “{ $meant }” again in one keyboard layout.
syntax-misspelt-keyword = “{ $found }” is not a keyword. Did you mean “{ $meant }”?

## BSL: expressions and statements

syntax-expected = “{ $expected }” is missing here.
syntax-expected-name = A name is missing here.
syntax-expected-expression = A value or an expression is missing here.
syntax-expected-comma = A comma or a closing parenthesis is missing here.
syntax-expected-label = A label is missing here. It starts with a tilde: ~Name.
syntax-unexpected = “{ $found }” cannot stand here.
syntax-missing-semicolon = A semicolon is missing after this statement.
syntax-reserved-word = “{ $found }” is a keyword, so it cannot be a name. Choose another name.
syntax-conditional-parts = The ? operator takes three parts: ?(Condition, ValueIfTrue, ValueIfFalse).
syntax-not-assignable = Only a variable, a property or an item of a collection can be given a value.
syntax-not-a-statement = An expression alone is not a statement. Assign its value to a variable.
syntax-bare-name = “{ $name }” alone does nothing. To call it, add parentheses: { $name }(). To give it a value, add =.
syntax-compound-assignment = The 1C language has no such short form. Write it in full: { $name } = { $name } { $operator } …

## BSL: blocks

syntax-unclosed-block = This “{ $opener }” is never closed. Add “{ $closer }”.
syntax-stray-closer = This “{ $found }” has no “{ $opener }” to belong to. Remove it, or check the blocks above.
syntax-wrong-closer = “{ $opener }” is closed by “{ $closer }”, not by “{ $found }”.
syntax-missing-handler = This “{ $opener }” has no “{ $keyword }” section. It is required, even if empty.
syntax-outside-loop = “{ $found }” can stand only inside a loop.
syntax-bare-raise = “{ $found }” with no text raises the caught error again, so it can stand only in the “{ $keyword }” section. Here, add the text of the error.
syntax-procedure-returns-value = A procedure cannot return a value. Remove the value, or make the method a function.
syntax-function-returns-nothing = In a function, “{ $found }” needs a value.
syntax-return-outside-method = “{ $found }” can stand only inside a procedure or a function.
syntax-await-outside-async = “{ $found }” can stand only in a method marked “{ $keyword }”.

## BSL: declarations

syntax-stray-annotation = A directive with & must stand straight before a procedure, a function or a variable declaration.
syntax-method-after-body = Procedures and functions must come before the module’s statements. Move the statements above to the end of the module.
syntax-late-declaration = “{ $found }” must stand at the very start of the method or the module.
syntax-declaration-with-value = “{ $found }” only declares a variable. Assign its value in a separate statement.
syntax-duplicate-method = A procedure or function named “{ $name }” is already defined.
syntax-duplicate-parameter = There is already a parameter named “{ $name }”.
syntax-duplicate-label = There is already a label ~{ $name }.
syntax-undefined-label = There is no label ~{ $name } in this method.

## PHP

syntax-php-unclosed-string = The string is not closed. Add its closing quote.
syntax-php-unclosed-bracket = This bracket is never closed. Add “{ $closer }”.
syntax-php-stray-bracket = This “{ $found }” closes nothing. Remove it, or check the brackets above.
syntax-php-other = PHP does not accept this: { $detail }

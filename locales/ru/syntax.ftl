syntax-too-deep = Слишком глубокая вложенность: допускается не больше { $limit } уровней. Вынесите часть кода в отдельный метод или переменную.
syntax-too-long = Текст слишком длинный: допускается не больше { $limit } МБ.

## BSL: characters and literals

syntax-unclosed-string = Строка не закрыта. Завершите её кавычкой " или начните следующую строку с символа |.
syntax-bad-date = В апострофах записывают дату, например '20240131' или '20240131235959'. Текст заключайте в двойные кавычки.
syntax-curly-quotes = Это типографские кавычки. Строке нужны прямые двойные: "текст".
syntax-foreign-operator = В языке 1С нет операции «{ $found }». Вместо неё пишут { $meant }
syntax-block-comment = В языке 1С нет комментариев /* */. Начинайте каждую строку комментария с //.
syntax-stray-bar = Символ | продолжает строковый литерал, но здесь литерал не открыт. Поищите выше лишнюю кавычку.
syntax-braces = В языке 1С нет фигурных скобок. Блок завершают ключевым словом, например КонецЕсли или КонецЦикла.
syntax-stray-character = Символ { $found } допустим только в строке или комментарии. Удалите его.
syntax-unknown-directive = Инструкции препроцессора «{ $found }» не существует. Комментарий начинается с //.
syntax-mixed-alphabets = В слове «{ $found }» смешаны латинские и русские буквы. Наберите «{ $meant }» заново в одной раскладке.
syntax-misspelt-keyword = Ключевого слова «{ $found }» нет. Возможно, имелось в виду «{ $meant }»?

## BSL: expressions and statements

syntax-expected = Здесь не хватает «{ $expected }».
syntax-expected-name = Здесь не хватает имени.
syntax-expected-expression = Здесь не хватает значения или выражения.
syntax-expected-comma = Здесь не хватает запятой или закрывающей скобки.
syntax-expected-label = Здесь не хватает метки. Она начинается с тильды: ~Имя.
syntax-unexpected = «{ $found }» здесь стоять не может.
syntax-missing-semicolon = После этого оператора не хватает точки с запятой.
syntax-reserved-word = «{ $found }» — ключевое слово, оно не может быть именем. Выберите другое имя.
syntax-conditional-parts = У операции ? три части: ?(Условие, ЗначениеЕслиИстина, ЗначениеЕслиЛожь).
syntax-not-assignable = Присвоить значение можно только переменной, свойству или элементу коллекции.
syntax-not-a-statement = Выражение само по себе не оператор. Присвойте его значение переменной.
syntax-bare-name = Само по себе имя «{ $name }» ничего не делает. Для вызова добавьте скобки: { $name }(), для присваивания — знак =.
syntax-compound-assignment = В языке 1С нет такой краткой записи. Напишите полностью: { $name } = { $name } { $operator } …

## BSL: blocks

syntax-unclosed-block = Блок «{ $opener }» не закрыт. Добавьте «{ $closer }».
syntax-stray-closer = Для «{ $found }» нет парного «{ $opener }». Удалите лишнее слово или проверьте блоки выше.
syntax-wrong-closer = Блок «{ $opener }» закрывают словом «{ $closer }», а не «{ $found }».
syntax-missing-handler = В блоке «{ $opener }» нет раздела «{ $keyword }». Он обязателен, даже пустой.
syntax-outside-loop = Оператор «{ $found }» допустим только внутри цикла.
syntax-bare-raise = «{ $found }» без текста повторно вызывает перехваченную ошибку, поэтому допустим только в разделе «{ $keyword }». Здесь добавьте текст ошибки.
syntax-procedure-returns-value = Процедура не может возвращать значение. Уберите значение или сделайте метод функцией.
syntax-function-returns-nothing = В функции после «{ $found }» нужно значение.
syntax-return-outside-method = Оператор «{ $found }» допустим только внутри процедуры или функции.
syntax-await-outside-async = Оператор «{ $found }» допустим только в методе с модификатором «{ $keyword }».

## BSL: declarations

syntax-stray-annotation = Директива с & должна стоять прямо перед процедурой, функцией или объявлением переменной.
syntax-method-after-body = Процедуры и функции должны идти раньше операторов модуля. Перенесите стоящие выше операторы в конец модуля.
syntax-late-declaration = Объявление «{ $found }» должно стоять в самом начале метода или модуля.
syntax-declaration-with-value = «{ $found }» только объявляет переменную. Значение присвойте отдельным оператором.
syntax-duplicate-method = Процедура или функция с именем «{ $name }» уже определена.
syntax-duplicate-parameter = Параметр с именем «{ $name }» уже есть.
syntax-duplicate-label = Метка ~{ $name } уже есть.
syntax-undefined-label = В этом методе нет метки ~{ $name }.

## PHP

syntax-php-unclosed-string = Строка не закрыта. Добавьте закрывающую кавычку.
syntax-php-unclosed-bracket = Эта скобка не закрыта. Добавьте «{ $closer }».
syntax-php-stray-bracket = Скобке «{ $found }» нечего закрывать. Удалите её или проверьте скобки выше.
syntax-php-other = PHP не примет этот код: { $detail }

run-too-many-steps = Выполнение не закончилось за { $limit } обращений к базе. Возможно, цикл или повтор попыток бесконечен.
run-too-large-to-show = Дальше в этом прогоне слишком много данных, чтобы его показать.
run-too-many-states = Вариантов выполнения слишком много, и проверить удалось не все. Уберите лишние обращения к базе и долгие циклы.

grader-wrong-kind = Ответ не подходит упражнению вида «{ $kind }».
grader-no-dialect = В этой сборке движка нет языка { $language }.
grader-answer-too-large = Ответ больше { $limit } КБ. Оставьте только код, который нужен в упражнении.
grader-no-such-option = В ответе есть вариант, которого нет в упражнении.
grader-no-such-line = В ответе есть строка, которой нет в упражнении, или одна строка взята дважды.
grader-value-too-long = Нужно по одному значению на вопрос, не длиннее { $limit } байт.

grader-condition-answer = Ответ можно проверить
grader-condition-syntax = Код компилируется
grader-condition-supported = Симулятор умеет выполнять этот код
grader-condition-finishes = Выполнение заканчивается
grader-condition-exercise = Упражнение составлено без ошибок
grader-condition-rules = Нет замечаний, которые мешают зачёту
grader-condition-choice = Выбрано верно
grader-condition-found = Найдены все ошибки
grader-condition-no-false-marks = Верные строки не отмечены
grader-condition-played-out = Все клиенты дошли до конца
grader-condition-failures = Сбоев внесено не больше { $limit }

grader-finding = Строка { $line }: { $message }
grader-quiz-nothing-chosen = Ничего не выбрано.
grader-quiz-wrong-chosen = Выбран неверный вариант: прочитайте пояснение к нему.
grader-quiz-incomplete = Выбранное верно, но это не все верные варианты.
grader-review-missed = Найдено ошибок: { $found } из { $total }.
grader-review-innocent = В строке { $line } ошибки нет.
grader-predict-empty = Ответа пока нет.
grader-predict-differs = Ваш прогноз: { $given }. На самом деле: { $actual }.
grader-break-too-many-failures = Внесено сбоев: { $count }.
grader-break-unfinished = У клиентов ещё остались шаги.

grader-story-scenario = Сценарий: { $title }.
grader-story-injected = Клиенту { $client } внесён сбой{ $line ->
        [0] {""}
       *[other] {" "}(строка { $line })
    }: { $step }.
grader-story-error = Клиент { $client } завершился ошибкой{ $line ->
        [0] {""}
       *[other] {" "}(строка { $line })
    }: { $error }
grader-story-seemed-ok = Клиент { $client } перехватил ошибку и завершился как обычно, поэтому его работа считается выполненной.
grader-story-value = { $subject }: { $actual }.
grader-story-expected = { $subject }: { $actual }, а ожидалось { $relation ->
        [other] что угодно, кроме { $expected }
        [less] меньше { $expected }
        [most] не больше { $expected }
        [more] больше { $expected }
        [least] не меньше { $expected }
        [contains] упоминание { $expected }
        [lacks] отсутствие упоминания { $expected }
       *[equal] { $expected }
    }.
grader-value-nothing = пусто
grader-value-yes = да
grader-value-no = нет
grader-value-text = «{ $text }»
grader-error-kind = «{ $kind ->
        [none] без ошибки
        [injected] внесённый сбой
        [raised] исключение из кода
        [runtime] ошибка выполнения
        [refused] отказ в обработчике записи
        [no_transaction] нет открытой транзакции
        [failed_transaction] в транзакции уже происходили ошибки
        [nested_rollback] вложенный откат
        [lock_timeout] истекло ожидание блокировки
        [deadlock] взаимоблокировка
        [serialization] ошибка сериализации
        [duplicate] повтор ключа
        [stale_version] данные изменены другим сеансом
        [object_locked] объект уже заблокирован
       *[database] ошибка базы данных
    }»

fact-ok = { $holds ->
        [yes] Клиент { $client } завершился без ошибки.
       *[no] Клиент { $client } не завершился успешно.
    }
fact-failed = { $holds ->
        [yes] Клиент { $client } получил исключение.
       *[no] Клиент { $client } не получил исключения.
    }
fact-finished = { $holds ->
        [yes] Клиент { $client } дошёл до конца.
       *[no] Клиент { $client } не дошёл до конца.
    }
fact-lost-error = { $holds ->
        [yes] У клиента { $client } исходная ошибка не дошла до вызывающего кода: она проглочена или подменена другой.
       *[no] У клиента { $client } исходная ошибка не потерялась.
    }
fact-hid-error = { $holds ->
        [yes] У клиента { $client } произошла ошибка, но вызывающий код о ней не узнал.
       *[no] У клиента { $client } нет проглоченных ошибок.
    }
fact-left-open = { $holds ->
        [yes] Код клиента { $client } закончился, а транзакция осталась открытой.
       *[no] Клиент { $client } не оставил открытой транзакции.
    }
fact-injected = { $holds ->
        [yes] Клиенту { $client } внесён сбой.
       *[no] Клиенту { $client } сбой не вносился.
    }
fact-waited = { $holds ->
        [yes] Клиент { $client } ждал чужую блокировку.
       *[no] Клиент { $client } не ждал блокировок.
    }
fact-deadlocked = { $holds ->
        [yes] Клиент { $client } стал жертвой взаимоблокировки.
       *[no] Клиент { $client } не стал жертвой взаимоблокировки.
    }
fact-timed-out = { $holds ->
        [yes] Клиент { $client } не дождался блокировки: время истекло.
       *[no] У клиента { $client } время ожидания не истекало.
    }
fact-used-failed-transaction = { $holds ->
        [yes] Клиент { $client } обратился к базе в транзакции, где уже произошла ошибка.
       *[no] Клиент { $client } не обращался к базе в сломанной транзакции.
    }
fact-logged-error = { $holds ->
        [yes] Клиент { $client } записал причину ошибки в журнал.
       *[no] В журнале клиента { $client } нет текста исходной ошибки.
    }
fact-error = Чем закончился клиент { $client }
fact-error-text = Текст ошибки клиента { $client }
fact-first-error = Первая ошибка клиента { $client }
fact-first-error-text = Текст первой ошибки клиента { $client }
fact-result = Результат клиента { $client }
fact-commits = Зафиксировано транзакций с изменениями у клиента { $client }
fact-begins = Явных начал транзакции у клиента { $client }
fact-deadlocks = Проигранных взаимоблокировок у клиента { $client }
fact-lock-seconds = Секунд под блокировкой у клиента { $client }
fact-largest-transaction = Строк в самой большой транзакции клиента { $client }
fact-external-calls = Внешних вызовов у клиента { $client }
fact-external-attempts = Попыток внешнего вызова у клиента { $client }
fact-output = Сообщения клиента { $client }
fact-output-lines = Сообщений у клиента { $client }
fact-log = Журнал клиента { $client }
fact-log-entries = Записей в журнале от клиента { $client }

goal-syntax = Условие `{ $text }` не разобрано: { $error }
goal-not-a-condition = Условие должно давать истину или ложь, а дало { $value }. Добавьте сравнение.
goal-unknown-form = В условии допустимы пробы, факты вида `A.ok`, сравнения, арифметика, `And`, `Or`, `Not`, `?(…)` и `Contains(…)`.
goal-unknown-probe = Пробы `{ $name }` нет. Объявите её в `[probes]`.
goal-unknown-client = В сценарии нет клиента `{ $name }`. Ограничьте цель ключом `scenarios`.
goal-unknown-fact = Факта `{ $name }` нет. Есть такие: { $known }.

grader-story-call = Клиент { $client } выполняет `{ $code }`
grader-story-no-order = При работе по очереди такой итог невозможен. Отличия от ближайшего возможного:
grader-story-should-succeed = Клиент { $client } получил исключение, а должен был выполнить работу.
grader-story-should-fail = Клиент { $client } завершился без ошибки, а ожидалось исключение.
grader-story-alternatives = Подошло бы любое из следующего:
grader-story-cell = `{ $table }`{ $keyed ->
        [0] {""}
       *[other] , строка { $row }
    }, `{ $column }`: { $actual }, а ожидалось { $expected }. В начале было { $before }.
grader-new-rows = Новые строки в `{ $table }`
grader-deleted-rows = Строки, удалённые из `{ $table }`
grader-no-rows = ни одной
grader-many-rows = всего { $count }: { $rows }, …
grader-successes = Клиентов, завершившихся без ошибки
grader-arithmetic = { $left } { $sign } { $right }

grader-condition-disputed = Ответ засчитан, но опирается на спорное поведение платформы
grader-disputed-risk = Документация этого не обещает, поэтому надёжнее на это не полагаться. Если платформа ведёт себя иначе, произойдёт вот что:
disputed-failed-commit-raises = Код работает, только если фиксация транзакции, в которой были ошибки, вызывает исключение.
disputed-failed-begin-raises = Код работает, только если `НачатьТранзакцию()` в транзакции, в которой были ошибки, вызывает исключение.
disputed-failed-transaction-has-no-cache = Код работает, только если после ошибки в транзакции кеш объектов недоступен.
disputed-lock-error-spares-transaction = Код работает, только если после ошибки в `Заблокировать()` транзакцию можно продолжать.
disputed-stale-version-spares-transaction = Код работает, только если после ошибки проверки версии объекта транзакцию можно продолжать.
disputed-deadlock-victim-is-waiter = Код работает, только если жертвой взаимоблокировки становится сеанс, который уже ждал.
disputed-rollback-keeps-object-version = Код работает, только если после отмены транзакции объект в памяти сохраняет новую версию.
disputed-log-data-needs-no-read = Код работает, только если после ошибки в транзакции ссылку можно передать в журнал регистрации как данные и платформа не станет читать базу.

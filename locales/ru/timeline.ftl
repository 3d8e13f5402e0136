timeline-name = Лента выполнения
timeline-steps = Шаги
timeline-no-steps = Код не сделал ничего, что видно на ленте.
timeline-first = В начало
timeline-back = Шаг назад
timeline-play = Воспроизвести
timeline-pause = Пауза
timeline-forward = Шаг вперёд
timeline-last = В конец
timeline-position = Момент прогона
timeline-step-of = Шаг { $position } из { $last }
timeline-as-text = Текстом
timeline-clock = { $seconds } с

timeline-step = Шаг
timeline-fail = Сбой
timeline-fail-of = Сбой на следующем шаге клиента { $client }
timeline-next = Далее: { $step }
timeline-finished = Шагов больше нет

timeline-idle = вне транзакции
timeline-open = { $depth ->
        [1] в транзакции
       *[other] транзакция, уровень { $depth }
    }
timeline-open-failed = { $depth ->
        [0] транзакция с ошибкой
        [1] транзакция с ошибкой
       *[other] транзакция с ошибкой, уровень { $depth }
    }
timeline-depth = уровень { $depth }
timeline-failed = фиксация уже невозможна
timeline-waits = ждёт { $clients }
timeline-holds = держит блокировку
timeline-ended-in-error = завершён с ошибкой
timeline-injected = внесённый сбой
timeline-place = { $source }, строка { $line }

timeline-data = Данные
timeline-other-tables = Другие таблицы: { $count }
timeline-no-rows = Строк нет
timeline-more-rows = { $count ->
        [one] и ещё { $count } строка
        [few] и ещё { $count } строки
       *[many] и ещё { $count } строк
    }
timeline-more-events = Не показано событий: { $count }
timeline-was = было { $value }
timeline-new-row = новая
timeline-uncommitted = не зафиксировано:
timeline-inserted = добавлена, не зафиксировано:
timeline-deleted = удалена, не зафиксировано:
timeline-key-uncommitted = Значение с буквой клиента записано, но не зафиксировано.
timeline-seen-by = Кто видит
timeline-uncommitted-by = { $client } не зафиксировал
timeline-old-version = старая версия
timeline-deleted-version = удалена
timeline-locks = Блокировки
timeline-exclusive = исключительная
timeline-shared = разделяемая
timeline-awaited = ожидание
timeline-more-locks = и ещё { $count }
timeline-variables = Переменные

timeline-halt-syntax = Код не компилируется.
timeline-halt-unsupported = Это не ваша ошибка: симулятор не умеет это выполнять.
timeline-halt-budget = Прогон остановлен.
timeline-halt-setup = Исходные данные не подходят.

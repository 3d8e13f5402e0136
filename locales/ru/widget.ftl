widget-old-browser = Этот браузер устарел: редактор, лента выполнения и песочница в нём не работают. Уроки можно читать, а на упражнения — отвечать в обычных формах. Для остального нужен Chrome от версии 109 или Firefox от 115; эти версии работают и в Windows 7.
widget-engine-fault = Симулятор не загрузился или остановился. Это не ваша ошибка, работа сохранена. Попробуйте ещё раз или обновите страницу.

widget-your-code = Ваш код
widget-program = Программа
widget-client = Клиент { $client }
widget-read-only = только чтение
widget-line = строка { $line }
widget-go-to-line = Перейти к строке { $line }
widget-editor-keys = Выйти из редактора: Esc, затем Tab
widget-editor-completions = Варианты

widget-findings = Замечания
widget-severity-error = ошибка
widget-severity-warning = предупреждение
widget-severity-style = стиль
widget-about-rule = О правиле
widget-path = Как сюда приходит выполнение
widget-fix = Исправить: { $title }
widget-fixed = Исправлено. Отменить можно по Ctrl+Z.

widget-check = Проверить
widget-grading = Проверяем ответ на разных данных, сбоях и порядках шагов…
widget-reset = Сбросить
widget-undo-reset = Отменить сброс
widget-reset-done = Задание возвращено к началу.
widget-reset-undone = Ваш ответ восстановлен.
widget-next = Дальше: { $title }

widget-passed = Решено.
widget-failed = Пока нет.
widget-unsupported = Симулятор не умеет это выполнять.
widget-unsupported-remark = Это не ваша ошибка: код вполне может быть верным. Запишите это место иначе.
widget-out-of-budget = Проверке не хватило шагов.
widget-out-of-budget-remark = Ответ не удалось ни подтвердить, ни опровергнуть.
widget-refused = Ответ не проверен.
widget-broken = В задании ошибка.
widget-broken-remark = Это не ваша ошибка. Пожалуйста, сообщите автору курса.
widget-survived = Код выдержал { $scenarios ->
        [one] { $scenarios } сценарий
        [few] { $scenarios } сценария
       *[many] { $scenarios } сценариев
    }{ $failures ->
        [0] {""}
        [one] , { $failures } сбой
        [few] , { $failures } сбоя
       *[many] , { $failures } сбоев
    }{ $interleavings ->
        [0] {""}
        [one] , { $interleavings } чередование шагов
        [few] , { $interleavings } чередования шагов
       *[many] , { $interleavings } чередований шагов
    }.
widget-met = Выполнено:
widget-not-met = Не выполнено:
widget-not-judged = Не проверено:
widget-not-met-named = Не выполнено: { $text }.
widget-why = Почему
widget-counterexample = Прогон, в котором код ошибается
widget-sample-run = Один из прогонов
widget-what-happened = Что произошло

widget-offline = Сервер недоступен, поэтому ответ проверен здесь, в браузере.
widget-offline-ungraded = Сервер недоступен.
widget-will-send = Попытка сохранена и будет отправлена позже.
widget-delivered = Попытка доставлена на сервер.
widget-not-recorded = Сервер не записал эту попытку. { $reason }
widget-outdated = Пока страница была открыта, задание изменилось. Обновите её: ваш ответ сохранится.
widget-draft-elsewhere = Вы начали это задание на английском. Тот черновик сохранён: чтобы вернуться к нему, переключите язык.

widget-solution = Решение
widget-solution-title = Решение автора
widget-solution-warning = Ваш ответ останется на месте, но задание будет отмечено как решённое после разбора.
widget-solution-confirm = Показать решение
widget-solution-cancel = Подумаю ещё
widget-solution-close = Закрыть решение
widget-solution-offline = Решение хранится на сервере, а он сейчас недоступен.

widget-break-invitation = Планировщик — вы. Выбирайте, кто делает следующий шаг; вернитесь назад, чтобы попробовать другой порядок.
widget-break-invitation-fail = Планировщик — вы. Делайте шаг за шагом и выберите, на каком из них случится сбой.
widget-break-empty = Сначала сделайте хотя бы один шаг.
widget-break-solution = Самый короткий способ сломать
widget-plan = Порядок шагов
widget-plan-rest = Затем клиенты по очереди доходят до конца.
widget-predict-unanswered = Сначала ответьте на все вопросы, а потом посмотрите, что произойдёт.
widget-choose-one = Выберите один ответ.
widget-choose-all = Выберите все верные ответы.
widget-nothing-chosen = Сначала выберите ответ.
widget-option-right = Верно.
widget-option-wrong = Неверно.
widget-review-help = Отметьте строки с ошибками: щелчком или стрелками и пробелом.
widget-marked = Отмечено: { $count }
widget-order-help = Щёлкайте по нужным строкам или перетаскивайте их. Среди них могут быть лишние.
widget-order-gap = Здесь будут ваши строки
widget-order-empty = Сначала добавьте строки в программу.
widget-order-up = Выше: { $line }
widget-order-down = Ниже: { $line }
widget-order-remove = Убрать: { $line }
widget-order-placed = Место { $position }: { $line }
widget-order-removed = Убрано: { $line }

exam-title = Итоговый тест
exam-lead = Новые задачи по всему треку. За сданный тест выдаётся свидетельство со ссылкой, по которой его может проверить руководитель.
exam-draw = Задач в тесте
exam-pass = Нужно решить
exam-term-time = Время не ограничено. Ответы сохраняются, к любому можно вернуться.
exam-term-hints = Подсказок нет. Результат вы узнаете, когда завершите тест.
exam-term-retake = Тест можно пересдать. Номер попытки указывается в свидетельстве.
exam-needs-account = Свидетельство именное, поэтому для теста нужна учётная запись.
exam-sign-in = Войти и начать
exam-start = Начать тест
exam-retake = Пройти ещё раз
exam-question = Задача
exam-questions = Задачи
exam-question-removed = Автор убрал эту задачу из теста
exam-answered = Ответ сохранён
exam-unanswered = Нет ответа
exam-save-next = Сохранить и дальше
exam-to-overview = К завершению
exam-syntax-error = Ответ сохранён, но в коде синтаксическая ошибка. Исправьте её или идите дальше.
exam-cannot-judge = Ответ сохранён, но модель не может его оценить, и он не будет засчитан. Запишите решение иначе или идите дальше.
exam-finish = Завершить тест
exam-finish-help = После завершения изменить ответы нельзя.
exam-finish-unanswered = { $count ->
    [one] Завершить, хотя { $count } задача осталась без ответа
    [few] Завершить, хотя { $count } задачи остались без ответа
   *[many] Завершить, хотя { $count } задач осталось без ответа
}
exam-already-finished = Эта попытка уже завершена или задача убрана из теста. Ответ не сохранён.
exam-passed = Сдан
exam-not-passed = Не сдан
exam-result-passed = Тест сдан.
exam-result-failed = Тест не сдан.
exam-score = Решено { $score } из { $total }, нужно { $needed }.
exam-right = Верно
exam-wrong = Неверно
exam-reread = Повторите урок

exam-record = Свидетельство
exam-records = Свидетельства
exam-open-record = Открыть свидетельство
exam-record-text = Сдан итоговый тест трека «{ $track }»
exam-record-score = Решено
exam-record-sitting = Попытка
exam-record-date = Дата (UTC)
exam-record-verify = Проверить подлинность можно по адресу
exam-record-genuine = Свидетельство подлинное: оно хранится на этом сервере.
exam-no-record = Такого свидетельства на этом сервере нет. Проверьте, полностью ли скопирована ссылка.

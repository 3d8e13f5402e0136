teams-groups = Группы
teams-groups-lead = Соберите людей, назначьте треки и смотрите, кому нужна помощь.
teams-no-groups = У вас пока нет групп. Создайте первую, затем пригласите людей по ссылке или загрузите список.
teams-new-group = Название новой группы
teams-create-group = Создать
teams-group-pages = Страницы группы
teams-people-count = { $count } { $count ->
    [one] человек
    [few] человека
   *[many] человек
}
teams-times = { $count } { $count ->
    [one] раз
    [few] раза
   *[many] раз
}
teams-progress = Прогресс
teams-stuck = Кто застрял
teams-mistakes = Частые ошибки
teams-members = Участники
teams-settings = Задания и настройки
teams-name = Имя
teams-link = Ссылка
teams-yes = да
teams-add = Добавить
teams-remove = Исключить
teams-delete = Удалить
teams-cancel = Отмена
teams-refresh = Обновить
teams-actions = Действия
teams-no-members = В группе пока никого нет.
teams-add-people = Добавить участников
teams-solved = Решено
teams-exercises = Всего упражнений
teams-exercise = Упражнение
teams-after-solution = После просмотра решения
teams-finished = Закончили
teams-stuck-count = Застряли
teams-stuck-on = Упражнений с затруднениями
teams-overdue = Срок истёк
teams-overdue-count = Не успели в срок
teams-last-attempt = Последняя попытка
teams-last-visit = Последний визит
teams-never-signed-in = Входа не было
teams-lesson-column = { $title } (из { $count })
teams-download-xlsx = Скачать XLSX
teams-download-csv = Скачать CSV
teams-heat-caption = Сколько упражнений решил каждый участник в каждом уроке
teams-cell-stuck = застрял
teams-due-by = до { $date }
teams-whole-group = Вся группа
teams-partly-solved = Решено частично
teams-all-solved = Решено всё
teams-legend-stuck = Застрял: от { $count } неверных ответов и ни одного верного
teams-nobody-stuck = Никто не застрял. Участник появится здесь после { $count } неверных ответов на упражнение, которое он ещё не решил.
teams-stuck-lead = Нерешённые упражнения, на которые дано от { $count } неверных ответов; сначала недавние.
teams-left-out = Более давние не показаны: { $count }.
teams-last-mistake = Последняя ошибка
teams-wrong-answers = Неверных ответов
teams-hints = Подсказок
teams-attempts = Попыток
teams-no-mistakes = Неверных ответов пока нет.
teams-mistakes-lead = Сначала идут упражнения, в которых ошиблось больше всего людей: их стоит разобрать вместе.
teams-exercise-counts = Пробовали: { $tried } · ошибались: { $erred } · решили: { $solved }
teams-reason-syntax = Синтаксическая ошибка
teams-reason-option = Выбран вариант: { $text }
teams-reason-goal = Нарушено условие «{ $text }»
teams-reason-question = Неверный прогноз: { $text }
teams-reason-missed-line = Пропущена строка с ошибкой
teams-reason-false-mark = Отмечена верная строка
teams-reason-incomplete-choice = Выбраны не все верные варианты
teams-reason-schedule = Сценарий не доигран, или в нём слишком много сбоев
teams-invite = Пригласить по ссылке
teams-invite-help = Каждый, кто откроет ссылку, вступит в группу — с новой или своей учётной записью. Ссылка действует 30 дней.
teams-make-link = Создать ссылку
teams-new-link = Новая ссылка
teams-group-link = Приглашение в группу
teams-personal-link = Одноразовая ссылка, получатель: { $name }
teams-link-shown-once = Скопируйте её сейчас и отправьте сами: второй раз она не покажется.
teams-link-until = Ссылка действует до { $date }
teams-revoke = Отозвать
teams-roster = Загрузить список
teams-roster-help = Столбцы «ФИО» и «Логин» или «Почта» — в том виде, как их сохраняет Excel. Сначала вы увидите, что получится.
teams-roster-file = Файл CSV
teams-roster-paste = Или вставьте строки
teams-roster-preview = Проверить список
teams-roster-check = Проверьте список
teams-roster-check-lead = Пока ничего не изменено. Если имена или логины взяты не из тех столбцов, добавьте в файл строку заголовков. Если буквы искажены, сохраните его как CSV UTF-8.
teams-roster-skipped = Будет пропущено строк: { $count }. Причина указана в каждой.
teams-roster-import = Добавить { $count } { $count ->
    [one] участника
    [few] участников
   *[many] участников
}
teams-roster-done = Список загружен
teams-roster-done-lead = Отправьте каждому его ссылку. Скачайте ссылки сейчас: второй раз они не покажутся.
teams-roster-download = Скачать ссылки
teams-roster-row = Строка
teams-roster-result = Результат
teams-roster-create = Новая учётная запись
teams-roster-add = Существующая учётная запись
teams-roster-invite = Приглашение
teams-roster-invite-why = Такая учётная запись уже есть; её владелец вступит в группу по ссылке.
teams-roster-already = Уже в группе
teams-roster-skip = Пропуск
teams-roster-no-login = В строке нет ни логина, ни почты.
teams-roster-repeat = Такой же логин в строке { $row }.
teams-roster-empty = Не найдено ни одного человека. Выберите файл CSV или вставьте строки с именами и логинами.
teams-roster-is-workbook = Это книга Excel. Сохраните её в формате CSV или скопируйте строки и вставьте их сюда.
teams-roster-unknown-encoding = Не удалось определить кодировку файла. Сохраните его в формате «CSV UTF-8».
teams-roster-open-quote = В строке { $row } не закрыта кавычка.
teams-roster-too-large = Файл больше { $limit } КБ. Оставьте в нём только имена и логины.
teams-roster-too-many = В списке больше { $limit } человек. Загрузите его по частям.
teams-assign-tracks = Назначить треки
teams-group-name = Название группы
teams-tracks = Назначенные треки и сроки
teams-tracks-help = Участники увидят их на карте курса, а отчёты охватят только их. Если ничего не отмечено, отчёты строятся по всему курсу.
teams-due-of = Срок: { $track }
teams-bad-date = «{ $text }» — не дата. Запишите её в виде 31.12.2030.
teams-instructors = Наставники
teams-colleague = Логин коллеги
teams-no-such-instructor = Наставника с логином { $login } нет. Эту роль назначает администратор.
teams-deletion = Удаление
teams-delete-confirm = Да, удалить. Учётные записи и работа участников сохранятся.
teams-delete-group = Удалить группу
teams-no-attempts = Попыток пока нет.
teams-status = Состояние
teams-outcome-passed = Зачтено
teams-outcome-failed = Не зачтено
teams-outcome-not-judged = Не удалось проверить
teams-older-version = Прежняя версия упражнения
teams-before-regrade = До перепроверки: { $outcome }
teams-open-exercise = Открыть упражнение
teams-newer-attempts = Более поздние попытки
teams-older-attempts = Более ранние попытки
teams-answer-number = № { $number }
teams-answer-line = Строка { $line }
teams-answer-steps = { $count } { $count ->
    [one] шаг
    [few] шага
   *[many] шагов
}
teams-answer-failure = сбой
teams-answer-empty = Пустой ответ
teams-comments = Комментарии
teams-comments-lead = Что другие написали о ваших попытках, и ответы на ваши комментарии. На прогресс они не влияют.
teams-no-comments = Комментариев пока нет.
teams-comment = Комментарий
teams-write-comment = Написать комментарий
teams-send = Отправить
teams-deleted-author = Удалённая учётная запись
teams-bad-comment = Комментарий должен содержать от 1 до { $limit } символов. Вернитесь и исправьте его.
teams-regrade = Перепроверка ответов
teams-regrade-lead = Все сохранённые ответы на это упражнение будут проверены по его текущей версии. Зачёт может появиться или пропасть; первоначальный результат каждой попытки сохранится в истории.
teams-regrade-positions = Ответы этого вида хранятся как номера вариантов, строк или шагов. Не запускайте перепроверку, если меняли их порядок.
teams-regrade-start = Перепроверить
teams-regrade-running = Идёт перепроверка. Страницу можно закрыть.
teams-regrade-done = Перепроверка завершена.
teams-regrade-stored = Сохранено ответов
teams-regrade-outdated = Проверено по прежней версии
teams-regrade-graded = Перепроверено
teams-regrade-now-pass = Теперь зачтено
teams-regrade-now-fail = Теперь не зачтено
teams-regrade-skipped = Не удалось проверить
teams-tests = Тесты
teams-final-tests = Итоговые тесты
teams-tests-passed = Сдано итоговых тестов
teams-remove-confirm = Да, исключить

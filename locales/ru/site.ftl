site-name = Лаборатория транзакций
site-skip = Перейти к содержанию
site-nav = Разделы сайта
site-course = Курс
site-lab = Изоляция
site-sandbox = Песочница
site-check = Проверка
site-reference = Справочник
site-search = Поиск
site-me = Мой прогресс
site-groups = Группы
site-authoring = Редактор уроков
site-admin = Администрирование
site-account = Учётная запись
site-sign-in = Войти
site-sign-out = Выйти
site-theme-dark = Включить тёмную тему
site-theme-light = Включить светлую тему
site-footer = Код выполняется на учебной модели. Модель 1С построена по документации и с настоящей платформой не сверялась.
site-footer-nav = Ещё страницы
site-course-problems = Последняя правка курса содержит ошибки, поэтому показана предыдущая версия.
site-print = Распечатать
site-needs-script = Здесь код выполняется в браузере: нужны JavaScript и WebAssembly.

site-home-title = Транзакции, которые выдерживают сбои и гонки
site-home-lead = Практический курс для разработчиков 1С и Битрикс. Вы сами ломаете программу, чините её и видите, что исправление держится при любом сбое и любом порядке шагов.
site-home-start = Решить первое упражнение
site-home-needs = Всё работает в браузере. Лицензия 1С и сервер баз данных не нужны.
site-home-method = Как устроен курс
site-home-predict = Предскажите
site-home-predict-text = Прочитайте код и скажите, что останется в базе. Потом запустите и сравните с тем, что вышло.
site-home-break = Сломайте
site-home-break-text = Сами решайте, чей сейчас ход и какая запись не удастся. Так ошибка «раз в месяц» повторяется за минуту.
site-home-fix = Почините
site-home-fix-text = Проверка перебирает сбои и чередования клиентов. Если код не выдержит, вы увидите, на каком шаге.
site-home-tracks = Треки
site-home-tools = Для работы
site-specimen-a = Кассир A продаёт 3
site-specimen-b = Кассир B продаёт 4
site-specimen-read = Читает остаток
site-specimen-write = Записывает
site-specimen-commit = Фиксирует
site-specimen-result = Продано 7 из 10, а в базе осталось 6. Обе транзакции прошли без ошибок.

site-course-map = Карта курса
site-course-lead = Каждый урок — одна идея и несколько упражнений. Треки можно проходить по отдельности.
site-course-empty = В курсе пока нет уроков.
site-course-done = Все упражнения курса решены.
site-assigned = Назначен вам
site-assigned-until = Назначен вам до { $date }
site-start = Начать
site-start-from = С чего начать
site-continue = Продолжить
site-continue-from = Ваш следующий шаг
site-lessons = { $count ->
    [one] { $count } урок
    [few] { $count } урока
   *[many] { $count } уроков
}
site-exercises = { $count ->
    [one] { $count } упражнение
    [few] { $count } упражнения
   *[many] { $count } упражнений
}
site-minutes = { $count } мин
site-solved-of = Решено { $solved } из { $total }
site-status-new = Не начато
site-status-tried = В работе
site-status-assisted = Решено после разбора
site-status-solved = Решено

site-lesson = Урок
site-lesson-of = урок { $number } из { $total }
site-lesson-topics = Темы урока и первоисточники
site-contents = Содержание
site-untranslated = Этот урок есть только на английском.
site-pager = Соседние уроки
site-previous = Назад
site-next = Дальше
site-example = Пример
site-exercise = Упражнение
site-kind-code = Напишите код
site-kind-order = Соберите код
site-kind-break = Сломайте
site-kind-predict = Предскажите
site-kind-review = Найдите ошибки
site-kind-quiz = Выберите
site-goals = Условия успеха
site-hint = Подсказка
site-your-code = Ваш код
site-check-answer = Проверить
site-show-solution = Показать решение
site-solution = Решение
site-back-to-lesson = Вернуться к уроку
site-quiz-one = Выберите один вариант.
site-quiz-many = Выберите все верные варианты.
site-review-help = Отметьте строки с ошибками.
site-order-help = Пронумеруйте строки, которые встанут на место многоточия. Лишние оставьте без номера.
site-predict-schedule = Порядок шагов: { $steps }. Затем клиенты по очереди работают до конца.
site-failed-step = { $name } (сбой)
site-program = Программа
site-client = Клиент { $name }
site-client-finished = закончил работу
site-client-waits = ждёт
site-client-next = Следующий шаг: { $step }
site-step = Шаг
site-step-fail = Сбой
site-step-back = Шаг назад
site-step-reset = Сначала
site-run = Что происходило, по шагам
site-line = Строка { $number }:
site-verdict-passed = Верно
site-verdict-failed = Пока не получилось
site-verdict-unsupported = Модель не умеет выполнять такой код. Это не ваша ошибка
site-verdict-out-of-budget = Проверка не уложилась в лимит шагов
site-verdict-refused = Ответ не принят
site-verdict-broken = В самом упражнении ошибка. Сообщите автору
site-condition-met = Выполнено
site-condition-unmet = Не выполнено
site-condition-unjudged = Не проверено
site-severity-error = Ошибка
site-severity-warning = Предупреждение
site-severity-style = Стиль

site-rule = Правило
site-rules = Правила
site-rules-title = Правила проверки
site-rules-lead = Одни и те же правила работают в упражнениях, на странице проверки и в команде txlab check.
site-rules-errors = Ошибки
site-rules-errors-meaning = Есть путь выполнения, на котором код работает неверно.
site-rules-warnings = Предупреждения
site-rules-warnings-meaning = Вред вероятен, но по одному коду его не доказать.
site-rules-style = Стиль
site-rules-style-meaning = Код выглядит безопасным, но отступает от стандарта.
site-rule-bad = Так нельзя
site-rule-good = Так правильно
site-rule-source = Источник
site-rule-lessons = Уроки
site-rule-suppress = Отключить для строки
site-platform-1c = 1С
site-platform-bitrix = Битрикс
site-tool-apk = 1С:АПК
site-reference-empty = В этом курсе такого раздела нет.
site-glossary = Словарь
site-glossary-lead = Термины курса по-русски и по-английски.
site-alphabet = Алфавит
site-clause = Пункт
site-clauses = Пункты стандарта
site-clauses-title = Пункты стандарта и руководства
site-clauses-lead = Где в курсе разобран каждый пункт и какие правила его проверяют.
site-clauses-other = Другие темы
site-source-std783 = Стандарт 783: правила использования транзакций
site-source-guide = Руководство разработчика, глава 9
site-source-guide-short = Руководство
site-source-bitrix = Документация Битрикс

site-errors = У меня ошибка
site-errors-short = Вставьте сообщение платформы и узнайте его причины.
site-errors-lead = Вставьте сообщение из 1С, Битрикс или СУБД как есть, можно вместе со стеком вызовов.
site-errors-label = Текст ошибки
site-errors-find = Найти причины
site-errors-found = На что это похоже
site-errors-none = Такой ошибки в справочнике нет. Поищите похожую в списке ниже или вставьте сообщение целиком, со строками «по причине».
site-errors-all = Известные ошибки
site-errors-causes = Возможные причины
site-errors-too-long = Текст длиннее { $limit } КБ. Вернитесь назад и оставьте только сообщение об ошибке.

site-search-label = Что найти
site-search-example = Например, ожидание блокировки
site-search-go = Найти
site-search-help = Поиск идёт по урокам, упражнениям, правилам, словарю и текстам ошибок. Форма слова не важна.
site-search-none = Ничего не нашлось. Попробуйте другое слово или посмотрите справочник.
site-search-partial = Страниц со всеми словами нет. Вот те, где есть хотя бы одно.
site-search-too-long = Запрос длиннее { $limit } знаков. Для сообщений об ошибках есть страница «У меня ошибка».

site-me-exercises = Упражнения
site-me-lessons = Уроки
site-me-topics = Темы
site-me-guest = Пока вы гость, прогресс привязан к этому браузеру. После входа он перейдёт в вашу учётную запись.
site-me-review = Стоит повторить
site-me-review-lead = Что не получилось, далось с трудом или решено после разбора.
site-me-review-empty = Повторять пока нечего.
site-me-mastery-lead = Тема освоена, когда все её упражнения решены без просмотра решения.
site-review-unsolved = Не решено
site-review-assisted = Решено после разбора
site-review-hard = { $count ->
    [one] { $count } неверный ответ
    [few] { $count } неверных ответа
   *[many] { $count } неверных ответов
}

site-sandbox-short = Запустите свой код и пройдите его по шагам.
site-sandbox-lead = Свой код на учебной базе: несколько клиентов, сбой на любом шаге, шаги вперёд и назад.
site-check-title = Проверка кода
site-check-short = Найдите ошибки с транзакциями в своём модуле.
site-check-lead = Вставьте модуль 1С или PHP-файл. Проверка пройдёт по всем путям выполнения и покажет, где транзакция обработана неверно.
site-check-label = Код
site-check-on-server = Эта форма отправляет код на сервер. Он проверяется и не сохраняется.
site-check-bsl = Проверить как 1С
site-check-php = Проверить как PHP
site-check-findings = Замечаний: { $count }
site-check-too-large = Код больше { $limit } МБ. Проверьте его командой txlab check.
site-lab-title = Лаборатория изоляции
site-lab-short = Два сеанса SQL на InnoDB и PostgreSQL.
site-lab-lead = Какие аномалии возможны на каждом уровне изоляции. Выберите ячейку, чтобы пройти её сценарий по шагам, или введите свой SQL в двух сеансах ниже.
site-lab-caption = Каждая ячейка — результат одного сценария, выполненного на модели. Звёздочкой отмечен уровень по умолчанию.
site-lab-anomaly = Аномалия
site-lab-bench = Два сеанса

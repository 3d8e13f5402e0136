playground-language-bsl = 1С
playground-language-php = PHP
playground-language-sql = SQL

playground-run = Выполнить
playground-revert = Вернуть пример
playground-ran = { $title }: прогон показан на ленте ниже. Шагов: { $steps }.
playground-open-in-sandbox = Открыть в песочнице

playground-share = Ссылка
playground-link = Ссылка на это состояние
playground-link-copied = Скопировано. В ссылке — код, данные и шаги.
playground-link-copy = Скопируйте эту ссылку. В ней — код, данные и шаги.
playground-link-damaged = Ссылка повреждена или обрезана, открыть её не удалось. Попросите скопировать её ещё раз, целиком.

playground-starter = Начать с примера
playground-own-code = Свой код
playground-no-starters = В этом курсе нет примеров для песочницы. Выполните пример в уроке и откройте его здесь с ленты выполнения.
playground-finish = Выполнить до конца
playground-restart = С начала
playground-add-client = Добавить клиента
playground-remove-client = Убрать клиента { $client }
playground-modules = Другие модули базы
playground-sandbox-invitation = Делайте шаги по одному, в любом порядке и с любыми сбоями, или выполните всё до конца.
playground-lock-mode = Режим блокировок
playground-managed = Управляемый
playground-automatic = Автоматический
playground-mixed = Автоматический и управляемый
playground-engine = СУБД
playground-file-mode = Файловый вариант
playground-level = Уровень изоляции

playground-schedule = Сценарий
playground-own-schedule = Свой
playground-lab-invitation = Вводите SQL в консолях. Затем переключите СУБД или уровень: те же операторы выполнятся заново.
playground-console = Консоль { $client }
playground-statement = SQL для консоли { $client }
playground-execute = Выполнить в консоли { $client }
playground-undo = Отменить
playground-clear = Очистить
playground-add-console = Третья консоль
playground-remove-console = Убрать третью консоль
playground-schema = Таблицы и исходные данные

playground-check-open = Открыть файлы
playground-check-folder = Открыть папку
playground-check-private = Или перетащите их сюда. Код не покидает браузер.
playground-check-hint = Вставьте сюда модуль на 1С или PHP
playground-check-pasted = Ваш код
playground-check-files = Файлы
playground-check-empty = Замечания появятся здесь по мере ввода.
playground-check-clean = Замечаний о транзакциях и блокировках нет.
playground-check-clean-file = чисто
playground-check-progress = Проверено { $done } из { $total }…
playground-check-done = Проверено файлов: { $total }, с замечаниями: { $faulty }{ $skipped ->
        [0] {""}
       *[other] , не прочитано: { $skipped }
    }. Ничто не покинуло браузер.
playground-check-too-large = Больше { $limit } МБ, поэтому проверка не выполнялась.
playground-check-unreadable = Файл не удалось прочитать.
playground-check-too-many = Модулей больше { $limit }. Такой проект проверяйте командой txlab check.
playground-check-no-modules = Там нет файлов .bsl, .os или .php.

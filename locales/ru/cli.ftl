cli-error = ошибка
cli-warning = предупреждение
cli-style = стиль
cli-see = см.
cli-usage = Вызов:
cli-commands = Команды
cli-arguments = Аргументы
cli-options = Параметры

## txlab check

cli-unknown-rule = Правила «{ $rule }» нет. Все правила покажет `txlab check --list-rules`.
cli-not-found = Такого файла или папки нет.
cli-no-access = Нет доступа.
cli-io-failed = Система сообщает: { $cause }
cli-file-too-large = Файл больше { $limit } МБ, поэтому не проверен.
cli-unknown-extension = Проверить можно только файлы .bsl, .os и .php.
cli-checker-failed = На этом файле проверка завершилась сбоем. Это ошибка в txlab; пожалуйста, сообщите о ней.
cli-fix-not-encodable = Файл не исправлен: в его кодировке нет символа, который нужен исправлению.
cli-fix-not-saved = Файл не исправлен: его не удалось записать. { $cause }
cli-no-files = Не найдено ни одного файла .bsl, .os или .php.
cli-totals = Проверено файлов: { $files }. Ошибок: { $errors }, предупреждений: { $warnings }, замечаний по стилю: { $style }.
cli-total-unchecked = Не проверено: { $count }.
cli-total-fixed = Исправлено файлов: { $count }.
cli-total-fixable = Замечаний, которые исправит --fix: { $count }.
cli-rule-syntax = Синтаксическая ошибка
cli-rule-analysis-limit = Метод слишком сложен, чтобы проследить все его пути

## Help

help-any-help = Показать справку
help-any-lang = Язык сообщений: ru или en
help-check = Найти ошибки работы с транзакциями в коде 1С и Битрикс
help-check-after = Код завершения: 1, если есть ошибка; иначе 2, если что-то не удалось проверить; иначе 0.
help-check-paths = Файлы .bsl, .os и .php и папки с ними; - означает стандартный ввод
help-check-format = Формат замечаний
help-check-select = Показывать только эти правила, через запятую
help-check-ignore = Не показывать эти правила
help-check-min-severity = Скрыть менее серьёзные замечания
help-check-fail-on = Завершиться с кодом 1, если есть замечание такой или большей серьёзности
help-check-exclude = Пропустить файлы и папки, путь которых так заканчивается, например vendor или bitrix/modules
help-check-fix = Внести механические исправления в файлы; стандартный ввод выводится исправленным
help-check-no-suppressions = Показывать и замечания, отключённые комментариями
help-check-database = СУБД, на которой работает Битрикс
help-check-stdin-path = Файл, из которого взят стандартный ввод; по нему определяются язык и вид модуля
help-check-list-rules = Показать список правил

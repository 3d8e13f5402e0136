server-error-code = Ошибка { $code }
server-headline-not-found = Ничего не найдено
server-headline-gone = Ссылка больше не действует
server-headline-forbidden = Нет доступа
server-headline-wait = Нужно немного подождать
server-headline-refused = Запрос не принят
server-headline-fault = Что-то пошло не так
server-not-found = Такой страницы нет. Возможно, её перенесли или удалили.
server-forbidden = Для вашей роли это недоступно. Роль может изменить администратор.
server-sign-in-first = Войдите, чтобы продолжить.
server-other-origin = Запрос пришёл с другого сайта и отклонён. Если вы отправили его отсюда, попросите администратора задать --public-url.
server-wrong-method = Этот адрес не принимает такие запросы. Вернитесь назад и воспользуйтесь кнопками на странице.
server-request-too-large = Запрос слишком велик. Ничего не сохранено.
server-unreadable-request = Не удалось прочитать запрос: какое-то поле пропущено или заполнено неверно.
server-too-often = Слишком много запросов. Повторите через { $count } с.
server-busy = Сервер занят. Повторите через несколько секунд.
server-fault = На сервере произошёл сбой, ничего не сохранено. Причина записана в его журнал.
server-disk-full = Сервер не может записать данные: диск заполнен или неисправен. Это действие не сохранено, прежняя работа цела. Сообщите администратору.
server-answer-of-other-kind = Это упражнение принимает ответ вида «{ $kind }». Обновите страницу.
server-answer-too-large = Ответ больше { $limit } КБ. Сократите его.
server-bad-attempt-id = Поля id и version попытки — это до { $limit } латинских букв, цифр, «-» или «_»; id обязателен.
server-bad-draft-time = Поле edited_at черновика — это время в миллисекундах с 1970 года.
server-just-now = только что
server-minutes-ago = { $count } мин назад
server-hours-ago = { $count } ч назад
server-days-ago = { $count ->
    [one] { $count } день назад
    [few] { $count } дня назад
   *[many] { $count } дней назад
}
server-save = Сохранить
server-saved = Сохранено.

help = Курс по транзакциям для разработчиков 1С и Битрикс на вашем сервере
help-any-data = Папка с базой данных
help-serve = Запустить сайт; то же происходит и без команды
help-serve-listen = Адрес, на котором принимать запросы
help-serve-lessons = Папка с вашими треками: они добавляются к встроенным и перечитываются при изменении
help-serve-no-built-in = Показывать только треки из --lessons и веб-редактора
help-serve-public-url = Адрес, который открывают люди, например https://txlab.example.com
help-serve-behind-proxy = Брать адрес клиента из последней записи X-Forwarded-For
help-serve-guest-days = Через сколько дней без визитов удалять работу гостя
help-serve-log-format = Формат журнала в потоке ошибок; уровень задаёт TXLAB_LOG
help-serve-oidc-issuer = Провайдер OpenID Connect, например https://sso.example.com/realms/main
help-serve-oidc-client-id = Идентификатор, под которым txlab известен провайдеру
help-serve-oidc-client-secret = Секрет клиента; для публичного клиента не нужен
help-serve-oidc-ca = Файл PEM или DER с сертификатами внутреннего удостоверяющего центра
help-backup = Скопировать базу в новый файл; сайт можно не останавливать
help-backup-file = Файл резервной копии
help-restore = Заменить базу резервной копией; сервер нужно остановить
help-restore-file = Файл резервной копии
help-recover = Выдать ссылку, по которой можно задать новый пароль
help-recover-login = Логин; отключённая учётная запись будет включена
help-recover-admin = Заодно сделать её администратором

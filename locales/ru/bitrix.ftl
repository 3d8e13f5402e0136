bitrix-bad-base = Ошибка в описании базы Битрикс: { $reason }
bitrix-too-many-connections = В базе Битрикс может быть не больше { $limit } соединений.
bitrix-bad-name = «{ $name }» в базе Битрикс не годится как имя: допустимы буквы, цифры и подчёркивания.

bitrix-sends = { $sql }
bitrix-calls = { $method }
bitrix-on-connection = [{ $name }] { $what }
bitrix-level = { $method }, уровень { $before } → { $after }. { $result }
bitrix-no-level = { $method }. { $result }
bitrix-nothing-sent = На сервер ничего не уходит
bitrix-waits = Ждёт блокировку
bitrix-disconnect = Завершить скрипт и закрыть соединение
bitrix-disconnected = Скрипт завершился с открытой транзакцией. Соединение закрывается, и сервер её откатывает

bitrix-http = HTTP-запрос { $target }
bitrix-mail = Письмо { $target }
bitrix-external-done = { $call }: выполнено за { $seconds } с
bitrix-external-failed = { $call }: сбой через { $seconds } с
bitrix-sleep = Пауза { $seconds } с

bitrix-bad-base = The Bitrix base is wrong: { $reason }
bitrix-too-many-connections = A Bitrix base may have at most { $limit } connections.
bitrix-bad-name = “{ $name }” in the Bitrix base is not a name: use letters, digits and underscores.

bitrix-sends = { $sql }
bitrix-calls = { $method }
bitrix-on-connection = [{ $name }] { $what }
bitrix-level = { $method }, level { $before } → { $after }. { $result }
bitrix-no-level = { $method }. { $result }
bitrix-nothing-sent = Nothing is sent to the server
bitrix-waits = Waits for a lock
bitrix-disconnect = End the script and disconnect
bitrix-disconnected = The script has ended with a transaction open. The connection closes, and the server rolls it back

bitrix-http = HTTP request { $target }
bitrix-mail = Letter { $target }
bitrix-external-done = { $call }: done in { $seconds } s
bitrix-external-failed = { $call }: failed after { $seconds } s
bitrix-sleep = Pause of { $seconds } s

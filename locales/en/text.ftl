text-not-text = This is not text in UTF-8, UTF-16 or Windows-1251.
text-damaged = The file is in UTF-8, but line { $line } has bytes in another encoding. Retype that line and save the file as UTF-8.

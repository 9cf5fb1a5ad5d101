"""Small files, and a locale, that the tests of several commands use."""

APP = '[server]\nport = 80 ; http\nhosts = ["a", "é"]\nkey = !hex 00ff00\n'


INI = "top = 0\n[s]\na = 1\nlist = x,y\nr = p\nr = q\n"

ASCII_LOCALE = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}

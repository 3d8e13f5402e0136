verdict-passed = Зачтено

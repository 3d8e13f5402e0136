verdict-passed = Passed

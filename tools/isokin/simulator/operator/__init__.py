"""The scripted operator: it reads the display's pixels, presses keys and handles the train."""

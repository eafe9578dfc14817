"""The self-test, the zero and the leak checks. The menu is ../check_menu.py."""

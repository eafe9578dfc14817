"""What the operator is led through. Each procedure is a generator of prompts: see prompts.py."""

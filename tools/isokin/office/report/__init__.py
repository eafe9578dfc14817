"""From logs, sheets and laboratory results to the report in its four forms. See docs/office.md."""

"""The console's firmware. Nothing in this package is a public interface."""

VERSION = "0.1.0"

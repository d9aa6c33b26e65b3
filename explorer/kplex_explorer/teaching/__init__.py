"""The lesson, the sandbox, the exercises and the meanings of the symbols."""

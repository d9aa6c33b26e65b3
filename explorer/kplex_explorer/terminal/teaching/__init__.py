"""The screens of the lesson, the sandbox and practice. Their logic is in `teaching`."""

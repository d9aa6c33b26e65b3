"""The screens of the lesson, the sandbox and predict mode."""

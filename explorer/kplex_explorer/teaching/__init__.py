"""The lesson, the sandbox and the handouts as logic, with no screen."""

"""The logic of the lesson, the sandbox, practice, predict mode and the handouts.

Their screens are in `terminal/teaching`.
"""

"""The lesson's pages, and the slides that the engine works out for them.

A page in `assets/text/lesson.toml` names a function in one of the `…_slides` modules. That takes a
`PageGraph` and returns a `Slide`. Importing any module here but `pages` loads numba.
"""

"""The readers: one file for each format or family of formats. `FORMATS` has their records."""

"""The largest input that is read. Anything above is refused before memory is set aside for it."""

MAX_VERTICES = 60_000_000
MAX_EDGES = 500_000_000
MAX_BYTES = 8 << 30

# Graph files pack some 3 to 10 times. Far more than that is a bomb, unless the result is small.
MAX_EXPANSION = 200
ALWAYS_UNPACKED_BYTES = 64 << 20

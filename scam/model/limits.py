"""How large an input may be. Each is far above real use, and keeps a slip from filling the memory."""

MOST_BYTES = 20_000_000
MOST_DEPTH = 30
# In a file. An alias counts each time it is used, so a few lines cannot stand for billions of values.
MOST_VALUES = 1_000_000
# In one list or mapping: members, nodes, sections, bars.
MOST_ENTRIES = 10_000
MOST_POINTS = 1000
MOST_OPENINGS = 500
MOST_BARS = 2000
# Parts that hinges alone join. Their stability is a dense problem.
MOST_BODIES = 1000
MOST_STEPS = 1_000_000
# Of a stiffness matrix, of the sections' histories, or of a result that is kept in memory: 2 GB each.
MOST_NUMBERS = 250_000_000
MOST_CASES = 1_000_000
MOST_ROWS, MOST_COLUMNS = 100_000, 200

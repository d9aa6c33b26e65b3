"""Everything done to the whole graph: its order, a first solution, and Algorithm 2."""

"""Reads users' files and objects as graphs, and writes results. Start at `read.read_graph`."""

"""Turns users' files into graphs. Start at `read.read_graph`."""

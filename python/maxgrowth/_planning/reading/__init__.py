"""Each reader makes a Plan: of a table, a planning tool's file, or a graph in Python."""

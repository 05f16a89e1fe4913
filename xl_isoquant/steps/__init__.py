"""A method in native cells, written once for every template that uses it."""

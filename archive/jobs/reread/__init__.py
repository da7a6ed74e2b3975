"""Reading stored originals again, so that better readers and checks reach old data."""

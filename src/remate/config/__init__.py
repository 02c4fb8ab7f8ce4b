"""Reading and checking settings and data files, and the bundled sandbox market."""

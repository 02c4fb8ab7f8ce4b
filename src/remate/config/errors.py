class ConfigError(Exception):
    """A fault in a file of the user's. The text names the file, the line or key, and the mend."""

"""All access to the file system: finding, reading, locking and saving files."""

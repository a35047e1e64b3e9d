"""A project on disk: its settings, study files and folders, and safe ways to name and write files."""

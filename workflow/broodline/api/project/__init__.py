"""A project folder as the browser pages work on it. These names are not part of the public interface."""

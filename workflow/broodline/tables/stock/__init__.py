"""The tidy fish table: its columns, its ages, and what it says or leaves to be assumed."""

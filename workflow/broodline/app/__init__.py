"""The browser pages of `broodline app`. They call api/ and nothing below it."""

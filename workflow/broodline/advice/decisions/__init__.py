"""What the advice can be, as records. They import no array library, so the console reads them quickly."""

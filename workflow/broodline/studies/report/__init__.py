"""What the adapter of a published study adds to the report, under the name of that adapter."""

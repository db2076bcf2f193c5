"""Files of millions of records, a batch at a time."""

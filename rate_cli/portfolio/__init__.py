"""Policy records in batches: persistency, review scope and reserves in force."""

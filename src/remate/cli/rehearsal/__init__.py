"""A cluster of local processes, and a failover rehearsed on it."""

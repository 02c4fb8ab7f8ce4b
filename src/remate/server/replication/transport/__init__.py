"""NATS as replication uses it: a connection, fenced streams, and the entries that they hold."""

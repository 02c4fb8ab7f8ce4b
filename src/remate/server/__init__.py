"""All that touches the outside: sockets, tasks, the clock, the journal and HTTP."""

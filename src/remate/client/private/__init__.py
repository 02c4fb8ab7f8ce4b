"""An exchange of one's own, for a test or a benchmark: a subprocess, reached through its sockets."""

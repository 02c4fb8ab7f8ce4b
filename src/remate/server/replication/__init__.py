"""The journal on NATS JetStream: a primary that adds to it, and standbys that follow (docs/deployment.md)."""

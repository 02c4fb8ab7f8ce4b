# Three NATS servers and two exchange nodes, of which the first to start is the primary.
# docs/deployment.md says how to set the passwords, which have no defaults.
name: remate

x-service: &service
  build: .
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-nats: &nats
  <<: *service
  command: [nats-server, -c, /config/nats.conf]
  healthcheck:
    test: [CMD, python, -c, "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8222/healthz')"]
    interval: 5s
    timeout: 3s
    start_period: 30s

# nats-server parses what a variable holds, hence the inner quotes.
x-nats-environment: &nats-environment
  NATS_LISTEN: '"0.0.0.0:4222"'
  NATS_CLUSTER_LISTEN: '"0.0.0.0:6222"'
  NATS_MONITOR: '"127.0.0.1:8222"'
  NATS_STORE: '"/data"'
  NATS_EXCHANGE_PASSWORD: '"${REMATE_NATS_PASSWORD:?see docs/deployment.md}"'
  NATS_FEED_PASSWORD: '"${REMATE_FEED_PASSWORD:?see docs/deployment.md}"'
  NATS_ROUTE_PASSWORD: '"${REMATE_ROUTE_PASSWORD:?see docs/deployment.md}"'
  NATS_ROUTES: >-
    ["nats://route:${REMATE_ROUTE_PASSWORD:?}@nats-1:6222",
    "nats://route:${REMATE_ROUTE_PASSWORD:?}@nats-2:6222",
    "nats://route:${REMATE_ROUTE_PASSWORD:?}@nats-3:6222"]

x-node: &node
  <<: *service
  command: [remate, serve, --config, /config/exchange.toml, --data, /data]
  depends_on: [nats-1, nats-2, nats-3]
  stop_grace_period: 60s
  environment:
    REMATE_NATS_PASSWORD: ${REMATE_NATS_PASSWORD:?see docs/deployment.md}
    REMATE_OPS_PASSWORD: ${REMATE_OPS_PASSWORD:?see docs/deployment.md}
    REMATE_ALFA_PASSWORD: ${REMATE_ALFA_PASSWORD:?see docs/deployment.md}
    REMATE_BETA_PASSWORD: ${REMATE_BETA_PASSWORD:?see docs/deployment.md}

services:
  nats-1:
    <<: *nats
    environment: {<<: *nats-environment, NATS_NAME: nats-1}
    volumes: ["./config:/config:ro", "nats-1:/data"]
    ports: ["127.0.0.1:4222:4222"]
  nats-2:
    <<: *nats
    environment: {<<: *nats-environment, NATS_NAME: nats-2}
    volumes: ["./config:/config:ro", "nats-2:/data"]
    ports: ["127.0.0.1:4223:4222"]
  nats-3:
    <<: *nats
    environment: {<<: *nats-environment, NATS_NAME: nats-3}
    volumes: ["./config:/config:ro", "nats-3:/data"]
    ports: ["127.0.0.1:4224:4222"]
  remate-1:
    <<: *node
    volumes: ["./config:/config:ro", "remate-1:/data"]
    ports: ["127.0.0.1:9880:9880", "127.0.0.1:8880:8880"]
  remate-2:
    <<: *node
    volumes: ["./config:/config:ro", "remate-2:/data"]
    ports: ["127.0.0.1:9881:9880", "127.0.0.1:8881:8880"]

volumes:
  nats-1:
  nats-2:
  nats-3:
  remate-1:
  remate-2:

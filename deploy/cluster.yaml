# compose.yaml with three brokers and a standby context service, and the same settings: see docs/compose.md.
# On one machine it outlives any one process. To outlive a machine, run the same commands on three.

x-hedge: &hedge
  build: {context: .., target: hedge, args: [GO_IMAGE]}
  user: ${HEDGE_USER:?set it to the UID:GID that owns HEDGE_SITE}
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped
  logging: {driver: json-file, options: {max-size: 10m, max-file: "3"}}
  environment:
    HEDGE_BROKER: nats://n1:4222,nats://n2:4222,nats://n3:4222
    HEDGE_METRICS: 127.0.0.1:9100
  healthcheck:
    test: [CMD, hedge, health, "127.0.0.1:9100"]
    interval: 5s
    start_period: 30s

services:
  n1:
    <<: *hedge
    command: >-
      broker --name n1 --data /data --listen 0.0.0.0:4222 --keys /keys
      --cluster 0.0.0.0:6222 --peer n1:6222 --peer n2:6222 --peer n3:6222
    volumes:
      - {type: bind, source: "${HEDGE_SITE}/data/n1", target: /data}
      - &keys {type: bind, source: "${HEDGE_SITE:?set it to the site's folder}/keys/broker", target: /keys/broker, read_only: true}
    ports: ["${HEDGE_ADDRESS:-127.0.0.1}:${HEDGE_PORT:-4222}:4222"]

  n2:
    <<: *hedge
    command: >-
      broker --name n2 --data /data --listen 0.0.0.0:4222 --keys /keys
      --cluster 0.0.0.0:6222 --peer n1:6222 --peer n2:6222 --peer n3:6222
    volumes:
      - {type: bind, source: "${HEDGE_SITE}/data/n2", target: /data}
      - *keys
    ports: ["${HEDGE_ADDRESS:-127.0.0.1}:${HEDGE_PORT_2:-4223}:4222"]

  n3:
    <<: *hedge
    command: >-
      broker --name n3 --data /data --listen 0.0.0.0:4222 --keys /keys
      --cluster 0.0.0.0:6222 --peer n1:6222 --peer n2:6222 --peer n3:6222
    volumes:
      - {type: bind, source: "${HEDGE_SITE}/data/n3", target: /data}
      - *keys
    ports: ["${HEDGE_ADDRESS:-127.0.0.1}:${HEDGE_PORT_3:-4224}:4222"]

  context: &context
    <<: *hedge
    command: context /fleet/fleet.yaml --credential /context.cred
    volumes:
      - {type: bind, source: "${HEDGE_SITE}/fleet", target: /fleet, read_only: true}
      - {type: bind, source: "${HEDGE_SITE}/keys/context.service.cred", target: /context.cred, read_only: true}

  standby: *context

  dashboard:
    <<: *hedge
    command: dashboard --http 0.0.0.0:8080 --token-file /token --credential /dashboard.cred
    volumes:
      - {type: bind, source: "${HEDGE_SITE}/token", target: /token, read_only: true}
      - {type: bind, source: "${HEDGE_SITE}/keys/operator.dashboard.cred", target: /dashboard.cred, read_only: true}
    ports: ["127.0.0.1:${HEDGE_HTTP_PORT:-8080}:8080"]

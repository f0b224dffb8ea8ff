# The server for real robots, whose agents run on the robots: see docs/compose.md.
# Set these in deploy/.env:
#
#   HEDGE_SITE=/srv/hedge      holds fleet/fleet.yaml with its map, keys/ from `hedge keys`, token, and data/
#   HEDGE_USER=1000:1000       who owns that folder
#   HEDGE_ADDRESS=192.0.2.10   this machine's address on the robots' network

x-hedge: &hedge
  build: {context: .., target: hedge, args: [GO_IMAGE]}
  user: ${HEDGE_USER:?set it to the UID:GID that owns HEDGE_SITE}
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped
  logging: {driver: json-file, options: {max-size: 10m, max-file: "3"}}
  environment:
    HEDGE_BROKER: nats://broker:4222
    HEDGE_METRICS: 127.0.0.1:9100
  healthcheck:
    test: [CMD, hedge, health, "127.0.0.1:9100"]
    interval: 5s
    start_period: 30s

services:
  broker:
    <<: *hedge
    command: broker --data /data --listen 0.0.0.0:4222 --mqtt 0.0.0.0:8883 --keys /keys
    volumes:
      - {type: bind, source: "${HEDGE_SITE:?set it to the site's folder}/data", target: /data}
      - {type: bind, source: "${HEDGE_SITE}/keys/broker", target: /keys/broker, read_only: true}
    ports: ["${HEDGE_ADDRESS:-127.0.0.1}:${HEDGE_PORT:-4222}:4222", "${HEDGE_ADDRESS:-127.0.0.1}:${HEDGE_MQTT_PORT:-}:8883"]

  context:
    <<: *hedge
    command: context /fleet/fleet.yaml --credential /context.cred
    volumes:
      - {type: bind, source: "${HEDGE_SITE}/fleet", target: /fleet, read_only: true}
      - {type: bind, source: "${HEDGE_SITE}/keys/context.service.cred", target: /context.cred, read_only: true}

  dashboard:
    <<: *hedge
    command: dashboard --http 0.0.0.0:8080 --token-file /token --credential /dashboard.cred
    volumes:
      - {type: bind, source: "${HEDGE_SITE}/token", target: /token, read_only: true}
      - {type: bind, source: "${HEDGE_SITE}/keys/operator.dashboard.cred", target: /dashboard.cred, read_only: true}
    ports: ["127.0.0.1:${HEDGE_HTTP_PORT:-8080}:8080"]

  vda5050:
    <<: *hedge
    profiles: [vda5050]
    command: vda5050 --mqtt mqtts://broker:8883 --credential /keys/robot.vda5050.cred
    volumes:
      - {type: bind, source: "${HEDGE_SITE}/vehicle-keys", target: /keys, read_only: true}

# A whole fleet on one machine, with stand-ins for its two robots: see docs/compose.md.
#
#   docker compose up
#   docker compose run --rm hedge send shelf --robot bo --wait

x-part: &part
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped
  logging: {driver: json-file, options: {max-size: 10m, max-file: "3"}}
  networks: [fleet]
  depends_on:
    keys: {condition: service_completed_successfully}

x-hedge: &hedge
  <<: *part
  build: {context: ., target: hedge, args: [GO_IMAGE]}
  environment: &environment
    HEDGE_BROKER: nats://broker:4222
    HEDGE_METRICS: 127.0.0.1:9100
  healthcheck:
    test: [CMD, hedge, health, "127.0.0.1:9100"]
    interval: 5s
    start_period: 30s

x-agent: &agent
  <<: *part
  build: {context: ., target: agent, args: [GO_IMAGE]}
  networks: [fleet, floor]
  healthcheck:
    test: [CMD, hedge-agent, health]
    interval: 5s
    start_period: 30s

services:
  # Runs once at each start. It alone is root, to give new volumes to the others' user.
  keys: &keys
    build: {context: ., target: hedge, args: [GO_IMAGE]}
    user: "0:0"
    read_only: true
    cap_drop: [ALL]
    cap_add: [CHOWN, DAC_OVERRIDE]
    network_mode: none
    command:
      - hand-out
      - --dir=/keys
      - --owner=65532
      - --token-file=/out/dashboard/token
      - context.service=/out/context
      - operator.dashboard=/out/dashboard
      - operator.cli=/out/cli
      - operator.standin=/out/standin
      - tracker.standin=/out/standin
      - robot.ada=/out/ada
      - robot.bo=/out/bo
    volumes:
      - keys:/keys
      - broker-keys:/keys/broker
      - context-keys:/out/context
      - dashboard-keys:/out/dashboard
      - cli-keys:/out/cli
      - standin-keys:/out/standin
      - ada-keys:/out/ada
      - bo-keys:/out/bo

  broker:
    <<: *hedge
    command: broker --data /data --listen 0.0.0.0:4222 --mqtt 0.0.0.0:8883 --keys /keys
    volumes: ["log:/data", "broker-keys:/keys/broker:ro"]

  context:
    <<: *hedge
    command: context /fleet/fleet.yaml --credential /keys/context.service.cred
    volumes: ["${HEDGE_FLEET:-./deploy/demo}:/fleet:ro", "context-keys:/keys:ro"]

  dashboard:
    <<: *hedge
    command: dashboard --http 0.0.0.0:8080 --token-file /keys/token --credential /keys/operator.dashboard.cred
    volumes: ["dashboard-keys:/keys:ro"]
    ports: ["127.0.0.1:${HEDGE_HTTP_PORT:-8080}:8080"]

  standin:
    <<: *hedge
    command: >-
      standin /fleet/fleet.yaml --listen 0.0.0.0:9090 --hazards --play --repeat
      --credential /keys/operator.standin.cred --tracker /keys/tracker.standin.cred
      --mqtt mqtts://broker:8883 --mqtt-keys /keys
    volumes: ["${HEDGE_FLEET:-./deploy/demo}:/fleet:ro", "standin-keys:/keys:ro"]
    networks:
      fleet:
      floor: {aliases: [robots]}

  ada:
    <<: *agent
    environment:
      <<: *environment
      HEDGE_CREDENTIAL: /keys/robot.ada.cred
      HEDGE_ROSBRIDGE: ws://robots:9090/ada
    volumes: ["ada-keys:/keys:ro"]

  bo:
    <<: *agent
    environment:
      <<: *environment
      HEDGE_CREDENTIAL: /keys/robot.bo.cred
      HEDGE_ROSBRIDGE: ws://robots:9090/bo
    volumes: ["bo-keys:/keys:ro"]

  # The profile vda5050 is for a fleet with such vehicles, as deploy/vehicles is.
  vehicle-keys:
    <<: *keys
    profiles: [vda5050]
    depends_on:
      keys: {condition: service_completed_successfully}
    command:
      - hand-out
      - --dir=/keys
      - --owner=65532
      - --fleet=/fleet/fleet.yaml
      - robot.vda5050=/out/vda5050
      - robot.tug1=/out/vda5050
      - robot.tug2=/out/vda5050
      - robot.tug1=/out/standin
      - robot.tug2=/out/standin
    volumes:
      - "${HEDGE_FLEET:-./deploy/demo}:/fleet:ro"
      - keys:/keys
      - broker-keys:/keys/broker
      - vda5050-keys:/out/vda5050
      - standin-keys:/out/standin

  vda5050:
    <<: *hedge
    profiles: [vda5050]
    depends_on:
      vehicle-keys: {condition: service_completed_successfully}
    command: vda5050 --mqtt mqtts://broker:8883 --credential /keys/robot.vda5050.cred
    volumes: ["vda5050-keys:/keys:ro"]

  # The operator's commands, for `docker compose run`.
  hedge:
    <<: *hedge
    profiles: [cli]
    restart: "no"
    depends_on: {}
    healthcheck: {disable: true}
    environment:
      HEDGE_BROKER: nats://broker:4222
      HEDGE_CREDENTIAL: /keys/operator.cli.cred
    volumes: ["cli-keys:/keys:ro"]

networks:
  fleet: # stands for the Wi-Fi
  floor: {internal: true} # and for the way from an agent to its own robot

volumes:
  log:
  keys:
  broker-keys:
  context-keys:
  dashboard-keys:
  cli-keys:
  standin-keys:
  ada-keys:
  bo-keys:
  vda5050-keys:

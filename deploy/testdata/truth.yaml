# Lets the test see where the stand-ins really are.
services:
  standin:
    ports: ["127.0.0.1:0:9090"]

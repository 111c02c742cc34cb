#!/bin/bash
# PostgreSQL's image runs this once, to give each service a database.
set -e
for service in gateway history-service lock-service archive-service; do
  createdb --username "$POSTGRES_USER" "$service"
done

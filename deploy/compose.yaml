# One node each of Cassandra, Solr and the gateway: docker compose -f deploy/compose.yaml up
# This file has never been run: see docs/install.md.
name: cqlgate

services:
  cassandra:
    image: cassandra:5.0
    environment:
      MAX_HEAP_SIZE: 1G
      HEAP_NEWSIZE: 256M
    volumes:
      - cassandra:/var/lib/cassandra
    healthcheck:
      test: [CMD, cqlsh, -e, SELECT release_version FROM system.local]
      interval: 10s
      timeout: 10s
      start_period: 3m

  solr:
    image: solr:9.10.1
    # SolrCloud, with a ZooKeeper of its own.
    command: [solr-foreground, -c]
    environment:
      SOLR_HOST: solr
      SOLR_HEAP: 1g
      # Lets a search that has timed out stop at any point.
      SOLR_OPTS: -Dsolr.useExitableDirectoryReader=true
    volumes:
      - solr:/var/solr
    healthcheck:
      test: [CMD, wget, -qO-, "http://localhost:8983/solr/admin/info/health"]
      interval: 10s
      timeout: 10s
      start_period: 2m

  gateway:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    environment:
      CQLGATE_CASSANDRA: cassandra:9042
      CQLGATE_SOLR: http://solr:8983/solr
      # Where drivers on the host find the gateway. For drivers in other containers: gateway:9042.
      CQLGATE_CLUSTER_ADVERTISED_ADDRESS: 127.0.0.1:9042
    ports:
      - 127.0.0.1:9042:9042
      - 127.0.0.1:8983:8983
    volumes:
      - gateway:/var/lib/cqlgate
    depends_on:
      cassandra:
        condition: service_healthy
      solr:
        condition: service_healthy
    restart: on-failure
    stop_grace_period: 1m

volumes:
  cassandra:
  solr:
  gateway:

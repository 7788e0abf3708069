# Every setting of cqlgate, at its default. To change one, remove the # before its key.
# CQLGATE_* variables override this file, and flags override both. See docs/settings.md.
# `cqlgate settings` checks the result.

# The folder for this gateway's journal and identity. It must outlive restarts.
#data_dir: cqlgate-data

# The release of DSE to look like, for applications that come from it. Write one of none, 5.1, 6.8.
#dse_release: none

# A version, such as 6.8.40, for the column dse_version of the node tables. Drivers then take the
# cluster for DSE.
#dse_version:

# The type mapping of a new index that names none. Existing indexes keep theirs. At most 2.
#dseTypeMappingVersion: 2

# With driver, a search without LIMIT pages through every hit. With off, it gives 10 rows. Write one
# of off, driver.
#cql_solr_query_paging: off

# The least level of the gateway's own log messages. With trace, each request logs its steps. Write
# one of error, warn, info, debug, trace.
#log_level: info

# The Cassandra cluster, and the service account that indexes it.
cassandra:
  # Some of the cluster's nodes. Names are resolved again when no known node answers. Required.
  #contact_points: []

  # The data centre to use. By default, that of the contact points.
  #local_datacenter:

  # The service account, where Cassandra needs a login. Clients log in as themselves.
  #username:

  # The service account's password.
  #password:

  # The keyspace for index definitions. Gateways that share it work as one group.
  #keyspace: cqlgate

  # How long to wait for a connection to a node.
  #connect_timeout: 10s

  # How long the service account waits for an answer.
  #request_timeout: 30s

  # The most rows in a page that the service account asks for. Keep it within Cassandra's
  # guardrails.
  #page_size: 1000

  # TLS toward Cassandra.
  tls:
    # Whether to connect with TLS.
    #enabled: false

    # A PKCS12 or JKS file of the certificates to trust. By default, the JVM's.
    #truststore:

    # The truststore's password.
    #truststore_password:

    # A PKCS12 or JKS file with the gateway's key, where Cassandra asks for a certificate.
    #keystore:

    # The keystore's password.
    #keystore_password:

    # Whether a node's certificate must name its address.
    #verify_hostname: true

# The SolrCloud cluster.
solr:
  # The nodes' base URLs, such as http://solr1:8983/solr. Required.
  #urls: []

  # The user for basic authentication.
  #username:

  # That user's password.
  #password:

  # TLS toward Solr, which https URLs turn on.
  tls:
    # A PKCS12 or JKS file of the certificates to trust. By default, the JVM's.
    #truststore:

    # The truststore's password.
    #truststore_password:

    # A PKCS12 or JKS file with the gateway's key, where Solr asks for a certificate.
    #keystore:

    # The keystore's password.
    #keystore_password:

# The CQL port that drivers connect to.
cql:
  # The address to listen on.
  #listen: "127.0.0.1:9042"

  # Threads that relay. 0 is one for every two cores. At most 1024.
  #threads: 0

  # How long requests in flight may take to finish at shutdown.
  #drain_timeout: 15s

# TLS on the CQL port.
tls:
  # A PKCS12 or JKS file with the gateway's key and certificate. It turns TLS on.
  #keystore:

  # The keystore's password.
  #keystore_password:

  # A PKCS12 or JKS file of the certificates to trust. With it, clients must present one.
  #truststore:

  # The truststore's password.
  #truststore_password:

# The HTTP port: status page, health, metrics and DSE's routes.
http:
  # The address to listen on.
  #listen: "127.0.0.1:8983"

  # Names that this port goes by, beside IP addresses, localhost and the host's own.
  #host_names: []

  # The largest file to upload. Above the default, raise ZooKeeper's jute.maxbuffer too. At most
  # 8MiB.
  #max_upload: 1000KiB

  # The largest body of an update or a search. Keep it within a sixteenth of the heap. At most
  # 256MiB.
  #max_body: 16MiB

  # Origins, such as https://shop.example, whose web pages may search. None may write.
  #read_origins: []

  # A PKCS12 or JKS file with a key and certificate. It turns HTTPS on.
  #keystore:

  # The keystore's password.
  #keystore_password:

# How gateways appear to drivers.
cluster:
  # The address at which drivers reach this gateway. By default, the one it listens on.
  #advertised_address:

  # Whether the first contact point is this gateway's own node, whose tokens it shows.
  #sidecar: false

# Bounds on what clients may ask for.
limits:
  # The largest request, before and after decompression. At most 256MiB.
  #frame_size: 16MiB

  # Client connections. More are told Overloaded.
  #connections: 10000

  # How deeply brackets may nest in a statement that the gateway has to read. At most 200.
  #statement_nesting: 64

  # Memory for prepared statements. A driver prepares an evicted one again by itself.
  #prepared_cache_size: 32MiB

  # How long a client may leave its answers unread before it is disconnected.
  #stalled_client_timeout: 60s

# Searches.
search:
  # How long one page of a search may wait for Solr and for memory. cqlsh gives up after 10s.
  #timeout: 8s

  # A search that takes longer is written to the log.
  #slow_threshold: 1s

  # Whether the index answers plain CQL predicates that Cassandra refuses.
  #plain_predicates: true

  # Searches at a time. More are told Overloaded.
  #in_flight: 1024

  # The most rows in a page, and in the result of a client that does not page.
  #page_rows: 50000

  # The most bytes in a page or such a result. A single row may be larger. At most 128MiB.
  #page_bytes: 16MiB

  # How deeply JSON, queries and functions may nest in solr_query. At most 200.
  #nesting: 32

  # The most keys in the IN of one read of rows. Keep it within Cassandra's guardrails. At most 256.
  #keys_per_read: 20

# New indexes and their life cycle.
index:
  # The number of Solr shards of a new or rebuilt index.
  #shards: 1

  # The number of copies of each shard.
  #replicas: 1

  # How new schemas index text: by word (text, as DSE 5.1), whole (string, as DSE 6) or both. If
  # unset, as in dse_release, or else both. Write one of both, text, string.
  #text_form:

  # Copies of the gateway's keyspace in each data centre, if the gateway creates it.
  #keyspace_replicas: 3

  # How often to look for lost collections, and for tables changed behind the gateway.
  #check_interval: 5s

  # How long a statement's unfinished work stays in Solr before it counts as left over.
  #leftover_grace: 5m

# Keeping indexes in step with their tables.
sync:
  # How long COMMIT SEARCH INDEX waits before it fails and reports the progress.
  #commit_timeout: 60s

  # The journal's size on disk. Beyond it writes go on, and a rescan makes up for them.
  #journal_limit: 1GiB

  # When the journal is forced to disk: periodic (a power loss costs a rescan), or batch (before
  # each write is forwarded). Write one of periodic, batch.
  #journal_sync: periodic

  # The period of journal_sync: periodic.
  #journal_sync_period: 10s

  # The level at which rows are read for indexing. Choose a quorum only if every write uses that
  # quorum or more. Write one of all, quorum, local_quorum.
  #read_consistency: all

  # Batches of writes that are indexed at once, and as many ranges of a scan. At most 256.
  #threads: 4

  # The most rows a second that builds, rescans and cqlgate verify read; 0 for any.
  #scan_rate: 50000

  # How often each index is verified and repaired in the background; 0 for never. At most 60d.
  #verify_interval: 1d

  # The most rows a second that this pass reads; 0 for any.
  #verify_rate: 2000

  # How long a gateway may be silent before another rescans the indexes in its place.
  #gateway_timeout: 20s

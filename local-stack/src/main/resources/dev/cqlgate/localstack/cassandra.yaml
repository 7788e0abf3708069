# Written again at every start.
cluster_name: cqlgate local stack
partitioner: org.apache.cassandra.dht.Murmur3Partitioner
endpoint_snitch: SimpleSnitch
num_tokens: 16
auto_bootstrap: false
auto_snapshot: false
commitlog_total_space: 1GiB
file_cache_enabled: false
crypto_provider:
  class_name: org.apache.cassandra.security.JREProvider

dynamic_data_masking_enabled: true
materialized_views_enabled: true
sasi_indexes_enabled: true
user_defined_functions_enabled: true

# Long timeouts, because a busy development machine can be slow to reply.
read_request_timeout: 10s
write_request_timeout: 10s
counter_write_request_timeout: 10s
user_defined_functions_fail_timeout: 10s


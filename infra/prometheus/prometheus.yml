# For compose.yaml. The rules expect every job's name to begin with cellmos.
global:
  scrape_interval: 15s
rule_files: [alerts.yml]
scrape_configs:
  - job_name: cellmos-api
    authorization: { credentials_file: /run/secrets/metrics-token }
    static_configs: [{ targets: ['api:8080'] }]
  - job_name: cellmos-ingest
    dns_sd_configs: [{ names: [ingest], type: A, port: 9464 }]
  - job_name: cellmos-probe
    dns_sd_configs: [{ names: [probe], type: A, port: 9465 }]

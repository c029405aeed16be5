# Kafka and ClickHouse are yours to run. docs/deployment.md lists what the secret must hold.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [probe.yaml, ingest.yaml, api.yaml]
images: [{ name: cellmos, newName: cellmos, newTag: 0.1.0 }]
configMapGenerator:
  - name: cellmos
    literals:
      - CELLMOS_HOST=0.0.0.0
      - CELLMOS_KAFKA=kafka:9092
      - CELLMOS_MAX_STORE_GIB=500

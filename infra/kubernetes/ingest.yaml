apiVersion: apps/v1
kind: Deployment
metadata: { name: cellmos-ingest }
spec:
  replicas: 2
  selector:
    matchLabels: { app: cellmos-ingest }
  template:
    metadata:
      labels: { app: cellmos-ingest }
      annotations: { prometheus.io/scrape: 'true', prometheus.io/port: '9464' }
    spec:
      # Service variables such as CELLMOS_PORT would be read as flags.
      enableServiceLinks: false
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 40
      containers:
        - name: ingest
          image: cellmos
          args: [ingest, --port, '9464']
          envFrom:
            - configMapRef: { name: cellmos }
          env:
            - name: CELLMOS_CLICKHOUSE
              valueFrom: { secretKeyRef: { name: cellmos, key: CELLMOS_CLICKHOUSE } }
          ports: [{ name: http, containerPort: 9464 }]
          readinessProbe:
            httpGet: { path: /healthz, port: http }
            timeoutSeconds: 5
          # Not /healthz: a restart does not mend Kafka or ClickHouse.
          livenessProbe:
            tcpSocket: { port: http }
            initialDelaySeconds: 30
          resources:
            requests: { cpu: '1', memory: 2Gi }
          securityContext:
            runAsNonRoot: true
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }

apiVersion: apps/v1
kind: Deployment
metadata: { name: cellmos-api }
spec:
  replicas: 1
  selector:
    matchLabels: { app: cellmos-api }
  template:
    metadata:
      labels: { app: cellmos-api }
      annotations: { prometheus.io/scrape: 'true', prometheus.io/port: '8080' }
    spec:
      # Service variables such as CELLMOS_PORT would be read as flags.
      enableServiceLinks: false
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 40
      volumes: [{ name: tokens, secret: { secretName: cellmos-tokens } }]
      containers:
        - name: api
          image: cellmos
          args: [api, --port, '8080', --token-file, /tokens/tokens, --allowed-host, cellmos-api]
          volumeMounts: [{ name: tokens, mountPath: /tokens, readOnly: true }]
          envFrom:
            - configMapRef: { name: cellmos }
            - secretRef: { name: cellmos }
          ports: [{ name: http, containerPort: 8080 }]
          readinessProbe:
            httpGet: { path: /healthz, port: http }
            timeoutSeconds: 5
          # Not /healthz: a restart does not mend Kafka or ClickHouse.
          livenessProbe:
            tcpSocket: { port: http }
            initialDelaySeconds: 30
          resources:
            requests: { cpu: 250m, memory: 512Mi }
          securityContext:
            runAsNonRoot: true
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
---
apiVersion: v1
kind: Service
metadata: { name: cellmos-api }
spec:
  selector: { app: cellmos-api }
  ports: [{ name: http, port: 80, targetPort: http }]

# One probe on each node that is labelled as having a mirror port.
apiVersion: apps/v1
kind: DaemonSet
metadata: { name: cellmos-probe }
spec:
  selector:
    matchLabels: { app: cellmos-probe }
  template:
    metadata:
      labels: { app: cellmos-probe }
      annotations: { prometheus.io/scrape: 'true', prometheus.io/port: '9465' }
    spec:
      # Service variables such as CELLMOS_PORT would be read as flags.
      enableServiceLinks: false
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 40
      nodeSelector: { cellmos/mirror: 'true' }
      hostNetwork: true
      dnsPolicy: ClusterFirstWithHostNet
      volumes:
        - name: spool
          hostPath: { path: /var/lib/cellmos, type: DirectoryOrCreate }
      containers:
        - name: probe
          image: cellmos
          args: [probe, --port, '9465', --spool, /data/spool]
          envFrom:
            - configMapRef: { name: cellmos }
          ports: [{ name: http, containerPort: 9465 }]
          readinessProbe:
            httpGet: { path: /healthz, port: http }
            timeoutSeconds: 5
          # Not /healthz: a restart does not mend Kafka or ClickHouse.
          livenessProbe:
            tcpSocket: { port: http }
            initialDelaySeconds: 30
          resources:
            requests: { cpu: '1', memory: 1Gi }
          securityContext:
            # tcpdump opens the interface as root, and then changes to its own user.
            runAsUser: 0
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL], add: [NET_RAW, NET_ADMIN, SETUID, SETGID, KILL] }
          env:
            - { name: CELLMOS_INTERFACE, value: mirror0 }
            - name: CELLMOS_IDENTITY_KEY
              valueFrom: { secretKeyRef: { name: cellmos, key: CELLMOS_IDENTITY_KEY } }
            - name: CELLMOS_PROBE_ID
              valueFrom: { fieldRef: { fieldPath: spec.nodeName } }
          volumeMounts: [{ name: spool, mountPath: /data }]

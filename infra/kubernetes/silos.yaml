# Silos keep nothing of their own and find each other through PostgreSQL, so they need no volume and no stable name.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: silo
spec:
  replicas: 3
  minReadySeconds: 10
  strategy:
    rollingUpdate: { maxSurge: 1, maxUnavailable: 0 }
  selector:
    matchLabels: { app.kubernetes.io/name: emgcluster }
  template:
    metadata:
      labels: { app.kubernetes.io/name: emgcluster }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      # A silo that is asked to stop takes up to 20 s to store what it holds.
      terminationGracePeriodSeconds: 40
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app.kubernetes.io/name: emgcluster }
      containers:
        - name: silo
          image: emgcluster
          args:
            - serve
            - --auth
            - --urls=https://0.0.0.0:8443
            - --mqtt-address=0.0.0.0
            - --mqtt-port=8883
            - --silo-address=$(POD_IP)
            - --silo-port=11111
            - --tls-cert=/secrets/server.crt
            - --tls-key=/secrets/server.key
            - --silo-cert=/secrets/silo.crt
            - --silo-key=/secrets/silo.key
            - --silo-ca=/secrets/silo-ca.crt
          env:
            - name: POD_IP
              valueFrom:
                fieldRef: { fieldPath: status.podIP }
            - name: EMG_POSTGRES
              valueFrom:
                secretKeyRef: { name: database, key: connection }
          envFrom:
            # For OTEL_EXPORTER_OTLP_ENDPOINT and its kin.
            - configMapRef: { name: telemetry, optional: true }
          ports:
            - { name: https, containerPort: 8443 }
            - { name: mqtts, containerPort: 8883 }
            - { name: silo, containerPort: 11111 }
            - { name: orleans-client, containerPort: 11112 }
          readinessProbe:
            httpGet: { path: /health, port: https, scheme: HTTPS }
            periodSeconds: 5
            timeoutSeconds: 3
          # Not /health, which fails while the database is down: restarting every silo would not help.
          startupProbe:
            tcpSocket: { port: https }
            periodSeconds: 2
            failureThreshold: 90
          livenessProbe:
            tcpSocket: { port: https }
          # No CPU limit: a throttled silo misses its peers' probes and is voted out.
          resources:
            requests: { cpu: "1", memory: 1Gi }
            limits: { memory: 2Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: certificates, mountPath: /secrets, readOnly: true }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - name: certificates
          secret: { secretName: certificates, defaultMode: 288 } # 0440
        - name: tmp
          emptyDir: { sizeLimit: 2Gi }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: silo
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app.kubernetes.io/name: emgcluster }

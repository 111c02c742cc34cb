# A StatefulSet, since a replica's lasting name lets it rejoin its consumer groups at once.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: archive-service
spec:
  serviceName: archive-service
  replicas: 2
  podManagementPolicy: Parallel
  selector:
    matchLabels: {app: weft, service: archive-service}
  template:
    metadata:
      labels: {app: weft, service: archive-service}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 40
      securityContext: {runAsNonRoot: true, runAsUser: 7420, fsGroup: 7420, seccompProfile: {type: RuntimeDefault}}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app: weft, service: archive-service}
      containers:
        - name: archive-service
          image: weft:0.1.0
          args: [archive-service]
          ports: [{name: https, containerPort: 8443}]
          envFrom:
            - configMapRef: {name: weft}
            - secretRef: {name: weft}
            - secretRef: {name: weft-archive-service}
          env:
            - name: WEFT_INSTANCE
              valueFrom:
                fieldRef: {fieldPath: metadata.name}
          resources:
            requests: {cpu: 250m, memory: 512Mi}
            limits: {memory: 1Gi}
          startupProbe: {httpGet: {path: /q/health/started, port: https, scheme: HTTPS}, periodSeconds: 5, failureThreshold: 60}
          livenessProbe: {httpGet: {path: /q/health/live, port: https, scheme: HTTPS}, timeoutSeconds: 10, failureThreshold: 6}
          readinessProbe: {httpGet: {path: /q/health/ready, port: https, scheme: HTTPS}, timeoutSeconds: 5, periodSeconds: 5}
          lifecycle:
            # Until its Service has stopped sending it requests.
            preStop: {exec: {command: [sleep, "5"]}}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          volumeMounts:
            - {name: scratch, mountPath: /tmp, subPath: tmp}
            - {name: scratch, mountPath: /var/lib/weft, subPath: home}
            - {name: kafka, mountPath: /etc/weft/kafka, readOnly: true}
            - {name: tls, mountPath: /etc/weft/tls, readOnly: true}
      volumes:
        - {name: scratch, emptyDir: {}}
        - {name: kafka, secret: {secretName: weft-kafka-ca}}
        - {name: tls, secret: {secretName: weft-tls}}
---
apiVersion: v1
kind: Service
metadata:
  name: archive-service
spec:
  selector: {app: weft, service: archive-service}
  ports: [{name: https, port: 8443, targetPort: https}]
---
apiVersion: v1
kind: Service
metadata:
  name: agents
spec:
  type: LoadBalancer
  selector: {app: weft, service: archive-service}
  ports: [{name: https, port: 443, targetPort: https}]
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: archive-service
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: weft, service: archive-service}

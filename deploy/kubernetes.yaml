apiVersion: apps/v1
kind: Deployment
metadata:
  name: galley
spec:
  # No replica count: the autoscaler owns it.
  selector:
    matchLabels: { app.kubernetes.io/name: galley }
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 1 }
  template:
    metadata:
      labels: { app.kubernetes.io/name: galley }
    spec:
      automountServiceAccountToken: false
      # A Service named galley would otherwise add GALLEY_PORT and the like to the settings.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 40
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app.kubernetes.io/name: galley }
      containers:
        - name: galley
          # Replace with the name that you pushed the image under.
          image: galley:latest
          ports:
            - { name: http, containerPort: 3000 }
          env:
            - { name: GALLEY_WORKERS, value: '2' }
            # Keeps serving after SIGTERM until the Service has stopped sending requests here.
            - { name: GALLEY_DRAIN_MS, value: '5000' }
            # Required: with the memory store each pod would know only its own documents.
            - name: GALLEY_REDIS_URL
              valueFrom:
                secretKeyRef: { name: galley, key: redis-url }
            - name: GALLEY_API_KEYS
              valueFrom:
                secretKeyRef: { name: galley, key: api-keys, optional: true }
            - name: GALLEY_SIGNING_KEYS
              valueFrom:
                secretKeyRef: { name: galley, key: signing-keys, optional: true }
          resources:
            requests: { cpu: '2', memory: 1Gi }
            limits: { memory: 4Gi }
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 2
            failureThreshold: 30
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 10
            timeoutSeconds: 5
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            periodSeconds: 5
            timeoutSeconds: 5
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
---
apiVersion: v1
kind: Service
metadata:
  name: galley
spec:
  selector: { app.kubernetes.io/name: galley }
  ports:
    - { name: http, port: 80, targetPort: http }
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: galley
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: galley }
  minReplicas: 2
  maxReplicas: 10
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: 70 }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: galley
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app.kubernetes.io/name: galley }

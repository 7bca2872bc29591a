# Any silo serves any browser or gateway. TLS ends at the silo, so expose this as plain TCP, with the type or the ingress that the site uses.
apiVersion: v1
kind: Service
metadata:
  name: emgcluster
spec:
  selector: { app.kubernetes.io/name: emgcluster }
  ports:
    - { name: https, port: 443, targetPort: https }
    - { name: mqtts, port: 8883, targetPort: mqtts }
---
# The Orleans ports give full access, so only silos reach them. Add a rule for a .NET client of your own.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: silo
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: emgcluster }
  policyTypes: [Ingress]
  ingress:
    - ports: [{ port: https }, { port: mqtts }]
    - ports: [{ port: silo }, { port: orleans-client }]
      from:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: emgcluster }

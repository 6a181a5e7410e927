{{- /* The operator holds every template in memory, and no rule of a CRD can measure a free-form field. */}}
{{- if .Values.crds.install }}
apiVersion: admissionregistration.k8s.io/v1
kind: ValidatingAdmissionPolicy
metadata:
  name: template-size.sojourn.dev
  {{- include "sojourn.keep" . | nindent 2 }}
  labels:
    {{- include "sojourn.labels" (list . "operator") | nindent 4 }}
spec:
  matchConstraints:
    resourceRules:
      - {apiGroups: [sojourn.dev], apiVersions: [v1alpha1], resources: [functionservices, spotjobs], operations: [CREATE, UPDATE]}
  validations:
    # A resource that is too large already can still be edited elsewhere, and deleted.
    - expression: >-
        !has(dyn(object.spec).template)
        || size(bytes('%s'.format([dyn(object.spec).template]))) <= 65536
        || (oldObject != null && has(dyn(oldObject.spec).template) && dyn(oldObject.spec).template == dyn(object.spec).template)
      message: "spec.template: may have 64 KiB as JSON; move large values to a ConfigMap"
---
apiVersion: admissionregistration.k8s.io/v1
kind: ValidatingAdmissionPolicyBinding
metadata:
  name: template-size.sojourn.dev
  {{- include "sojourn.keep" . | nindent 2 }}
  labels:
    {{- include "sojourn.labels" (list . "operator") | nindent 4 }}
spec:
  policyName: template-size.sojourn.dev
  validationActions: [Deny]
{{- end }}

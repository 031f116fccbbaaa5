apiVersion: v1
kind: Secret
metadata:
  name: shop-@environmentName@
data:
  password: @dbPassword|base64@

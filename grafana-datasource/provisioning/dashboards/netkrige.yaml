apiVersion: 1
providers:
  - name: netkrige
    folder: netkrige
    type: file
    options:
      path: /usr/share/netkrige/dashboards

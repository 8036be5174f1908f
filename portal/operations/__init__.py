"""What the operator needs: limits, logs, probes, the admin site, backups and their checks."""

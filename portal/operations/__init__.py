"""The operator's tools: rate limits, logs, probes, the admin site, backups and verification."""

"""What the api and the workers share: settings, logs, and the records in Redis."""

"""The handlers of requests and notifications, a file for each feature."""
